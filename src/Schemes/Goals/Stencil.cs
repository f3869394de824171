using System.Runtime.Intrinsics;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Goals;

/// <summary>A rule in a reference cell or on one of its faces, with the bases tabulated at its points.</summary>
internal sealed class Stencil
{
    public const int Inside = -1;

    /// <param name="face">Or <see cref="Inside"/>.</param>
    /// <param name="onAxis">See <see cref="CellOutline.OnAxis"/>.</param>
    public Stencil(Domain domain, ReferenceCell reference, int face, int degree, int onAxis)
    {
        IsFannedOut = face == Inside && reference.Shape == CellShape.Triangle && int.PopCount(onAxis) == 1;
        Rule = IsFannedOut ? FanOut(reference, int.TrailingZeroCount(onAxis), degree)
            : face == Inside ? Quadrature.Rule(reference.Shape, degree)
            : FaceRule.Of(reference.FaceShapes[face], degree);
        Points = face == Inside ? Rule.Points : Array.ConvertAll(Rule.Points, point => reference.OnFace(face, point));
        var flux = domain.FluxSpace.Bases[reference.Shape];
        (U, Flux, CellValue) = (Table(domain.USpace.Bases[reference.Shape]), Table(flux), domain.CellSpace.Bases[reference.Shape].Tabulate(0, Points));
        if (onAxis == 0 || reference.Dimension < 2) return;
        var correction = new AxisCorrection(reference, flux, onAxis);
        for (int point = 0; point < Points.Length; point++)
        {
            for (int i = 0; i < flux.Count; i++)
            {
                var added = correction.At(i, Points[point]);
                Flux[point * flux.Count + i] += Vector256.Create(0, added.X, added.Y, 0);
            }
        }
    }

    /// <summary>On the face, if it is that of one. Its weights then add up to 1.</summary>
    public PointSet Rule { get; }

    /// <summary>In the cell.</summary>
    public Triple[] Points { get; }

    /// <summary>It fans out from a corner on the axis, and so is exact for polynomials over the depth of that corner's far side.</summary>
    public bool IsFannedOut { get; }

    /// <summary>For each point and then each function: its scalar part and its vector part.</summary>
    public Vector256<double>[] U { get; }

    public Vector256<double>[] Flux { get; }

    public double[][] CellValue { get; }

    private static PointSet FanOut(ReferenceCell triangle, int corner, int degree)
    {
        var square = Quadrature.Rule(CellShape.Quadrilateral, degree + 1);
        var corners = triangle.Corners();
        Triple tip = corners[corner], first = corners[(corner + 1) % 3] - tip, second = corners[(corner + 2) % 3] - tip;
        return new PointSet(
            CellShape.Triangle,
            Array.ConvertAll(square.Points, point => tip + point.X * ((1 - point.Y) * first + point.Y * second)),
            [.. square.Weights.Zip(square.Points, (weight, point) => weight * point.X)]);
    }

    private Vector256<double>[] Table(Basis basis)
    {
        int dimension = ReferenceCell.Of(basis.Shape).Dimension;
        double[][][] parts = [.. Enumerable.Range(0, 1 + dimension).Select(part => basis.Tabulate(part, Points))];
        double Part(int part, int at) => part > dimension ? 0 : parts[part][at / basis.Count][at % basis.Count];
        return [.. Enumerable.Range(0, Points.Length * basis.Count).Select(at => Vector256.Create(Part(0, at), Part(1, at), Part(2, at), Part(3, at)))];
    }
}
