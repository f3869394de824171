using System.Numerics.Tensors;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Measuring;

/// <summary>The nodes of u in some cells or faces of this rank, each with the integral of its basis function over them.</summary>
/// <param name="Nodes">Null for all of the rank's nodes, in their order.</param>
internal sealed record NodeWeights(int Label, int[]? Nodes, double[] Weights)
{
    private const double Vanishing = 1e-9;

    public double Measure { get; } = TensorPrimitives.Sum<double>(Weights);

    /// <summary>One for each label of the rank's cells.</summary>
    public static NodeWeights[] OfCells(Domain domain, Space space)
    {
        var cells = new CellMap(domain.Mesh, domain.Rules);
        var sums = new double[space.Length];
        var byLabel = domain.Batches.GroupBy(batch => batch.Label).ToArray();
        bool isWhole = byLabel.Length == 1 && space.Shared is not null;
        var isListed = new bool[isWhole ? 0 : space.Length];
        return Array.ConvertAll(byLabel, batches =>
        {
            List<int> nodes = [];
            foreach (var batch in batches)
            {
                var basis = space.Bases[batch.Shape];
                cells.Load(batch);
                var load = cells.Workspace.Take(basis.Count);
                cells.Points.Tabulate(basis).ScalarLoad.Apply(cells.Volume.All, load);
                space.Assemble(batch, load, sums);
                for (int cell = batch.First; !isWhole && cell < batch.First + batch.Count; cell++)
                {
                    for (int i = 0; i < basis.Count; i++)
                    {
                        int node = NodeOf(space, cell, i);
                        if (!isListed[node]) nodes.Add(node);
                        isListed[node] = true;
                    }
                }
            }

            if (isWhole) return new NodeWeights(batches.Key, null, sums);
            var weights = new NodeWeights(batches.Key, [.. nodes], [.. nodes.Select(node => sums[node])]);
            foreach (int node in nodes) (sums[node], isListed[node]) = (0, false);
            return weights;
        });
    }

    /// <summary>One for each label of the rank's faces that are in a group.</summary>
    public static NodeWeights[] OfFaces(Domain domain, Space space) =>
    [
        .. domain.Mesh.MarkedFaces.Where(face => face.Label != 0).GroupBy(face => face.Label).Select(faces =>
        {
            var sums = new Dictionary<int, double>();
            foreach (var alike in faces.GroupBy(face => (int)domain.Mesh.Shapes[face.Cell] << 8 | face.Face))
                AddFaces(domain, space, [.. alike], sums);
            return new NodeWeights(faces.Key, [.. sums.Keys], [.. sums.Values]);
        }),
    ];

    public (double Integral, double Min, double Max) Apply(double[] u)
    {
        if (Nodes is null)
            return (TensorPrimitives.Dot<double>(Weights, u), TensorPrimitives.Min<double>(u), TensorPrimitives.Max<double>(u));
        double integral = 0, min = double.PositiveInfinity, max = double.NegativeInfinity;
        (int[] nodes, double[] weights) = (Nodes, Weights);
        for (int i = 0; i < nodes.Length; i++)
        {
            double value = u[nodes[i]];
            integral += weights[i] * value;
            if (value < min) min = value;
            if (value > max) max = value;
        }

        return (integral, min, max);
    }

    private static int NodeOf(Space space, int cell, int i) => space.Shared?.Indices[cell * space.Stride + i] ?? cell * space.Stride + i;

    // The faces are the same face of the same shape of cell.
    private static void AddFaces(Domain domain, Space space, MarkedFace[] faces, Dictionary<int, double> sums)
    {
        var (reference, side) = (domain.Mesh.Reference(faces[0].Cell), faces[0].Face);
        var rule = FaceRule.Of(domain.Mesh.ShapeOf(faces[0]), domain.QuadratureDegree);
        var points = new FacePoints(domain.Mesh, faces, rule, _ => null, withNormals: false);
        var basis = space.Bases[reference.Shape];
        double[][] values = basis.Tabulate(0, Array.ConvertAll(rule.Points, point => reference.OnFace(side, point)));
        foreach (int i in Enumerable.Range(0, basis.Count).Where(i => values.Any(at => Math.Abs(at[i]) > Vanishing)))
        {
            for (int face = 0; face < faces.Length; face++)
            {
                int node = NodeOf(space, faces[face].Cell, i), first = points.Of(face).First;
                double sum = sums.GetValueOrDefault(node);
                for (int at = 0; at < rule.Count; at++) sum += points.Weights[first + at] * points.Areas[first + at] * values[at][i];
                sums[node] = sum;
            }
        }
    }
}
