using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Sampling;

/// <summary>A region's source at the quadrature points, with no spot lost between them and no pulse lost between two times.</summary>
internal sealed class SourceSampler
{
    private readonly Domain domain;
    private readonly Coefficient source;
    private readonly ResolvedScalar whole;
    private readonly (CellMap Cells, CompiledCoefficient Source)? ownRule;
    private SeparatePart[]? parts;
    private bool isSeparated;

    public SourceSampler(Domain domain, Coefficient source)
    {
        this.domain = domain;
        this.source = source;
        whole = new ResolvedScalar(domain, source);
        if (domain.Problem.SourceQuadrature is int degree)
            ownRule = (new CellMap(domain.Mesh, domain.RulesOfDegree(degree)), new CompiledCoefficient(source, domain.Mesh.Dimension));
    }

    /// <summary>∂f/∂u; null if f does not depend on u.</summary>
    public SourceSampler? Slope => !source.Components[0].DependsOn(Variable.U) ? null : field ??= new SourceSampler(
        domain, source with { Components = [Finite(source.Components[0].Derivative(Variable.U))] });

    /// <summary>The weighted sum of its values at some times.</summary>
    public Values At(CellMap cells, ReadOnlySpan<TimeNode> times, in Values u)
    {
        Values sum = default;

        // The factors in space of a separate source are resolved once, and those in time cost the same for any mesh.
        if (ownRule is null && (times.Length > 1 || whole.MayBeRough(cells.Batch, times[0].Time)) && Separate() is { } separate)
        {
            foreach (var part in separate)
                if (part.Over(times) is not 0 and var factor) sum += factor * part.Steady.At(cells, 0, u);
            return sum;
        }

        foreach ((double t, double weight) in times) sum += weight * (ownRule is null ? whole.At(cells, t, u) : ByOwnRule(cells, t, u));
        return sum;
    }

    // A slope may be infinite where the source is not, as that of a root is at zero. The iteration can do without it there.
    public static Formula Finite(Formula slope) => slope.ConstantValue is not null ? slope
        : Formula.Apply(Operation.If, Formula.Apply(Operation.Less, Formula.Apply(Operation.Abs, slope), double.MaxValue), slope, 0);

    private SeparatePart[]? Separate()
    {
        if (!isSeparated && source.Components[0].DependsOn(Variable.T))
            parts = Separation.Terms(source.Components[0])?.Select(term => new SeparatePart(domain, source, term)).ToArray();
        isSeparated = true;
        return parts;
    }

    // The values here that have, against every test function, the integrals that the source has under its own rule.
    private Values ByOwnRule(CellMap cells, double t, in Values u)
    {
        (var own, var f) = ownRule!.Value;
        own.Load(cells.Batch);
        var fit = cells.Points.FitTo(own.Points, domain.PolynomialDegree);
        var state = f.DependsOnU && !u.IsZero ? own.Workspace.New(ValueKind.Scalar) : default;
        if (!state.IsZero) fit.Forward.Apply(u.All, state.All);
        var weighted = cells.Workspace.New(ValueKind.Scalar);
        fit.Transposed.Apply((own.Volume * f.At(own, t, state)).All, weighted.All);
        return weighted / cells.Volume;
    }

    private sealed class SeparatePart(Domain domain, Coefficient source, SeparateTerm term)
    {
        private readonly CompiledCoefficient inTime = new(source with { Components = [term.InTime] }, domain.Mesh.Dimension);
        private (TimeNode First, TimeNode Last, double Sum) known;

        public ResolvedScalar Steady { get; } = new(domain, source with { Components = [term.Steady] });

        public double Over(ReadOnlySpan<TimeNode> times)
        {
            if ((known.First, known.Last) == (times[0], times[^1])) return known.Sum;
            double sum = 0, value = 0;
            foreach ((double t, double weight) in times)
            {
                inTime.At([0], [], [], t, [], new Span<double>(ref value));
                sum += weight * value;
            }

            known = (times[0], times[^1], sum);
            return sum;
        }
    }
}
