using MathNet.Numerics.LinearAlgebra;
using SplitLsq.Algebra;
using SplitLsq.Algebra.Multigrid;
using SplitLsq.Unit.Formulas;

namespace SplitLsq.Unit.Algebra;

public class ProductTests
{
    // The first two products take one gather each. Which of them is kept depends on the clock, so it must not show in the result.
    [Fact]
    public void BothGathersGiveTheDenseProductInTheSameBits() => Dice.Repeat(30, dice =>
    {
        int size = 1 + dice.Below(150);
        var dense = SampleMatrices.Network(size, dice);
        var matrix = SampleMatrices.Sparse(dense);
        var order = new SweepOrder(matrix, RowBlocks.Strongest(matrix), isCoarse: []).Rows;
        var product = new SlicedOperator(matrix, order);
        Vector<double> Draw() => Vector<double>.Build.Dense(size, _ => (float)dice.Between(-1, 1));
        double[] Ordered(Vector<double> vector) => [.. Enumerable.Range(0, order.Length).Select(slot => Array.IndexOf(order.SlotOf, slot) is int row and >= 0 ? vector[row] : 0)];

        (var z, var r, var s) = (Draw(), Draw(), Draw());
        var w = dense * z;
        double[] Multiply()
        {
            (var image, var dot) = (new double[order.Length], default(InnerProducts));
            product.Multiply(Array.ConvertAll(Ordered(z), value => (float)value), image, Ordered(r), Ordered(s), ref dot);
            return [.. image, dot.ZR, dot.ZW, dot.ZS, dot.WR, dot.WW, dot.WS];
        }

        double[] first = Multiply(), expected = [.. Ordered(w), z * r, z * w, z * s, w * r, w * w, w * s];
        Assert.Equal(expected, first, (want, got) => Math.Abs(want - got) <= 1e-12 * (1 + w * w));
        Assert.Equal(first, Multiply());
    });
}
