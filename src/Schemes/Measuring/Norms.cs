using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Stages;
using SplitLsq.Schemes.Stepping;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Measuring;

/// <summary>Norms of the fields, of their errors and of the error estimate.</summary>
internal static class Norms
{
    private const int ExtraDegreeForErrors = 4;

    /// <summary>Collective. The u side must hold the newest flux.</summary>
    public static Measurements Measure(Sides sides, Moment now)
    {
        double[] squares = new double[7];
        bool hasExact = sides.Problem.Materials[0].Exact is not null;
        if (sides.U is { } u)
        {
            Integrate(u.Domain, u.At, squares.AsSpan(0), at => Square(at.U), SquaredEstimate(sides.Scheme, now));
            if (hasExact)
                Integrate(u.Domain, Finer(u), squares.AsSpan(2), at => Square(at.U - at.Material.ExactU.At(at.Cells, now.T)), at => Square(at.GradU - at.Material.ExactGradient.At(at.Cells, now.T)));
        }

        if (sides.Flux is { } flux)
        {
            Integrate(flux.Domain, flux.At, squares.AsSpan(4), at => Square(at.Flux));
            if (hasExact)
                Integrate(flux.Domain, Finer(flux), squares.AsSpan(5), at => Square(at.Flux - at.Material.ExactFlux.At(at.Cells, now.T)), at => Square(at.DivFlux - at.Material.ExactDivergence.At(at.Cells, now.T)));
        }

        sides.World.AllReduce(squares.AsSpan(), Reduction.Sum);
        double[] norms = Array.ConvertAll(squares, Math.Sqrt);
        return new Measurements(norms[0], norms[4], norms[1], hasExact ? new ErrorNorms(norms[2], double.Hypot(norms[2], norms[3]), norms[5], norms[6]) : null);
    }

    /// <summary>|K^(−1/2) (σ + K∇u − G)|², or zero before the first step.</summary>
    public static Term SquaredEstimate(Scheme scheme, Moment now)
    {
        if (now.Step == 0) return _ => default;
        (var k, var g) = (scheme.Describe(now).K, scheme.EstimateG(now));
        return at =>
        {
            var diffusion = k(at);
            var misfit = at.Flux + diffusion * at.GradU - g(at);
            return misfit.Dot(diffusion.Inverse() * misfit);
        };
    }

    private static Values Square(in Values values) => values.Dot(values);

    private static Points Finer(Side side) => new(side.Domain, side.Past, side.Domain.RulesOfDegree(side.Domain.QuadratureDegree + ExtraDegreeForErrors));

    private static void Integrate(Domain domain, Points at, Span<double> sums, params Term[] integrands)
    {
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            for (int i = 0; i < integrands.Length; i++) sums[i] += at.Cells.Integral(integrands[i](at));
        }
    }
}
