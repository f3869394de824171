using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SplitLsq.Elements;

internal enum ValueKind
{
    /// <summary>An absent term of any kind, which costs nothing.</summary>
    Zero,

    /// <summary>Also a tensor that is a multiple of the identity.</summary>
    Scalar,
    Vector,

    /// <summary>Symmetric, stored as its lower triangle.</summary>
    Tensor,

    /// <summary>Square, stored by rows. Only the geometry has these.</summary>
    Matrix,
}

/// <summary>
/// A quantity at every point of every cell of a batch, with the arithmetic that lets a scheme read like its paper.
/// It lives in a <see cref="Workspace"/>, until the next batch. The default is zero.
/// </summary>
internal readonly unsafe struct Values(Workspace workspace, Lanes* start, int components, ValueKind kind)
{
    public ValueKind Kind => kind;

    public bool IsZero => kind == ValueKind.Zero;

    /// <summary>One component after another, each with one entry per point.</summary>
    public Span<Lanes> All => new(start, components * workspace.Points);

    private Workspace Workspace => workspace;

    private int Components => components;

    public Span<Lanes> this[int component] => new(start + component * workspace.Points, workspace.Points);

    public static Values operator +(in Values x, in Values y) => x.IsZero ? y : y.IsZero ? x : Add(x, 1, y);

    public static Values operator -(in Values x, in Values y) => y.IsZero ? x : x.IsZero ? -y : Add(x, -1, y);

    public static Values operator -(in Values x) => -1 * x;

    public static Values operator /(in Values x, double divisor) => 1 / divisor * x;

    public static Values operator *(double factor, in Values x)
    {
        if (x.IsZero || factor == 0) return default;
        if (factor == 1) return x;
        var product = x.Workspace.New(x.Kind);
        Span<Lanes> source = x.All, target = product.All;
        for (int i = 0; i < source.Length; i++) target[i] = factor * source[i];
        return product;
    }

    /// <summary>A scalar times anything, or a tensor times a vector.</summary>
    public static Values operator *(in Values x, in Values y)
    {
        if (x.IsZero || y.IsZero) return default;
        var product = x.Workspace.New(y.Kind);
        for (int row = 0; row < y.Components; row++)
        {
            if (x.Kind == ValueKind.Scalar) Accumulate(product[row], x[0], y[row], first: true);
            else for (int column = 0; column < y.Components; column++) Accumulate(product[row], x[Symmetric.At(row, column)], y[column], column == 0);
        }

        return product;
    }

    public static Values operator /(in Values x, in Values scalar)
    {
        if (x.IsZero) return default;
        var quotient = x.Workspace.New(x.Kind);
        var divisor = scalar[0];
        for (int component = 0; component < x.Components; component++)
        {
            Span<Lanes> source = x[component], target = quotient[component];
            for (int point = 0; point < divisor.Length; point++) target[point] = source[point] / divisor[point];
        }

        return quotient;
    }

    /// <summary>Of two scalars or two vectors.</summary>
    public Values Dot(in Values other)
    {
        if (IsZero || other.IsZero) return default;
        var sum = workspace.New(ValueKind.Scalar);
        for (int component = 0; component < components; component++) Accumulate(sum[0], this[component], other[component], component == 0);
        return sum;
    }

    /// <summary>The tensor x yᵀ, for two vectors that are parallel.</summary>
    public Values Outer(in Values other)
    {
        var tensor = workspace.New(ValueKind.Tensor);
        for (int row = 0; row < components; row++)
            for (int column = 0; column <= row; column++) Accumulate(tensor[Symmetric.At(row, column)], this[row], other[column], first: true);
        return tensor;
    }

    /// <summary>The larger of two scalars at each point.</summary>
    public Values Max(in Values other)
    {
        var larger = workspace.New(ValueKind.Scalar);
        TensorPrimitives.Max<double>(Lanes.Numbers(All), Lanes.Numbers(other.All), Lanes.Numbers(larger.All));
        return larger;
    }

    /// <summary>Of a positive scalar or a positive definite tensor.</summary>
    public Values Inverse() => kind == ValueKind.Scalar ? workspace.Constant(1) / this : InverseTensor(out _);

    /// <summary>Whether a scalar is positive, or a tensor positive definite, at every point.</summary>
    public bool IsPositive()
    {
        bool positive = true;
        if (kind == ValueKind.Tensor) InverseTensor(out positive);
        else foreach (ref readonly var entry in All) positive &= entry.AllPositive;
        return positive;
    }

    public bool IsFinite()
    {
        Lanes poison = new(1);
        foreach (ref readonly var entry in All) poison = Lanes.MultiplyAdd(entry, default, poison);
        return poison.AllPositive;
    }

    public Values Copy()
    {
        var copy = workspace.New(kind);
        All.CopyTo(copy.All);
        return copy;
    }

    private static Values Add(in Values x, double sign, in Values y)
    {
        if (x.Kind != y.Kind) return x.Kind == ValueKind.Scalar ? Add(x.AsTensor(), sign, y) : Add(x, sign, y.AsTensor());
        var sum = x.Workspace.New(x.Kind);
        Span<Lanes> first = x.All, second = y.All, target = sum.All;
        var factor = new Lanes(sign);
        for (int i = 0; i < first.Length; i++) target[i] = Lanes.MultiplyAdd(factor, second[i], first[i]);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(Span<Lanes> target, Span<Lanes> x, Span<Lanes> y, bool first)
    {
        if (first) for (int point = 0; point < target.Length; point++) target[point] = x[point] * y[point];
        else for (int point = 0; point < target.Length; point++) target[point] = Lanes.MultiplyAdd(x[point], y[point], target[point]);
    }

    private Values AsTensor()
    {
        var tensor = workspace.New(ValueKind.Tensor);
        tensor.All.Clear();
        for (int axis = 0; axis < workspace.Dimension; axis++) All.CopyTo(tensor[Symmetric.At(axis, axis)]);
        return tensor;
    }

    private Values InverseTensor(out bool definite)
    {
        var inverse = workspace.New(ValueKind.Tensor);
        Span<Lanes> matrix = workspace.Take(components), scratch = workspace.Take(workspace.Dimension), source = All, target = inverse.All;
        definite = true;
        for (int point = 0, points = workspace.Points; point < points; point++)
        {
            for (int i = 0; i < matrix.Length; i++) matrix[i] = source[i * points + point];
            definite &= Symmetric.Invert(matrix, scratch);
            for (int i = 0; i < matrix.Length; i++) target[i * points + point] = matrix[i];
        }

        return inverse;
    }
}
