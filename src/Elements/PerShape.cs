using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>One of something for each shape of a mesh.</summary>
internal sealed class PerShape<T>
    where T : class
{
    private readonly T?[] items = new T?[ReferenceCell.ShapeCount];

    public PerShape(IReadOnlyList<CellShape> shapes, Func<CellShape, T> create)
    {
        foreach (var shape in shapes) items[(int)shape] = create(shape);
    }

    public T this[CellShape shape] => items[(int)shape]!;

    public int Max(Func<T, int> size) => items.Max(item => item is null ? 0 : size(item));
}
