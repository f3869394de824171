using MathNet.Numerics.LinearAlgebra;
using SplitLsq.Algebra;
using SplitLsq.Algebra.Cholesky;
using SplitLsq.Parallel;
using SplitLsq.Unit.Formulas;

namespace SplitLsq.Unit.Algebra;

public class LinearSystemTests
{
    [Fact]
    public void SmallSystemsAgreeWithADenseSolve() => Dice.Repeat(30, dice =>
    {
        int size = 3 + dice.Below(60);
        var problem = new RandomSystem(size, Math.Pow(10, dice.Between(-30, 30)), seed: dice.Below(1000), isFactored: dice.Pick(false, true));
        for (int matrix = 0; matrix < 3; matrix++)
        {
            var dense = Matrix<double>.Build.Dense(size, size);
            problem.Assemble(isLast: matrix == 2, (row, column, value) => dense[row, column] += value);
            foreach (int row in problem.Fixed) dense.SetRow(row, Vector<double>.Build.Dense(size, column => column == row ? problem.Scale : 0));
            var factors = dense.LU();
            for (int solve = 0; solve < 9; solve++)
            {
                (double[] load, double[] x) = (problem.Numbers(problem.Scale), problem.Numbers(1));
                var expected = factors.Solve(Vector<double>.Build.Dense(size, row => problem.Fixed.Contains(row) ? problem.Scale * x[row] : load[row]));
                problem.Solve(load, x);
                Assert.InRange((Vector<double>.Build.Dense(x) - expected).InfinityNorm(), 0, 1e-8 * expected.InfinityNorm());
            }
        }
    });

    // Large enough for several levels or fronts. Both preconditioners must cope with entries of either sign and with matrices that have nothing in common.
    [Theory]
    [InlineData(1e-30, false)]
    [InlineData(1e30, false)]
    [InlineData(1e-30, true)]
    [InlineData(1e30, true)]
    public void LargeSystemsGiveBackTheSolutionThatMadeTheirLoad(double scale, bool isFactored)
    {
        var problem = new RandomSystem(6000, scale, seed: 1, isFactored);
        for (int matrix = 0; matrix < 3; matrix++)
        {
            (double[] expected, double[] x, double[] load) = (problem.Numbers(1), problem.Numbers(1), problem.Numbers(0));
            problem.Assemble(isLast: matrix == 2, (row, column, value) => load[row] += value * expected[column]);
            foreach (int row in problem.Fixed) x[row] = expected[row];
            problem.Solve(load, x);
            Assert.Equal(expected, x, (a, b) => Math.Abs(a - b) < 1e-8);
        }
    }

    // A factor of its own solves a matrix in two or three iterations, so a few more show that an older one was used.
    [Fact]
    public void AFactorIsKeptWhileItWorksAndMadeAgainWhenItDoesNot()
    {
        const int Size = 4000;
        var unknowns = new CellUnknowns(new IndexMap(Communicator.Alone(), Size + 1), [.. Enumerable.Range(0, 2 * Size).Select(i => (i + 1) / 2)], 2);
        var system = new LinearSystem(unknowns, [true, .. new bool[Size]], 1e-10, 1000, cell => new Place((float)cell / Size, 0));
        int Iterations(double change)
        {
            // A rod with a sink, and the load for which u = x².
            double[] x = new double[Size + 1], exact = [.. x.Select((_, node) => Math.Pow((double)node / Size, 2))];
            system.BeginMatrix();
            for (int cell = 0; cell < Size; cell++)
            {
                double conductance = Math.Exp(change * Math.Sin(cell));
                system.Add([cell, cell + 1], [conductance + 0.1, -conductance, conductance + 0.1], 1);
                system.Load[cell] += 0.1 * exact[cell] + conductance * (exact[cell] - exact[cell + 1]);
                system.Load[cell + 1] += 0.1 * exact[cell + 1] + conductance * (exact[cell + 1] - exact[cell]);
            }

            system.EndMatrix(isLast: false);
            int iterations = system.Solve(x, "a rod", Guess.AsGiven);
            Assert.Equal(exact, x, (a, b) => Math.Abs(a - b) < 1e-8);
            return iterations;
        }

        int fresh = Iterations(change: 0);
        Assert.InRange(Iterations(change: 0.003), fresh + 1, fresh + 4);
        Assert.InRange(Iterations(change: 3), 1, fresh + 1);
    }

    // The first iteration leaves only round-off, which points along the direction that it has just searched.
    [Fact]
    public void OneUnknownIsSolvedHoweverItsResidualRounds() => Dice.Repeat(2000, dice =>
    {
        (double entry, double load) = (dice.Between(0.1, 10), dice.Between(-10, 10));
        var unknowns = new CellUnknowns(new IndexMap(Communicator.Alone(), 1), [0], 1);
        var system = new LinearSystem(unknowns, [false], dice.Pick(1e-8, 1e-12), 1000, dice.Pick(false, true) ? _ => new Place(0, 0) : null);
        system.BeginMatrix();
        system.Add([0], [entry], 1);
        system.EndMatrix(isLast: true);
        double[] x = [dice.Between(-1, 1)];
        system.Load[0] = load;
        system.Solve(x, "one unknown");
        Assert.Equal(load / entry, x[0], 1e-12 * Math.Abs(load / entry));
    });

    [Fact]
    public void NoLoadGivesZeroWhateverTheGuess()
    {
        var problem = new RandomSystem(50, 1, seed: 2, isFactored: false);
        problem.Assemble(isLast: true, (_, _, _) => { });
        double[] x = problem.Numbers(1);
        foreach (int row in problem.Fixed) x[row] = 0;
        problem.Solve(problem.Numbers(0), x);
        Assert.Equal(new double[50], x, (a, b) => Math.Abs(a - b) < 1e-20);
    }

    /// <summary>Cells of three unknowns each, with random positive definite blocks, and about a fifth of the unknowns fixed.</summary>
    private sealed class RandomSystem
    {
        private readonly Random random;
        private readonly int[][] cells;
        private readonly LinearSystem system;

        public RandomSystem(int size, double scale, int seed, bool isFactored)
        {
            (random, Scale) = (new Random(seed), scale);
            cells = [.. Enumerable.Range(0, size).Select(first => new[] { first, (first + 1) % size, (first + 2 + random.Next(Math.Min(size - 2, 30))) % size })];
            bool[] isFixed = [.. cells.Select(_ => random.Next(5) == 0)];
            Fixed = [.. Enumerable.Range(0, size).Where(row => isFixed[row])];
            var unknowns = new CellUnknowns(new IndexMap(Communicator.Alone(), size), [.. cells.SelectMany(cell => cell)], 3);
            system = new LinearSystem(unknowns, isFixed, 1e-12, 1000, isFactored ? cell => new Place((float)cell / size, 0) : null);
        }

        public double Scale { get; }

        public int[] Fixed { get; }

        public double[] Numbers(double size) => Array.ConvertAll(cells, _ => size * (2 * random.NextDouble() - 1));

        public void Assemble(bool isLast, Action<int, int, double> eachEntry)
        {
            system.BeginMatrix();
            foreach (int[] cell in cells)
            {
                var root = Matrix<double>.Build.Dense(3, 3, (_, _) => 2 * random.NextDouble() - 1);
                var block = Scale * (root.TransposeThisAndMultiply(root) + Matrix<double>.Build.DenseDiagonal(3, 0.05));
                system.Add(cell, [block[0, 0], block[1, 0], block[1, 1], block[2, 0], block[2, 1], block[2, 2]], 1);
                foreach ((int i, int j, double value) in block.EnumerateIndexed()) eachEntry(cell[i], cell[j], value);
            }

            system.EndMatrix(isLast);
        }

        public void Solve(double[] load, double[] x)
        {
            load.CopyTo(system.Load, 0);
            system.Solve(x, "a random system");
        }
    }
}
