using System.Numerics.Tensors;
using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>The error that one step makes at each node, from divided differences of u in time. Every call is collective.</summary>
/// <param name="isFixed">Null if no node is.</param>
internal sealed class LocalError(Communicator ranks, Space space, bool[]? isFixed)
{
    public Field Values { get; } = new(space);

    /// <summary>Sets it to <paramref name="factor"/> × u″/2, and returns its largest size.</summary>
    /// <param name="before">The size of the step before.</param>
    public double FromSecondDifference(Field[] u, double dt, double before, double factor) =>
        Combine(u, factor / (dt + before) / dt, -factor / (dt + before) / before, 0);

    /// <summary>The same for u‴/6.</summary>
    public double FromThirdDifference(Field[] u, double dt, in Clock clock, double factor)
    {
        double scale = factor / (dt + clock.Last + clock.BeforeLast);
        double newer = scale / (dt + clock.Last), older = scale / (clock.Last + clock.BeforeLast);
        return Combine(u, newer / dt, -(newer + older) / clock.Last, older / clock.BeforeLast);
    }

    /// <summary>Half the step's change, which is all that one step alone can tell.</summary>
    public double FromChange(Field[] u) => Combine(u, 0.5, 0, 0);

    /// <summary>
    /// The share of a field that a step leaves, by Rayleigh's quotient: its storage over the energy that the step's matrix
    /// gives it.
    /// </summary>
    /// <param name="energy">This rank's share.</param>
    public double Survival(double[] field, double[] capacities, double lead, double energy)
    {
        Span<double> sums = [0, energy];
        for (int i = 0; i < field.Length; i++) sums[0] += lead * capacities[i] * field[i] * field[i];
        ranks.AllReduce(sums, Reduction.Sum);
        return sums[0] > 0 && sums[1] > sums[0] ? sums[0] / sums[1] : 1;
    }

    public double Largest(Field field) =>
        ranks.Max(field.Numbers.Length == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(field.Numbers)));

    private double Combine(Field[] levels, double first, double second, double third)
    {
        double[] error = Values.Numbers, u = levels[0].Numbers, u1 = levels[1].Numbers;
        double[] u2 = second == 0 ? u1 : levels[2].Numbers, u3 = third == 0 ? u2 : levels[3].Numbers;
        for (int i = 0; i < error.Length; i++)
            error[i] = isFixed is not null && isFixed[i] ? 0 : first * (u[i] - u1[i]) + second * (u1[i] - u2[i]) + third * (u2[i] - u3[i]);
        return Largest(Values);
    }
}
