using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>Looks for cells that are sound one by one but do not fit together.</summary>
internal static class MeshChecks
{
    // Vertices coincide when they are closer than this part of the shortest edge at the boundary, and normals within this angle.
    private const double Closeness = 1e-6;

    /// <summary>The vertices of a face, in the order that gives the cell's outward normal.</summary>
    /// <param name="room">For four vertices.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<int> CornersOf(Mesh mesh, int cell, int face, Span<int> room)
    {
        int[] corners = mesh.Reference(cell).Faces[face];
        for (int i = 0; i < corners.Length; i++) room[i] = mesh.CellVertices[cell * mesh.Stride + corners[i]];
        return room[..corners.Length];
    }

    /// <summary>Two neighbours that lie on the same side of their face, if there are any.</summary>
    public static (int Cell, int Other)? FindFold(Mesh mesh, FaceNeighbours neighbours)
    {
        Span<int> room = stackalloc int[4];
        var windings = Pages.Allocate<int>(neighbours.Across.Length, clear: false);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            for (int face = 0, faces = mesh.Reference(cell).Faces.Length; face < faces; face++)
                windings[cell * neighbours.SidesPerCell + face] = mesh.Dimension == 1 ? 2 * face - 1 : Winding(CornersOf(mesh, cell, face, room));
        }

        for (int side = 0; side < windings.Length; side++)
        {
            int other = neighbours.Across[side];
            if (other != FaceNeighbours.None && windings[side] != -windings[other]) return (side / neighbours.SidesPerCell, other / neighbours.SidesPerCell);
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

        var seen = new HashSet<long>();
        int count = 0, first = -1;
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
        {
            if (onBoundary[vertex] && !seen.Add(Fingerprint(mesh.Position(vertex), Closeness * shortest)) && count++ == 0) first = vertex;
        }

        return (count, first);
    }

    /// <summary>A vertex at which two faces of the boundary lie back to back, as they do where cells meet without matching.</summary>
    public static int? FindMismatch(Mesh mesh, MarkedFace[] faces)
    {
        if (mesh.Dimension == 1) return null;
        Span<int> room = stackalloc int[4];
        Span<double> normal = stackalloc double[mesh.Dimension];
        var seen = new HashSet<long>();
        foreach (var face in faces)
        {
            if (face.IsInner) continue;
            var corners = CornersOf(mesh, face.Cell, face.Face, room);
            double size = Normal(mesh, corners, normal);
            long outward = Fingerprint(normal, Closeness * size), inward = Fingerprint(normal, -Closeness * size);
            foreach (int vertex in corners)
            {
                if (seen.Contains(inward + vertex)) return vertex;
                seen.Add(outward + vertex);
            }
        }

        return null;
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

    // Returns the largest component, of a normal whose length is arbitrary.
    private static double Normal(Mesh mesh, ReadOnlySpan<int> corners, Span<double> normal)
    {
        ReadOnlySpan<double> a = mesh.Position(corners[0]), b = mesh.Position(corners[1]), c = mesh.Position(corners[^1]);
        if (normal.Length == 2) (normal[0], normal[1]) = (b[1] - a[1], a[0] - b[0]);
        for (int axis = 0; axis < 3 && normal.Length == 3; axis++)
        {
            int i = (axis + 1) % 3, j = (axis + 2) % 3;
            normal[axis] = (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
        }

        return Distance(normal, [0, 0, 0]);
    }

    // A 64-bit hash of the nearest point of a grid. Rounding may part a close pair now and then, but a seam has many.
    private static long Fingerprint(ReadOnlySpan<double> point, double spacing)
    {
        ulong hash = 0;

        // The half makes 0 and -0 alike.
        foreach (double x in point) hash = Mix(hash + BitConverter.DoubleToUInt64Bits(Math.Round(x / spacing) + 0.5));
        return (long)hash;
    }

    private static int Root(int[] parents, int vertex)
    {
        while (parents[vertex] != vertex) vertex = parents[vertex] = parents[parents[vertex]];
        return vertex;
    }

    // A hash of a face's directed edges, whose sign changes when the face is turned over.
    private static int Winding(ReadOnlySpan<int> corners)
    {
        static int Hash(int from, int to) => (int)Mix((ulong)from << 32 | (uint)to);
        int sum = 0;
        for (int i = corners.Length == 2 ? 1 : 0, last = corners[corners.Length == 2 ? 0 : ^1]; i < corners.Length; last = corners[i++])
            sum += Hash(last, corners[i]) - Hash(corners[i], last);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 29)) * 0xBF58476D1CE4E5B9;
        return bits ^ (bits >> 32);
    }

    private static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double largest = 0;
        for (int axis = 0; axis < a.Length; axis++) largest = Math.Max(largest, Math.Abs(a[axis] - b[axis]));
        return largest;
    }
}
