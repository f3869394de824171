using System.Numerics.Tensors;
using SplitLsq.Memory;

namespace SplitLsq.Elements;

/// <summary>How an array of numbers stands for a field. Like a <see cref="Basis"/>, a field has a scalar part and a vector part.</summary>
internal interface IFieldLayout
{
    int Length { get; }

    Values Scalar(CellMap cells, double[] numbers);

    Values Vector(CellMap cells, double[] numbers);
}

/// <summary>One rank's part of a field.</summary>
internal sealed class Field(IFieldLayout layout)
{
    private double[]? numbers;

    public double[] Numbers => numbers ??= Pages.Allocate<double>(layout.Length);

    /// <summary>u, or div σ.</summary>
    public Values Scalar(CellMap cells) => layout.Scalar(cells, Numbers);

    /// <summary>∇u, or σ.</summary>
    public Values Vector(CellMap cells) => layout.Vector(cells, Numbers);

    /// <summary>Another field of the same kind.</summary>
    public Field Blank() => new(layout);

    public Field Clone()
    {
        var clone = Blank();
        if (numbers is not null) clone.CopyFrom(this);
        return clone;
    }

    public void Swap(Field other) => (numbers, other.numbers) = (other.numbers, numbers);

    public void CopyFrom(Field other) => other.Numbers.CopyTo(Numbers, 0);

    public void Add(double factor, Field other) => TensorPrimitives.MultiplyAdd<double>(other.Numbers, factor, Numbers, Numbers);
}
