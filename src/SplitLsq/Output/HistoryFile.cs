using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using SplitLsq.Platform;
using SplitLsq.Reports;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Output;

/// <summary>history.csv, with a row for each step. Its numbers round-trip, so a resumed run reads its past from here.</summary>
internal sealed class HistoryFile(string path, int dimension, string[] probes, string[] boundaries) : IDisposable
{
    public const string Name = "history.csv";

    private static readonly string[] ProbeColumns = ["u", "flux_x", "flux_y", "flux_z"];

    // Users' names follow a fixed prefix, so no spreadsheet takes one for a formula.
    private readonly string[] columns =
    [
        "step", "time",
        .. probes.SelectMany(probe => ProbeColumns[..(1 + dimension)].Select(column => $"probe.{probe}.{column}")),
        .. boundaries.Select(boundary => $"outflow.{boundary}"),
        "iterations.u", "iterations.flux", "balance.stored", "balance.source", "balance.outflow", "balance.convected",
    ];

    private readonly List<StepRecord> records = [];
    private FileStream? file;

    public IReadOnlyList<StepRecord> Records => records;

    /// <summary>Starts the file afresh, but for its rows up to a step. A column that is new is empty in those.</summary>
    public void Open(int keepUpTo)
    {
        if (keepUpTo > 0 && File.Exists(path)) Load(keepUpTo);
        var header = columns.Select(name => name.All(c => char.IsLetterOrDigit(c) || c is '.' or '_' or '-') ? name : $"\"{name.Replace("\"", "\"\"")}\"");
        AtomicFile.Write(path, Encoding.UTF8.GetBytes(string.Concat(records.Select(Row).Prepend(string.Join(',', header) + '\n'))));
        file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    public void Append(StepRecord record)
    {
        records.Add(record);
        file!.Write(Encoding.UTF8.GetBytes(Row(record)));
    }

    /// <summary>Returns once the rows are on the disk, as they must be before a checkpoint counts on them.</summary>
    public void Sync() => Host.Current.Sync(file!);

    public void Dispose() => file?.Dispose();

    private static string Row(StepRecord record)
    {
        var balance = record.Balance;
        var row = new StringBuilder();
        void Add(params double[] values)
        {
            foreach (double value in values) row.Append(double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture)).Append(',');
        }

        Add(record.Step, record.Time);
        foreach (var probe in record.Probes)
        {
            Add(probe.U);
            Add(probe.Flux);
        }

        Add(record.Outflow);
        Add(record.UIterations, record.FluxIterations, balance.Stored, balance.Source, balance.Outflow, balance.Convected);
        row[^1] = '\n';
        return row.ToString();
    }

    private void Load(int lastStep)
    {
        using var parser = new CsvParser(File.OpenText(path), new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null });
        if (!parser.Read()) return;
        string[] header = parser.Record!;
        int[] places = Array.ConvertAll(columns, name => Array.IndexOf(header, name));
        while (parser.Read())
        {
            if (parser.Count != header.Length) continue;
            double[] values = Array.ConvertAll(places, place => place >= 0 && double.TryParse(parser[place], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);
            if (values[0] > (records.Count == 0 ? 0 : records[^1].Step) && values[0] <= lastStep) records.Add(Parse(values));
        }
    }

    private StepRecord Parse(double[] values)
    {
        int next = 2;
        double[] Take(int count) => values[next..(next += count)];
        var points = Array.ConvertAll(probes, _ => new PointValue(Take(1)[0], [], Take(dimension), double.NaN));
        double[] outflow = Take(boundaries.Length), rest = Take(6);
        return new StepRecord((int)values[0], values[1], points, outflow, (int)rest[0], (int)rest[1], new Balance(rest[2], rest[3], rest[4], rest[5]));
    }
}
