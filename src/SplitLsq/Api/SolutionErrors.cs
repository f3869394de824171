using SplitLsq.Schemes.Results;

namespace SplitLsq;

/// <summary>Norms of the difference from the exact solution.</summary>
public sealed class SolutionErrors
{
    private readonly ErrorNorms norms;

    internal SolutionErrors(ErrorNorms norms) => this.norms = norms;

    /// <summary>Of u, in L².</summary>
    public double UL2 => norms.UL2;

    /// <summary>Of u, in the full H¹ norm.</summary>
    public double UH1 => norms.UH1;

    /// <summary>Of σ, in L².</summary>
    public double FluxL2 => norms.FluxL2;

    /// <summary>Of div σ, in L².</summary>
    public double FluxDivergence => norms.FluxDivergence;
}
