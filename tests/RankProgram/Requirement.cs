namespace SplitLsq.RankProgram;

internal static class Requirement
{
    public static void Require(bool holds, string what)
    {
        if (!holds) throw new InvalidOperationException("Not met: " + what);
    }
}
