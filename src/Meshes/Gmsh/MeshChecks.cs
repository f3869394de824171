using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>Looks for cells that are sound one by one but do not fit together.</summary>
internal static class MeshChecks
{
    // Vertices coincide when they are closer than this part of the shortest edge at the boundary.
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

    /// <summary>The number of pieces that share no face with each other.</summary>
    public static int CountPieces(Mesh mesh, FaceNeighbours neighbours)
    {
        int[] parents = [.. Enumerable.Range(0, mesh.CellCount)];
        int pieces = mesh.CellCount;
        for (int side = 0; side < neighbours.Across.Length; side++)
        {
            if (neighbours.Across[side] < side) continue;
            int root = Root(parents, side / neighbours.SidesPerCell);
            int other = Root(parents, neighbours.Across[side] / neighbours.SidesPerCell);
            parents[Math.Max(root, other)] = Math.Min(root, other);
            pieces -= root == other ? 0 : 1;
        }

        return pieces;
    }

    /// <summary>A 64-bit hash of the nearest point of a grid. Rounding may part a close pair now and then, but a seam has many.</summary>
    public static long Fingerprint(ReadOnlySpan<double> point, double spacing)
    {
        ulong hash = 0;

        // The half makes 0 and -0 alike.
        foreach (double x in point) hash = Mix(hash + BitConverter.DoubleToUInt64Bits(Math.Round(x / spacing) + 0.5));
        return (long)hash;
    }

    private static int Root(int[] parents, int cell)
    {
        while (parents[cell] != cell) cell = parents[cell] = parents[parents[cell]];
        return cell;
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
