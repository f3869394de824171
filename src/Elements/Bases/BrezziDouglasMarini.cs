using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>The Brezzi–Douglas–Marini space on a simplex: all vector polynomials of a degree k.</summary>
internal static class BrezziDouglasMarini
{
    /// <param name="degree">Up to 3, or to 2 on a tetrahedron: no rule for triangles has one point for each cubic.</param>
    public static FluxPolynomials Of(CellShape shape, int degree)
    {
        int[] axes = [.. Enumerable.Range(0, ReferenceCell.Of(shape).Dimension)];
        IEnumerable<VectorTerm[]> UpTo(int highest) =>
            from axis in axes
            from exponents in Lattice.Steps(shape, degree)
            where exponents.Sum() <= highest
            select new[] { new VectorTerm(axis, exponents) };

        // The tests are Nédélec's edge space: the polynomials of degree k − 2, and the rotations times the highest of them.
        var rotations =
            from exponents in Lattice.Steps(shape, degree)
            where exponents.Sum() == degree - 2
            from first in axes
            from second in axes[..first]
            let along = new VectorTerm(first, Monomials.Raised(exponents, second))
            select new[] { along, new(second, Monomials.Raised(exponents, first), -1) };
        return new FluxPolynomials(shape, degree, degree, [.. UpTo(degree)], [.. UpTo(degree - 2), .. rotations]);
    }
}
