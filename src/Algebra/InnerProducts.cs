using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Algebra;

/// <summary>The inner products of one CG iteration, named by their two vectors as in <see cref="ConjugateGradient"/>.</summary>
internal struct InnerProducts
{
    public double ZR, ZW, ZS, WR, WW, WS, RR, RS, SS;
}

/// <summary>Those of the <see cref="InnerProducts"/> that a matrix product forms, while they are still in vector registers.</summary>
internal unsafe struct PartialProducts
{
    private Vector<double> zr, zw, zs, wr, ww, ws;

    /// <summary>Takes in one slice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float* z, Vector<double> w0, Vector<double> w1, double* r, double* s)
    {
        int half = Vector<double>.Count;
        Vector<double> z0 = Vector.WidenLower(Vector.Load(z)), z1 = Vector.WidenUpper(Vector.Load(z));
        zr += z0 * Vector.Load(r) + z1 * Vector.Load(r + half);
        zs += z0 * Vector.Load(s) + z1 * Vector.Load(s + half);
        wr += w0 * Vector.Load(r) + w1 * Vector.Load(r + half);
        ws += w0 * Vector.Load(s) + w1 * Vector.Load(s + half);
        zw += z0 * w0 + z1 * w1;
        ww += w0 * w0 + w1 * w1;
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
