using System.Runtime.InteropServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// Sums that come with a residual, and that say how small it must become. None changes when a constant is added to the
/// solution, but for the last, which is what round-off makes of that constant.
/// </summary>
internal struct ResidualSums
{
    /// <summary>Σ rᵢ².</summary>
    public double Residual;

    /// <summary>Σ (aᵢⱼ (xⱼ − xᵢ))²: the flows between unknowns.</summary>
    public double Flows;

    /// <summary>Σ |aᵢⱼ| (xⱼ − xᵢ)², with each pair twice.</summary>
    public double Energy;

    /// <summary>Σ (aᵢᵢ xᵢ)².</summary>
    public double Size;

    public void SumOver(Communicator ranks) =>
        ranks.AllReduce(MemoryMarshal.Cast<ResidualSums, double>(new Span<ResidualSums>(ref this)), Reduction.Sum);
}
