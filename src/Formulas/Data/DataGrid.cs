using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Formulas.Enclosures;

namespace SplitLsq.Formulas.Data;

/// <summary>A value for each cell of a regular grid over a box, x fastest.</summary>
internal sealed class DataGrid(double[] values, int[] cells, double[] lower, double[] upper)
    : MeasuredData([.. cells.Select((_, axis) => new AxisRange((Variable)axis, lower[axis], upper[axis]))])
{
    // Neighbours that differ by this share of the grid's range make a spot, which samples must not weigh by chance.
    private const double SharpStep = 0.5;

    // A box with more cells than this is taken to hold the grid's whole range.
    private const int MostVisited = 512;

    private readonly Bounds whole = new(values.Min(), values.Max());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results)
    {
        // The results first gather each point's cell index, an axis at a time.
        results.Clear();
        for (int axis = cells.Length - 1; axis >= 0; axis--)
        {
            var range = Ranges[axis];
            var coordinates = arguments.Slice(axis * results.Length, results.Length);
            double count = cells[axis], density = count / (range.Upper - range.Lower);
            int i = 0;
            for (; i + Vector<double>.Count <= results.Length; i += Vector<double>.Count)
            {
                var cell = Vector.Floor((new Vector<double>(coordinates[i..]) - new Vector<double>(range.Lower)) * density);
                if (!(Vector.GreaterThanOrEqualAll(cell, default) && Vector.LessThanAll(cell, new Vector<double>(count)))) break;
                (new Vector<double>(results[i..]) * count + cell).CopyTo(results[i..]);
            }

            for (; i < results.Length; i++)
            {
                double cell = Math.Floor((range.Clamp(coordinates[i]) - range.Lower) * density);
                results[i] = results[i] * count + (cell >= count ? count - 1 : cell);
            }
        }

        foreach (ref double result in results)
            result = double.IsNaN(result) ? result : values[(int)result];
    }

    public override Enclosure Enclose(ReadOnlySpan<Bounds> arguments)
    {
        Span<int> first = [0, 0, 0], count = [1, 1, 1];
        for (int axis = 0; axis < cells.Length; axis++)
        {
            first[axis] = CellAt(axis, arguments[axis].Low);
            count[axis] = CellAt(axis, arguments[axis].High) - first[axis] + 1;
        }

        var found = (long)count[0] * count[1] * count[2] > MostVisited ? whole : Visit(first, count);
        bool skipsCells = Math.Max(count[0], Math.Max(count[1], count[2])) > 2;
        return new(found, skipsCells || found.Width > SharpStep * whole.Width ? Roughness.Broken : Roughness.None);
    }

    public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) => 0;

    private int CellAt(int axis, double coordinate) =>
        Math.Clamp((int)((Ranges[axis].Nearest(coordinate) - lower[axis]) / (upper[axis] - lower[axis]) * cells[axis]), 0, cells[axis] - 1);

    private Bounds Visit(ReadOnlySpan<int> first, ReadOnlySpan<int> count)
    {
        var found = Bounds.Nothing;
        for (int k = first[2]; k < first[2] + count[2]; k++)
        {
            for (int j = first[1]; j < first[1] + count[1]; j++)
            {
                int row = (k * cells.ElementAtOrDefault(1) + j) * cells[0];
                foreach (double value in values.AsSpan(row + first[0], count[0])) found = found.With(value);
            }
        }

        return found;
    }
}
