using System.Numerics.Tensors;
using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>The error that one step makes at each node, from differences of u in time. Every call is collective.</summary>
/// <param name="isFixed">Null if no node is.</param>
internal sealed class LocalError(Communicator ranks, Space space, bool[]? isFixed)
{
    public Field Values { get; } = new(space);

    /// <summary>Returns its largest size.</summary>
    public double Set(Field[] levels, Differences weights)
    {
        (double first, double second, double third) = weights;
        double[] error = Values.Numbers, u = levels[0].Numbers, u1 = levels[1].Numbers;
        double[] u2 = second == 0 ? u1 : levels[2].Numbers, u3 = third == 0 ? u2 : levels[3].Numbers;
        for (int i = 0; i < error.Length; i++)
            error[i] = isFixed is not null && isFixed[i] ? 0 : first * (u[i] - u1[i]) + second * (u1[i] - u2[i]) + third * (u2[i] - u3[i]);
        return Largest(Values);
    }

    /// <summary>By how much a field's energy in a step's matrix exceeds its storage, as a share of that. Each is this rank's part.</summary>
    public double Fading(double storage, double energy)
    {
        Span<double> sums = [storage, energy];
        ranks.AllReduce(sums, Reduction.Sum);
        return sums[0] > 0 ? Math.Max(0, sums[1] / sums[0] - 1) : 0;
    }

    public double Largest(Field field) => ranks.Max(field.Numbers.Length == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(field.Numbers)));
}
