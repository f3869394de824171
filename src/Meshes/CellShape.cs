namespace SplitLsq.Meshes;

/// <summary>The shape of a cell or of a face. A point is only ever the face of an interval.</summary>
internal enum CellShape : byte
{
    Point,
    Interval,
    Triangle,
    Quadrilateral,
    Tetrahedron,
    Hexahedron,
}
