using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using SplitLsq.Platform;
using SplitLsq.Reports;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Output;

/// <summary>history.csv, with a row for each step. No row stays in memory: a resumed run reads its past from here.</summary>
internal sealed class HistoryFile(string path, HistoryColumns columns) : IDisposable
{
    public const string Name = "history.csv";

    private FileStream? file;

    /// <summary>Starts the file afresh, but for its rows up to a step. A column that is new is empty in those.</summary>
    /// <param name="kept">Is given each of those rows.</param>
    public void Open(int keepUpTo, Action<StepRecord> kept)
    {
        AtomicFile.Write(path, keepUpTo > 0 && File.Exists(path) ? Rows(keepUpTo) : [], (draft, rows) =>
        {
            using var writer = new StreamWriter(draft, bufferSize: 1 << 16, leaveOpen: true);
            writer.Write(string.Join(',', columns.Names.Select(Quoted)) + '\n');
            foreach (double[] row in rows)
            {
                writer.Write(CsvRow.Of(row));
                kept(columns.ToRecord(row));
            }
        });
        file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    public void Append(StepRecord record) => file!.Write(Encoding.UTF8.GetBytes(CsvRow.Of(columns.ToNumbers(record))));

    /// <summary>Returns once the rows are on the disk, as they must be before a checkpoint counts on them.</summary>
    public void Sync() => Host.Current.Sync(file!);

    public void Dispose() => file?.Dispose();

    private static string Quoted(string name) =>
        name.All(c => char.IsLetterOrDigit(c) || c is '.' or '_' or '-') ? name : $"\"{name.Replace("\"", "\"\"")}\"";

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private IEnumerable<double[]> Rows(int lastStep)
    {
        using var parser = new CsvParser(File.OpenText(path), new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null });
        if (!parser.Read()) yield break;
        string[] header = parser.Record!;
        int[] places = Array.ConvertAll(columns.Names, name => Array.IndexOf(header, name));
        for (double step = 0; parser.Read();)
        {
            if (parser.Count != header.Length) continue;
            double[] row = Array.ConvertAll(places, place => place >= 0 ? Number(parser[place]) : double.NaN);
            if (!(row[0] > step && row[0] <= lastStep)) continue;
            step = row[0];
            yield return row;
        }
    }
}
