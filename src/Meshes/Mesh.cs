namespace SplitLsq.Meshes;

/// <summary>Positively oriented cells in one address space: a whole mesh, or one rank's part of it.</summary>
internal sealed class Mesh
{
    /// <summary>A radius below this share of the largest is zero.</summary>
    public const double OnTheAxis = 1e-9;

    public required int Dimension { get; init; }

    /// <summary><see cref="Dimension"/> numbers for each vertex. Every vertex belongs to a cell.</summary>
    public required double[] Coordinates { get; init; }

    public required CellShape[] Shapes { get; init; }

    /// <summary>The vertex count of the largest shape in the whole mesh.</summary>
    public required int Stride { get; init; }

    /// <summary><see cref="Stride"/> entries for each cell; one with fewer vertices ends with -1.</summary>
    public required int[] CellVertices { get; init; }

    /// <summary>For each cell, an index into the labels of <see cref="MeshSummary.Regions"/>.</summary>
    public required int[] CellLabels { get; init; }

    /// <summary>Every face on the boundary of the domain, named or not, and each inner face that is in a group.</summary>
    public required MarkedFace[] MarkedFaces { get; init; }

    /// <summary>For each cell, the bends of its <see cref="BendBasis"/>, or null if it is straight. Null if all are.</summary>
    public Triple[]?[]? Bends { get; init; }

    /// <summary>It is the section of a body of revolution, and its measures are those of the whole turn.</summary>
    public bool IsRevolved { get; set; }

    public int CellCount => Shapes.Length;

    public int VertexCount => Coordinates.Length / Dimension;

    public ReferenceCell Reference(int cell) => ReferenceCell.Of(Shapes[cell]);

    public bool IsCurved(int cell) => Bends?[cell] is not null;

    public CellShape ShapeOf(MarkedFace face) => Reference(face.Cell).FaceShapes[face.Face];

    public ReadOnlySpan<int> VerticesOf(int cell) => CellVertices.AsSpan(cell * Stride, Reference(cell).Vertices.Length);

    public ReadOnlySpan<double> Position(int vertex) => Coordinates.AsSpan(vertex * Dimension, Dimension);
}

/// <summary>A face, seen from one cell. An inner face is listed once, from the cell that its normal points out of.</summary>
/// <param name="Face">An index into <see cref="ReferenceCell.Faces"/>.</param>
/// <param name="Label">An index into the labels of <see cref="MeshSummary.Boundaries"/>.</param>
internal readonly record struct MarkedFace(int Cell, int Face, int Label, bool IsInner);
