using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra.Blocks;

/// <summary>The vectors of a <see cref="BlockSolver"/>, in the matrix's order, and the loops over them. Sums are this rank's shares.</summary>
/// <param name="cycleSlots">Where each slot lies in the cycle, which holds the residuals r and the preconditioned ones z.</param>
internal sealed unsafe class BlockVectors(RowOrder order, BlockCycle cycle, int[] cycleSlots)
{
    private const int RowsPerSum = 512;

    private readonly ArraySegment<double> solutions = Pages.AllocateAligned<double>(order.Length * Simd.Width);
    private readonly ArraySegment<double> loads = Pages.AllocateAligned<double>(order.OwnedSlots * Simd.Width);
    private ArraySegment<float>? direction, image;

    public Span<double> Solutions => solutions;

    public Span<double> Loads => loads;

    public Span<float> Direction => direction ??= Pages.AllocateAligned<float>(order.Length * Simd.Width);

    public Span<float> Image => image ??= Pages.AllocateAligned<float>(order.OwnedSlots * Simd.Width);

    /// <summary>Makes one vector, in the order of the rows, the guess in every lane.</summary>
    public void Guess(double[] x)
    {
        for (int row = 0; row < order.Owned; row++) Solutions.Slice(order.SlotOf[row] * Simd.Width, Simd.Width).Fill(x[row]);
    }

    /// <summary>Takes new loads from the first vectors, and leaves the last solutions in their place. The newest becomes every guess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Swap(IReadOnlyList<double[]> vectors, int loaded, int solved)
    {
        fixed (double* x = Solutions, b = Loads)
        fixed (int* slots = order.SlotOf)
        {
            for (int first = 0; first < order.Owned; first += RowsPerSum)
            {
                int end = Math.Min(first + RowsPerSum, order.Owned);
                for (int lane = 0; lane < Math.Max(loaded, solved); lane++)
                {
                    double[] vector = vectors[lane];
                    for (int row = first; row < end; row++)
                    {
                        nint at = (nint)slots[row] * Simd.Width + lane;
                        (b[at], vector[row]) = (vector[row], x[at]);
                    }
                }

                for (int row = first; row < end && solved > 0; row++)
                {
                    var both = (Vector<double>*)x + 2 * (nint)slots[row];
                    both[0] = both[1] = new Vector<double>(((double*)both)[solved - 1]);
                }
            }
        }
    }

    /// <summary>z·s in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Overlap(Span<double> sums)
    {
        sums.Clear();
        fixed (float* z = cycle.Solution, s = Image)
        fixed (int* slots = cycleSlots)
        {
            for (nint first = 0; first < order.OwnedSlots; first += RowsPerSum)
            {
                var sum = Vector<float>.Zero;
                for (nint row = first, end = Math.Min(first + RowsPerSum, order.OwnedSlots); row < end; row++)
                    sum += *At(z, slots + row) * ((Vector<float>*)s)[row];
                for (int lane = 0; lane < Simd.Width; lane++) sums[lane] += sum[lane];
            }
        }
    }

    /// <summary>p = z + β p, where a lane with no β forgets whatever p held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Turn(Vector<float> beta)
    {
        var isFresh = Vector.Equals(beta, Vector<float>.Zero);
        fixed (float* z = cycle.Solution, directions = Direction)
        fixed (int* slots = cycleSlots)
        {
            var p = (Vector<float>*)directions;
            for (nint row = 0, end = order.OwnedSlots; row < end; row++)
                p[row] = Simd.WithoutTiny(*At(z, slots + row) + Vector.AndNot(beta * p[row], Vector.AsVectorSingle(isFresh)));
        }
    }

    /// <summary>x += reach × p and r −= α s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Vector<float> alpha, double[] reach)
    {
        Vector<double> low = new(reach), high = new(reach, Vector<double>.Count);
        fixed (float* r = cycle.RightHandSide, p = Direction, s = Image)
        fixed (double* x = Solutions)
        fixed (int* slots = cycleSlots)
        {
            for (nint row = 0, end = order.OwnedSlots; row < end; row++)
            {
                Add((Vector<double>*)x + 2 * row, low, high, ((Vector<float>*)p)[row]);
                var residual = At(r, slots + row);
                *residual = Simd.WithoutTiny(*residual - alpha * ((Vector<float>*)s)[row]);
            }
        }
    }

    /// <summary>x += reach × z, and z·r in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(double[] reach, Span<double> sums)
    {
        sums.Clear();
        Vector<double> low = new(reach), high = new(reach, Vector<double>.Count);
        fixed (float* r = cycle.RightHandSide, z = cycle.Solution)
        fixed (double* x = Solutions)
        fixed (int* slots = cycleSlots)
        {
            for (nint first = 0; first < order.OwnedSlots; first += RowsPerSum)
            {
                var sum = Vector<float>.Zero;
                for (nint row = first, end = Math.Min(first + RowsPerSum, order.OwnedSlots); row < end; row++)
                {
                    var correction = *At(z, slots + row);
                    Add((Vector<double>*)x + 2 * row, low, high, correction);
                    sum += correction * *At(r, slots + row);
                }

                for (int lane = 0; lane < Simd.Width; lane++) sums[lane] += sum[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float>* At(float* vector, int* slot)
    {
        Simd.Prefetch((Vector<float>*)vector + slot[Reordering.Padding], 0);
        return (Vector<float>*)vector + *slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Vector<double>* x, Vector<double> low, Vector<double> high, Vector<float> step)
    {
        Simd.Prefetch(x, Simd.Ahead);
        x[0] += low * Vector.WidenLower(step);
        x[1] += high * Vector.WidenUpper(step);
    }
}
