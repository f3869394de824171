using System.Numerics.Tensors;
using SplitLsq.Memory;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// Starts each solve from the best combination of the last few solutions with the same matrix (Fischer's projection).
/// Their span is kept as a basis that is orthonormal in the matrix's inner product, newest direction first.
/// </summary>
internal sealed class SolutionHistory(Communicator ranks, SlicedOperator matrix)
{
    public const int Depth = 6;

    // Short enough for a piece of every vector to stay in cache.
    private const int Chunk = 512;

    private readonly RowOrder order = matrix.Order;
    private readonly List<ArraySegment<double>> basis = [];
    private readonly double[] coordinates = new double[Depth + 1];
    private readonly double[] overlaps = new double[Depth + 1];
    private readonly ArraySegment<double> guess = Pages.AllocateAligned<double>(matrix.Order.Length);
    private int count;

    /// <summary>For when the matrix changes.</summary>
    public void Forget() => count = 0;

    /// <summary>Collective. Overwrites <paramref name="x"/> with the guess for a right-hand side, unless there is no history.</summary>
    public void Guess(Span<double> b, Span<double> x)
    {
        Project(b, coordinates);
        for (int start = 0; start < order.OwnedSlots; start += Chunk)
        {
            var sum = Piece(guess, start);
            sum.Clear();
            for (int i = 0; i < count; i++) TensorPrimitives.MultiplyAdd<double>(Piece(basis[i], start), coordinates[i], sum, sum);
            if (count > 0) sum.CopyTo(Piece(x, start));
        }
    }

    /// <summary>Collective. Takes in the solution that was reached from the last guess.</summary>
    public void Learn(Span<double> x, Span<double> scratch)
    {
        Span<double> novelty = guess;
        TensorPrimitives.Subtract<double>(x, guess, novelty);
        matrix.Multiply(novelty, scratch);
        overlaps[count] = TensorPrimitives.Dot<double>(novelty[..order.OwnedSlots], scratch);
        Project(scratch, overlaps);
        double squared = overlaps[count] - TensorPrimitives.SumOfSquares<double>(overlaps.AsSpan(0, count));
        if (!(squared > 1e-4 * overlaps[count])) return;

        // Plane rotations, from the last pair to the first, turn the first vector towards the solution.
        Span<double> cosines = stackalloc double[Depth], sines = stackalloc double[Depth];
        double length = Math.Sqrt(squared), tail = length;
        for (int i = count - 1; i >= 0; i--)
        {
            double head = coordinates[i] + overlaps[i], both = double.Hypot(head, tail);
            (cosines[i], sines[i], tail) = (head / both, tail / both, both);
        }

        if (count < Depth && basis.Count == count) basis.Add(Pages.AllocateAligned<double>(order.OwnedSlots));
        for (int start = 0; start < order.OwnedSlots; start += Chunk)
        {
            var carried = Piece(novelty, start);
            for (int i = 0; i < count; i++) TensorPrimitives.MultiplyAdd<double>(Piece(basis[i], start), -overlaps[i], carried, carried);
            TensorPrimitives.Multiply<double>(carried, 1 / length, carried);
            for (int i = count - 1; i >= 0; i--)
            {
                var old = Piece(basis[i], start);
                if (i + 1 < Depth) Combine(-sines[i], old, cosines[i], carried, Piece(basis[i + 1], start));
                Combine(cosines[i], old, sines[i], carried, carried);
            }

            carried.CopyTo(Piece(basis[0], start));
        }

        count = Math.Min(count + 1, Depth);
    }

    private static void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result)
    {
        TensorPrimitives.Multiply(y, b, result);
        TensorPrimitives.MultiplyAdd(x, a, result, result);
    }

    // Sums one entry more than the basis has vectors, which the caller may fill.
    private void Project(Span<double> vector, double[] products)
    {
        products.AsSpan(0, count).Clear();
        for (int start = 0; start < order.OwnedSlots; start += Chunk)
            for (int i = 0; i < count; i++) products[i] += TensorPrimitives.Dot<double>(Piece(basis[i], start), Piece(vector, start));
        ranks.AllReduce(products.AsSpan(0, count + 1), Reduction.Sum);
    }

    private Span<double> Piece(Span<double> vector, int start) => vector.Slice(start, Math.Min(Chunk, order.OwnedSlots - start));
}
