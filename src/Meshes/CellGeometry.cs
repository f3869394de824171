using System.Runtime.CompilerServices;

namespace SplitLsq.Meshes;

/// <summary>The columns of ∂x/∂ξ, completed by unit vectors beyond the mesh's dimension.</summary>
internal readonly record struct Jacobian(Triple AlongX, Triple AlongY, Triple AlongZ)
{
    public double Determinant => AlongX.Dot(AlongY.Cross(AlongZ));

    /// <summary>With the share of one more node, whose function has this gradient.</summary>
    public Jacobian Plus(Triple node, Triple gradient) =>
        new(AlongX + gradient.X * node, AlongY + gradient.Y * node, AlongZ + gradient.Z * node);

    public Triple Apply(Triple v) => v.X * AlongX + v.Y * AlongY + v.Z * AlongZ;

    public Triple Solve(Triple v) => 1 / Determinant * new Triple(v.Dot(AlongY.Cross(AlongZ)), v.Dot(AlongZ.Cross(AlongX)), v.Dot(AlongX.Cross(AlongY)));

    public Jacobian InverseTransposed()
    {
        double scale = 1 / Determinant;
        return new(scale * AlongY.Cross(AlongZ), scale * AlongZ.Cross(AlongX), scale * AlongX.Cross(AlongY));
    }

    public Triple SolveTransposed(Triple v) => 1 / Determinant * (v.X * AlongY.Cross(AlongZ) + v.Y * AlongZ.Cross(AlongX) + v.Z * AlongX.Cross(AlongY));
}

/// <summary>The map from the reference cell to one cell, one point at a time.</summary>
internal static class CellGeometry
{
    private const int NewtonSteps = 20;

    /// <summary>Stands for the reference coordinates of a point that has none.</summary>
    public static Triple Nowhere => new(double.MaxValue, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triple Vertex(this Mesh mesh, int vertex) => Triple.From(mesh.Position(vertex));

    public static Triple[] Corners(this ReferenceCell reference) => Array.ConvertAll(reference.Vertices, vertex => Triple.From(vertex));

    public static Triple Centre(this Mesh mesh, int cell)
    {
        if (mesh.IsCurved(cell)) return mesh.PointAt(cell, mesh.Reference(cell).Centre);
        var vertices = mesh.VerticesOf(cell);
        Triple sum = default;
        foreach (int vertex in vertices) sum += mesh.Vertex(vertex);
        return 1.0 / vertices.Length * sum;
    }

    public static Triple Centre(this Mesh mesh, MarkedFace face) =>
        mesh.PointAt(face.Cell, mesh.Reference(face.Cell).OnFace(face.Face, ReferenceCell.Of(mesh.ShapeOf(face)).Centre));

    public static (Triple Lower, Triple Upper) Bounds(this Mesh mesh, int cell)
    {
        var vertices = mesh.VerticesOf(cell);
        Triple lower = mesh.Vertex(vertices[0]), upper = lower;
        foreach (int vertex in vertices[1..]) (lower, upper) = (Triple.Min(lower, mesh.Vertex(vertex)), Triple.Max(upper, mesh.Vertex(vertex)));
        if (mesh.Bends?[cell] is not { } bends) return (lower, upper);

        // At no point do the sizes of the quadratic functions add up to 2.
        Triple most = default;
        foreach (var bend in bends) most = Triple.Max(most, Triple.Max(bend, -1 * bend));
        return (lower - 2 * most, upper + 2 * most);
    }

    /// <summary>Of a tetrahedron: the sum of its faces' squared areas, over that of a regular one with the same volume.</summary>
    public static double Flatness(this Mesh mesh, int cell)
    {
        var vertices = mesh.VerticesOf(cell);
        Triple origin = mesh.Vertex(vertices[0]), a = mesh.Vertex(vertices[1]) - origin, b = mesh.Vertex(vertices[2]) - origin, c = mesh.Vertex(vertices[3]) - origin;

        // The edge of the regular one is the unit of length.
        double scale = 1 / Math.Cbrt(Math.Sqrt(2) * a.Cross(b).Dot(c));
        (a, b, c) = (scale * a, scale * b, scale * c);
        Triple first = a.Cross(b), second = b.Cross(c), third = c.Cross(a), fourth = first + second + third;
        return (first.Dot(first) + second.Dot(second) + third.Dot(third) + fourth.Dot(fourth)) / 3;
    }

    public static Triple PointAt(this Mesh mesh, int cell, Triple local)
    {
        var reference = mesh.Reference(cell);
        var vertices = mesh.VerticesOf(cell);
        ReadOnlySpan<double> point = [local.X, local.Y, local.Z];
        Triple origin = mesh.Vertex(vertices[0]), offset = default;
        for (int i = 1; i < vertices.Length; i++) offset += reference.VertexWeight(i, point) * (mesh.Vertex(vertices[i]) - origin);
        if (mesh.Bends?[cell] is { } bends) offset += BendBasis.Of(reference.Shape).Offset(bends, local);
        return origin + offset;
    }

    public static Jacobian JacobianAt(this Mesh mesh, int cell, Triple local)
    {
        var reference = mesh.Reference(cell);
        var vertices = mesh.VerticesOf(cell);
        var straight = new Jacobian(
            Tangent(mesh, reference, vertices, 0, local),
            mesh.Dimension > 1 ? Tangent(mesh, reference, vertices, 1, local) : new Triple(0, 1, 0),
            mesh.Dimension > 2 ? Tangent(mesh, reference, vertices, 2, local) : new Triple(0, 0, 1));
        return mesh.Bends?[cell] is { } bends ? BendBasis.Of(reference.Shape).Bend(straight, bends, local) : straight;
    }

    /// <summary>The reference coordinates of a point in or near a cell.</summary>
    public static Triple LocalPoint(this Mesh mesh, int cell, Triple point)
    {
        var reference = mesh.Reference(cell);
        if (mesh.IsCurved(cell)) return InCurvedCell(mesh, cell, point);
        if (!reference.IsSimplex) return mesh.LocalPoint(cell, point, reference.Centre);
        return mesh.JacobianAt(cell, default).Solve(point - mesh.Vertex(mesh.VerticesOf(cell)[0]));
    }

    /// <summary>The same by Newton's method, from a guess.</summary>
    public static Triple LocalPoint(this Mesh mesh, int cell, Triple point, Triple local, int mostSteps = NewtonSteps)
    {
        for (int step = 0; step < mostSteps; step++)
        {
            var change = mesh.JacobianAt(cell, local).Solve(point - mesh.PointAt(cell, local));
            local += change;
            if (change.Dot(change) < 1e-16) return local;
        }

        // Far outside a distorted cell, the map need not have an inverse.
        return Nowhere;
    }

    /// <summary>How far a reference point lies outside its cell, in reference units; negative inside.</summary>
    public static double Overshoot(this ReferenceCell reference, Triple local)
    {
        double worst = reference.SimplexAxes < 2 ? double.NegativeInfinity : local.X + local.Y + (reference.IsSimplex ? local.Z : 0) - 1;
        for (int axis = 0; axis < reference.Dimension; axis++) worst = Math.Max(worst, Math.Max(-local[axis], local[axis] - 1));
        return worst;
    }

    /// <summary>The point of a reference cell that has these coordinates on one of its faces.</summary>
    public static Triple OnFace(this ReferenceCell reference, int face, Triple onFace)
    {
        Triple sum = default;
        var shape = ReferenceCell.Of(reference.FaceShapes[face]);
        for (int i = 0; i < reference.Faces[face].Length; i++)
            sum += shape.VertexWeight(i, [onFace.X, onFace.Y]) * Triple.From(reference.Vertices[reference.Faces[face][i]]);
        return sum;
    }

    /// <summary>The outward normal of a face, as long as the face would be large if it were everywhere as it is at this point.</summary>
    public static Triple AreaVector(this Mesh mesh, int cell, int face, Triple onFace)
    {
        var reference = mesh.Reference(cell);
        if (mesh.Dimension == 1) return new Triple(2 * face - 1, 0, 0);
        int[] corners = reference.Faces[face];
        var shape = ReferenceCell.Of(reference.FaceShapes[face]);
        if (mesh.IsCurved(cell))
        {
            var jacobian = mesh.JacobianAt(cell, reference.OnFace(face, onFace));
            Triple Toward(int corner) => jacobian.Apply(Triple.From(reference.Vertices[corner]) - reference.OnFace(face, default));
            return shape.Measure * Toward(corners[1]).Cross(mesh.Dimension == 2 ? new Triple(0, 0, 1) : Toward(corners[^1]));
        }

        Span<int> vertices = stackalloc int[corners.Length];
        for (int i = 0; i < corners.Length; i++) vertices[i] = mesh.CellVertices[cell * mesh.Stride + corners[i]];
        var across = mesh.Dimension == 2 ? new Triple(0, 0, 1) : Tangent(mesh, shape, vertices, 1, onFace);
        return shape.Measure * Tangent(mesh, shape, vertices, 0, onFace).Cross(across);
    }

    /// <summary>What a measure at a point of the mesh must be multiplied by: the way round the axis, or 1.</summary>
    public static double Turn(this Mesh mesh, int cell, Triple local) => mesh.IsRevolved ? Math.Tau * mesh.PointAt(cell, local).X : 1;

    public static bool LiesOnAxis(this Mesh mesh, MarkedFace face, double largestRadius)
    {
        foreach (int corner in mesh.Reference(face.Cell).Faces[face.Face])
            if (mesh.Vertex(mesh.VerticesOf(face.Cell)[corner]).X > Mesh.OnTheAxis * largestRadius) return false;
        return true;
    }

    /// <summary>A mesh of the reference cell alone.</summary>
    public static Mesh AsMesh(this ReferenceCell reference) =>
        reference.AsMesh([.. reference.Vertices.Select(vertex => Triple.From(vertex))]);

    /// <summary>A mesh of one cell with these corners.</summary>
    public static Mesh AsMesh(this ReferenceCell reference, Triple[] corners) => new()
    {
        Dimension = reference.Dimension,
        Coordinates = [.. corners.SelectMany(corner => corner.ToArray(reference.Dimension))],
        Shapes = [reference.Shape],
        Stride = reference.Vertices.Length,
        CellVertices = [.. Enumerable.Range(0, reference.Vertices.Length)],
        CellLabels = [0],
        MarkedFaces = [],
    };

    // Unless Newton's method is quick, the map is far from linear, and may also take points outside the reference cell to this one.
    private static Triple InCurvedCell(Mesh mesh, int cell, Triple point)
    {
        const int QuickSteps = 4;
        var reference = mesh.Reference(cell);
        var best = mesh.LocalPoint(cell, point, reference.Centre, QuickSteps);
        if (best != Nowhere) return best;
        best = mesh.LocalPoint(cell, point, reference.Centre);
        foreach (var guess in BendBasis.Of(reference.Shape).Nodes)
        {
            if (reference.Overshoot(best) <= CellLocator.RoundOff) break;
            var local = mesh.LocalPoint(cell, point, guess);
            if (reference.Overshoot(local) < reference.Overshoot(best)) best = local;
        }

        return best;
    }

    private static Triple Tangent(Mesh mesh, ReferenceCell reference, ReadOnlySpan<int> vertices, int axis, Triple local)
    {
        Triple origin = mesh.Vertex(vertices[0]), sum = default;
        if (reference.IsSimplex) return mesh.Vertex(vertices[axis + 1]) - origin;
        ReadOnlySpan<double> point = [local.X, local.Y, local.Z];
        for (int i = 1; i < vertices.Length; i++) sum += reference.VertexSlope(i, axis, point) * (mesh.Vertex(vertices[i]) - origin);
        return sum;
    }
}
