using System.Globalization;
using System.Text;
using System.Xml;
using SplitLsq.Parallel;
using SplitLsq.Reports.Vtk;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports;

/// <summary>
/// The ParaView time series of a run: fields.pvd lists a .pvtu for each frame, which lists a .vtu for each rank.
/// Each is written only when all that it lists is whole, so the series is valid whenever the job dies.
/// </summary>
internal sealed class FieldSeries
{
    public const string FileName = "fields.pvd";

    private const string FramesFolder = "fields";
    private const string Prefix = "step-";

    private readonly string folder;
    private readonly Communicator ranks;
    private readonly StringBuilder listing = new();
    private int lastStep = -1;
    private PieceWriter? pieces;

    /// <summary>Collective over the ranks that have snapshots.</summary>
    /// <param name="folder">The run's output folder.</param>
    /// <param name="firstStep">0 removes an earlier run's frames; a resumed run keeps those up to and including this step.</param>
    public FieldSeries(string folder, Communicator ranks, int firstStep)
    {
        (this.folder, this.ranks) = (folder, ranks);
        Directory.CreateDirectory(Path.Combine(folder, FramesFolder));
        if (ranks.IsRoot) KeepFramesUpTo(firstStep > 0 ? firstStep : -1);
        lastStep = (int)ranks.Max(lastStep);
    }

    /// <summary>The paths of the frames' files in a run's output folder, and of nothing else that is there.</summary>
    public static string[] FrameFiles(string folder)
    {
        string frames = Path.Combine(folder, FramesFolder);
        return Directory.Exists(frames) ? Array.FindAll(Directory.GetFiles(frames, Prefix + "*vtu*"), path => StepOf(path) >= 0) : [];
    }

    /// <summary>Collective. Adds a frame, unless the series already has this step.</summary>
    public void Write(Snapshot snapshot)
    {
        if (snapshot.Step <= lastStep) return;
        lastStep = snapshot.Step;
        pieces ??= new PieceWriter(snapshot);
        pieces.Write(PathOf(PieceName(ranks.Rank)), snapshot);
        ranks.Barrier();
        if (!ranks.IsRoot) return;

        var names = new string[ranks.Size];
        for (int rank = 0; rank < names.Length; rank++) names[rank] = PieceName(rank);
        AtomicFile.Write(PathOf(FrameName(lastStep) + ".pvtu"), pieces.Index(snapshot.Time, names), sync: false);
        List(lastStep, snapshot.Time);
        WriteListing();
    }

    private static string FrameName(int step) => Prefix + step.ToString("D6", CultureInfo.InvariantCulture);

    private static int StepOf(string path)
    {
        var rest = Path.GetFileName(path.AsSpan())[Prefix.Length..];
        int end = rest.IndexOfAny('-', '.');
        return end > 0 && int.TryParse(rest[..end], NumberStyles.None, CultureInfo.InvariantCulture, out int step) ? step : -1;
    }

    private static double? TimeOf(string index)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(File.ReadAllText(index)));
            return reader.ReadToFollowing("DataArray") ? reader.ReadElementContentAsDouble() : null;
        }
        catch (XmlException)
        {
            return null;
        }
    }

    private string PieceName(int rank) => FrameName(lastStep) + "-" + rank.ToString(CultureInfo.InvariantCulture) + ".vtu";

    private string PathOf(string name) => Path.Combine(folder, FramesFolder, name);

    // The frames themselves are the record, so a lost fields.pvd loses nothing.
    private void KeepFramesUpTo(int limit)
    {
        var kept = new List<int>();
        var dropped = new List<string>();
        foreach (string path in FrameFiles(folder))
        {
            int step = StepOf(path);
            if (step > limit) dropped.Add(path);
            else if (Path.GetFileName(path) == FrameName(step) + ".pvtu") kept.Add(step);
        }

        kept.Sort();
        foreach (int step in kept)
        {
            if (TimeOf(PathOf(FrameName(step) + ".pvtu")) is not double time) continue;
            List(step, time);
            lastStep = step;
        }

        WriteListing();

        // An index must never outlive its pieces.
        foreach (string path in dropped)
            if (path.EndsWith(".pvtu", StringComparison.Ordinal)) File.Delete(path);
        foreach (string path in dropped) File.Delete(path);
    }

    private void List(int step, double time) =>
        listing.Append("    <DataSet timestep=\"" + time.ToString(CultureInfo.InvariantCulture) + $"\" file=\"{FramesFolder}/{FrameName(step)}.pvtu\"/>\n");

    private void WriteListing() => AtomicFile.Write(
        Path.Combine(folder, FileName),
        Encoding.UTF8.GetBytes($"{PieceWriter.Opening("Collection")}  <Collection>\n{listing}  </Collection>\n</VTKFile>\n"),
        sync: false);
}
