using SplitLsq.Checkpoints;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Reports;
using SplitLsq.Runs;

namespace SplitLsq.Output;

/// <summary>
/// Rank 0's care for what is already in the output folder. It touches only files that a run writes,
/// and keeps an earlier run's until the new one has finished.
/// </summary>
internal sealed class OutputFolder(string path) : IDisposable
{
    public const string EarlierRun = "earlier-run";
    public const string FailedRun = "failed-run";

    // The summary is last, so a folder that has lost its other files to a kill does not pass for a finished run.
    private static readonly string[] Files =
    [
        HistoryFile.Name, RunLog.Name, FieldSeries.FileName, RunFiles.ReportName, RunFiles.TraceName, DrawnMeshes.RefinedName,
        $"{CheckpointStore.FolderName}/{Pictures.FileName}", SummaryFile.Name,
    ];

    private FolderLock? claim;

    public bool HasEarlierRun => Entries(Path.Combine(path, EarlierRun)).Count > 0;

    /// <summary>Throws if a new run here would replace something that cannot simply be made again.</summary>
    public void RequireReplaceable()
    {
        int? finished = SummaryFile.FinishedStep(path);
        if (Store(path).Steps() is [int newest, ..] && !(finished >= newest))
            throw new InputException($"{path} holds an unfinished run, with a checkpoint at step {newest}. Add --resume to go on with it, or --force to start again.");
        if (finished is null && !File.Exists(Path.Combine(path, FolderLock.Marker)) && Entries(path) is [string first, ..])
            throw new InputException($"{Path.Combine(path, first)} does not come from a run, and would be replaced. Choose another --out, or add --force.");
    }

    /// <summary>Claims a folder that a run has used. It comes first, since what a live run has written so far says nothing.</summary>
    public void ClaimIfUsed()
    {
        if (File.Exists(Path.Combine(path, FolderLock.Marker))) Claim();
    }

    /// <summary>Makes the folder, and keeps other runs out of it.</summary>
    public void Claim()
    {
        Directory.CreateDirectory(path);
        claim ??= FolderLock.Take(path);
    }

    /// <summary>Clears the way for a new run.</summary>
    public void SetAside()
    {
        string earlier = Path.Combine(path, EarlierRun);

        // Results set aside for a run that never finished are worth more than what that run left.
        if (HasEarlierRun && SummaryFile.FinishedStep(path) is null) Clear(path);
        else Move(path, earlier);
    }

    /// <summary>Puts the earlier run's files back, and moves those of the failed run aside.</summary>
    public void PutBack()
    {
        Move(path, Path.Combine(path, FailedRun));
        Move(Path.Combine(path, EarlierRun), path);
    }

    public void DropOtherRuns()
    {
        Clear(Path.Combine(path, EarlierRun));
        Clear(Path.Combine(path, FailedRun));
    }

    public void Dispose() => claim?.Dispose();

    private static CheckpointStore Store(string run) => new(Path.Combine(run, CheckpointStore.FolderName), Communicator.Alone());

    private static List<string> Entries(string run)
    {
        if (!Directory.Exists(run)) return [];
        var found = FieldSeries.FrameFiles(run).Concat(Store(run).Folders()).Concat(LineFiles.In(run))
            .Select(entry => Path.GetRelativePath(run, entry));
        return [.. found, .. DrawnMeshes.FileNames.Concat(Files).Where(name => File.Exists(Path.Combine(run, name)))];
    }

    private static void Move(string from, string to)
    {
        Clear(to);
        Remove(from, entry =>
        {
            string target = Path.Combine(to, entry);
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            Directory.Move(Path.Combine(from, entry), target);
        });
    }

    private static void Clear(string run) => Remove(run, entry =>
    {
        string target = Path.Combine(run, entry);
        if (Directory.Exists(target)) Directory.Delete(target, recursive: true);
        else File.Delete(target);
    });

    private static void Remove(string run, Action<string> remove)
    {
        var entries = Entries(run);
        if (entries.Count == 0) return;
        entries.ForEach(remove);
        foreach (string folder in entries.Select(entry => Path.Combine(run, Path.GetDirectoryName(entry)!)).Append(run).Distinct().OrderByDescending(folder => folder.Length))
            if (new DirectoryInfo(folder) is { Exists: true, LinkTarget: null } info && !info.EnumerateFileSystemInfos().Any()) info.Delete();
    }
}
