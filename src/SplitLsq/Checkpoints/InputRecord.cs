using System.IO.Hashing;
using System.Text;
using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Parallel;
using static System.FormattableString;

namespace SplitLsq.Checkpoints;

/// <summary>A value of the case that a checkpoint was written for.</summary>
/// <param name="Text">Its beginning, for messages.</param>
/// <param name="Hash">Of all its text, and of the file that it names.</param>
internal sealed record InputRecord(string Key, string Text, ulong Hash)
{
    private const int LongestText = 60, MostListed = 10;

    /// <summary>False for what only says how far to go, how exactly, and what to write.</summary>
    private bool IsOfProblem => Key.Split('.')[0] is not ("title" or "time" or "output" or "solver");

    /// <summary>Collective. Only rank 0 reads the files.</summary>
    public static InputRecord[] AllOf(IReadOnlyList<CaseInput> inputs, Communicator world)
    {
        ulong[] hashes = world.Broadcast<ulong>(world.IsRoot ? [.. inputs.Select(HashOf)] : []);
        return [.. inputs.Zip(hashes, (input, hash) => new InputRecord(input.Key, Names.Printable(input.Text, LongestText), hash))];
    }

    /// <summary>The differences in the problem, or else in the rest of the case, as a sentence's end; null if there are none.</summary>
    public static string? Differences(IReadOnlyList<InputRecord> before, IReadOnlyList<InputRecord> now, bool ofProblem)
    {
        ILookup<string, InputRecord> old = before.ToLookup(input => input.Key), current = now.ToLookup(input => input.Key);
        string[] phrases =
        [
            .. now.Concat(before).Where(input => input.IsOfProblem == ofProblem).Select(input => input.Key).Distinct()
                .Select(key => Compare(Names.Printable(key, LongestText), old[key].FirstOrDefault(), current[key].FirstOrDefault()))
                .OfType<string>(),
        ];
        string more = phrases.Length > MostListed ? Invariant($"; and {phrases.Length - MostListed} more") : "";
        return phrases.Length == 0 ? null : string.Join("; ", phrases.Take(MostListed)) + more;
    }

    private static string? Compare(string key, InputRecord? before, InputRecord? now) =>
        before is null ? $"{key} = {now!.Text} is new"
        : now is null ? $"{key} = {before.Text} is gone"
        : before.Text != now.Text ? $"{key} was {before.Text} and is now {now.Text}"
        : before.Hash != now.Hash ? $"{key} = {now.Text} has other contents"
        : null;

    private static ulong HashOf(CaseInput input)
    {
        var hash = new XxHash3();
        hash.Append(Encoding.UTF8.GetBytes(input.Text));

        // A pipe has no length, and has been read to its end already.
        if (input.File is not null && new FileInfo(input.File) is { Exists: true, Length: > 0 })
        {
            using var file = File.OpenRead(input.File);
            if (file.CanSeek) hash.Append(file);
        }

        return hash.GetCurrentHashAsUInt64();
    }
}
