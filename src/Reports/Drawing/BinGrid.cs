namespace SplitLsq.Reports.Drawing;

/// <summary>Bins over the bounding box, so many along each axis.</summary>
/// <param name="centredOnSides">Puts the middles of the outermost bins on the box's sides, which keeps its outline.</param>
internal sealed class BinGrid(int alongX, int alongY, int alongZ, bool centredOnSides)
{
    private const int Width = BoundingBox.Steps + 1;

    private readonly long shift = centredOnSides ? Width / 2 : 0;

    public long BinOf(long spot) =>
        (Scaled(spot, 2, alongZ) / Width * (alongY + 1) + Scaled(spot, 1, alongY) / Width) * (alongX + 1) + Scaled(spot, 0, alongX) / Width;

    /// <summary>The squared distance from the middle of its bin, on a scale from 0 to 3,072.</summary>
    public int OffCentre(long spot) => Square(Scaled(spot, 0, alongX)) + Square(Scaled(spot, 1, alongY)) + Square(Scaled(spot, 2, alongZ));

    private static int Square(long scaled)
    {
        long offset = scaled % Width - Width / 2;
        return (int)((offset * offset) >> 20);
    }

    private long Scaled(long spot, int axis, int bins) => (long)BoundingBox.Coordinate(spot, axis) * bins + shift;
}
