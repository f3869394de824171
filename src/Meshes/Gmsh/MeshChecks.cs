namespace SplitLsq.Meshes.Gmsh;

/// <summary>Looks for cells that are sound one by one but do not fit together.</summary>
internal static class MeshChecks
{
    // Vertices coincide when they are closer than this part of the shortest edge at the boundary.
    private const double Closeness = 1e-6;

    /// <summary>The vertices of a face, in the order that gives the cell's outward normal.</summary>
    /// <param name="room">For four vertices.</param>
    public static Span<int> CornersOf(Mesh mesh, int cell, int face, Span<int> room)
    {
        int[] corners = mesh.Reference(cell).Faces[face];
        for (int i = 0; i < corners.Length; i++) room[i] = mesh.CellVertices[cell * mesh.Stride + corners[i]];
        return room[..corners.Length];
    }

    /// <summary>Two neighbours that lie on the same side of their face, if there are any.</summary>
    public static (int Cell, int Other)? FindFold(Mesh mesh, FaceNeighbours neighbours)
    {
        Span<int> room = stackalloc int[4], otherRoom = stackalloc int[4];
        for (int side = 0; side < neighbours.Across.Length; side++)
        {
            if (neighbours.Across[side] < side) continue;
            (int cell, int face) = Math.DivRem(side, neighbours.SidesPerCell);
            (int other, int otherFace) = Math.DivRem(neighbours.Across[side], neighbours.SidesPerCell);
            bool fits = mesh.Dimension == 1 ? face != otherFace : AreMirrored(CornersOf(mesh, cell, face, room), CornersOf(mesh, other, otherFace, otherRoom));
            if (!fits) return (cell, other);
        }

        return null;
    }

    /// <summary>How many vertices on the boundary lie on top of another, and the first of them.</summary>
    public static (int Count, int First) FindCoincidentVertices(Mesh mesh, MarkedFace[] faces)
    {
        Span<int> room = stackalloc int[4];
        var onBoundary = new bool[mesh.VertexCount];
        double shortest = double.MaxValue;
        foreach (var face in faces)
        {
            foreach (int vertex in CornersOf(mesh, face.Cell, face.Face, room)) onBoundary[vertex] |= !face.IsInner;
            var vertices = mesh.VerticesOf(face.Cell);
            for (int i = 1; i < vertices.Length; i++)
                foreach (int other in vertices[..i]) shortest = Math.Min(shortest, Distance(mesh.Position(other), mesh.Position(vertices[i])));
        }

        // Rounding to a grid may part a close pair now and then, which only lowers the count.
        var seen = new HashSet<(double, double, double)>();
        Span<double> place = [0, 0, 0];
        int count = 0, first = -1;
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
        {
            if (!onBoundary[vertex]) continue;
            for (int axis = 0; axis < mesh.Dimension; axis++) place[axis] = Math.Round(mesh.Position(vertex)[axis] / (Closeness * shortest));
            if (!seen.Add((place[0], place[1], place[2])) && count++ == 0) first = vertex;
        }

        return (count, first);
    }

    /// <summary>The number of pieces that share no vertex with each other.</summary>
    public static int CountPieces(Mesh mesh)
    {
        int[] parents = [.. Enumerable.Range(0, mesh.VertexCount)];
        int pieces = mesh.VertexCount;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var vertices = mesh.VerticesOf(cell);
            int root = Root(parents, vertices[0]);
            foreach (int vertex in vertices[1..])
            {
                int other = Root(parents, vertex);
                if (other == root) continue;
                (parents[Math.Max(root, other)], root) = (Math.Min(root, other), Math.Min(root, other));
                pieces--;
            }
        }

        return pieces;
    }

    private static int Root(int[] parents, int vertex)
    {
        while (parents[vertex] != vertex) vertex = parents[vertex] = parents[parents[vertex]];
        return vertex;
    }

    private static bool AreMirrored(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        int place = first.Length == 2 ? 1 : second.IndexOf(first[0]);
        foreach (int vertex in first)
        {
            if (place < 0 || second[place] != vertex) return false;
            place = place == 0 ? second.Length - 1 : place - 1;
        }

        return true;
    }

    private static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double largest = 0;
        for (int axis = 0; axis < a.Length; axis++) largest = Math.Max(largest, Math.Abs(a[axis] - b[axis]));
        return largest;
    }
}
