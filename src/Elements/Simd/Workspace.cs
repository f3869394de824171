namespace SplitLsq.Elements;

/// <summary>Scratch memory for one batch of cells. All of it is handed out anew for the next batch.</summary>
internal sealed class Workspace(int dimension)
{
    private Lanes[] memory = new Lanes[256];
    private int used;

    public int Dimension => dimension;

    /// <summary>The points in each cell.</summary>
    public int Points { get; private set; }

    public void Reset(int points) => (Points, used) = (points, 0);

    /// <summary>Entries that hold whatever the last batch left there.</summary>
    public Span<Lanes> Take(int count)
    {
        int start = Reserve(count);
        return memory.AsSpan(start, count);
    }

    public Values New(ValueKind kind)
    {
        int components = kind switch
        {
            ValueKind.Scalar => 1,
            ValueKind.Vector => dimension,
            ValueKind.Tensor => Symmetric.Size(dimension),
            _ => dimension * dimension,
        };
        int start = Reserve(components * Points);
        return new Values(this, memory, start, components, kind);
    }

    public Values Constant(double value)
    {
        var values = New(ValueKind.Scalar);
        foreach (ref var entry in values.All) entry = new Lanes(value);
        return values;
    }

    // What was handed out before keeps the old array alive, so growing copies nothing.
    private int Reserve(int count)
    {
        if (used + count > memory.Length) memory = new Lanes[2 * (used + count)];
        return (used += count) - count;
    }
}
