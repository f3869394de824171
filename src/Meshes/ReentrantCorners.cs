namespace SplitLsq.Meshes;

/// <summary>Looks for where the boundary of a whole mesh folds inward, at a vertex in 2D or along an edge in 3D.</summary>
internal static class ReentrantCorners
{
    // A fold of under 35° is taken for the facets of a curve.
    private const double SharpCosine = 0.82;
    private const double CrackCosine = -0.9999;

    public static Triple? Find(Mesh mesh)
    {
        if (mesh.Dimension == 1) return null;
        var seen = new Dictionary<(int, int), Rim>();
        foreach (var face in mesh.MarkedFaces.Where(face => !face.IsInner))
        {
            int[] corners = mesh.Reference(face.Cell).Faces[face.Face];
            for (int from = 0; from < corners.Length; from++)
            {
                int to = mesh.Dimension == 2 ? from : (from + 1) % corners.Length;
                int first = mesh.VerticesOf(face.Cell)[corners[from]], second = mesh.VerticesOf(face.Cell)[corners[to]];
                var key = (Math.Min(first, second), Math.Max(first, second));
                var rim = RimOf(mesh, face, from, to);
                if (!seen.Remove(key, out var other)) seen[key] = rim;
                else if (IsReentrant(rim, other)) return 0.5 * (mesh.Vertex(first) + mesh.Vertex(second));
            }
        }

        return null;
    }

    private static bool IsReentrant(Rim first, Rim second) => first.Normal.Dot(second.Normal) is var cosine
        && cosine < SharpCosine && (cosine < CrackCosine || first.Normal.Dot(second.Inward) > 0);

    private static Rim RimOf(Mesh mesh, MarkedFace face, int from, int to)
    {
        var cell = mesh.Reference(face.Cell);
        var shape = ReferenceCell.Of(mesh.ShapeOf(face));
        var middle = 0.5 * (Triple.From(shape.Vertices[from]) + Triple.From(shape.Vertices[to]));
        var normal = mesh.AreaVector(face.Cell, face.Face, middle);
        var local = cell.OnFace(face.Face, middle);
        return new Rim(1 / normal.Length * normal, mesh.JacobianAt(face.Cell, local).Apply(cell.OnFace(face.Face, shape.Centre) - local));
    }

    /// <summary>A face at one of its ends or edges: its outward normal there, and a way from there along the face.</summary>
    private readonly record struct Rim(Triple Normal, Triple Inward);
}
