namespace SplitLsq.Schemes.Results;

/// <summary>What is kept of every step. All ranks hold the same record.</summary>
/// <param name="Probes">In the order of the problem's probes.</param>
/// <param name="Outflow">∫σ·n for each boundary group of the flux's mesh, in the order of its summary.</param>
/// <param name="Balance">Summed from the start of the run.</param>
internal sealed record StepRecord(
    int Step, double Time, PointValue[] Probes, double[] Outflow, int UIterations, int FluxIterations, Balance Balance)
{
    /// <summary>In the order of <see cref="GroupValues.RegionNames"/>.</summary>
    public GroupValues[] Regions { get; init; } = [];

    /// <summary>For each boundary group of u's mesh.</summary>
    public GroupValues[] Boundaries { get; init; } = [];
}

/// <summary>The fields at a point. Vectors have one component per dimension.</summary>
/// <param name="Gradient">∇u; in the scheme that solves for it, that unknown.</param>
internal sealed record PointValue(double U, double[] Gradient, double[] Flux, double Divergence);

/// <summary>The integrals over space and time of c u_t, f, div σ and d·∇u.</summary>
internal readonly record struct Balance(double Stored, double Source, double Outflow, double Convected)
{
    public double Imbalance => Stored + Outflow + Convected - Source;

    public static Balance operator +(Balance a, Balance b) =>
        new(a.Stored + b.Stored, a.Source + b.Source, a.Outflow + b.Outflow, a.Convected + b.Convected);
}
