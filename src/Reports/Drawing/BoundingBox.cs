using SplitLsq.Meshes;

namespace SplitLsq.Reports.Drawing;

/// <summary>The box around the domain. A spot is a place in it: 16 bits along each of three axes, packed into a long.</summary>
internal sealed class BoundingBox
{
    public const int Steps = ushort.MaxValue;

    public BoundingBox(MeshSummary mesh)
    {
        Dimension = mesh.Dimension;
        double longest = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            (Lower[axis], Size[axis]) = (mesh.Lower[axis], mesh.Upper[axis] - mesh.Lower[axis]);
            longest = Math.Max(longest, Size[axis]);
        }

        for (int axis = 0; axis < Dimension; axis++) Shown[axis] = Size[axis] < longest / 12 ? 0.25 : Size[axis] / longest;
    }

    public int Dimension { get; }

    public double[] Lower { get; } = new double[3];

    public double[] Size { get; } = new double[3];

    /// <summary>The sides as they are drawn, the longest being 1. A side too thin to see is stretched.</summary>
    public double[] Shown { get; } = new double[3];

    public static int Coordinate(long spot, int axis) => (int)(spot >> (16 * axis)) & Steps;

    public double Middle(int axis) => Lower[axis] + Size[axis] / 2;

    public long SpotOf(ReadOnlySpan<double> position)
    {
        long spot = 0;
        for (int axis = 0; axis < Dimension; axis++)
            spot |= (long)Math.Clamp((int)((position[axis] - Lower[axis]) / Size[axis] * Steps + 0.5), 0, Steps) << (16 * axis);
        return spot;
    }
}
