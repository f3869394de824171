using System.Numerics.Tensors;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// Restarted flexible GMRES. Three preconditioners suit three regimes: that of the symmetric part a short step, an
/// <see cref="IncompleteLU"/> a strong flow, and one after the other a long step with diffusion. While a solve is slow each
/// is tried, and the quickest is kept.
/// </summary>
internal sealed class Gmres(UnsymmetricMatrix matrix, double[] rowSums)
{
    private const int Restart = 40, TrialLength = 12;
    private const int Symmetric = 0, Incomplete = 1, Choices = 3;

    // At this rate nothing else is worth trying.
    private const double Brisk = 0.4;

    private readonly int length = matrix.Map.Owned;
    private readonly List<double[]> basis = [], directions = [];
    private readonly double[][] triangle = [.. Enumerable.Range(0, Restart).Select(column => new double[column + 2])];
    private readonly double[] cosines = new double[Restart], sines = new double[Restart], rotated = new double[Restart + 1];
    private readonly double[] left = new double[matrix.Map.Owned];

    // The factor by which an iteration shrank the residual, for each choice; 0 until it has proved slow.
    private readonly double[] rates = new double[Choices];
    private IncompleteLU? factor;
    private int choice;

    private Communicator Ranks => matrix.Map.Ranks;

    public void MatrixChanged()
    {
        factor = null;
        Array.Clear(rates);
    }

    /// <summary>Collective. Improves the owned entries of <paramref name="x"/>.</summary>
    public SolveResult Solve(Solver symmetric, double[] b, double[] x, Accuracy accuracy)
    {
        double first = 0;
        for (int iterations = 0; ;)
        {
            double[] residual = Vector(basis, 0);
            var sums = matrix.Multiply(rowSums, x, residual);
            TensorPrimitives.Subtract<double>(b.AsSpan(0, length), residual, residual);
            sums.Residual = TensorPrimitives.SumOfSquares<double>(residual);
            sums.SumOver(Ranks);
            if (iterations == 0) first = sums.Residual;

            // The flows of the solution set the measure, unless it has none.
            double reference = Math.Max(sums.Flows, accuracy.Tolerance * first), norm = Math.Sqrt(sums.Residual);
            double floor = Math.Sqrt(Accuracy.NoiseIn(sums));
            double goal = Math.Max(accuracy.Tolerance * Math.Sqrt(reference), floor);
            bool isDone = norm <= (iterations == 0 ? floor / 100 : goal);
            if (isDone || !double.IsFinite(norm) || iterations >= accuracy.MaxIterations)
                return new SolveResult(iterations, norm == 0 ? 0 : norm / Math.Sqrt(reference), isDone);

            goal = Math.Max(accuracy.Tolerance * Math.Sqrt(iterations == 0 ? Accuracy.Reference(sums) : reference), floor) / 2;
            int most = Math.Min(rates[choice] > 0 ? Restart : TrialLength, accuracy.MaxIterations - iterations);
            (int taken, double reached) = Cycle(symmetric, x, norm, goal, most);
            iterations += taken;
            if (reached <= goal) continue;
            rates[choice] = Math.Pow(reached / norm, 1.0 / taken);
            if (rates[choice] > Brisk) choice = Array.IndexOf(rates, rates.Min());
        }
    }

    private double[] Vector(List<double[]> vectors, int index)
    {
        if (vectors.Count == index) vectors.Add(new double[length]);
        return vectors[index];
    }

    private (int Iterations, double Residual) Cycle(Solver symmetric, double[] x, double norm, double goal, int most)
    {
        TensorPrimitives.Divide<double>(basis[0], norm, basis[0]);
        rotated[0] = norm;
        int count = 0;
        while (count < most && (count == 0 || Math.Abs(rotated[count]) > goal))
        {
            Precondition(symmetric, basis[count], Vector(directions, count));
            matrix.Multiply(rowSums, directions[count], Vector(basis, count + 1));
            Orthonormalize(count + 1, triangle[count]);
            Rotate(count++);
        }

        double reached = Math.Abs(rotated[count]);
        for (int i = count - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < count; j++) rotated[i] -= triangle[j][i] * rotated[j];
            rotated[i] /= triangle[i][i];
            TensorPrimitives.MultiplyAdd<double>(directions[i], rotated[i], x.AsSpan(0, length), x.AsSpan(0, length));
        }

        return (count, reached);
    }

    private void Precondition(Solver symmetric, double[] load, double[] result)
    {
        if (choice == Incomplete) Array.Clear(result);
        else symmetric.Precondition(load, result);
        if (choice == Symmetric) return;
        factor ??= new IncompleteLU(matrix.Rows, length);
        if (choice == Incomplete) Array.Clear(left);
        else matrix.Multiply(rowSums, result, left);
        TensorPrimitives.Subtract<double>(load, left, left);
        factor.Improve(left, result);
    }

    // Gram–Schmidt twice over, which takes two reductions however many vectors there are.
    private void Orthonormalize(int newest, double[] column)
    {
        double[] vector = basis[newest];
        Span<double> overlaps = stackalloc double[newest + 1];
        Array.Clear(column);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 0; i <= newest; i++) overlaps[i] = TensorPrimitives.Dot<double>(basis[i], vector);
            Ranks.AllReduce(overlaps, Reduction.Sum);
            for (int i = 0; i < newest; i++)
            {
                TensorPrimitives.MultiplyAdd<double>(basis[i], -overlaps[i], vector, vector);
                column[i] += overlaps[i];
            }
        }

        column[newest] = Math.Sqrt(Math.Max(0, overlaps[newest] - TensorPrimitives.SumOfSquares<double>(overlaps[..newest])));
        if (column[newest] > 0) TensorPrimitives.Divide<double>(vector, column[newest], vector);
    }

    private void Rotate(int last)
    {
        double[] column = triangle[last];
        for (int i = 0; i < last; i++)
            (column[i], column[i + 1]) = (cosines[i] * column[i] + sines[i] * column[i + 1], cosines[i] * column[i + 1] - sines[i] * column[i]);
        double size = double.Hypot(column[last], column[last + 1]);
        cosines[last] = column[last] / size;
        sines[last] = column[last + 1] / size;
        column[last] = size;
        rotated[last + 1] = -sines[last] * rotated[last];
        rotated[last] *= cosines[last];
    }
}
