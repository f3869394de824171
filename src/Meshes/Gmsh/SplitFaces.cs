namespace SplitLsq.Meshes.Gmsh;

/// <summary>Looks for a quadrilateral that meets triangles, with no pyramid between them.</summary>
internal static class SplitFaces
{
    /// <summary>A cell that has such a quadrilateral.</summary>
    public static int? Find(Mesh mesh, FaceNeighbours neighbours)
    {
        if (mesh.Dimension < 3 || mesh.Stride == 4) return null;
        var diagonals = new Dictionary<(int, int), int>();
        var edges = new HashSet<(int, int)>();
        Span<int> room = stackalloc int[4];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var shapes = mesh.Reference(cell).FaceShapes;
            for (int face = 0; face < shapes.Length; face++)
            {
                // Faces are paired by three of their vertices, so a triangle may have been taken for the quadrilateral.
                int across = neighbours.Across[cell * neighbours.SidesPerCell + face];
                (int other, int otherFace) = Math.DivRem(across, neighbours.SidesPerCell);
                if (otherFace >= 0 && mesh.Reference(other).FaceShapes[otherFace] == shapes[face]) continue;
                var corners = MeshChecks.CornersOf(mesh, cell, face, room);
                for (int i = 0; i < corners.Length; i++)
                {
                    int from = corners[i], to = corners[(i + 2) % corners.Length];
                    if (corners.Length == 4) diagonals[(from, to)] = cell;
                    else edges.Add((from, to));
                }
            }
        }

        return edges.Where(diagonals.ContainsKey).Select(edge => (int?)diagonals[edge]).Min();
    }
}
