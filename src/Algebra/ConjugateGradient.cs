using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SplitLsq.Memory;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// Flexible preconditioned CG, arranged for one global reduction and one pass over its vectors per iteration. With r the
/// residual, z the preconditioned residual, w = A z, p the direction and s = A p, all that an iteration needs follows from
/// inner products of r, z, w and the last s: even the next residual's norm, so no cycle is spent after convergence.
/// </summary>
internal sealed unsafe class ConjugateGradient(Communicator ranks, SlicedOperator matrix, Preconditioner preconditioner)
{
    // A predicted square norm is a difference of terms as large as the last one.
    private const double Cancellation = 1e-14;

    // The least share of its square norm that z must keep when it is made conjugate to the last direction.
    private const double Dependence = 1e-10;

    // A pass that changes the solution by more than this share of its energy was measured by the wrong flows.
    private const double LargeChange = 0.1;

    private readonly int slots = matrix.Order.OwnedSlots;
    private readonly Reordering toPreconditioner = new(matrix.Order, preconditioner.Order), fromPreconditioner = new(preconditioner.Order, matrix.Order);
    private readonly ArraySegment<float> preconditioned = Pages.AllocateAligned<float>(matrix.Order.Length);
    private readonly ArraySegment<double> direction = Pages.AllocateAligned<double>(matrix.Order.OwnedSlots);
    private readonly ArraySegment<double> image = Pages.AllocateAligned<double>(matrix.Order.OwnedSlots);

    /// <summary>The vector w, which others may use between solves.</summary>
    public ArraySegment<double> Scratch { get; } = Pages.AllocateAligned<double>(matrix.Order.OwnedSlots);

    /// <summary>By slot, what both sides of the preconditioner are multiplied by; null for 1.</summary>
    public float[]? Scales { get; set; }

    /// <summary>Collective. Improves <paramref name="x"/>; <paramref name="r"/> holds b on entry and the residual on return.</summary>
    public SolveResult Solve(Span<double> rowSums, Span<double> x, Span<double> r, Accuracy accuracy)
    {
        (double, double, double) ofLoad = preconditioner is Cholesky.CholeskyFactor ? default
            : (TensorPrimitives.SumOfSquares<double>(r), TensorPrimitives.Dot<double>(r, rowSums), TensorPrimitives.SumOfSquares<double>(rowSums));
        var start = matrix.Subtract(rowSums, x, r);
        (start.Load, start.LoadTimesSums, start.Sums) = ofLoad;
        var local = new InnerProducts { RR = start.Residual };
        start.SumOver(ranks);
        if (start.Residual == 0) return new SolveResult(0, 0, true);

        double reference = Accuracy.Reference(start), floor = accuracy.Floor(start);
        double squared = start.Residual, curvature = double.PositiveInfinity, gained = 0;

        // One iteration is always made, or a field that changes by less than the tolerance in each step would never move.
        double energy = accuracy.Earlier?.Energy ?? double.PositiveInfinity;
        bool IsDone() => squared <= floor || accuracy.IsMet(squared, reference, energy, Math.Max(start.Energy, gained));
        int iterations = 0;
        if (!IsDone()) Update(x, r, 0, 0, squared);
        for (; !IsDone() && double.IsFinite(squared) && iterations < accuracy.MaxIterations; iterations++)
        {
            Precondition();
            matrix.Multiply(preconditioned, Scratch, r, image, ref local);
            ranks.AllReduce(MemoryMarshal.Cast<InnerProducts, double>(new Span<InnerProducts>(ref local)), Reduction.Sum);
            var dot = local;
            if (dot.RR <= floor)
            {
                // The last iteration did better than could be predicted, and left no direction to search along.
                squared = dot.RR;
                break;
            }

            double beta = -dot.ZS / curvature;
            curvature = dot.ZW + beta * dot.ZS;

            // Where z lies along the last direction, as it must with one unknown, what is left of it is noise: start afresh.
            if (curvature <= Dependence * dot.ZW) (beta, curvature) = (0, dot.ZW);
            double alpha = dot.ZR / curvature;
            double predicted = dot.RR - 2 * alpha * (dot.WR + beta * dot.RS) + alpha * alpha * (dot.WW + 2 * beta * dot.WS + beta * beta * dot.SS);
            squared = curvature > 0 ? Math.Max(predicted, Cancellation * dot.RR) : double.NaN;
            local = Update(x, r, alpha, beta, squared);
            gained += alpha * dot.ZR;
            energy = alpha * dot.ZR * squared / dot.RR;
        }

        bool converged = IsDone() && double.IsFinite(reference);
        return new SolveResult(iterations, Math.Sqrt(squared / reference), converged, energy, gained <= LargeChange * start.Energy);
    }

    /// <summary>Collective. Applies the preconditioner alone, to a vector of unit length. Both are in the order of the rows.</summary>
    public void Precondition(double[] load, double[] result)
    {
        var rows = matrix.Order.SlotOf.AsSpan(0, matrix.Order.Owned);
        Span<float> z = preconditioned;
        for (int row = 0; row < rows.Length; row++) z[rows[row]] = Math.Abs(load[row]) < Simd.Tiny ? 0 : (float)load[row];
        Precondition();
        for (int row = 0; row < rows.Length; row++) result[row] = z[rows[row]];
    }

    private void Precondition()
    {
        var z = preconditioned.AsSpan(0, slots);
        if (Scales is not null) TensorPrimitives.Multiply(z, Scales, z);
        toPreconditioner.Copy(preconditioned, preconditioner.RightHandSide);
        preconditioner.Apply();
        fromPreconditioner.Copy(preconditioner.Solution, preconditioned);
        if (Scales is not null) TensorPrimitives.Multiply(z, Scales, z);
    }

    // Also overwrites z with the new residual, scaled into the range of single precision, for the preconditioner.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private InnerProducts Update(Span<double> solution, Span<double> residual, double alpha, double beta, double squaredNorm)
    {
        int half = Vector<double>.Count;
        Vector<double> rr = default, rs = default, ss = default, scale = new(1 / Math.Sqrt(squaredNorm)), a = new(alpha), b = new(beta);
        fixed (double* x = solution, r = residual, p = direction.AsSpan(), s = image.AsSpan(), w = Scratch.AsSpan())
        fixed (float* z = preconditioned.AsSpan())
        {
            for (nint low = 0; low < slots; low += Simd.Width)
            {
                nint high = low + half;
                Vector<double> r0 = Vector.Load(r + low), r1 = Vector.Load(r + high);
                if (alpha != 0)
                {
                    var p0 = Vector.WidenLower(Vector.Load(z + low)) + b * Vector.Load(p + low);
                    var p1 = Vector.WidenUpper(Vector.Load(z + low)) + b * Vector.Load(p + high);
                    Vector<double> s0 = Vector.Load(w + low) + b * Vector.Load(s + low), s1 = Vector.Load(w + high) + b * Vector.Load(s + high);
                    (r0, r1) = (r0 - a * s0, r1 - a * s1);
                    Store(x + low, Vector.Load(x + low) + a * p0, Vector.Load(x + high) + a * p1);
                    Store(p + low, p0, p1);
                    Store(s + low, s0, s1);
                    Store(r + low, r0, r1);
                    rr += r0 * r0 + r1 * r1;
                    rs += r0 * s0 + r1 * s1;
                    ss += s0 * s0 + s1 * s1;
                }

                Simd.WithoutTiny(Vector.Narrow(scale * r0, scale * r1)).Store(z + low);
            }
        }

        return new InnerProducts { RR = Vector.Sum(rr), RS = Vector.Sum(rs), SS = Vector.Sum(ss) };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double* target, Vector<double> low, Vector<double> high)
    {
        low.Store(target);
        high.Store(target + Vector<double>.Count);
    }
}
