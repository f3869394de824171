using SplitLsq.Schemes.Results;

namespace SplitLsq.Output;

/// <summary>A step's record as named numbers, and back. Scripts count on their order, so new ones go last.</summary>
/// <param name="outflows">The boundaries of the flux's mesh.</param>
/// <param name="boundaries">Those of u's mesh.</param>
internal sealed class HistoryColumns(int dimension, string[] probes, string[] outflows, string[] regions, string[] boundaries)
{
    private static readonly string[] ProbeColumns = ["u", "flux_x", "flux_y", "flux_z"], GroupColumns = ["measure", "mean", "min", "max"];

    /// <summary>Users' names follow a fixed prefix, so no spreadsheet takes one for a formula.</summary>
    public string[] Names { get; } =
    [
        "step", "time",
        .. probes.SelectMany(probe => ProbeColumns[..(1 + dimension)].Select(column => $"probe.{probe}.{column}")),
        .. outflows.Select(boundary => $"outflow.{boundary}"),
        "iterations.u", "iterations.flux", "balance.stored", "balance.source", "balance.outflow", "balance.convected",
        .. regions.SelectMany(region => GroupColumns.Select(column => $"region.{region}.{column}")),
        .. boundaries.SelectMany(boundary => GroupColumns.Select(column => $"boundary.{boundary}.{column}")),
    ];

    public double[] ToNumbers(StepRecord record)
    {
        var numbers = new double[Names.Length];
        int next = 0;
        void Add(params ReadOnlySpan<double> values)
        {
            values.CopyTo(numbers.AsSpan(next));
            next += values.Length;
        }

        Add(record.Step, record.Time);
        foreach (var probe in record.Probes)
        {
            Add(probe.U);
            Add(probe.Flux);
        }

        var balance = record.Balance;
        Add(record.Outflow);
        Add(record.UIterations, record.FluxIterations, balance.Stored, balance.Source, balance.Outflow, balance.Convected);
        foreach (var group in record.Regions) Add(group.Measure, group.Mean, group.Min, group.Max);
        foreach (var group in record.Boundaries) Add(group.Measure, group.Mean, group.Min, group.Max);
        return numbers;
    }

    public StepRecord ToRecord(double[] numbers)
    {
        int next = 2;
        double[] Take(int count) => numbers[next..(next += count)];
        GroupValues Group(string name) => new(numbers[next++], numbers[next++], numbers[next++], numbers[next++]);

        var points = Array.ConvertAll(probes, _ => new PointValue(Take(1)[0], [], Take(dimension), double.NaN));
        double[] outflow = Take(outflows.Length), rest = Take(6);
        var balance = new Balance(rest[2], rest[3], rest[4], rest[5]);
        return new StepRecord((int)numbers[0], numbers[1], points, outflow, (int)rest[0], (int)rest[1], balance)
        {
            Regions = Array.ConvertAll(regions, Group),
            Boundaries = Array.ConvertAll(boundaries, Group),
        };
    }
}
