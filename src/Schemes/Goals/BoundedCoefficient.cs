using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Goals;

/// <summary>A scalar in the cell or on the face that a sampler is at: its values at the points, and what is certain between them.</summary>
internal sealed class BoundedCoefficient
{
    private readonly CompiledCoefficient compiled;
    private readonly PolynomialGap gaps;
    private readonly double? constant;
    private double[] values = [];

    /// <summary>It is taken at t = 0 and u = 0.</summary>
    /// <param name="degree">Of the polynomials that it is held against; by default, one that keeps the order of the interval.</param>
    public BoundedCoefficient(Domain domain, Formula formula, string origin, int? degree = null)
    {
        formula = formula.Substitute(Variable.T, 0).Substitute(Variable.U, 0);
        compiled = new CompiledCoefficient(new Coefficient([formula], origin), domain.Mesh.Dimension);
        gaps = new PolynomialGap(formula, degree ?? 2 * domain.PolynomialDegree, domain.Summary.Lower.Concat(domain.Summary.Upper).Max(Math.Abs));
        constant = formula.ConstantValue;
    }

    public Nearness Nearness { get; private set; }

    public Bounds Range => Nearness.Range;

    /// <summary>Twice the gap: once for the integral, and once for the rule that stands for it.</summary>
    public double Doubt => 2 * Nearness.Gap;

    public double this[int point] => constant ?? values[point];

    /// <summary>Returns the degree that the rule must allow for.</summary>
    public int Judge(Hull corners) => (Nearness = corners.Judge(gaps)).Degree;

    /// <summary>Follows <see cref="Judge"/> and the choice of a rule.</summary>
    public void Sample(PointSampler sampler, Ledger ledger)
    {
        if (constant is null) sampler.Evaluate(compiled, 1, ref values);
        if (double.IsFinite(Range.Width)) return;
        ledger.Note(Flaw.UnboundedData);
        TrustSamples(sampler);
    }

    /// <summary>Takes the points to show all of it, which makes the interval an estimate.</summary>
    public void TrustSamples(PointSampler sampler)
    {
        var range = Bounds.Nothing;
        for (int point = 0; point < sampler.Count; point++) range = range.With(this[point]);
        Nearness = Nearness with { Range = range, Gap = 0 };
    }
}
