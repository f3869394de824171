using SplitLsq.Algebra.Multigrid;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>Multigrid-preconditioned CG for one matrix, or for a sequence of matrices on one pattern.</summary>
internal sealed class Solver
{
    private readonly Communicator ranks;
    private readonly int owned;
    private readonly Level multigrid;
    private readonly SlicedOperator product;
    private readonly ConjugateGradient iteration;
    private readonly double[] solution;
    private readonly double[] residual;
    private SolutionHistory? history;
    private double[]? previous;
    private int solves;
    private int firstIterations;

    /// <summary>Collective.</summary>
    /// <param name="refreshable">Whether other matrices will follow.</param>
    public Solver(DistributedMatrix matrix, bool refreshable)
    {
        (ranks, owned) = (matrix.Map.Ranks, matrix.Owned);
        multigrid = Level.Build(matrix, ScaleOf(matrix), refreshable);
        var order = multigrid.Order;
        product = new SlicedOperator(matrix, order);
        iteration = new ConjugateGradient(ranks, product, multigrid);
        history = refreshable ? null : new SolutionHistory(ranks, product, order);
        (solution, residual) = (new double[order.Length], new double[order.OwnedSlots]);
    }

    /// <summary>Whether the matrices have drifted so far from the first that new coarse spaces would pay.</summary>
    public bool IsStale { get; private set; }

    /// <summary>Collective.</summary>
    public void Refresh(DistributedMatrix matrix, bool refreshable)
    {
        multigrid.Refresh(matrix, ScaleOf(matrix), refreshable);
        product.Fill(matrix);
        if (!refreshable) (history, previous) = (new SolutionHistory(ranks, product, multigrid.Order), null);
    }

    /// <summary>Collective. Reads the owned entries of <paramref name="b"/>, and improves those of <paramref name="x"/>.</summary>
    public SolveResult Solve(double[] b, double[] x, double tolerance, int maxIterations)
    {
        var slots = multigrid.Order.SlotOf.AsSpan(0, owned);
        for (int row = 0; row < slots.Length; row++) (residual[slots[row]], solution[slots[row]]) = (b[row], x[row]);
        if (history is null) Extrapolate();
        else history.Guess(residual, solution);
        var result = iteration.Solve(solution, residual, tolerance, maxIterations);
        if (result.Iterations > 0) history?.Learn(solution, iteration.Scratch);
        for (int row = 0; row < slots.Length; row++) x[row] = solution[slots[row]];

        if (firstIterations == 0) firstIterations = result.Iterations;
        IsStale = result.Iterations > 1.3 * firstIterations + 2;
        return result;
    }

    // When the matrix keeps changing, the guess continues the line through the last two solutions.
    private void Extrapolate()
    {
        previous ??= new double[solution.Length];
        double reach = solves++ < 2 ? 0 : 1;
        for (int slot = 0; slot < solution.Length; slot++)
            (solution[slot], previous[slot]) = (solution[slot] + reach * (solution[slot] - previous[slot]), solution[slot]);
    }

    private static double ScaleOf(DistributedMatrix matrix)
    {
        double largest = 0;
        foreach (double value in matrix.Rows.Values.AsSpan(0, matrix.Rows.Starts[matrix.Owned])) largest = double.MaxNative(largest, value);
        return 1 / matrix.Map.Ranks.Max(largest);
    }
}
