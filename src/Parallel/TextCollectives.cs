namespace SplitLsq.Parallel;

internal static class TextCollectives
{
    /// <summary>Collective. Returns the texts of all ranks, in order, on every rank.</summary>
    public static string[] AllGatherText(this Communicator ranks, IEnumerable<string> texts) =>
        new string(ranks.AllGather(string.Concat(texts.Select(text => text.Replace('\0', ' ') + '\0')).ToCharArray()))
            .Split('\0')[..^1];
}
