using System.Globalization;

namespace SplitLsq.Schemes.Time;

/// <summary>
/// A step of size Δ that ends at time T. Its backward difference is Δ u_t ≈ Lead (u − u₁) − Old (u₁ − u₂).
/// </summary>
/// <param name="Step">The number of the reported step that it is, or is a part of.</param>
internal readonly record struct Moment(int Step, double T, double Dt)
{
    /// <summary>The size of the step before, for a difference of second order; 0 for backward Euler.</summary>
    public double Before { get; init; }

    /// <summary>How long before T the data are taken, so that a step that ends on a jump sees its own side of it.</summary>
    public double Early { get; init; }

    /// <summary>Whether sources are integrated over the step, rather than taken at its end.</summary>
    public bool IsAveraged { get; init; }

    /// <summary>Nothing is stored, and Δ is 1.</summary>
    public bool IsSteady { get; private init; }

    public double DataTime => T - Early;

    public int Order => Before > 0 ? 2 : 1;

    public double Lead => IsSteady ? 0 : Before > 0 ? (Before + 2 * Dt) / (Before + Dt) : 1;

    public double Old => Before > 0 ? Dt / Before * Dt / (Before + Dt) : 0;

    /// <summary>The steady state of the data at t = 0.</summary>
    public static Moment Steady(int step) => new(step, 1, 1) { Early = 1, IsSteady = true };

    /// <summary>Whether both give the same matrices, if no coefficient changes.</summary>
    public bool IsLike(Moment other) => Dt == other.Dt && Before == other.Before && IsSteady == other.IsSteady;

    public override string ToString() => IsSteady ? "the steady state" : string.Create(CultureInfo.InvariantCulture, $"step {Step}, t = {T:G6}");
}
