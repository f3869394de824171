using System.Numerics;
using SplitLsq.Meshes;

namespace SplitLsq.Reports.Drawing;

/// <summary>One rank's part of something to draw, at full detail: triangles, or segments in 1D, that each lie in a cell.</summary>
/// <param name="isOutline">It holds the segments around a 2D domain.</param>
internal sealed class Patch(Mesh mesh, BoundingBox box, bool isOutline = false)
{
    /// <summary>The corners of each piece.</summary>
    public int CornerCount { get; } = mesh.Dimension == 1 || isOutline ? 2 : 3;

    public List<PatchPoint> Points { get; } = [];

    /// <summary><see cref="CornerCount"/> indices into <see cref="Points"/> for each piece.</summary>
    public List<int> Corners { get; } = [];

    /// <summary>For each piece.</summary>
    public List<int> Cells { get; } = [];

    /// <summary>For each piece, if the pieces are faces on the boundary; otherwise empty.</summary>
    public List<int> FaceLabels { get; } = [];

    /// <summary>For each vertex, a bit for each of the six directions in which boundary faces around it look.</summary>
    public static byte[] Outlook(Mesh mesh, BoundingBox box)
    {
        var outlook = new byte[mesh.VertexCount];
        var normal = new double[3];
        foreach (var face in mesh.MarkedFaces)
        {
            var vertices = mesh.VerticesOf(face.Cell);
            int[] corners = mesh.Reference(face.Cell).Faces[face.Face];
            int first = vertices[corners[0]], second = vertices[corners[1 % corners.Length]], last = vertices[corners[^1]], main = 0;
            for (int axis = 0; axis < mesh.Dimension; axis++)
            {
                int next = (axis + 1) % mesh.Dimension, other = (axis + 2) % mesh.Dimension;
                normal[axis] = mesh.Dimension < 3
                    ? Along(first, second, next)
                    : Along(first, second, next) * Along(first, last, other) - Along(first, second, other) * Along(first, last, next);
                if (Math.Abs(normal[axis]) > Math.Abs(normal[main])) main = axis;
            }

            foreach (int corner in corners) outlook[vertices[corner]] |= (byte)(1 << (2 * main + (normal[main] > 0 ? 1 : 0)));
        }

        return outlook;

        double Along(int from, int to, int axis) => (mesh.Position(to)[axis] - mesh.Position(from)[axis]) / box.Size[axis];
    }

    /// <summary>Adds what can be seen from outside: the cells, or in 3D and for an outline the faces on the boundary.</summary>
    public Patch AddOutside(byte[] outlook)
    {
        var pointOf = new int[mesh.VertexCount];
        bool ofFaces = mesh.Dimension == 3 || isOutline;
        for (int vertex = 0; vertex < pointOf.Length; vertex++)
        {
            pointOf[vertex] = Points.Count;
            if (!ofFaces || outlook[vertex] != 0)
                Points.Add(new(box.SpotOf(mesh.Position(vertex)), vertex, vertex, 0, Sharpness(outlook[vertex])));
        }

        if (ofFaces)
        {
            foreach (var face in mesh.MarkedFaces)
            {
                AddPolygon(face.Cell, mesh.Reference(face.Cell).Faces[face.Face], pointOf);
                while (FaceLabels.Count < Cells.Count) FaceLabels.Add(face.Label);
            }

            return this;
        }

        (Corners.Capacity, Cells.Capacity) = (CornerCount * mesh.CellCount, mesh.CellCount);
        for (int cell = 0; cell < mesh.CellCount; cell++) AddPolygon(cell, ((ReadOnlySpan<int>)[0, 1, 2, 3])[..mesh.VerticesOf(cell).Length], pointOf);
        return this;
    }

    /// <summary>Adds the cut across an axis, at a coordinate.</summary>
    public Patch AddCut(int axis, double at, byte[] outlook)
    {
        // A layer of vertices that is meant to lie in the plane must not be split by round-off.
        double level = at + box.Size[axis] * 1e-9;
        var above = new byte[mesh.VertexCount];
        for (int vertex = 0; vertex < above.Length; vertex++) above[vertex] = mesh.Coordinates[3 * vertex + axis] > level ? (byte)1 : (byte)0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            int count = 0;
            var vertices = mesh.VerticesOf(cell);
            foreach (int vertex in vertices) count += above[vertex];
            if (count > 0 && count < vertices.Length) CutCell(cell, axis, level, above, outlook);
        }

        return this;
    }

    // 1 on a flat part of the boundary, 2 on an edge, 3 at a corner.
    private static int Sharpness(int outlook) => Math.Min(BitOperations.PopCount((uint)outlook), 3);

    private void AddPolygon(int cell, ReadOnlySpan<int> corners, int[] pointOf)
    {
        var vertices = mesh.VerticesOf(cell);
        for (int last = CornerCount - 1; last < corners.Length; last++)
        {
            Corners.Add(pointOf[vertices[corners[0]]]);
            if (CornerCount == 3) Corners.Add(pointOf[vertices[corners[last - 1]]]);
            Corners.Add(pointOf[vertices[corners[last]]]);
            Cells.Add(cell);
        }
    }

    // The plane meets each face in a segment, and the cut is the fan from the first segment's start to the others.
    private void CutCell(int cell, int axis, double level, byte[] above, byte[] outlook)
    {
        var vertices = mesh.VerticesOf(cell);
        int hub = Points.Count;
        Span<double> position = stackalloc double[3];
        foreach (int[] face in mesh.Reference(cell).Faces)
        {
            for (int i = 0; i < face.Length; i++)
            {
                int from = vertices[face[i]], to = vertices[face[(i + 1) % face.Length]];
                if (above[from] == above[to]) continue;
                if (above[from] == 1) (from, to) = (to, from);
                double weight = (level - mesh.Position(from)[axis]) / (mesh.Position(to)[axis] - mesh.Position(from)[axis]);
                if (weight < 1e-4) (to, weight) = (from, 0);
                for (int k = 0; k < 3; k++) position[k] = mesh.Position(from)[k] + weight * (mesh.Position(to)[k] - mesh.Position(from)[k]);
                position[axis] = box.Lower[axis];
                Points.Add(new(box.SpotOf(position), from, to, weight, Sharpness(outlook[from] & outlook[to])));
            }
        }

        for (int start = hub + 2; start < Points.Count; start += 2)
        {
            Corners.Add(hub);
            Corners.Add(start);
            Corners.Add(start + 1);
            Cells.Add(cell);
        }
    }
}

/// <summary>A point on the way from one vertex to another.</summary>
/// <param name="Sharpness">From 0 to 3: how much of the domain's outline would be lost with it.</param>
internal readonly record struct PatchPoint(long Spot, int From, int To, double Weight, int Sharpness);
