using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// On cells that are thin, as the diffusion sees them, multigrid cannot tell the strong couplings of degree 2 and 3 from the weak ones.
/// There it is built on the <see cref="LatticeNetwork"/> of the same nodes, whose energy is within a fixed factor of the true one.
/// </summary>
internal sealed class ThinCells(Domain domain, Points at, bool[] isFixed, UJoints? joints)
{
    // The mean of a tensor's eigenvalues over their harmonic mean. It is 25 for a layer eleven times wider than thick.
    private const double ThinSpread = 25;
    private const double HarmfulShare = 0.01;

    // Storage weighs about this much less against diffusion, at the lattice's finest waves, than at the cell's size.
    private const double StorageWeight = 0.02;

    private bool? areMany;
    private EdgeMatrix? network;

    private CellUnknowns Nodes => joints?.Folding.Inner ?? domain.USpace.Shared!;

    private PerShape<LatticeNetwork> Lattices => field ??= domain.ForEachShape(shape => new LatticeNetwork(shape, domain.Problem.Degree));

    /// <summary>Collective. Follows all blocks; the cells' are (m u, v) + (K∇u, ∇v). The first matrix decides for all.</summary>
    public void Offer(LinearSystem system, Func<Points, Values> m, Func<Points, Values> k)
    {
        areMany ??= domain.Problem.Degree > 1 && !domain.Problem.IsFactored(Nodes.Map.Global) && AreMany(m, k);
        if (areMany == false) return;
        network ??= new EdgeMatrix(Edges(), joints?.Folding.Restrict(isFixed) ?? isFixed);
        network.Clear();
        foreach ((int from, int to, double conductance) in joints?.Edges ?? []) network.AddEdge(from, to, conductance);
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            var lattice = Lattices[batch.Shape];
            var conductances = at.Cells.Workspace.Take(lattice.Edges.Length);
            lattice.Conductances.Apply(PulledBack(k(at)), conductances);
            Span<double> numbers = Lanes.Numbers(conductances), storage = at.Cells.CellIntegrals(m(at));
            for (int lane = 0; lane < batch.Count; lane++)
            {
                var nodes = Nodes.Of(batch.First + lane);
                for (int node = 0; node < lattice.Shares.Length; node++)
                    network.AddToDiagonal(nodes[node], lattice.Shares[node] * storage[lane]);
                for (int edge = 0; edge < lattice.Edges.Length; edge++)
                    network.AddEdge(nodes[lattice.Edges[edge].From], nodes[lattice.Edges[edge].To], numbers[edge * Lanes.Count + lane]);
            }
        }

        system.PreconditionBy(network);
    }

    // Summed over each cell's points.
    private Span<Lanes> PulledBack(in Values diffusion)
    {
        var cells = at.Cells;
        var tensor = cells.PullBack(cells.Weigh(cells.Determinant.Inverse()) * diffusion, piola: false);
        var sums = cells.Zeros(Symmetric.Size(domain.Mesh.Dimension));
        for (int entry = 0; entry < sums.Length; entry++)
            foreach (var value in tensor[entry]) sums[entry] += value;
        return sums;
    }

    private bool AreMany(Func<Points, Values> m, Func<Points, Values> k)
    {
        int dimension = domain.Mesh.Dimension;
        long thin = 0;
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            Span<Lanes> tensor = PulledBack(k(at)), traces = at.Cells.Zeros(3);
            at.Cells.CellIntegrals(m(at)).CopyTo(Lanes.Numbers(traces[2..]));
            for (int axis = 0; axis < dimension; axis++) traces[0] += tensor[Symmetric.At(axis, axis)] += StorageWeight * traces[2];
            Symmetric.Invert(tensor, at.Cells.Zeros(dimension));
            for (int axis = 0; axis < dimension; axis++) traces[1] += tensor[Symmetric.At(axis, axis)];
            traces[0] *= traces[1];
            foreach (double product in Lanes.Numbers(traces)[..batch.Count]) thin += product > ThinSpread * dimension * dimension ? 1 : 0;
        }

        return domain.Ranks.Sum(thin) > HarmfulShare * domain.Summary.Cells;
    }

    private CellUnknowns Edges()
    {
        var ends = new List<int>();
        foreach ((int from, int to, _) in joints?.Edges ?? []) ends.AddRange(from, to);
        for (int cell = 0; cell < Nodes.Cells; cell++)
        {
            var nodes = Nodes.Of(cell);
            foreach ((int from, int to) in Lattices[domain.Mesh.Shapes[cell]].Edges) ends.AddRange(nodes[from], nodes[to]);
        }

        return new CellUnknowns(Nodes.Map, [.. ends], 2);
    }
}
