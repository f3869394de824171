using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>
/// The edges between a Lagrange element's nodes, with the conductances that linear elements on the lattice's children would give them.
/// Terms across a brick's axes are left out, so however thin a cell is, only the edges along its short axis are strong.
/// </summary>
internal sealed class LatticeNetwork
{
    public LatticeNetwork(CellShape shape, int degree)
    {
        var reference = ReferenceCell.Of(shape);
        var lattice = new Lattice(shape, degree);
        var entries = Symmetric.Entries(reference.Dimension);
        var links = LinksOf(reference);
        var weights = new Dictionary<(int, int), double[]>();
        double volume = reference.Measure / lattice.Children.Length;
        Shares = new double[lattice.Points.Length];
        foreach (int[] child in lattice.Children)
        {
            var jacobian = reference.AsMesh(Array.ConvertAll(child, point => lattice.Points[point])).JacobianAt(0, default);
            foreach (int point in child) Shares[point] += 1.0 / (child.Length * lattice.Children.Length);
            foreach (var link in links)
            {
                var key = (Math.Min(child[link.From], child[link.To]), Math.Max(child[link.From], child[link.To]));
                if (!weights.TryGetValue(key, out double[]? sums)) weights[key] = sums = new double[entries.Length];
                Triple a = jacobian.SolveTransposed(link.Leaving), b = jacobian.SolveTransposed(link.Arriving);
                double share = volume / links.Count(other => other.IsParallelTo(link));
                foreach ((int entry, (int i, int j)) in entries.Index()) sums[entry] -= share * (a[i] * b[j] + (i == j ? 0 : a[j] * b[i]));
            }
        }

        Edges = [.. weights.Keys];
        Conductances = new LaneMap(Edges.Length, entries.Length, (edge, entry) => weights[Edges[edge]][entry] / reference.Measure);
    }

    public (int From, int To)[] Edges { get; }

    /// <summary>From the integral of the diffusion tensor, pulled back to the reference cell, to each edge's conductance.</summary>
    public LaneMap Conductances { get; }

    /// <summary>Each node's share of the cell.</summary>
    public double[] Shares { get; }

    // Along an edge, one of the faces' depths falls from 1 to 0, and one other rises.
    private static Link[] LinksOf(ReferenceCell reference)
    {
        Triple[] Falling(int start, int end) =>
        [
            .. from depth in reference.Depths
               where depth.At(Triple.From(reference.Vertices[start])) > depth.At(Triple.From(reference.Vertices[end]))
               select depth.Gradient,
        ];
        return
        [
            .. from first in Enumerable.Range(0, reference.Vertices.Length)
               from second in Enumerable.Range(0, first)
               where Falling(first, second).Length == 1
               select new Link(first, second, Falling(first, second)[0], Falling(second, first)[0]),
        ];
    }

    private sealed record Link(int From, int To, Triple Leaving, Triple Arriving)
    {
        public bool IsParallelTo(Link other) =>
            (Leaving == other.Leaving && Arriving == other.Arriving) || (Leaving == other.Arriving && Arriving == other.Leaving);
    }
}
