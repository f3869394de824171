namespace SplitLsq.Meshes.Gmsh;

/// <summary>
/// Finds faces of the boundary that lie on each other, as they do where cells meet without matching. Faces that look opposite
/// ways in one plane and only touch, as those of two cubes with a common edge, are sound.
/// </summary>
internal static class SeamFinder
{
    // In radians.
    private const double Closeness = 1e-6;

    // A vertex with more faces in one plane is compared with the latest alone, so that the time stays linear.
    private const int MostCompared = 64;

    /// <summary>A vertex that two such faces share, if there is one.</summary>
    public static int? Find(Mesh mesh, MarkedFace[] faces)
    {
        if (mesh.Dimension == 1) return null;
        Span<int> room = stackalloc int[4];

        // For each vertex and normal, a chain of the corners of faces there. Corner k of face f has the number 4 f + k.
        var latest = new Dictionary<long, int>();
        var earlier = new int[4 * faces.Length];
        for (int face = 0; face < faces.Length; face++)
        {
            if (faces[face].IsInner) continue;
            var corners = MeshChecks.CornersOf(mesh, faces[face].Cell, faces[face].Face, room);
            var normal = WedgeAt(mesh, faces, 4 * face).Normal;
            long outward = MeshChecks.Fingerprint([normal.X, normal.Y, normal.Z], Closeness);
            long inward = MeshChecks.Fingerprint([normal.X, normal.Y, normal.Z], -Closeness);
            for (int k = 0; k < corners.Length; k++)
            {
                int corner = 4 * face + k, other = latest.GetValueOrDefault(inward + corners[k], -1);
                for (int compared = 0; other >= 0 && compared < MostCompared; compared++, other = earlier[other])
                {
                    if (Overlap(WedgeAt(mesh, faces, corner), WedgeAt(mesh, faces, other), mesh.Dimension)) return corners[k];
                }

                earlier[corner] = latest.GetValueOrDefault(outward + corners[k], -1);
                latest[outward + corners[k]] = corner;
            }
        }

        return null;
    }

    private static Wedge WedgeAt(Mesh mesh, MarkedFace[] faces, int corner)
    {
        var corners = MeshChecks.CornersOf(mesh, faces[corner / 4].Cell, faces[corner / 4].Face, stackalloc int[4]);
        int k = corner % 4;
        var apex = mesh.Vertex(corners[k]);
        var from = Unit(mesh.Vertex(corners[(k + 1) % corners.Length]) - apex);
        var to = Unit(mesh.Vertex(corners[(k + corners.Length - 1) % corners.Length]) - apex);
        return new Wedge(from, to, Unit(from.Cross(mesh.Dimension == 2 ? new Triple(0, 0, 1) : to)));
    }

    // Two wedges of less than half a turn overlap unless an edge of one has the whole of the other on its outer side.
    private static bool Overlap(Wedge a, Wedge b, int dimension) =>
        dimension == 2 ? a.From.Dot(b.From) > 0 : !a.Excludes(b) && !b.Excludes(a);

    private static Triple Unit(Triple vector) => 1 / vector.Length * vector;

    /// <summary>The directions of a face's two edges at a corner, anticlockwise about its normal.</summary>
    private readonly record struct Wedge(Triple From, Triple To, Triple Normal)
    {
        public bool Excludes(Wedge other) => other.LiesBehind(Normal.Cross(From)) || other.LiesBehind(To.Cross(Normal));

        private bool LiesBehind(Triple inward) => From.Dot(inward) < Closeness && To.Dot(inward) < Closeness;
    }
}
