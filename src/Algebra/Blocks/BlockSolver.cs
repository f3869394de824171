using System.Numerics;
using System.Runtime.InteropServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Blocks;

/// <summary>
/// Solves one matrix for a load in each lane, a piece at a time. Corrections are found in single precision, by a factor alone
/// or by flexible CG. The solutions are double, and only their true residuals can declare them done. A lane that stalls
/// is given up, for the solver of single vectors to finish. Every call is collective.
/// </summary>
internal sealed class BlockSolver
{
    // Single precision lets the squared residual fall this far before it drifts from the true one.
    private const double Drift = 1e-9;

    // A lane whose true squared residual does not fall by this much between two checks has stalled.
    private const double LeastGain = 0.01;

    // Margins: on the tolerance, for the check to pass, and on what a difference of single products can show.
    private const double Margin = 0.8, Cancellation = 1e-5;

    // The squared residuals in single precision must lie within this factor of 1.
    private const double Room = 1e16;

    private readonly Communicator ranks;
    private readonly BlockCycle cycle;
    private readonly BlockOperator matrix;
    private readonly BlockVectors vectors;
    private readonly Accuracy accuracy;
    private readonly double scale;
    private readonly bool isFactor;
    private readonly Lane[] lanes = new Lane[Width];
    private readonly ResidualSums[] sums = new ResidualSums[Width];
    private readonly BlockProducts[] products = new BlockProducts[Width];
    private readonly double[] weights = new double[Width], reach = new double[Width], overlaps = new double[Width];
    private readonly float[] factors = new float[Width];
    private int count, iterations;
    private bool isCheckDue;

    /// <param name="scale">What the cycle's matrix was multiplied by.</param>
    public BlockSolver(Communicator ranks, SlicedOperator product, ArraySegment<double> rowSums, BlockCycle cycle, double scale, Accuracy accuracy)
    {
        (this.ranks, this.cycle, this.scale, this.accuracy, isFactor) = (ranks, cycle, scale, accuracy, cycle is Cholesky.BlockFactor);
        matrix = new BlockOperator(product, rowSums, scale, cycle);
        vectors = new BlockVectors(product.Order, cycle, matrix.CycleSlots);
        Array.Fill(weights, 1);
    }

    public static int Width => Simd.Width;

    public bool IsBusy => Array.Exists(lanes, lane => lane.IsActive);

    /// <summary>Not collective. The guess for the next block, with its fixed entries zero.</summary>
    public void Guess(double[] x) => vectors.Guess(x);

    /// <summary>Ends the block that is being solved, and begins one with the first <paramref name="loaded"/> vectors as its loads.</summary>
    /// <returns>How each lane of the last block ended. Its solution is then in the vector of that number.</returns>
    public SolveResult[] Swap(IReadOnlyList<double[]> buffers, int loaded)
    {
        while (IsBusy) Work();
        SolveResult[] results =
            [.. lanes.Take(count).Select(lane => new SolveResult(lane.Iterations, Math.Sqrt(lane.Squared / lane.Reference), lane.Converged))];
        vectors.Swap(buffers, loaded, count);
        for (int i = 0; i < Width; i++)
        {
            lanes[i] = new Lane { IsActive = i < loaded, Squared = lanes[i].First, Checked = double.PositiveInfinity, Compliance = double.PositiveInfinity };
        }

        (count, iterations, isCheckDue) = (loaded, 0, true);
        return results;
    }

    /// <summary>Makes one check or one iteration.</summary>
    public void Work()
    {
        if (isCheckDue)
        {
            Check();
            return;
        }

        cycle.Apply();
        if (isFactor) Correct();
        else Iterate();
        iterations++;
        foreach (ref var lane in lanes.AsSpan()) lane.Iterations += lane.IsActive ? 1 : 0;
        isCheckDue = isFactor || iterations >= accuracy.MaxIterations
            || lanes.All(lane => !lane.IsActive || IsMet(lane, Margin * Margin))
            || Array.Exists(lanes, lane => lane.IsActive && !(lane.Squared > Drift * lane.Checked));
    }

    private bool IsMet(in Lane lane, double margin) =>
        lane.Squared == 0 || accuracy.IsMet(lane.Squared / margin, lane.Reference, lane.Compliance * lane.Squared / margin, lane.Energy);

    private void Check()
    {
        FindResiduals();
        bool isOutOfRange = false;
        for (int i = 0; i < Width; i++)
        {
            double shown = sums[i].Residual * weights[i] * weights[i];
            isOutOfRange |= lanes[i].IsActive && sums[i].Residual > 0 && shown is < 1 / Room or > Room;
            lanes[i].Squared = lanes[i].IsActive ? sums[i].Residual : lanes[i].Squared;
        }

        if (isOutOfRange) FindResiduals();
        for (int i = 0; i < Width; i++)
        {
            ref var lane = ref lanes[i];
            if (!lane.IsActive) continue;
            (lane.Reference, lane.Energy) = (Accuracy.Reference(sums[i]), sums[i].Energy);
            if (iterations == 0) lane.First = lane.Squared;
            lane.Converged = IsMet(lane, 1) && double.IsFinite(lane.Reference);
            bool gains = lane.Squared < (iterations - lane.CheckedAt > 1 || isFactor ? LeastGain : 1) * lane.Checked;
            lane.IsActive = !lane.Converged && gains && iterations < accuracy.MaxIterations;
            (lane.Checked, lane.CheckedAt) = (lane.Squared, iterations);
        }

        isCheckDue = false;
    }

    // Each lane is weighted by what its residual is expected to be.
    private void FindResiduals()
    {
        for (int i = 0; i < Width; i++) weights[i] = !lanes[i].IsActive ? 0 : double.IsNormal(lanes[i].Squared) ? 1 / Math.Sqrt(lanes[i].Squared) : 1;
        matrix.Subtract(vectors.Loads, vectors.Solutions, weights, sums);
        ranks.AllReduce(MemoryMarshal.Cast<ResidualSums, double>(sums.AsSpan()), Reduction.Sum);
    }

    private void Correct()
    {
        for (int i = 0; i < Width; i++) reach[i] = lanes[i].IsActive ? scale / weights[i] : 0;
        vectors.Correct(reach, overlaps);
        ranks.AllReduce(overlaps.AsSpan(), Reduction.Sum);
        for (int i = 0; i < Width; i++) lanes[i].Compliance = Math.Abs(overlaps[i]) * scale / (weights[i] * weights[i] * lanes[i].Squared);
    }

    private void Iterate()
    {
        if (iterations > 0)
        {
            vectors.Overlap(overlaps);
            ranks.AllReduce(overlaps.AsSpan(), Reduction.Sum);
        }

        for (int i = 0; i < Width; i++)
            factors[i] = iterations > 0 && lanes[i].IsActive && products[i].PS > 0 ? (float)(-overlaps[i] / products[i].PS) : 0;
        vectors.Turn(new Vector<float>(factors));
        matrix.Multiply(vectors.Direction, vectors.Image, products);
        ranks.AllReduce(MemoryMarshal.Cast<BlockProducts, double>(products.AsSpan()), Reduction.Sum);
        for (int i = 0; i < Width; i++)
        {
            var dot = products[i];
            float alpha = factors[i] = lanes[i].IsActive && dot.PS > 0 ? (float)(dot.PR / dot.PS) : 0;
            reach[i] = alpha == 0 ? 0 : alpha * scale / weights[i];
            if (!lanes[i].IsActive) continue;
            double predicted = Math.Max(dot.RR - 2 * alpha * dot.RS + (double)alpha * alpha * dot.SS, Cancellation * dot.RR);
            lanes[i].Squared = alpha == 0 ? double.NaN : predicted / (weights[i] * weights[i]);
            lanes[i].Compliance = alpha * dot.PR * scale / dot.RR;
        }

        vectors.Step(new Vector<float>(factors), reach);
    }

    private struct Lane
    {
        public bool IsActive, Converged;
        public int Iterations, CheckedAt;

        /// <summary>The squared residual: now, at the last check, and at the first.</summary>
        public double Squared, Checked, First;

        /// <summary>What the residual and the error's energy are measured by.</summary>
        public double Reference, Energy;

        /// <summary>The energy of the last correction over the squared residual that it answered.</summary>
        public double Compliance;
    }
}
