using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq.Schemes.Measuring;

/// <summary>The mean and the extremes of u in each region and on each boundary. The u ranks write their shares of a sum.</summary>
internal sealed class GroupStatistics
{
    private const int Measure = 0, Integral = 1, Lowest = 2, Highest = 3, PerGroup = 4;

    private readonly Sides sides;
    private readonly int regions, count;
    private readonly (NodeWeights Weights, int[] Groups)[] parts = [];
    private readonly double[] ends;

    /// <param name="mesh">That of u.</param>
    public GroupStatistics(Sides sides, MeshSummary mesh)
    {
        this.sides = sides;
        regions = GroupValues.RegionNames(mesh).Length;
        count = regions + mesh.Boundaries.Groups.Count;
        ends = new double[2 * count];
        if (sides.U is not { Domain: var domain }) return;
        int[] whole = regions > mesh.Regions.Groups.Count ? [regions - 1] : [];
        parts =
        [
            .. NodeWeights.OfCells(domain, sides.USpace!).Select(part => (part, mesh.Regions.Labels[part.Label].Concat(whole).ToArray())),
            .. NodeWeights.OfFaces(domain, sides.USpace!)
                .Select(part => (part, Array.ConvertAll(mesh.Boundaries.Labels[part.Label], group => regions + group))),
        ];
    }

    public int Length => PerGroup * count;

    /// <summary>Collective over the u group. The shares must be zero before.</summary>
    public void Write(Span<double> shares)
    {
        if (sides.U is not { } side) return;
        Array.Fill(ends, double.NegativeInfinity);
        foreach (var (weights, groups) in parts)
        {
            (double integral, double min, double max) = sides.Problem.SolvesU ? weights.Apply(side.Past.U[0].Numbers) : (double.NaN, double.NaN, double.NaN);
            foreach (int group in groups)
            {
                shares[PerGroup * group + Measure] += weights.Measure;
                shares[PerGroup * group + Integral] += integral;
                ends[2 * group] = Math.Max(ends[2 * group], -min);
                ends[2 * group + 1] = Math.Max(ends[2 * group + 1], max);
            }
        }

        side.Domain.Ranks.AllReduce(ends.AsSpan(), Reduction.Max);
        for (int group = 0; side.Domain.Ranks.IsRoot && group < count; group++)
            (shares[PerGroup * group + Lowest], shares[PerGroup * group + Highest]) = (-ends[2 * group], ends[2 * group + 1]);
    }

    public GroupValues[] Regions(ReadOnlySpan<double> sums) => Read(sums, regions);

    public GroupValues[] Boundaries(ReadOnlySpan<double> sums) => Read(sums[(PerGroup * regions)..], count - regions);

    private static GroupValues[] Read(ReadOnlySpan<double> sums, int count)
    {
        var values = new GroupValues[count];
        for (int group = 0; group < count; group++)
        {
            var own = sums[(PerGroup * group)..];
            (double min, double max) = own[Lowest] <= own[Highest] ? (own[Lowest], own[Highest]) : (double.NaN, double.NaN);
            values[group] = new GroupValues(own[Measure], min == max ? min : own[Integral] / own[Measure], min, max);
        }

        return values;
    }
}
