using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>Finds where a straight line leaves a curved cell, by following its image in the reference cell.</summary>
internal static class CurvedCrossing
{
    private const int MostSteps = 60;

    // In reference units.
    private const double LongestStep = 0.25;
    private const double Arrived = 1e-10;

    // A line that runs along a face to within this angle does not cross it.
    private const double Grazing = 1e-9;

    /// <summary>
    /// The face, and the s at which start + s leg crosses it; face -1 if the line is still inside at <paramref name="until"/>.
    /// Null if the cell's map cannot be inverted on the way.
    /// </summary>
    /// <param name="from">The s at which the line entered.</param>
    public static (int Face, double Reach)? Find(Mesh mesh, int cell, Triple start, Triple leg, double from, double until)
    {
        var depths = mesh.Reference(cell).Depths;
        var local = mesh.LocalPoint(cell, start + from * leg);
        double gone = from;
        for (int steps = 0; steps < MostSteps && local != CellGeometry.Nowhere; steps++)
        {
            var velocity = mesh.JacobianAt(cell, local).Solve(leg);
            double speed = velocity.Length;
            (int face, double step) = Ahead(depths, local, velocity);
            if (gone >= until && step >= 0) return (-1, double.PositiveInfinity);
            if (Math.Abs(step) * speed < Arrived || (step < 0 && gone <= from)) return (face, gone + step);

            // A step beyond the face is taken back by the next, which makes this Newton's method for the crossing.
            double next = Math.Clamp(gone + Math.Clamp(step, -LongestStep / speed, LongestStep / speed), from, until);
            local = mesh.LocalPoint(cell, start + next * leg, local + (next - gone) * velocity);
            gone = next;
        }

        return null;
    }

    private static (int Face, double Step) Ahead(LinearFunction[] depths, Triple local, Triple velocity)
    {
        (int Face, double Step) nearest = (-1, double.PositiveInfinity);
        double grazing = Grazing * velocity.Length;
        for (int face = 0; face < depths.Length; face++)
        {
            double approach = -depths[face].Gradient.Dot(velocity);
            double step = depths[face].At(local) / approach;
            if (approach > grazing && step < nearest.Step) nearest = (face, step);
        }

        return nearest;
    }
}
