using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Reports.Drawing;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports;

/// <summary>
/// Collects what the report draws: the domain, or in 3D its surface and three cuts, as triangles with values.
/// Each rank first thins out its own part, so what reaches rank 0 is bounded however large the mesh.
/// </summary>
internal sealed class Pictures
{
    public const string FileName = "pictures.bin";

    private readonly string path;
    private readonly Communicator ranks;
    private readonly BoundingBox box;
    private Sheet[]? sheets;
    private FrameSet? frameSet;
    private Snapshot? last;

    /// <summary>Made on every rank that has snapshots.</summary>
    /// <param name="folder">Where <see cref="Save"/> keeps its one file.</param>
    /// <param name="firstStep">0 for a new run; a resumed run takes over the saved frames up to and including this step.</param>
    public Pictures(string folder, Communicator ranks, MeshSummary mesh, int firstStep)
    {
        (path, this.ranks, box) = (Path.Combine(folder, FileName), ranks, new BoundingBox(mesh));
        if (!ranks.IsRoot || !File.Exists(path)) return;
        if (firstStep == 0) File.Delete(path);
        else frameSet = FrameSet.Load(path, firstStep);
    }

    /// <summary>What <see cref="Finish"/> drew, on rank 0; null if this job has added no frame.</summary>
    public byte[]? Closing { get; private set; }

    /// <summary>Collective. Adds a frame, in place of any that there is of the same step.</summary>
    public void Add(Snapshot snapshot)
    {
        if (sheets is null)
        {
            sheets = Sheet.AllOf(snapshot, box, ranks);
            if (ranks.IsRoot) frameSet = FrameSet.Begin(box, sheets, frameSet);
        }

        last = snapshot;
        var samples = Array.ConvertAll(sheets, sheet => sheet.Sample(snapshot));
        double[] range = [double.PositiveInfinity, double.PositiveInfinity];
        foreach (double u in snapshot.U)
        {
            if (u < range[0]) range[0] = u;
            if (-u < range[1]) range[1] = -u;
        }

        ranks.AllReduce(range.AsSpan(), Reduction.Min);
        frameSet?.Add(snapshot.Step, snapshot.Time, range[0], -range[1], samples);
    }

    /// <summary>Collective. Draws what only the last frame has.</summary>
    public void Finish() => Closing = last is null ? null : ClosingPictures.Encode(last, sheets!, box, ranks);

    /// <summary>Keeps the frames for a resumed run. Only rank 0 has anything to do, so the others need not call it.</summary>
    public void Save() => frameSet?.Save(path);

    /// <summary>What the page embeds, on rank 0; null before the first frame.</summary>
    public byte[]? ToBytes() => frameSet is { FrameCount: > 0 } ? frameSet.ToBytes() : null;
}
