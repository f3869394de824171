using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>The nodes that cells use, renumbered in the file's order and reduced to the axes along which the mesh extends.</summary>
internal sealed class VertexTable
{
    // A mesh is flat along an axis when its extent there is below this part of its extent along the others.
    private const double Flatness = 1e-6;
    private const double Rounding = 1e-14;

    // Beyond it, volumes overflow.
    private const double Farthest = 1e90;

    public VertexTable(NodeTable nodes, ElementList cells, int dimension, double scale, Findings findings)
    {
        OfNode = new int[nodes.Count];
        Array.Fill(OfNode, -1);
        for (int cell = 0; cell < cells.Count; cell++)
            foreach (int node in cells.CornersOf(cell)) OfNode[node] = 0;

        int count = 0;
        double[] lower = [double.MaxValue, double.MaxValue, double.MaxValue], upper = [double.MinValue, double.MinValue, double.MinValue];
        for (int node = 0; node < nodes.Count; node++)
        {
            if (OfNode[node] < 0) continue;
            OfNode[node] = count++;
            for (int axis = 0; axis < 3; axis++)
            {
                lower[axis] = Math.Min(lower[axis], nodes.Positions[3 * node + axis]);
                upper[axis] = Math.Max(upper[axis], nodes.Positions[3 * node + axis]);
            }
        }

        double distance = Math.Max(-lower.Min(), upper.Max());
        if (distance * scale > Farthest) throw findings.Error($"the coordinates are too large to compute with: they span {Findings.Point(lower)} to {Findings.Point(upper)}.");
        int[] axes = dimension == 3 ? [0, 1, 2] : ChooseAxes(lower, upper, dimension, Rounding * distance, findings);
        Project = vector => scale * new Triple(vector[axes[0]], dimension > 1 ? vector[axes[1]] : 0, dimension > 2 ? vector[axes[2]] : 0);
        Lower = [.. axes.Select(axis => lower[axis] * scale)];
        Upper = [.. axes.Select(axis => upper[axis] * scale)];

        Coordinates = new double[count * dimension];
        for (int node = 0; node < nodes.Count; node++)
        {
            for (int i = 0; i < dimension && OfNode[node] >= 0; i++)
                Coordinates[OfNode[node] * dimension + i] = nodes.Positions[3 * node + axes[i]] * scale;
        }
    }

    /// <summary>For each node, its vertex or -1.</summary>
    public int[] OfNode { get; }

    public double[] Coordinates { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>From a vector in the file's axes and units to the same in the mesh's.</summary>
    public Func<Triple, Triple> Project { get; }

    private static int[] ChooseAxes(double[] lower, double[] upper, int dimension, double rounding, Findings findings)
    {
        int[] widestFirst = [.. Enumerable.Range(0, 3).OrderByDescending(Extent)];
        double negligible = Flatness * Extent(widestFirst[dimension - 1]) + rounding;
        if (Extent(widestFirst[dimension]) > negligible)
        {
            throw findings.Error(dimension == 2
                ? "the cells form a surface that does not lie in a coordinate plane. If it bounds a solid, add a Physical Volume and mesh with 'gmsh -3'; "
                    + "if it is flat, Rotate it into the plane z = 0."
                : "the cells form a curve that does not run along a coordinate axis. If it bounds a surface, add a Physical Surface and mesh with 'gmsh -2'; "
                    + "if it is straight, Rotate it onto the x axis.");
        }

        int[] axes = [.. widestFirst.Take(dimension).Order()], dropped = [.. widestFirst.Skip(dimension).Order()];
        string place = $"the mesh lies at {string.Join(", ", dropped.Select(axis => $"{"xyz"[axis]} = {NumberText.Show(lower[axis])}"))}";
        if (axes[^1] != dimension - 1)
            findings.Warn($"{place}, so {string.Join(" and ", axes.Select((axis, i) => $"its {"xyz"[axis]} is called {"xyz"[i]}"))} in formulas, probes and results.");
        else if (dropped.Any(axis => Math.Abs(lower[axis]) > negligible))
            findings.Warn($"{place}, but formulas and results have 0 there.");
        return axes;

        double Extent(int axis) => upper[axis] - lower[axis];
    }
}
