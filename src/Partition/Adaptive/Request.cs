namespace SplitLsq.Partition.Adaptive;

/// <summary>The bisections that are asked of a cell. Its children carry on with what is left of them.</summary>
/// <param name="Everywhere">How many times over the whole cell is to be bisected.</param>
/// <param name="AtCorner">The same for those of its descendants that keep one corner.</param>
internal readonly record struct Request(int Everywhere, int AtCorner = 0, int Corner = -1)
{
    public bool IsOpen => Everywhere > 0 || AtCorner > 0;

    /// <summary>At least; neighbours are cut to fit.</summary>
    public double AddedCells => Math.ScaleB(1, Everywhere) - 1 + Math.Max(0, AtCorner - Everywhere);

    /// <summary>For the child in which the new vertex takes the place of one corner.</summary>
    public Request OfChild(int replaced) => new(Math.Max(Everywhere - 1, 0), replaced == Corner ? 0 : Math.Max(AtCorner - 1, 0), Corner);
}
