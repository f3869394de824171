using System.Globalization;
using SplitLsq.Algebra.Blocks;
using SplitLsq.Algebra.Cholesky;
using SplitLsq.Algebra.Multigrid;
using SplitLsq.Memory;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>The unknowns of each cell: <paramref name="Stride"/> entries per cell, padded with -1.</summary>
internal sealed record CellUnknowns(IndexMap Map, int[] Indices, int Stride)
{
    public int Cells => Indices.Length / Stride;

    public ReadOnlySpan<int> Of(int cell) => Indices.AsSpan(cell * Stride, Stride);

    /// <summary>Collective. The same with <paramref name="width"/> unknowns in a row for each of these.</summary>
    public CellUnknowns Widened(int width)
    {
        long[] ghosts = [.. Map.Ghosts.ToArray().SelectMany(ghost => Enumerable.Range(0, width).Select(part => ghost * width + part))];
        var indices = new int[Indices.Length * width];
        for (int at = 0; at < indices.Length; at++) indices[at] = Indices[at / width] < 0 ? -1 : Indices[at / width] * width + at % width;
        return new CellUnknowns(new IndexMap(Map.Ranks, Map.Owned * width).WithGhosts(ghosts), indices, Stride * width);
    }
}

/// <summary>What a solve may make of the solves before it.</summary>
internal enum Guess
{
    /// <summary>Nothing: it starts from the guess that it is given.</summary>
    AsGiven,

    /// <summary>It is the next of a series in time.</summary>
    NextStep,

    /// <summary>The same, with steps of one size.</summary>
    EvenSteps,
}

/// <summary>
/// A system that is summed from cells, with some unknowns fixed. The fixed ones keep a bare diagonal entry and a zero
/// right-hand side, so they count in no norm; their couplings move to the right-hand side. It is symmetric positive
/// definite, and solved by CG, until unsymmetric blocks are added, which bring in GMRES.
/// </summary>
/// <param name="cellCentre">Given for a problem in the plane, it makes the preconditioner a Cholesky factor rather than multigrid.</param>
/// <param name="corners">Collective. Given for unknowns at the centres of faces, it offers multigrid their vertices as a coarse space.</param>
/// <param name="folding">With it, the first two are the system's own, and callers speak of the space's unknowns.</param>
internal sealed class LinearSystem(
    CellUnknowns unknowns,
    bool[] isFixed,
    double tolerance,
    int maxIterations,
    Func<int, Place>? cellCentre = null,
    Func<CellUnknowns>? corners = null,
    Folding? folding = null)
{
    private const int MostPasses = 8;

    // An estimate needs a digit or two, and is not worth a long solve.
    private static readonly Accuracy Rough = new(Tolerance: 3e-3, MaxIterations: 40) { IsRough = true };

    private readonly FloatingBodies? bodies = FloatingBodies.Find(folding?.Graph() ?? unknowns, isFixed);
    private readonly double[] load = new double[unknowns.Map.Local], rowSums = new double[unknowns.Map.Local];
    private readonly double[] folded = new double[folding is null ? 0 : unknowns.Map.Local];
    private readonly List<(int Row, int Fixed, double Value)> couplings = [];
    private readonly Exchanger<double> toOwners = new(unknowns.Map.ToGhosts.Reversed);
    private readonly Exchanger<double> toGhosts = new(unknowns.Map.ToGhosts);
    private readonly int[] fixedUnknowns = [.. Enumerable.Range(0, isFixed.Length).Where(index => isFixed[index])];
    private readonly double[] fixedValues = new double[isFixed.AsSpan().Count(true)];
    private DistributedMatrix? matrix;
    private UnsymmetricMatrix? unsymmetric;
    private Solver? solver;
    private Gmres? gmres;
    private EdgeMatrix? standIn;
    private double[]? summedDiagonal, lifted;

    /// <summary>This rank's share of the right-hand side, ghosts included. <see cref="Solve"/> uses it up and clears it.</summary>
    public double[] Load => field ??= folding is null ? load : new double[folding.OuterCount];

    /// <summary>This rank's share of the matrix times a vector of ones. Whoever adds a block without its sums adds them here.</summary>
    public double[] RowSums => field ??= folding is null ? rowSums : new double[folding.OuterCount];

    /// <summary>
    /// Null unless the last system had a body whose level nothing holds. Then it is what that body's loads failed to add up
    /// to, as a share of their size.
    /// </summary>
    public double? Surplus => bodies?.Surplus;

    /// <summary>Whether some body has no fixed unknown.</summary>
    public bool Floats => bodies is not null;

    /// <summary>Has multigrid put to a trial, also without the corners. It must be set before the first matrix.</summary>
    public bool MayDefeatMultigrid { get; set; }

    /// <summary>The last matrix, as CG multiplies by it.</summary>
    public SlicedOperator Product => solver!.Product;

    /// <summary>Collective.</summary>
    public void BeginMatrix(bool isSymmetric = true)
    {
        matrix ??= new DistributedMatrix(unknowns.Map, CellPattern.Build(folding?.Graph() ?? unknowns, isFixed));
        folding?.BeginMatrix();
        if (isSymmetric) (unsymmetric, gmres) = (null, null);
        else Array.Clear((unsymmetric ??= new UnsymmetricMatrix(matrix)).Rows.Values);
        Array.Clear(RowSums);
        Array.Clear(matrix.Rows.Values, 0, matrix.Rows.Entries);
        couplings.Clear();
        standIn = null;
        summedDiagonal.AsSpan().Clear();
    }

    /// <summary>Has multigrid built on a network that stands for the blocks without sums. The others lend it their diagonals.</summary>
    public void PreconditionBy(EdgeMatrix network)
    {
        standIn = network;
        for (int row = 0; row < summedDiagonal?.Length; row++)
            network.AddToDiagonal(folding?.InnerOf(row) ?? row, summedDiagonal[row]);
    }

    /// <summary>Adds a symmetric block, given as its lower triangle by rows, with <paramref name="step"/> between its entries.</summary>
    public void Add(ReadOnlySpan<int> indices, ReadOnlySpan<double> triangle, int step)
    {
        AddWithoutSums(indices, triangle, step);
        summedDiagonal ??= new double[RowSums.Length];
        for (int i = 0, at = 0; i < indices.Length; i++)
        {
            for (int j = 0; j <= i; j++, at += step)
            {
                RowSums[indices[i]] += triangle[at];
                if (j < i) RowSums[indices[j]] += triangle[at];
                else summedDiagonal[indices[i]] += triangle[at];
            }
        }
    }

    /// <summary>Adds any block, given by rows, without its sums.</summary>
    public void AddUnsymmetric(ReadOnlySpan<int> indices, ReadOnlySpan<double> square, int step)
    {
        if (folding is not null) indices = folding.Take(indices, square, step, isSymmetric: false);
        var rows = unsymmetric!.Rows;
        for (int i = 0, at = 0; i < indices.Length; i++)
        {
            for (int j = 0; j < indices.Length; j++, at += step)
            {
                if (isFixed[indices[i]]) continue;
                if (isFixed[indices[j]]) couplings.Add((indices[i], indices[j], square[at]));
                else rows.Values[rows.Find(indices[i], indices[j])] += square[at];
            }
        }
    }

    /// <summary>As <see cref="Add"/>, for a block whose entries mostly cancel, and whose sums are better known another way.</summary>
    public void AddWithoutSums(ReadOnlySpan<int> indices, ReadOnlySpan<double> triangle, int step)
    {
        if (folding is not null) indices = folding.Take(indices, triangle, step, isSymmetric: true);
        var rows = matrix!.Rows;
        double[] values = rows.Values;
        for (int i = 0, at = 0; i < indices.Length; i++, at += step)
        {
            int row = indices[i];
            for (int j = 0; j < i; j++, at += step)
            {
                int column = indices[j];
                if (!(isFixed[row] | isFixed[column]))
                {
                    values[rows.Find(row, column)] += triangle[at];
                    values[rows.Find(column, row)] += triangle[at];
                }
                else if (isFixed[row] != isFixed[column])
                {
                    couplings.Add(isFixed[row] ? (column, row, triangle[at]) : (row, column, triangle[at]));
                }
            }

            values[rows.Starts[row]] += triangle[at];
        }
    }

    /// <summary>Collective.</summary>
    /// <param name="isLast">No other matrix will follow, so all that serves only to change it can go.</param>
    public void EndMatrix(bool isLast)
    {
        matrix!.SumGhostRows();
        folding?.Sum(RowSums, rowSums);
        foreach ((int row, _, double value) in couplings) rowSums[row] -= value;
        toOwners.Run(rowSums, rowSums, add: true);
        if (unsymmetric is not null)
        {
            unsymmetric.Finish();
            (gmres ??= new Gmres(unsymmetric, rowSums)).MatrixChanged();

            // GMRES shares the pattern, which a last matrix would give up.
            isLast = false;
        }

        standIn?.Matrix.SumGhostRows();
        if (standIn is not null) bodies?.Tie(standIn.Matrix.Rows, rowSums);
        bodies?.Tie(matrix.Rows, rowSums);
        if (solver is { IsStale: true }) solver = null;
        solver?.Refresh(matrix, refreshable: !isLast, mayKeep: gmres is null);
        solver ??= NewSolver(matrix, refreshable: !isLast);
        solver.TakeRowSums(rowSums);
        if (isLast) matrix = null;
    }

    /// <summary>
    /// Collective. On entry <paramref name="x"/> holds the fixed values, ghosts included, and a guess of the others.
    /// Returns the number of iterations.
    /// </summary>
    /// <param name="name">What is solved for, and when, as an error would say it.</param>
    public int Solve(double[] x, string name, Guess guess = Guess.EvenSteps)
    {
        var result = Fold(x, new Accuracy(tolerance, maxIterations), guess);
        return result.Converged ? result.Iterations : throw new SolveException(Explain(result, name), isCollective: true);
    }

    /// <summary>Follows the last matrix. Null for a system that is more than its matrix: one that is folded, tied or unsymmetric.</summary>
    public BlockSolver? NewBlockSolver() =>
        folding is null && gmres is null && bodies is not { AreTied: true } ? solver!.ForBlocks(new Accuracy(tolerance, maxIterations)) : null;

    /// <summary>Collective. Moves the load into one of a block's vectors. It takes in the fixed values of x, and zeroes them.</summary>
    public void TakeLoad(double[] x, double[] vector)
    {
        CloseLoad(x);
        Array.Copy(load, vector, unknowns.Map.Owned);
        Array.Clear(load);
    }

    /// <summary>Collective. In place of <see cref="Solve"/>, for an x that a block has solved. It reads the load only if <see cref="Floats"/>.</summary>
    public void Accept(double[] x)
    {
        if (bodies is null)
        {
            toGhosts.Run(x, x);
            Array.Clear(load);
            return;
        }

        CloseLoad(x);
        bodies.Level(load, rowSums, x);
        Finish(x);
    }

    /// <summary>Collective. The same as far as it gets, for a caller that measures what is left.</summary>
    public void Approach(double[] x, double? otherTolerance = null) =>
        Fold(x, new Accuracy(otherTolerance ?? tolerance, maxIterations), Guess.AsGiven);

    /// <summary>Collective. The same to a digit or two, for an estimate. The fixed values and the offsets are zero.</summary>
    public void SolveRoughly(double[] x) => Fold(x, Rough, Guess.AsGiven);

    /// <summary>Collective. This rank's share of xᵀA x, with the fixed entries of x taken as zero, and A's symmetric blocks alone.</summary>
    public double Energy(double[] x)
    {
        folding?.Restrict(x, folded);
        return solver!.Energy(folding is null ? x : folded, isFixed);
    }

    private Solver NewSolver(DistributedMatrix summed, bool refreshable) =>
        cellCentre is not null ? Solver.Create(summed, Locate(cellCentre), refreshable)
        : corners is not null ? Solver.ByTrial(summed, () => Interpolation.FromCorners(summed.Map, corners(), isFixed), refreshable)
        : MayDefeatMultigrid ? Solver.ByTrial(summed, given: null, refreshable)
        : Solver.Create(summed, places: null, refreshable, standIn?.Matrix);

    private SolveResult Fold(double[] x, Accuracy accuracy, Guess guess)
    {
        if (folding is null) return Run(x, accuracy, guess);
        folding.Restrict(x, folded);
        folding.Sum(Load, load);
        Array.Clear(Load);
        var result = Run(folded, accuracy, guess);
        folding.Extend(folded, x, withOffsets: !accuracy.IsRough);
        return result;
    }

    /// <summary>Collective. Gives each such body the mean 0.</summary>
    /// <param name="weights">This rank's share of each unknown's weight, ghosts included.</param>
    public void Centre(double[] x, double[] weights)
    {
        double[] Summed(double[] shares)
        {
            double[] sums = folding is null ? shares : new double[load.Length];
            folding?.Sum(shares, sums);
            toOwners.Run(sums, sums, add: true);
            return sums;
        }

        double[] own = folding is null ? x : folded;
        folding?.Restrict(x, own);
        bodies!.Centre(Summed([.. weights]), Summed([.. weights.Select((weight, index) => weight * x[index])]), own);
        toGhosts.Run(own, own);
        folding?.Extend(own, x, withOffsets: true);
    }

    // The offsets' loads cancel, but may be so large that they would hide a surplus, so they come after the weighing.
    private void Lift(Folding offsets)
    {
        lifted ??= new double[load.Length];
        offsets.Lift(lifted);
        toOwners.Run(lifted, lifted, add: true);
        for (int row = 0; row < unknowns.Map.Owned; row++) load[row] += isFixed[row] ? 0 : lifted[row];
    }

    private SolveResult Run(double[] x, Accuracy accuracy, Guess guess)
    {
        foreach (int index in accuracy.IsRough ? fixedUnknowns : []) x[index] = 0;
        CloseLoad(x);
        bodies?.Weigh(load, rowSums);
        if (folding is not null && !accuracy.IsRough) Lift(folding);
        var result = gmres?.Solve(solver!, load, x, accuracy) ?? Refine(x, accuracy, guess);
        if (!result.Converged && double.IsFinite(result.Residual) && solver!.IsStale && matrix is not null)
        {
            // A coefficient has jumped since the coarse spaces were chosen.
            solver = NewSolver(matrix, refreshable: true);
            solver.TakeRowSums(rowSums);
            result = Refine(x, accuracy, Guess.AsGiven);
        }

        Finish(x);
        return result;
    }

    // Moves the fixed values out of x and into the load, which is summed on its owners.
    private void CloseLoad(double[] x)
    {
        foreach ((int row, int index, double value) in couplings) load[row] -= value * x[index];
        toOwners.Run(load, load, add: true);
        for (int i = 0; i < fixedUnknowns.Length; i++)
        {
            fixedValues[i] = x[fixedUnknowns[i]];
            x[fixedUnknowns[i]] = load[fixedUnknowns[i]] = 0;
        }
    }

    private void Finish(double[] x)
    {
        for (int i = 0; i < fixedUnknowns.Length; i++) x[fixedUnknowns[i]] = fixedValues[i];
        toGhosts.Run(x, x);
        Array.Clear(load);
    }

    // A pass that changes much is checked by another, from the true residual and against the flows of the solution.
    private SolveResult Refine(double[] x, Accuracy accuracy, Guess guess)
    {
        bool isTied = bodies is { AreTied: true };
        solver!.Extrapolates = guess == Guess.EvenSteps;
        for (int pass = 1, iterations = 0; ; pass++)
        {
            if (isTied) bodies!.Level(load, rowSums, x);
            var result = solver.Solve(load, x, accuracy, isInSeries: pass == 1 && !isTied && guess != Guess.AsGiven);
            iterations += result.Iterations;
            bool isDone = result.Iterations == 0 || (result.IsSettled && (!isTied || pass > 1)) || accuracy.IsRough;
            accuracy = accuracy with { Earlier = result };
            if (result.Converged && !isDone && pass < MostPasses) continue;
            bodies?.Level(load, rowSums, x);
            return result with { Iterations = iterations };
        }
    }

    // Each unknown is put at the mean of its cells' centres.
    private Place[] Locate(Func<int, Place> centreOf)
    {
        var places = Pages.Allocate<Place>(unknowns.Map.Local);
        var counts = new ushort[places.Length];
        for (int cell = 0; cell < unknowns.Cells; cell++)
        {
            var centre = centreOf(cell);
            foreach (int index in unknowns.Of(cell))
            {
                if (index < 0) break;
                (var mean, float share) = (places[index], 1f / ++counts[index]);
                places[index] = new Place(mean.X + share * (centre.X - mean.X), mean.Y + share * (centre.Y - mean.Y));
            }
        }

        return places;
    }

    private string Explain(SolveResult result, string name)
    {
        string method = gmres is null ? "CG" : "GMRES";
        return !double.IsFinite(result.Residual)
            ? $"{method} broke down for {name}: its numbers are no longer finite. The solution may have blown up; try a smaller time step."
            : string.Create(
                CultureInfo.InvariantCulture,
                $"{method} did not converge for {name}: after {result.Iterations} iterations the relative residual is {result.Residual:0.0e0}, "
                + $"and solver.tolerance is {tolerance:0.#e0}. Raise solver.max_iterations or the tolerance.");
    }
}
