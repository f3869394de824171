using SplitLsq.Elements;
using SplitLsq.Meshes;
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
    private const int Estimate = 1, OffWells = 7, FluxEnergy = 8, UEnergy = 9, FaintEnergy = 10;

    // Once u has evened out, its error is set against the flux that this share of its range would drive through the body.
    private const double Faint = 1e-3;

    /// <summary>Collective. The u side must hold the newest flux.</summary>
    public static Measurements Measure(Sides sides, Moment now, Progress progress)
    {
        double[] squares = new double[FaintEnergy + 1];
        bool hasExact = sides.Problem.Materials[0].Exact is not null;
        if (sides.U is { } u && sides.Problem.SolvesU)
        {
            if (now.Step > 0 && sides.Problem.SolvesFlux) AddWithEstimate(sides, now, squares);
            else Integrate(u.Domain, u.At, squares.AsSpan(0), at => Square(at.U));
            double size = (Triple.From(u.Domain.Summary.Upper) - Triple.From(u.Domain.Summary.Lower)).Length;
            squares[FaintEnergy] *= Math.Pow(Faint * progress.Span / size, 2);
            if (hasExact)
                Integrate(u.Domain, Finer(u), squares.AsSpan(2), at => Square(at.U - at.Material.ExactU.At(at.Cells, now.T)), at => Square(at.GradU - at.Material.ExactGradient.At(at.Cells, now.T)));
        }

        if (sides.Flux is { } flux && sides.Problem.SolvesFlux)
        {
            Integrate(flux.Domain, flux.At, squares.AsSpan(4), at => Square(at.Flux));
            if (hasExact)
                Integrate(flux.Domain, Finer(flux), squares.AsSpan(5), at => Square(at.Flux - at.Material.ExactFlux.At(at.Cells, now.T)), at => Square(at.DivFlux - at.Material.ExactDivergence.At(at.Cells, now.T)));
        }

        sides.World.AllReduce(squares.AsSpan(), Reduction.Sum);
        double[] norms = Array.ConvertAll(squares, Math.Sqrt);
        ReadOnlySpan<int> unknown = !sides.Problem.SolvesU ? [0, Estimate, 2, 3] : !sides.Problem.SolvesFlux ? [Estimate, 4, 5, 6] : [];
        foreach (int index in unknown) norms[index] = double.NaN;
        double energy = norms[FluxEnergy..].Max();
        var errors = hasExact ? new ErrorNorms(norms[2], double.Hypot(norms[2], norms[3]), norms[5], norms[6]) : null;
        return new Measurements(norms[0], norms[4], norms[Estimate], errors)
        {
            EstimateShare = !unknown.IsEmpty ? double.NaN : energy == 0 || progress.Extremes.Width < progress.Span ? 0 : norms[OffWells] / energy,
        };
    }

    private static void AddWithEstimate(Sides sides, Moment now, Span<double> squares)
    {
        var (estimate, at) = (new ErrorEstimate(sides, now), sides.U!.At);
        squares[Estimate] = squares[OffWells] = estimate.OnFaces().Sum();
        foreach (var batch in sides.U.Domain.Batches)
        {
            at.Load(batch);
            var energies = estimate.WithEnergies(at);
            squares[0] += at.Cells.Integral(Square(at.U));
            squares[Estimate] += at.Cells.Integral(energies.Density);
            squares[OffWells] += estimate.OffWells(at, energies.Density);
            squares[FluxEnergy] += energies.Flux;
            squares[UEnergy] += energies.U;
            squares[FaintEnergy] += energies.Diffusion;
        }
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
