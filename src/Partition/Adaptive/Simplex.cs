using System.Runtime.CompilerServices;
using SplitLsq.Meshes;

namespace SplitLsq.Partition.Adaptive;

/// <summary>A cell while a mesh is bisected. A child has its parent's corners in their order, but for the new vertex.</summary>
internal struct Simplex
{
    public CornerList Corners;

    /// <summary>The next descendant of the same cell, or -1.</summary>
    public int Next;

    public Request Wanted;

    /// <summary>A bit for each corner whose opposite face lies in the same face of the cell that it descends from.</summary>
    public int OldFaces;

    public TetrahedronMarks Marks;

    /// <summary>See <see cref="Mesh.Bends"/>.</summary>
    public Triple[]? Bends;

    /// <summary>The bend of the edge between two corners.</summary>
    public readonly Triple BendOf(BendBasis basis, int a, int b)
    {
        for (int node = 0; Bends is not null && node < Bends.Length; node++)
            if (basis.Corners[node].Contains(a) && basis.Corners[node].Contains(b)) return Bends[node];
        return default;
    }

    /// <summary>The half in which a vertex in the middle of an edge has replaced one end of it.</summary>
    public readonly Simplex Child(int kept, int replaced, int middle, CellShape shape)
    {
        var child = this;
        child.Corners[replaced] = middle;
        child.Wanted = Wanted.OfChild(replaced);
        child.OldFaces &= ~(1 << kept);
        if (shape == CellShape.Tetrahedron) child.Marks = Marks.OfChild(replaced);
        if (Bends is not null) child.Bends = ChildBends(BendBasis.Of(shape), kept, replaced);
        return child;
    }

    // A bend is a quadratic form of its edge, so the rule for a triangle's median gives it, and the children fill the cell exactly.
    private readonly Triple[]? ChildBends(BendBasis basis, int kept, int replaced)
    {
        Triple[] bends = [.. Bends!];
        var half = 0.25 * BendOf(basis, kept, replaced);
        for (int node = 0; node < bends.Length; node++)
        {
            if (!basis.Corners[node].Contains(replaced)) continue;
            int other = basis.Corners[node].Sum() - replaced;
            bends[node] = other == kept ? half : 0.5 * (BendOf(basis, kept, other) + bends[node]) - half;
        }

        return Array.TrueForAll(bends, bend => bend == default) ? null : bends;
    }

    [InlineArray(4)]
    internal struct CornerList
    {
        private int first;
    }
}
