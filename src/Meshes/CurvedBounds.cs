namespace SplitLsq.Meshes;

/// <summary>The box around a mesh whose curved faces may bulge beyond its vertices.</summary>
internal static class CurvedBounds
{
    private const int Divisions = 8;

    /// <param name="ofVertices">The box around the vertices.</param>
    public static Extent Of(Mesh mesh, Extent ofVertices)
    {
        var box = ofVertices;
        foreach (var face in mesh.MarkedFaces)
        {
            if (face.IsInner || !mesh.IsCurved(face.Cell)) continue;
            (var lower, var upper) = mesh.Bounds(face.Cell);
            if (box.Contains(lower) && box.Contains(upper)) continue;
            foreach (int[] step in Lattice.Steps(mesh.ShapeOf(face), Divisions))
            {
                var local = mesh.Reference(face.Cell).OnFace(face.Face, 1.0 / Divisions * new Triple(step[0], step[1], 0));
                var point = mesh.PointAt(face.Cell, local);
                box = box.Union(new Extent(point, point));
            }
        }

        return box;
    }
}
