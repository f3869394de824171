using SplitLsq.Formulas;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Goals;

/// <summary>A transfer, a flux or a contact, as σ·n = h (u − datum) + q + s·n. The last term is that of an exact solution.</summary>
internal sealed class FaceLaw
{
    // A coefficient that falls below this share of itself within a face gives no useful bound there.
    private const double Faded = 1e-6;

    private readonly BoundedCoefficient[] given;

    /// <param name="datum">A level near u, which keeps h u and h u∞ from cancelling.</param>
    public FaceLaw(Domain domain, BoundaryCondition condition, ExactSolution? exact, double datum)
    {
        string origin = (condition.Data ?? condition.Transfer)?.Origin ?? "The exact solution";
        Formula h = condition.Transfer?.Components[0] ?? 0, q = condition.Law?.Components[0] ?? 0;
        q += condition.Kind == BoundaryKind.Flux ? condition.Data?.Components[0] ?? 0 : h * (datum - (condition.Data?.Components[0] ?? exact!.U));
        Transfer = new BoundedCoefficient(domain, h, origin);
        given = [.. (condition.Data is null ? exact!.Flux : []).Prepend(q).Select(formula => new BoundedCoefficient(domain, formula, origin))];
    }

    public BoundedCoefficient Transfer { get; }

    /// <summary>Above 1/h on the face; 0 if it has no transfer.</summary>
    public double Resistance { get; private set; }

    /// <summary>See <see cref="BoundedCoefficient.Doubt"/>.</summary>
    public double GivenDoubt => given.Sum(part => part.Doubt);

    /// <summary>Has the sampler take a rule for it.</summary>
    public void Sample(PointSampler sampler, Ledger ledger)
    {
        sampler.Choose(Transfer.Judge(sampler.Corners), given.Max(part => part.Judge(sampler.Corners)));
        foreach (var part in given.Append(Transfer)) part.Sample(sampler, ledger);
        var range = Transfer.Range;
        bool fades = range.Low < Faded * range.High;
        if (fades) ledger.Note(Flaw.FadingTransfer);
        Resistance = range.High <= 0 ? 0 : fades ? 2 / range.High : 1 / range.Low;
    }

    /// <summary>q + s·n.</summary>
    public double Given(int point, Meshes.Triple normal)
    {
        double sum = given[0][point];
        for (int axis = 1; axis < given.Length; axis++) sum += given[axis][point] * normal[axis - 1];
        return sum;
    }
}
