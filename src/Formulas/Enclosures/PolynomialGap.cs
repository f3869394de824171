namespace SplitLsq.Formulas.Enclosures;

/// <summary>What is certain of a formula in one cell, rounding aside.</summary>
/// <param name="Gap">Some polynomial of <paramref name="Degree"/> is nowhere further from it than this.</param>
internal readonly record struct Nearness(Bounds Range, int Degree, double Gap, bool IsSmooth);

/// <summary>
/// Bounds how far a formula in x, y and z is from a polynomial on a convex cell, by Taylor's remainder over intervals. Its
/// affine parts take their ranges from the cell's corners, so a jump along any side of the cell belongs to the neighbour.
/// </summary>
internal sealed class PolynomialGap
{
    // Meshers leave a vertex this share of the largest coordinate off its place.
    private const double Misplacement = 1e-11;

    private static readonly Variable[] Axes = [Variable.X, Variable.Y, Variable.Z];

    private readonly Dictionary<Formula, Part> parts = [];
    private readonly double reach;
    private readonly double? constant;
    private readonly IntervalProgram values, remainder;
    private readonly int degree;

    /// <param name="reach">The largest coordinate of the body.</param>
    public PolynomialGap(Formula formula, int highestDegree, double reach)
    {
        this.reach = reach;
        constant = formula.ConstantValue;

        // t runs from the cell's centre to any point of it, so the derivatives in t are the terms of Taylor's series.
        var alongRay = FormulaWalk.Fold<Formula>(formula, node => IsPart(node) ? [] : node.Operands, Replace);
        var term = alongRay.Derivative(Variable.T);
        for (; degree < highestDegree && term.ConstantValue != 0; degree++) term = term.Derivative(Variable.T) / (degree + 2);
        (values, remainder) = (new IntervalProgram(alongRay), new IntervalProgram(term));
    }

    /// <summary>In the convex hull of some corners.</summary>
    public Nearness In(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z)
    {
        if (constant is { } value) return new Nearness(value, 0, 0, IsSmooth: true);
        foreach (var part in parts.Values) part.Move(x, y, z);
        (var range, var roughness) = values.Along(Variable.T, 0);
        bool isSmooth = (roughness & (Roughness.Broken | Roughness.Bent)) == 0;
        double gap = isSmooth && range.Width > 0 ? remainder.Along(Variable.T, 0).Values.Magnitude : double.NaN;
        return gap < range.Width / 2 ? new Nearness(range, degree, gap, isSmooth) : new Nearness(range, 0, range.Width / 2, isSmooth);
    }

    private static bool IsAffine(Formula formula) => FormulaWalk.Nodes(formula).TrueForAll(node => node.Operation switch
    {
        Operation.Constant or Operation.Variable or Operation.Add or Operation.Subtract or Operation.Negate => true,
        Operation.Multiply => node.Operands.Any(factor => factor.ConstantValue is not null),
        Operation.Divide => node.Operands[1].ConstantValue is not null,
        _ => false,
    });

    private static bool IsPart(Formula node) => node.ConstantValue is null
        && (node.Operation is Operation.Call or Operation.Less or Operation.LessOrEqual ? node.Operands.All(IsAffine) : IsAffine(node));

    private Formula Replace(Formula node, Formula[] operands) =>
        !IsPart(node) ? node.With(operands)
        : node.Operation is Operation.Less or Operation.LessOrEqual ? node.With([AlongRay(node.Operands[0] - node.Operands[1]), 0])
        : AlongRay(node);

    private Formula AlongRay(Formula formula)
    {
        if (!parts.TryGetValue(formula, out var part)) parts[formula] = part = new Part(formula, reach);
        return part.Value.AsFormula() + Formula.Of(Variable.T) * part.Change.AsFormula();
    }

    /// <summary>An affine formula, or data of such formulas.</summary>
    private sealed class Part
    {
        private readonly ExternalFunction? data;
        private readonly (double Offset, double[] Slopes, double Margin)[] arguments;

        public Part(Formula formula, double reach)
        {
            data = formula.Function;
            arguments = [.. (data is null ? [formula] : formula.Operands).Select(affine =>
            {
                double[] slopes = Array.ConvertAll(Axes, axis => affine.Derivative(axis).ConstantValue!.Value);
                double offset = Axes.Aggregate(affine, (rest, axis) => rest.Substitute(axis, 0)).ConstantValue!.Value;
                return (offset, slopes, Misplacement * reach * slopes.Sum(Math.Abs));
            })];
        }

        public Known Value { get; } = new();

        /// <summary>From the centre to any point.</summary>
        public Known Change { get; } = new();

        public void Move(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z)
        {
            Span<double> atCorners = stackalloc double[arguments.Length * x.Length];
            Span<Bounds> ranges = stackalloc Bounds[arguments.Length];
            for (int i = 0; i < arguments.Length; i++)
            {
                (double offset, double[] slopes, double margin) = arguments[i];
                var range = Bounds.Nothing;
                for (int k = 0; k < x.Length; k++)
                    range = range.With(atCorners[i * x.Length + k] = offset + slopes[0] * x[k] + slopes[1] * y[k] + slopes[2] * z[k]);
                margin = Math.Min(margin, range.Width / 4);
                ranges[i] = new Bounds(range.Low + margin, range.High - margin);
            }

            var found = data?.EncloseInHull(atCorners, ranges) ?? new Enclosure(ranges[0]);
            double centre = 0;
            foreach (double corner in atCorners) centre += corner / atCorners.Length;
            Value.Enclosure = found;
            Change.Enclosure = new(found.Values - (data is null ? centre : found.Values));
        }
    }

    /// <summary>Stands in a formula for a range that is set from outside.</summary>
    private sealed class Known : ExternalFunction
    {
        public Enclosure Enclosure { get; set; }

        public Formula AsFormula() => Formula.Call(this, Formula.Of(Variable.U));

        public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results) =>
            throw new InvalidOperationException("A range has no value.");

        public override Enclosure Enclose(ReadOnlySpan<Bounds> arguments) => Enclosure;

        public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) => 0;
    }
}
