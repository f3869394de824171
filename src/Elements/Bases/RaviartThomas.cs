using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>The Raviart–Thomas space of an index k, which on prisms and hexahedra is Nédélec's.</summary>
internal static class RaviartThomas
{
    public static FluxPolynomials Of(CellShape shape, int index)
    {
        var reference = ReferenceCell.Of(shape);
        var steps = Lattice.Steps(shape, index);
        int[] axes = [.. Enumerable.Range(0, reference.Dimension)];

        // The axes of the simplex go together, and each other axis alone.
        int[] Along(int axis) => axis < reference.SimplexAxes ? axes[..reference.SimplexAxes] : [axis];
        int Degree(int[] exponents, int axis) => Along(axis).Sum(other => exponents[other]);

        // The polynomials of degree k in each component, and the position along each group of axes times the highest of them.
        var plain = from exponents in steps from axis in axes select new[] { new VectorTerm(axis, exponents) };
        var raised =
            from exponents in steps
            from axis in axes
            where axis == Along(axis)[0] && Degree(exponents, axis) == index
            select Array.ConvertAll(Along(axis), own => new VectorTerm(own, Monomials.Raised(exponents, own)));
        var tests =
            from axis in axes
            from exponents in steps
            where Degree(exponents, axis) < index
            select new[] { new VectorTerm(axis, exponents) };
        return new FluxPolynomials(shape, index + 1, index, [.. plain, .. raised], [.. tests]);
    }
}
