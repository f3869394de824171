namespace SplitLsq.Partition.Adaptive;

/// <summary>Two vertices of one rank.</summary>
internal readonly record struct Edge(int Low, int High)
{
    public static Edge Between(int a, int b) => new(Math.Min(a, b), Math.Max(a, b));

    public override int GetHashCode() => (int)(((ulong)Low << 32 | (uint)High) * 0x9E3779B97F4A7C15 >> 32);
}
