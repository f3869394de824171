namespace SplitLsq.Meshes;

/// <summary>Where a face lies, in a form that can be sent to another rank.</summary>
/// <param name="Normal">The outward unit normal at its middle.</param>
internal readonly record struct FaceOutline(int Count, Triple A, Triple B, Triple C, Triple D, Triple Normal)
{
    public Triple Centre => 1.0 / Count * (A + B + C + D);

    public Triple this[int corner] => corner switch { 0 => A, 1 => B, 2 => C, _ => D };

    public static FaceOutline Of(Mesh mesh, MarkedFace face)
    {
        int[] corners = mesh.Reference(face.Cell).Faces[face.Face];
        Triple At(int corner) => corner < corners.Length ? mesh.Vertex(mesh.VerticesOf(face.Cell)[corners[corner]]) : default;
        var area = mesh.AreaVector(face.Cell, face.Face, ReferenceCell.Of(mesh.ShapeOf(face)).Centre);
        return new FaceOutline(corners.Length, At(0), At(1), At(2), At(3), 1 / area.Length * area);
    }

    /// <summary>Infinite for a point.</summary>
    public double ShortestEdge()
    {
        double shortest = double.PositiveInfinity;
        for (int corner = 0; corner < Count && Count > 1; corner++)
            shortest = Math.Min(shortest, (this[corner] - this[(corner + 1) % Count]).Length);
        return shortest;
    }

    public bool HasCornerAt(Triple point, double tolerance)
    {
        for (int corner = 0; corner < Count; corner++)
            if ((this[corner] - point).Length <= tolerance) return true;
        return false;
    }
}
