using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Algebra;

/// <summary>The inner products of one CG iteration, named by their two vectors as in <see cref="ConjugateGradient"/>.</summary>
internal struct InnerProducts
{
    public double ZR, ZW, ZS, WR, WW, WS, RR, RS, SS;
}

/// <summary>Those of the <see cref="InnerProducts"/> that a matrix product forms, while they are still in vector registers.</summary>
internal struct PartialProducts
{
    private Vector<double> zr, zw, zs, wr, ww, ws;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector<double> z, Vector<double> w, Vector<double> r, Vector<double> s)
    {
        zr = Vector.MultiplyAddEstimate(z, r, zr);
        zw = Vector.MultiplyAddEstimate(z, w, zw);
        zs = Vector.MultiplyAddEstimate(z, s, zs);
        wr = Vector.MultiplyAddEstimate(w, r, wr);
        ww = Vector.MultiplyAddEstimate(w, w, ww);
        ws = Vector.MultiplyAddEstimate(w, s, ws);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddTo(ref InnerProducts products)
    {
        products.ZR += Vector.Sum(zr);
        products.ZW += Vector.Sum(zw);
        products.ZS += Vector.Sum(zs);
        products.WR += Vector.Sum(wr);
        products.WW += Vector.Sum(ww);
        products.WS += Vector.Sum(ws);
    }
}
