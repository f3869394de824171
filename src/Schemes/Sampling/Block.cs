using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Sampling;

/// <summary>A box around some cells, which rules out rough data for all of them at once.</summary>
/// <param name="Share">The most of its width that one cell takes.</param>
internal readonly record struct Block(Triple Lower, Triple Upper, double Share)
{
    public static Block Around(Mesh mesh, IEnumerable<int> cells)
    {
        Triple lower = new(double.MaxValue, double.MaxValue, double.MaxValue), upper = -1 * lower, widest = default;
        foreach (int cell in cells)
        {
            var box = mesh.Bounds(cell);
            lower = Triple.Min(lower, box.Lower);
            upper = Triple.Max(upper, box.Upper);
            widest = Triple.Max(widest, box.Upper - box.Lower);
        }

        double share = 0;
        for (int axis = 0; axis < mesh.Dimension; axis++) share = Math.Max(share, widest[axis] / (upper[axis] - lower[axis]));
        return new Block(lower, upper, share);
    }

    // Its sides are included, as faces lie in them.
    public bool MayBeRough(IntervalProgram formula, double t) => Subdivision.IsRough(formula, Lower, Upper, t, Share, inset: 0);
}
