using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Goals;

/// <summary>The bound needs candidates that take their fixed values exactly. This checks that, and estimates what it costs if not.</summary>
/// <param name="size">The largest |u|.</param>
internal sealed class FixedValues(Domain domain, PointSampler sampler, double size)
{
    private const double RoundOff = 1e-11;

    // Interpolation at the nodes is at most so many times worse than the best polynomial.
    private const double Lebesgue = 10;

    private readonly Dictionary<(int Face, int Cell), BoundedCoefficient> values = [];
    private FieldValues[] u = [], z = [];

    public void AddTo(Ledger ledger)
    {
        foreach (var face in domain.Mesh.MarkedFaces)
            if (!face.IsInner && domain.ConditionOf(face).Kind == BoundaryKind.Value) Add(ledger, face, ledger.Candidates[1]);
    }

    private void Add(Ledger ledger, MarkedFace face, Candidate adjoint)
    {
        var g = ValueOf(face);
        sampler.MoveTo(face.Cell, face.Face);
        sampler.Choose(factorDegree: 1, g.Judge(sampler.Corners));
        bool isKnown = double.IsFinite(g.Range.Width);
        g.Sample(sampler, ledger);
        sampler.Read(ledger.Candidates[0], ref u);
        sampler.Read(adjoint, ref z);
        double missed = 0, effect = 0, inflow = adjoint.Data!.Inflows[face.Label];
        for (int point = 0; point < sampler.Count; point++)
        {
            var at = sampler.Points[point];
            if (Math.Abs(z[point].U - adjoint.Data.Levels[face.Label]) > RoundOff) ledger.Note(Flaw.ValuesJump);
            missed = Math.Max(missed, Math.Abs(g[point] - u[point].U));
            double change = at.Measure * (z[point].Flux.Dot(at.Normal) + inflow) * (g[point] - u[point].U);
            ledger.AddToValue(at.Measure * inflow * u[point].U + change);
            effect += Math.Abs(change);
        }

        // A formula that the points show to be met may still stray between them.
        if (missed <= RoundOff * size && g.Nearness.Gap <= RoundOff * size) return;
        bool isSmooth = !isKnown || (g.Range.Width > 0 && !sampler.Outline.IsAffine) || (g.Nearness.IsSmooth && missed <= Lebesgue * g.Nearness.Gap);
        ledger.Note(isSmooth ? Flaw.ValueIsNoPolynomial : Flaw.ValuesJump);
        ledger.Slack[face.Cell] += effect;
    }

    private BoundedCoefficient ValueOf(MarkedFace face)
    {
        var key = (face.Label, Cell: domain.Mesh.CellLabels[face.Cell]);
        if (values.TryGetValue(key, out var known)) return known;
        var given = domain.ConditionOf(face).Data ?? new Coefficient([domain.Materials[key.Cell].Formulas.Exact!.U], "The exact solution");
        return values[key] = new BoundedCoefficient(domain, given.Components[0], given.Origin, domain.Problem.Degree);
    }
}
