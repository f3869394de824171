using System.Runtime.CompilerServices;

namespace SplitLsq.Formulas.Data;

/// <summary>A value for each cell of a regular grid over a box, x fastest.</summary>
internal sealed class DataGrid(double[] values, int[] cells, double[] lower, double[] upper)
    : MeasuredData([.. cells.Select((_, axis) => new AxisRange((Variable)axis, lower[axis], upper[axis]))])
{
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
            for (int i = 0; i < results.Length; i++)
            {
                double cell = Math.Floor((range.Clamp(coordinates[i]) - range.Lower) * density);
                results[i] = results[i] * count + (cell >= count ? count - 1 : cell);
            }
        }

        foreach (ref double result in results)
            result = double.IsNaN(result) ? result : values[(int)result];
    }

    public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) => 0;
}
