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
    Prism,

    /// <summary>Only in files. The reader cuts it into tetrahedra.</summary>
    Pyramid,
}
