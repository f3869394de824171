using System.Numerics.Tensors;
using SplitLsq.Algebra.Blocks;
using SplitLsq.Algebra.Cholesky;
using SplitLsq.Algebra.Multigrid;
using SplitLsq.Memory;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>Preconditioned CG for one matrix, or for a sequence of matrices on one pattern.</summary>
internal sealed class Solver
{
    // Below this, any multigrid is quick.
    private const int SmallestGivenSpace = 200;
    private const int TrialIterations = 20;
    private const double TrialTolerance = 1e-5;

    private readonly Communicator ranks;
    private readonly Preconditioner preconditioner;
    private readonly ConjugateGradient iteration;
    private readonly ArraySegment<double> solution;
    private readonly ArraySegment<double> residual;
    private readonly ArraySegment<double> rowSums;
    private SolutionHistory? history;
    private DistributedMatrix? standIn;
    private double[]? previous;
    private int solvesOfThisMatrix;
    private double scale;
    private int solves;
    private int firstIterations;

    private Solver(DistributedMatrix matrix, Preconditioner preconditioner, bool refreshable, bool isSpent)
    {
        (ranks, this.preconditioner) = (matrix.Map.Ranks, preconditioner);
        solvesOfThisMatrix = refreshable ? 0 : 1;
        Product = new SlicedOperator(matrix, isSpent);
        if (isSpent) matrix.Rows.Release();
        rowSums = Pages.AllocateAligned<double>(Product.Order.OwnedSlots);
        iteration = new ConjugateGradient(ranks, Product, preconditioner);
        (solution, residual) = (Pages.AllocateAligned<double>(Product.Order.Length), Pages.AllocateAligned<double>(Product.Order.OwnedSlots));
    }

    public SlicedOperator Product { get; }

    /// <summary>Whether the series has even steps, along which a guess may be extrapolated while the matrix keeps changing.</summary>
    public bool Extrapolates { get; set; }

    /// <summary>Whether the matrices have drifted so far from the first that new coarse spaces would pay.</summary>
    public bool IsStale { get; private set; }

    /// <summary>Collective.</summary>
    /// <param name="places">Where the rows lie in the plane, for a Cholesky factor; null for multigrid.</param>
    /// <param name="refreshable">Whether other matrices will follow. If not, the matrix is used up.</param>
    /// <param name="standIn">What multigrid is built on in the matrix's place, now and at each refresh.</param>
    public static Solver Create(DistributedMatrix matrix, Place[]? places, bool refreshable, DistributedMatrix? standIn = null)
    {
        double scale = ScaleOf(standIn ?? matrix);
        var preconditioner = places is null
            ? Hierarchy.Build(standIn ?? matrix, scale, refreshable)
            : CholeskyFactor.Create(matrix, places, scale, refreshable);
        if (!refreshable) standIn = null;
        return new Solver(matrix, preconditioner, refreshable, isSpent: !refreshable) { scale = scale, standIn = standIn };
    }

    /// <summary>
    /// Collective. Multigrid whose first coarse space is given. That space knows nothing of jumps and anisotropy, so it must
    /// pass a trial solve. If it fails, the result is null and the matrix is left as it was.
    /// </summary>
    public static Solver? TryAbove(Interpolation interpolation, DistributedMatrix matrix, bool refreshable)
    {
        if (interpolation.CoarseMap.Global < SmallestGivenSpace) return null;
        double scale = ScaleOf(matrix);
        var solver = new Solver(matrix, SmoothedLevel.Above(interpolation, matrix, scale, refreshable), refreshable, isSpent: false) { scale = scale };
        solver.TakeRowSums([.. Enumerable.Range(0, matrix.Owned).Select(row => TensorPrimitives.Sum<double>(matrix.Rows.ValuesOf(row)))]);
        if (!solver.PassesTrial()) return null;
        if (!refreshable) matrix.Rows.Release();
        return solver;
    }

    /// <summary>Collective.</summary>
    public void Refresh(DistributedMatrix matrix, bool refreshable)
    {
        preconditioner.Refresh(standIn ?? matrix, scale = ScaleOf(standIn ?? matrix), refreshable);
        history?.Forget();
        solvesOfThisMatrix = 0;
        Product.Refresh(matrix.Rows);
        if (refreshable) return;
        matrix.Rows.Release();
        solvesOfThisMatrix = 1;
    }

    /// <summary>The sum of each owned row, free of the round-off that adding its entries would bring.</summary>
    public void TakeRowSums(double[] sums)
    {
        Span<double> ordered = rowSums;
        for (int row = 0; row < Product.Order.Owned; row++) ordered[Product.Order.SlotOf[row]] = sums[row];
    }

    /// <summary>Collective. Reads the owned entries of <paramref name="b"/>, and improves those of <paramref name="x"/>.</summary>
    /// <param name="isInSeries">It follows the last such solve in time, so the earlier solutions can improve the guess.</param>
    public SolveResult Solve(double[] b, double[] x, Accuracy accuracy, bool isInSeries)
    {
        var slots = Product.Order.SlotOf.AsSpan(0, Product.Order.Owned);
        Span<double> orderedB = residual, orderedX = solution;
        for (int row = 0; row < slots.Length; row++) (orderedB[slots[row]], orderedX[slots[row]]) = (b[row], x[row]);

        // A factor needs so few iterations that no better guess could pay for itself.
        isInSeries &= preconditioner is not CholeskyFactor;
        bool usesHistory = isInSeries && solvesOfThisMatrix++ > 0;
        if (usesHistory) (history ??= new SolutionHistory(ranks, Product)).Guess(residual, solution);
        else if (isInSeries && Extrapolates) Extrapolate(solution);
        var result = iteration.Solve(rowSums, solution, residual, accuracy);
        if (usesHistory) history!.Learn(solution, iteration.Scratch);
        for (int row = 0; row < slots.Length; row++) x[row] = orderedX[slots[row]];
        if (accuracy.Earlier is not null || accuracy.IsRough || preconditioner is CholeskyFactor) return result;
        if (firstIterations == 0) firstIterations = result.Iterations;
        IsStale |= result.Iterations > 1.3 * firstIterations + 2;
        return result;
    }

    /// <summary>For the last matrix of all. Single solves then start without the earlier solutions.</summary>
    public BlockSolver ForBlocks(Accuracy accuracy)
    {
        history = null;
        return new BlockSolver(ranks, Product, rowSums, preconditioner.ForBlocks(), scale, accuracy);
    }

    /// <summary>Collective. An approximate solution for a load of unit length.</summary>
    public void Precondition(double[] load, double[] result)
    {
        iteration.Precondition(load, result);
        TensorPrimitives.Multiply<double>(result, scale, result);
    }

    /// <summary>Collective. This rank's share of xᵀA x, over the owned entries of <paramref name="x"/> that are not left out.</summary>
    public double Energy(double[] x, bool[] isLeftOut)
    {
        Span<double> ordered = solution;
        for (int row = 0; row < Product.Order.Owned; row++) ordered[Product.Order.SlotOf[row]] = isLeftOut[row] ? 0 : x[row];
        Product.Multiply(solution, residual);
        return TensorPrimitives.Dot<double>(ordered[..residual.Count], residual);
    }

    private bool PassesTrial()
    {
        var random = new Random(ranks.Rank);
        Span<double> load = residual;
        foreach (int slot in Product.Order.SlotOf.AsSpan(0, Product.Order.Owned)) load[slot] = random.NextSingle();
        return iteration.Solve(rowSums, solution, residual, new Accuracy(TrialTolerance, TrialIterations)).Converged;
    }

    // When the matrix keeps changing, the guess continues the line through the last two solutions.
    private void Extrapolate(Span<double> x)
    {
        if (solves++ == 0) return;
        double reach = previous is null ? 0 : 1;
        previous ??= new double[x.Length];
        for (int slot = 0; slot < x.Length; slot++) (x[slot], previous[slot]) = (x[slot] + reach * (x[slot] - previous[slot]), x[slot]);
    }

    // The largest entry is on the diagonal, with which each row starts.
    private static double ScaleOf(DistributedMatrix matrix)
    {
        (double largest, double[] values) = (0, matrix.Rows.Values);
        foreach (int start in matrix.Rows.Starts.AsSpan(0, matrix.Owned)) largest = double.MaxNative(largest, values[start]);
        return 1 / matrix.Map.Ranks.Max(largest);
    }
}
