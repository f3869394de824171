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
    private const int SmallestTrial = 2500;
    private const int GivenTrialIterations = 20, ClassicalTrialIterations = 24;
    private const double TrialTolerance = 1e-5;

    // New values in a preconditioner cost about so many iterations. For a factor that grows as the root of its rows.
    private const double MultigridUpkeep = 5, LeastUpkeep = 3, RootsPerIteration = 45;

    private readonly Communicator ranks;
    private readonly Preconditioner preconditioner;
    private readonly ConjugateGradient iteration;
    private readonly ArraySegment<double> solution;
    private readonly ArraySegment<double> residual;
    private readonly ArraySegment<double> rowSums;
    private SolutionHistory? history;
    private Upkeep upkeep;
    private DistributedMatrix? standIn, newest;
    private double[]? previous;
    private int solvesOfThisMatrix;
    private double scale;
    private int solves;
    private int firstIterations;

    private Solver(DistributedMatrix matrix, Preconditioner preconditioner, double scale, bool refreshable, bool isSpent)
    {
        (ranks, this.preconditioner, this.scale) = (matrix.Map.Ranks, preconditioner, scale);
        solvesOfThisMatrix = refreshable ? 0 : 1;
        Product = new SlicedOperator(matrix, isSpent);
        if (isSpent) matrix.Rows.Release();
        rowSums = Pages.AllocateAligned<double>(Product.Order.OwnedSlots);
        iteration = new ConjugateGradient(ranks, Product, preconditioner);
        (solution, residual) = (Pages.AllocateAligned<double>(Product.Order.Length), Pages.AllocateAligned<double>(Product.Order.OwnedSlots));
        upkeep = new Upkeep(ranks, preconditioner is CholeskyFactor ? LeastUpkeep + Math.Sqrt(matrix.Map.Global) / RootsPerIteration : MultigridUpkeep);
        if (refreshable) upkeep.Made(Product.Diagonal, scale);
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
        return new Solver(matrix, preconditioner, scale, refreshable, isSpent: !refreshable) { standIn = standIn };
    }

    /// <summary>
    /// Collective. The cheapest multigrid that passes a trial solve. A given coarse space knows nothing of jumps, a classical one
    /// fails on anisotropy across the cells, and an incomplete factor stands both but is dear to make.
    /// </summary>
    /// <param name="given">Collective. A level uses up what it makes.</param>
    public static Solver ByTrial(DistributedMatrix matrix, Func<Interpolation>? given, bool refreshable)
    {
        if (matrix.Map.Global < SmallestTrial) return Create(matrix, places: null, refreshable);
        double scale = ScaleOf(matrix);
        Solver With(Preconditioner preconditioner) => new(matrix, preconditioner, scale, refreshable, isSpent: false);
        Solver? Tried(Preconditioner preconditioner, int iterations) =>
            With(preconditioner) is var solver && solver.PassesTrial(matrix, iterations) ? solver : null;
        var chosen = (given is null ? null : Tried(SmoothedLevel.Above(given(), matrix, scale, refreshable), GivenTrialIterations))
            ?? Tried(Hierarchy.Build(matrix, scale, refreshable), ClassicalTrialIterations)
            ?? With(given is null ? FactoredLevel.AboveClassical(matrix, scale, refreshable) : new FactoredLevel(matrix, given(), scale, refreshable));
        if (!refreshable) matrix.Rows.Release();
        return chosen;
    }

    /// <summary>Collective. Takes new values on the same pattern.</summary>
    /// <param name="mayKeep">The preconditioner may stay as it is, for as long as that pays.</param>
    public void Refresh(DistributedMatrix matrix, bool refreshable, bool mayKeep)
    {
        history?.Forget();
        solvesOfThisMatrix = refreshable ? 0 : 1;
        Product.Refresh(matrix.Rows);
        newest = matrix;
        if (refreshable && mayKeep) upkeep.MatrixChanged(Product.Diagonal, scale);
        else Renew(refreshable);
        if (!refreshable) matrix.Rows.Release();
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
        var result = Iterate(b, accuracy);
        if (usesHistory) history!.Learn(solution, iteration.Scratch);
        for (int row = 0; row < slots.Length; row++) x[row] = orderedX[slots[row]];
        if (accuracy.Earlier is not null || accuracy.IsRough || upkeep.IsBehind || preconditioner is CholeskyFactor) return result;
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

    private void Renew(bool refreshable = true)
    {
        preconditioner.Refresh(standIn ?? newest!, scale = ScaleOf(standIn ?? newest!), refreshable);
        if (refreshable) upkeep.Made(Product.Diagonal, scale);
        else (upkeep, newest) = (new Upkeep(ranks, 0), null);
    }

    private SolveResult Iterate(double[] b, Accuracy accuracy)
    {
        if (upkeep.IsDue) Renew();
        iteration.Scales = upkeep.IsBehind ? upkeep.Scales : null;
        int most = upkeep.IsBehind ? Math.Min(upkeep.Patience, accuracy.MaxIterations) : accuracy.MaxIterations;
        var result = iteration.Solve(rowSums, solution, residual, accuracy with { MaxIterations = most });
        if ((accuracy.Earlier is null && !accuracy.IsRough) || !result.Converged) upkeep.Solved(result.Iterations);
        if (result.Converged || !upkeep.IsBehind || !double.IsFinite(result.Residual)) return result;

        Renew();
        Span<double> load = residual;
        for (int row = 0; row < Product.Order.Owned; row++) load[Product.Order.SlotOf[row]] = b[row];
        var rest = Iterate(b, accuracy);
        return rest with { Iterations = result.Iterations + rest.Iterations, IsSettled = result.IsSettled && rest.IsSettled };
    }

    private bool PassesTrial(DistributedMatrix matrix, int iterations)
    {
        TakeRowSums([.. Enumerable.Range(0, matrix.Owned).Select(row => TensorPrimitives.Sum<double>(matrix.Rows.ValuesOf(row)))]);
        var random = new Random(ranks.Rank);
        Span<double> load = residual;
        foreach (int slot in Product.Order.SlotOf.AsSpan(0, Product.Order.Owned)) load[slot] = random.NextSingle();
        return iteration.Solve(rowSums, solution, residual, new Accuracy(TrialTolerance, iterations)).Converged;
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
