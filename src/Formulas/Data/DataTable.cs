using SplitLsq.Formulas.Enclosures;

namespace SplitLsq.Formulas.Data;

/// <summary>A function of one variable, linear between its rows.</summary>
internal sealed class DataTable : MeasuredData
{
    // Rows that stay this near a straight line, as a share of the table's range, hide nothing.
    private const double SlightBend = 0.05;

    private readonly double[] knots, values;
    private readonly Slope slope;
    private double? spread;

    /// <param name="knots">At least two, and none below the one before. One that is repeated is a jump.</param>
    public DataTable(Variable variable, double[] knots, double[] values)
        : base([new AxisRange(variable, knots[0], knots[^1])]) => (this.knots, this.values, slope) = (knots, values, new Slope(this));

    private double Spread => spread ??= values.Max() - values.Min();

    public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results)
    {
        int row = 0;
        for (int i = 0; i < results.Length; i++)
        {
            double at = Ranges[0].Clamp(arguments[i]);
            row = RowBefore(at, row);
            results[i] = arguments[i] > at ? values[^1] : ValueAt(at, row);
        }
    }

    public override Enclosure Enclose(ReadOnlySpan<Bounds> arguments)
    {
        var range = Bounds.Between(Ranges[0].Nearest(arguments[0].Low), Ranges[0].Nearest(arguments[0].High));
        int row = RowBefore(range.Low, 0);
        double first = ValueAt(range.Low, row), last = ValueAt(range.High, RowBefore(range.High, row)), bend = 0;
        if (arguments[0].Low > knots[^1]) return new(values[^1]);
        var found = Bounds.Between(first, last);
        bool holdsRow = false;
        for (; row < knots.Length && knots[row] <= range.High; row++)
        {
            if (arguments[0].Width == 0 || knots[row] < arguments[0].Low || knots[row] > arguments[0].High) continue;
            holdsRow = true;
            found = found.With(values[row]);
            double onLine = range.Width > 0 ? double.Lerp(first, last, (knots[row] - range.Low) / range.Width) : first;
            bend = Math.Max(bend, Math.Abs(values[row] - onLine));
        }

        return new(found, !holdsRow ? Roughness.None : bend > SlightBend * Spread ? Roughness.Broken : Roughness.Bent);
    }

    public override Enclosure EncloseInHull(ReadOnlySpan<double> corners, ReadOnlySpan<Bounds> ranges) => Enclose(ranges);

    public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) =>
        Formula.Call(slope, call.Operands[0]) * argumentDerivatives[0];

    private double ValueAt(double at, int row)
    {
        double weight = knots[row + 1] > knots[row] ? (at - knots[row]) / (knots[row + 1] - knots[row]) : 0;
        return weight == 1 ? values[row + 1] : values[row] + weight * (values[row + 1] - values[row]);
    }

    /// <summary>The row that starts the interval holding a value. Neighbouring points mostly share one, so the last is tried first.</summary>
    private int RowBefore(double at, int last)
    {
        if (knots[last] < at && at <= knots[last + 1])
            return last;
        int found = Array.BinarySearch(knots, at);
        while (found > 0 && knots[found - 1] == at) found--;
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
                    : Math.Abs(at - arguments[i]) > range.Slack || table.knots[row + 1] == table.knots[row] ? 0
                    : (table.values[row + 1] - table.values[row]) / (table.knots[row + 1] - table.knots[row]);
            }
        }

        public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) => 0;
    }
}
