using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra.Double;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>Speeds up a fixed-point iteration by combining its last few results so that their changes cancel best (Anderson).</summary>
/// <param name="owned">How many entries count in norms; the others are ghosts.</param>
internal sealed class AndersonMixer(Communicator ranks, int length, int? owned = null)
{
    private const int Depth = 8;

    // The changes soon become nearly dependent.
    private const double Damping = 1e-12;

    private readonly List<(double[] Result, double[] Change)> sweeps = [];
    private readonly double[,] products = new double[Depth, Depth];
    private readonly Range counted = ..(owned ?? length);
    private int taken;

    public void Restart() => taken = 0;

    /// <summary>Collective. Overwrites <paramref name="x"/>, which gave <paramref name="result"/>, with the next guess. Returns their relative distance.</summary>
    public double Mix(double[] x, double[] result)
    {
        int slot = taken++ % Depth, count = Math.Min(taken, Depth);
        if (slot == sweeps.Count) sweeps.Add((new double[length], new double[length]));
        result.CopyTo(sweeps[slot].Result, 0);
        TensorPrimitives.Subtract<double>(result, x, sweeps[slot].Change);

        Span<double> sums = stackalloc double[count + 1];
        for (int i = 0; i < count; i++) sums[i] = TensorPrimitives.Dot<double>(sweeps[i].Change.AsSpan(counted), sweeps[slot].Change.AsSpan(counted));
        sums[count] = TensorPrimitives.SumOfSquares<double>(result.AsSpan(counted));
        ranks.AllReduce(sums, Reduction.Sum);
        if (sums[slot] == 0) return 0;
        for (int i = 0; i < count; i++) products[i, slot] = products[slot, i] = sums[i];

        // The weights add up to 1 and make the shortest combined change. Scaling to a unit diagonal keeps that well posed.
        var scales = DenseVector.Create(count, i => 1 / Math.Sqrt(products[i, i]));
        var weights = DenseMatrix.Create(count, count, (i, j) => i == j ? 1 + Damping : products[i, j] * scales[i] * scales[j]).Solve(scales).PointwiseMultiply(scales);
        result.CopyTo(x, 0);
        for (int i = 0; i < count; i++)
        {
            (double weight, double[] earlier) = (weights[i] / weights.Sum(), sweeps[i].Result);
            for (int entry = 0; entry < length; entry++) x[entry] += weight * (earlier[entry] - result[entry]);
        }

        return Math.Sqrt(sums[slot] / sums[count]);
    }
}
