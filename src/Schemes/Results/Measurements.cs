using SplitLsq.Formulas.Enclosures;

namespace SplitLsq.Schemes.Results;

/// <summary>Integrals over the domain at the current time. All ranks hold the same values.</summary>
/// <param name="Errors">Null without an exact solution.</param>
internal sealed record Measurements(double UNorm, double FluxNorm, double Estimate, ErrorNorms? Errors)
{
    /// <summary>The estimate over the size of the flux, in the same norm. A u that is constant to round-off has none.</summary>
    public double EstimateShare { get; init; }
}

/// <summary>Norms of the error. <paramref name="UH1"/> is the full norm.</summary>
internal sealed record ErrorNorms(double UL2, double UH1, double FluxL2, double FluxDivergence);

/// <summary>The range of u at its nodes, with the places of its ends, and its range over the whole run so far.</summary>
internal sealed record Extremes(Bounds Now, double[] LowAt, double[] HighAt, Bounds Ever);
