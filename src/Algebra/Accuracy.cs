namespace SplitLsq.Algebra;

/// <summary>How a pass of a solver ended.</summary>
/// <param name="Residual">Relative to the flows; NaN if the iteration broke down.</param>
/// <param name="Energy">The estimated energy of the error that is left.</param>
/// <param name="IsSettled">It changed so little that the flows it was measured by are those of the solution.</param>
internal readonly record struct SolveResult(int Iterations, double Residual, bool Converged, double Energy = 0, bool IsSettled = true);

/// <summary>What a pass of a solver must reach.</summary>
/// <param name="Earlier">The result of the pass before, if this one checks it.</param>
internal readonly record struct Accuracy(double Tolerance, int MaxIterations, SolveResult? Earlier = null)
{
    // The updated residual would go on falling below this share of the first, but the true one cannot.
    private const double RoundOff = 1e-16;

    // A solution that is right to its last digit has a residual of about this share of the terms in the product.
    private const double Noise = 8e-16;

    // A poor conductor's residual hides in the noise of a good one, so a first pass goes well below it.
    private const double BelowNoise = 1e-4;

    // The error's energy norm may be this many tolerances. It then binds only where a contrast hides the error from the residual.
    private const double EnergyAllowance = 30;

    // A good conductor beside a fixed value makes a load far above any flow, which must not hide the others' residuals.
    private const double MostOverFlows = 10;

    /// <summary>It is only for an estimate: one pass will do, and says nothing of how well the preconditioner works.</summary>
    public bool IsRough { get; init; }

    /// <summary>The squared residual below which nothing is gained.</summary>
    public double Floor(in ResidualSums start) => Earlier is null
        ? Math.Max(BelowNoise * BelowNoise * NoiseIn(start), RoundOff * RoundOff * start.Residual)
        : NoiseIn(start);

    /// <summary>Whether a squared residual and the energy of the error are both small enough, each beside its reference.</summary>
    public bool IsMet(double squared, double reference, double energy, double ofSolution) =>
        squared <= Tolerance * Tolerance * reference && energy <= EnergyAllowance * EnergyAllowance * Tolerance * Tolerance * ofSolution;

    public static double NoiseIn(in ResidualSums sums) => Noise * Noise * sums.Size;

    /// <summary>The square of what the residual is measured by.</summary>
    public static double Reference(in ResidualSums start) =>
        Math.Max(Math.Max(start.Flows, start.Residual), double.MinNumber(start.OfConstant, MostOverFlows * MostOverFlows * start.Flows));
}
