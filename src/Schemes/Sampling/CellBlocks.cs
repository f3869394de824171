using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Sampling;

/// <summary>Boxes around runs of batches, which rule out rough data for many cells at once.</summary>
internal sealed class CellBlocks
{
    private const int BatchesPerBlock = 16;

    private readonly (Triple Lower, Triple Upper, double Share)[] blocks;

    public CellBlocks(Mesh mesh, Batch[] batches)
    {
        blocks = new (Triple, Triple, double)[(batches.Length + BatchesPerBlock - 1) / BatchesPerBlock];
        for (int block = 0; block < blocks.Length; block++)
        {
            Batch first = batches[block * BatchesPerBlock], last = batches[Math.Min((block + 1) * BatchesPerBlock, batches.Length) - 1];
            (var lower, var upper) = mesh.Bounds(first.First);
            var widest = upper - lower;
            for (int cell = first.First + 1; cell < last.First + last.Count; cell++)
            {
                var box = mesh.Bounds(cell);
                lower = Triple.Min(lower, box.Lower);
                upper = Triple.Max(upper, box.Upper);
                widest = Triple.Max(widest, box.Upper - box.Lower);
            }

            double share = 0;
            for (int axis = 0; axis < mesh.Dimension; axis++) share = Math.Max(share, widest[axis] / (upper[axis] - lower[axis]));
            blocks[block] = (lower, upper, share);
        }
    }

    public static int Of(Batch batch) => batch.Index / BatchesPerBlock;

    public bool MayBeRough(int block, IntervalProgram formula, double t) =>
        Subdivision.IsRough(formula, blocks[block].Lower, blocks[block].Upper, t, blocks[block].Share);
}
