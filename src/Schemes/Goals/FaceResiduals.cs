using System.Numerics.Tensors;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Goals;

/// <summary>The terms of the bound on faces with a flux, a transfer or a contact. They follow those of the cells.</summary>
/// <param name="datum">A level near u.</param>
internal sealed class FaceResiduals(Domain domain, PointSampler sampler, double datum)
{
    private readonly Dictionary<(int Face, int Cell), FaceLaw> laws = [];
    private readonly Dictionary<Stencil, double[][]> faceBases = [];
    private readonly FieldValues[][] fields = [[], []];

    // For each candidate and point: what h multiplies, the outflow that the law gives, and σ·n less that.
    private readonly (double Drive, double Outflow, double Misfit)[][] readings = [[], []];

    public void AddTo(Ledger ledger)
    {
        foreach (var face in domain.Mesh.MarkedFaces)
        {
            bool isLeftOut = face.IsInner || domain.Joints.Given.IsPeriodic(face.Label) || domain.LiesOnAxis(face);
            if (!isLeftOut && domain.ConditionOf(face).Kind != BoundaryKind.Value) Add(ledger, face, contact: null);
        }

        foreach ((int contact, var face) in ContactPatch.Cover(domain).SelectMany(patch => patch.Faces).Index()) Add(ledger, face, contact);
    }

    private FaceLaw LawOf(MarkedFace face)
    {
        var key = (face.Label, Cell: domain.Mesh.CellLabels[face.Cell]);
        if (laws.TryGetValue(key, out var known)) return known;
        var condition = !face.IsInner ? domain.ConditionOf(face)
            : new BoundaryCondition(BoundaryKind.Transfer, new Coefficient([datum], "A contact"), domain.Joints.Given.Contacts[face.Label]);
        return laws[key] = new FaceLaw(domain, condition, domain.Materials[key.Cell].Formulas.Exact, datum);
    }

    private void Add(Ledger ledger, MarkedFace face, int? contact)
    {
        var law = LawOf(face);
        sampler.MoveTo(face.Cell, face.Face);
        law.Sample(sampler, ledger);
        double doubt = 0;
        for (int which = ledger.Candidates.Length - 1; which >= 0; which--)
        {
            Read(ledger.Candidates[which], which, law, face, contact);
            doubt = AddResidual(ledger, which, law, face);
        }

        if (!ledger.HasAdjoint) return;
        ledger.Product += law.Resistance * Integral(point => readings[0][point].Misfit * readings[1][point].Misfit, isAllowed: true);
        ledger.AddToValue(-Integral(point => readings[0][point].Outflow * readings[1][point].Drive));
        ledger.AddToValue(ledger.Candidates[1].Data!.Inflows[face.Label] * Integral(point => fields[0][point].U));
        ledger.Slack[face.Cell] += doubt * Norm(point => readings[1][point].Drive);
    }

    private void Read(Candidate candidate, int which, FaceLaw law, MarkedFace face, int? contact)
    {
        sampler.Read(candidate, ref fields[which]);
        if (readings[which].Length < sampler.Count) readings[which] = new (double, double, double)[sampler.Count];
        for (int point = 0; point < sampler.Count; point++)
        {
            (var normal, var values) = (sampler.Points[point].Normal, fields[which][point]);
            double drive = contact is not { } index ? values.U - (candidate.Data?.Levels[face.Label] ?? datum)
                : candidate.AcrossContacts is { } falls ? TensorPrimitives.Dot(FaceBasis()[point], falls[index])
                : 0;
            double outflow = law.Transfer[point] * drive + (-candidate.Data?.Inflows[face.Label] ?? law.Given(point, normal));
            readings[which][point] = (drive, outflow, values.Flux.Dot(normal) - outflow);
        }
    }

    // Returns how far the norm of the misfit may be from what the rule sees.
    private double AddResidual(Ledger ledger, int which, FaceLaw law, MarkedFace face)
    {
        (var residuals, var own, int cell) = (ledger.Residuals[which], readings[which], face.Cell);
        double misfit = Norm(point => own[point].Misfit), root = Norm(_ => 1);
        double doubt = law.Transfer.Doubt * Norm(point => own[point].Drive) + (ledger.Candidates[which].Data is null ? law.GivenDoubt * root : 0);
        if (law.Resistance > 0)
        {
            residuals.Squares[cell] += law.Resistance * misfit * misfit;
            residuals.Oscillations[cell] += Math.Sqrt(law.Resistance) * doubt;
            return doubt;
        }

        residuals.Oscillations[cell] += sampler.Outline.Trace(face.Face) * ledger.Softness[cell] * (misfit + doubt);
        residuals.Imbalances[cell] += Integral(point => own[point].Misfit);
        residuals.Doubts[cell] += doubt * root;
        return doubt;
    }

    private double[][] FaceBasis()
    {
        var rule = sampler.Stencil.Rule;
        if (!faceBases.TryGetValue(sampler.Stencil, out double[][]? table))
            faceBases[sampler.Stencil] = table = Lagrange.Basis(rule.Reference.Shape, domain.Problem.Degree).Tabulate(0, rule.Points);
        return table;
    }

    private double Norm(Func<int, double> f) => Math.Sqrt(Integral(point => f(point) * f(point), isAllowed: true));

    private double Integral(Func<int, double> f, bool isAllowed = false)
    {
        double sum = 0;
        for (int point = 0; point < sampler.Count; point++)
            sum += sampler.Points[point].Measure * (isAllowed ? sampler.Points[point].Allowance : 1) * f(point);
        return sum;
    }
}
