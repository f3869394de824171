using System.Globalization;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Platform;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Checkpoints;

/// <summary>
/// The folder of a run's checkpoints. Each is written under a temporary name and renamed once it is whole,
/// and only then is the one before the previous one removed.
/// </summary>
internal sealed class CheckpointStore(string folder, Communicator world)
{
    public const string FolderName = "checkpoint";

    private const string ManifestName = "manifest.json";
    private const string Prefix = "step-";
    private const string Partial = ".partial";
    private const int LongestManifest = 64 << 20;

    /// <summary>The step of the newest checkpoint that is known to be whole.</summary>
    public int? LastGoodStep { get; private set; }

    /// <summary>Every checkpoint's folder, whole or not.</summary>
    public string[] Folders() => Array.FindAll(
        Directory.Exists(folder) ? Directory.GetDirectories(folder) : [],
        path => StepOf(path.EndsWith(Partial, StringComparison.Ordinal) ? path[..^Partial.Length] : path) >= 0);

    /// <summary>The steps that have a checkpoint, newest first.</summary>
    public int[] Steps()
    {
        int[] steps = Array.FindAll(Array.ConvertAll(Folders(), StepOf), step => step >= 0);
        Array.Sort(steps);
        Array.Reverse(steps);
        return steps;
    }

    /// <summary>Collective.</summary>
    /// <param name="heading">The manifest, but for its fields and pieces.</param>
    public void Write(Manifest heading, IReadOnlyList<StateField> fields)
    {
        int step = heading.Step;
        string partial = PathOf(step) + Partial;
        Directory.CreateDirectory(partial);
        var own = new long[1 + fields.Count];
        own[0] = (long)PieceFile.Write(Path.Combine(partial, PieceFile.Name(world.Rank)), fields);
        for (int i = 0; i < fields.Count; i++) own[1 + i] = fields[i].CellIds.Length;
        long[][] written = world.Gather(own);
        if (world.IsRoot)
        {
            FieldLayout[] layouts = [.. fields.Select(field => new FieldLayout(field.Name, field.Width))];
            Commit(partial, heading with { Fields = layouts, Pieces = Array.ConvertAll(written, piece => new Piece((ulong)piece[0], piece[1..])) });
        }

        // Rank 0 clears away unfinished checkpoints, so no rank may begin the next one yet.
        world.Barrier();
        LastGoodStep = step;
    }

    /// <summary>Collective. Returns the newest whole checkpoint, or null if none was ever written. It changes no file.</summary>
    /// <param name="warn">Told of each damaged checkpoint that is passed over.</param>
    public Checkpoint? OpenNewest(Action<string> warn)
    {
        var damaged = new List<string>();
        foreach (int step in world.Broadcast(world.IsRoot ? Steps() : []))
        {
            try
            {
                var checkpoint = Open(step);
                foreach (string damage in damaged) warn($"{damage} Using the checkpoint of step {step}.");
                LastGoodStep = step;
                return checkpoint;
            }
            catch (InvalidDataException exception)
            {
                damaged.Add($"{PathOf(step)}: the checkpoint is damaged: {exception.Message}.");
            }
        }

        return damaged.Count == 0 ? null : throw new InputException([.. damaged, "No whole checkpoint is left. To start again, replace --resume with --force."]);
    }

    /// <summary>Frees the space of a checkpoint that could not be finished. For rank 0, when no rank is writing.</summary>
    public void DiscardPartial()
    {
        foreach (string path in Folders().Where(path => StepOf(path) < 0)) Directory.Delete(path, recursive: true);
    }

    private static int StepOf(string path) =>
        Path.GetFileName(path) is var name && name.StartsWith(Prefix, StringComparison.Ordinal)
            && int.TryParse(name.AsSpan(Prefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int step) && name == NameOf(step) ? step : -1;

    private static string NameOf(int step) => $"{Prefix}{step:D8}";

    private string PathOf(int step) => Path.Combine(folder, NameOf(step));

    private void Commit(string partial, Manifest manifest)
    {
        // A killed run on more ranks may have left files under the same temporary name.
        var pieces = manifest.Pieces.Select((_, rank) => Path.Combine(partial, PieceFile.Name(rank)));
        foreach (string stray in Directory.GetFiles(partial).Except(pieces)) File.Delete(stray);
        using (var file = File.Create(Path.Combine(partial, ManifestName)))
        {
            file.Write(manifest.ToJson());
            Host.Current.Sync(file);
        }

        Host.Current.SyncFolder(partial);

        // Whatever is newer than the last good checkpoint was found damaged on resuming.
        foreach (string path in Folders().Where(path => StepOf(path) > (LastGoodStep ?? -1))) Directory.Delete(path, recursive: true);
        Directory.Move(partial, PathOf(manifest.Step));

        // The new name must be on the disk before an older checkpoint leaves it.
        Host.Current.SyncFolder(folder);
        foreach (string path in Folders().Where(path => StepOf(path) != manifest.Step && StepOf(path) != LastGoodStep))
            Directory.Delete(path, recursive: true);
    }

    // Every rank sees the same manifest and the same damage, so all throw or none does.
    private Checkpoint Open(int step)
    {
        string path = Path.Combine(PathOf(step), ManifestName);
        byte[] json = world.Broadcast(world.IsRoot && new FileInfo(path) is { Exists: true, Length: <= LongestManifest } ? File.ReadAllBytes(path) : []);
        if (json.Length == 0) throw new InvalidDataException($"{ManifestName} is missing or empty");
        var manifest = Manifest.Parse(json, path);
        if (manifest.Step != step) throw new InvalidDataException($"{ManifestName} is that of step {manifest.Step}");

        string? own = null;
        for (int rank = world.Rank; rank < manifest.Pieces.Length && own is null; rank += world.Size) own = PieceFile.Damage(PathOf(step), manifest, rank);
        string[] damage = world.AllGatherText(own is null ? [] : [own]);
        return damage.Length == 0 ? new Checkpoint(PathOf(step), manifest) : throw new InvalidDataException(damage[0]);
    }
}
