using System.Runtime.InteropServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// Sums that come with a residual, and that say how small it must become. None changes when a constant is added to the
/// solution, but for the size, which is what round-off makes of that constant, and for the parts of <see cref="OfConstant"/>.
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

    /// <summary>Σ bᵢ², Σ bᵢ sᵢ and Σ sᵢ², for the load b and the rows' sums s; zero if they were not taken.</summary>
    public double Load, LoadTimesSums, Sums;

    /// <summary>The squared residual of the best constant.</summary>
    public readonly double OfConstant => Sums > 0 ? Load - LoadTimesSums * LoadTimesSums / Sums : Load;

    public void SumOver(Communicator ranks) =>
        ranks.AllReduce(MemoryMarshal.Cast<ResidualSums, double>(new Span<ResidualSums>(ref this)), Reduction.Sum);
}
