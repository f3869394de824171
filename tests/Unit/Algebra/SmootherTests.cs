using MathNet.Numerics.LinearAlgebra;
using SplitLsq.Algebra;
using SplitLsq.Algebra.Multigrid;
using SplitLsq.Unit.Formulas;
using static SplitLsq.Unit.Algebra.SampleMatrices;

namespace SplitLsq.Unit.Algebra;

public class SmootherTests
{
    // A stage's blocks are not coupled, so a dense solve may take the whole stage as one block.
    [Fact]
    public void SweepsAgreeWithDenseBlockGaussSeidel() => Dice.Repeat(40, dice =>
    {
        (int size, int sweeps) = (1 + dice.Below(150), dice.Pick(1, 3));
        var dense = Network(size, dice);
        var matrix = Sparse(dense);
        var order = new SweepOrder(matrix, dice.Pick(false, true) ? RowBlocks.Single(matrix) : RowBlocks.Strongest(matrix), isCoarse: []);
        int[] slots = order.Rows.SlotOf, stageOf = Array.ConvertAll(slots, slot => Array.FindIndex(order.Stages, stage => slot < stage.EndSlice * Simd.Width));
        Matrix<double> Triangle(int direction) => dense.MapIndexed((row, column, value) => direction * (stageOf[row] - stageOf[column]) >= 0 ? value : 0);

        var load = Vector<double>.Build.Dense(size, _ => dice.Between(-1, 1));
        float[] b = new float[order.Rows.Length], x = new float[order.Rows.Length];
        for (int row = 0; row < size; row++) (b[slots[row]], x[slots[row]]) = ((float)load[row], 1e6f);
        double Error(Vector<double> expected) => (Vector<double>.Build.Dense(size, row => x[slots[row]]) - expected).InfinityNorm() / expected.InfinityNorm();

        var smoother = new GaussSeidel(matrix, order, scale: 1, sweeps);
        smoother.ForwardFromZero(b, x);
        var expected = Triangle(1).Solve(load);
        Assert.InRange(Error(expected), 0, 1e-5);

        smoother.Backward(b, x);
        for (int sweep = 0; sweep < sweeps; sweep++) expected += Triangle(-1).Solve(load - dense * expected);
        Assert.InRange(Error(expected), 0, 1e-5);
    });

    [Fact]
    public void TightlyCoupledRowsShareABlock() => Dice.Repeat(20, dice =>
    {
        const int Cliques = 12;
        var dense = Network(100, dice);
        int[] Clique(int first) => [.. Enumerable.Range(0, RowBlocks.Largest).Select(member => first + 25 * member)];
        for (int first = 0; first < Cliques; first++)
            foreach (int row in Clique(first)) foreach (int column in Clique(first)) dense[row, column] += 1000;

        var blocks = RowBlocks.Strongest(Sparse(dense));
        Assert.All(Enumerable.Range(0, Cliques), first => Assert.Equal(Clique(first), blocks[blocks.BlockOf[first]].ToArray().Order()));
    });
}
