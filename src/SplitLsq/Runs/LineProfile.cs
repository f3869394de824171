using SplitLsq.Cases;
using SplitLsq.Meshes;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Runs;

/// <param name="Distance">From the line's start, along it.</param>
/// <param name="Value">Null outside the mesh.</param>
internal sealed record LineSample(double Distance, double[] Point, PointValue? Value);

/// <summary>u and σ along one of output.lines.</summary>
internal sealed record LineProfile(OutputLine Line, LineSample[] Samples)
{
    private const int Intervals = 200;

    /// <summary>Collective.</summary>
    public static LineProfile[] Take(IReadOnlyList<OutputLine> lines, Simulation simulation)
    {
        if (lines.Count == 0) return [];
        LineSample[][] places = [.. lines.Select(line => Spread(line.Points).ToArray())];
        var values = new Queue<PointValue?>(simulation.Evaluate([.. places.SelectMany(line => line).Select(sample => sample.Point)]));
        return [.. lines.Zip(places, (line, own) =>
            new LineProfile(line, [.. own.Select(place => place with { Value = values.Dequeue() })]))];
    }

    // Evenly along each leg, so that every corner is among them.
    private static IEnumerable<LineSample> Spread(double[][] corners)
    {
        double[] lengths = [.. corners.Zip(corners[1..], (from, to) => (Triple.From(to) - Triple.From(from)).Length)];
        double start = 0, total = lengths.Sum();
        yield return new LineSample(0, corners[0], null);
        for (int leg = 0; leg < lengths.Length; start += lengths[leg++])
        {
            int count = lengths[leg] == 0 ? 0 : Math.Max(1, (int)Math.Round(Intervals * lengths[leg] / total));
            for (int i = 1; i <= count; i++)
            {
                double share = (double)i / count;
                double[] point = [.. corners[leg].Zip(corners[leg + 1], (from, to) => i == count ? to : from + share * (to - from))];
                yield return new LineSample(start + share * lengths[leg], point, null);
            }
        }
    }
}
