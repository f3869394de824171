using System.Globalization;
using SplitLsq.Cases;
using SplitLsq.Meshes;

namespace SplitLsq.Studies;

/// <summary>Gives a case more cells on the same domain, so that its boundaries, regions and probes still hold.</summary>
internal static class MeshGrowth
{
    /// <summary>Multiplies the cells of both meshes by as near to <paramref name="factor"/> as they allow; 2^dimension halves h.</summary>
    /// <param name="definition">What the document binds to.</param>
    public static CaseDocument Grown(this CaseDocument document, CaseDefinition definition, double factor)
    {
        // A finer mesh could be given another index, and the runs would not compare.
        if (definition.Problem.IsFluxIndexRaised) document = document.With("elements.flux=1");
        document = document.With($"mesh.{Assignment(definition.Mesh, definition.Problem.Dimension, factor)}");
        return definition.FluxMesh is { } flux ? document.With($"flux_mesh.{Assignment(flux, definition.Problem.Dimension, factor)}") : document;
    }

    private static string Assignment(MeshSource mesh, int dimension, double factor)
    {
        if (mesh is not Box box) return FormattableString.Invariant($"refine={mesh.Refinements + Math.Round(Math.Log2(factor) / dimension, MidpointRounding.AwayFromZero)}");

        // The longer axes come later, and make up for the rounding of the shorter ones.
        var cells = new double[dimension];
        int axesLeft = dimension;
        foreach (int axis in Enumerable.Range(0, dimension).OrderBy(axis => box.Cells[axis]))
        {
            cells[axis] = Math.Max(box.Cells[axis], Math.Round(box.Cells[axis] * Math.Pow(factor, 1.0 / axesLeft--)));
            factor /= cells[axis] / box.Cells[axis];
        }

        return $"cells=[{string.Join(',', cells.Select(count => count.ToString(CultureInfo.InvariantCulture)))}]";
    }
}
