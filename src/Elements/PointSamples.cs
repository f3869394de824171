using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>
/// A field that is known only at the quadrature points, such as one that lives on another mesh. Elsewhere in a cell it is
/// taken from the polynomial that fits those values best.
/// </summary>
/// <param name="width">The numbers at each point: the scalar part, and then the vector part if there is one.</param>
internal sealed class PointSamples(Mesh mesh, PerShape<PointSet> rules, int fitDegree, int width) : IFieldLayout
{
    /// <summary>Each cell has this many slots; a triangle among quadrilaterals repeats its last point to fill them.</summary>
    public int SlotsPerCell { get; } = rules.Max(rule => rule.Count);

    public int Length => mesh.CellCount * SlotsPerCell * width;

    /// <summary>The point of each slot.</summary>
    public Site[] Sites()
    {
        var sites = new Site[mesh.CellCount * SlotsPerCell];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Triple[] points = rules[mesh.Shapes[cell]].Points;
            for (int slot = 0; slot < SlotsPerCell; slot++) sites[cell * SlotsPerCell + slot] = new Site(cell, points[Math.Min(slot, points.Length - 1)]);
        }

        return sites;
    }

    public Values Scalar(CellMap cells, double[] numbers) => Read(cells, numbers, ValueKind.Scalar, 0, 1);

    public Values Vector(CellMap cells, double[] numbers) => Read(cells, numbers, ValueKind.Vector, 1, mesh.Dimension);

    /// <summary>Keeps a scalar that is given at the rule's points. The width must be 1.</summary>
    public void Store(CellMap cells, in Values scalar, double[] numbers) => cells.Batch.Scatter(scalar.All, numbers, SlotsPerCell);

    private Values Read(CellMap cells, double[] numbers, ValueKind kind, int first, int components)
    {
        var rule = rules[cells.Batch.Shape];
        var values = cells.Workspace.New(kind);
        Span<Lanes> stored = cells.Workspace.Take(rule.Count * width), scratch = cells.Workspace.Take(rule.Count);
        cells.Batch.Gather(numbers, SlotsPerCell * width, stored);
        for (int component = 0; component < components; component++)
        {
            var atRule = cells.Points == rule ? values[component] : scratch;
            for (int point = 0; point < rule.Count; point++) atRule[point] = stored[point * width + first + component];
            if (cells.Points != rule) rule.FitTo(cells.Points, fitDegree).Forward.Apply(atRule, values[component]);
        }

        return values;
    }
}
