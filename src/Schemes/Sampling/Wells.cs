using SplitLsq.Elements;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Sampling;

/// <summary>
/// Point sources, as the values at quadrature points that have a point's integral against every test function. The cells that
/// meet at a point share it equally, so it counts once on any partition.
/// </summary>
internal sealed class Wells
{
    // In reference units: a point this far outside a cell is on its side. One on a curved boundary may miss by more.
    private const double OnTheSide = 1e-9, Reach = 0.1;

    private readonly Domain domain;
    private readonly CompiledCoefficient[] powers;
    private readonly Dictionary<int, List<Part>> byBatch = [];

    /// <summary>Collective.</summary>
    public Wells(Domain domain, IReadOnlyList<PointSource> sources)
    {
        this.domain = domain;
        powers = [.. sources.Select(source => new CompiledCoefficient(source.Power, domain.Mesh.Dimension))];
        var near = sources.Select(source => CellsNear(Triple.From(source.At))).ToArray();
        double[] closest = [.. near.Select(cells => cells.Select(cell => cell.Overshoot).Append(double.MaxValue).Min())];
        domain.Ranks.AllReduce(closest.AsSpan(), Reduction.Min);
        for (int well = 0; well < near.Length; well++) near[well].RemoveAll(cell => cell.Overshoot > Math.Max(closest[well], 0) + OnTheSide);
        double[] counts = [.. near.Select(cells => (double)cells.Count)];
        domain.Ranks.AllReduce(counts.AsSpan(), Reduction.Sum);

        string[] lost =
        [
            .. sources.Where((_, well) => counts[well] == 0)
                .Select(source => $"{source.Origin}: the point {Triple.From(source.At).Describe(source.At.Length)} is outside the mesh."),
        ];
        if (lost.Length > 0) throw new InputException(lost);
        for (int well = 0; well < near.Length; well++)
        {
            foreach ((var batch, int cell, var local, _) in near[well])
            {
                var shares = new double[domain.Rules[batch.Shape].Count];
                domain.Fits[batch.Shape].SharesAt(local, shares);
                byBatch.TryAdd(batch.Index, []);
                byBatch[batch.Index].Add(new Part(well, cell - batch.First, Array.ConvertAll(shares, share => share / counts[well])));
            }
        }
    }

    /// <summary>The wells in a batch's cells, with the lane of each.</summary>
    public IReadOnlyList<Part> In(Batch batch) => byBatch.GetValueOrDefault(batch.Index) ?? (IReadOnlyList<Part>)[];

    /// <summary>The weighted sum of their powers at some times.</summary>
    public Values At(CellMap cells, ReadOnlySpan<TimeNode> times)
    {
        if (!byBatch.TryGetValue(cells.Batch.Index, out var parts)) return default;
        var values = cells.Workspace.Constant(0);
        foreach (var part in parts)
        {
            double power = 0, value = 0;
            foreach ((double t, double weight) in times)
            {
                powers[part.Well].At([0], [], [], t, [], new Span<double>(ref value));
                power += weight * value;
            }

            for (int point = 0; point < part.Shares.Length; point++) Lanes.Numbers(values.All)[point * Lanes.Count + part.Lane] += power * part.Shares[point];
        }

        return values / cells.Volume;
    }

    private List<(Batch Batch, int Cell, Triple Local, double Overshoot)> CellsNear(Triple point)
    {
        bool IsNear(Triple lower, Triple upper) => Triple.Max(Triple.Max(lower - point, point - upper), default).Length <= Reach * (upper - lower).Length;
        var found = new List<(Batch, int, Triple, double)>();
        foreach (var batch in domain.Batches)
        {
            var block = domain.Blocks[batch.Index / Domain.BatchesPerBlock];
            for (int cell = batch.First; cell < batch.First + batch.Count && IsNear(block.Lower, block.Upper); cell++)
            {
                (var lower, var upper) = domain.Mesh.Bounds(cell);
                if (!IsNear(lower, upper)) continue;
                var local = domain.Mesh.LocalPoint(cell, point);
                if (domain.Mesh.Reference(cell).Overshoot(local) is <= Reach and var overshoot) found.Add((batch, cell, local, overshoot));
            }
        }

        return found;
    }

    /// <param name="Shares">Of the well's power, at each point of the cell's rule.</param>
    internal sealed record Part(int Well, int Lane, double[] Shares);
}
