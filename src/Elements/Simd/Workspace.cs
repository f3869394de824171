using System.Runtime.CompilerServices;
using SplitLsq.Algebra;

namespace SplitLsq.Elements;

/// <summary>Scratch memory for one batch of cells. All of it is handed out anew for the next batch.</summary>
internal sealed unsafe class Workspace(int dimension)
{
    // Pinned, so that entries can start on cache lines. Outgrown blocks stay, as the batch may still be using them.
    private readonly List<Lanes[]> blocks = [];
    private Lanes* first, next, end;

    public int Dimension => dimension;

    /// <summary>The points in each cell.</summary>
    public int Points { get; private set; }

    public void Reset(int points)
    {
        Points = points;
        next = first;
    }

    /// <summary>Entries that hold whatever the last batch left there.</summary>
    public Span<Lanes> Take(int count) => new(Reserve(count), count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Values New(ValueKind kind)
    {
        int components = kind == ValueKind.Scalar ? 1 : ComponentsOf(kind);
        return new Values(this, Reserve(components * Points), components, kind);
    }

    public Values Constant(double value)
    {
        var values = New(ValueKind.Scalar);
        foreach (ref var entry in values.All) entry = new Lanes(value);
        return values;
    }

    private int ComponentsOf(ValueKind kind) => kind switch
    {
        ValueKind.Vector => dimension,
        ValueKind.Tensor => Symmetric.Size(dimension),
        _ => dimension * dimension,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes* Reserve(int count)
    {
        if (next + count > end) Grow(count);
        var start = next;
        next += count;
        return start;
    }

    private void Grow(int count)
    {
        int length = 2 * ((int)(end - first) + count) + 128;
        blocks.Add(GC.AllocateArray<Lanes>(length + 1, pinned: true));
        next = first = (Lanes*)(((nint)Unsafe.AsPointer(ref blocks[^1][0]) + Simd.CacheLine - 1) & -Simd.CacheLine);
        end = first + length;
    }
}
