namespace SplitLsq.Formulas.Data;

/// <summary>A function of one variable, linear between its rows.</summary>
internal sealed class DataTable : MeasuredData
{
    private readonly double[] knots, values;
    private readonly Slope slope;

    /// <param name="knots">At least two, strictly rising.</param>
    public DataTable(Variable variable, double[] knots, double[] values)
        : base([new AxisRange(variable, knots[0], knots[^1])]) => (this.knots, this.values, slope) = (knots, values, new Slope(this));

    public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results)
    {
        int row = 0;
        for (int i = 0; i < results.Length; i++)
        {
            double at = Ranges[0].Clamp(arguments[i]);
            row = RowBefore(at, row);
            double weight = (at - knots[row]) / (knots[row + 1] - knots[row]);
            results[i] = weight == 1 ? values[row + 1] : values[row] + weight * (values[row + 1] - values[row]);
        }
    }

    public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) =>
        Formula.Call(slope, call.Operands[0]) * argumentDerivatives[0];

    /// <summary>The row that starts the interval holding a value. Neighbouring points mostly share one, so the last is tried first.</summary>
    private int RowBefore(double at, int last)
    {
        if (knots[last] < at && at <= knots[last + 1])
            return last;
        int found = Array.BinarySearch(knots, at);
        return Math.Clamp((found < 0 ? ~found : found) - 1, 0, knots.Length - 2);
    }

    private sealed class Slope(DataTable table) : ExternalFunction
    {
        public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results)
        {
            var range = table.Ranges[0];
            int row = 0;
            for (int i = 0; i < results.Length; i++)
            {
                double at = range.Clamp(arguments[i]);
                row = table.RowBefore(at, row);
                results[i] = double.IsNaN(at) ? at
                    : Math.Abs(at - arguments[i]) > range.Slack ? 0
                    : (table.values[row + 1] - table.values[row]) / (table.knots[row + 1] - table.knots[row]);
            }
        }

        public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) => 0;
    }
}
