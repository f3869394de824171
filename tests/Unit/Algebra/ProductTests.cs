using MathNet.Numerics.LinearAlgebra;
using SplitLsq.Algebra;
using SplitLsq.Algebra.Multigrid;
using SplitLsq.Unit.Formulas;

namespace SplitLsq.Unit.Algebra;

public class ProductTests
{
    [Fact]
    public void BothProductsAreTheDenseOneBeforeAndAfterNewValues() => Dice.Repeat(30, dice =>
    {
        var dense = SampleMatrices.Network(1 + dice.Below(200), dice);
        var product = new SlicedOperator(SampleMatrices.Sparse(dense));
        AssertMultipliesBy(dense, product, dice);

        dense = dense.Map(value => value * dice.Between(0.5, 2));
        product.Refresh(SampleMatrices.Sparse(dense).Rows);
        AssertMultipliesBy(dense, product, dice);
    });

    [Fact]
    public void ReorderingMovesEveryRowAndClearsThePadding() => Dice.Repeat(30, dice =>
    {
        int size = 1 + dice.Below(200);
        var matrix = SampleMatrices.Sparse(SampleMatrices.Network(size, dice));
        (var from, var to) = (ProductOrder.Of(matrix, out _), new SweepOrder(matrix, RowBlocks.Strongest(matrix), isCoarse: []).Rows);
        if (dice.Pick(false, true)) (from, to) = (to, from);

        var vector = Draw(size, dice);
        float[] copy = [.. Enumerable.Repeat(float.NaN, to.OwnedSlots)];
        new Reordering(from, to).Copy(Narrowed(Ordered(vector, from)), copy);
        Assert.Equal(Narrowed(Ordered(vector, to))[..to.OwnedSlots], copy);
    });

    private static void AssertMultipliesBy(Matrix<double> dense, SlicedOperator product, Dice dice)
    {
        var order = product.Order;
        (var z, var r, var s) = (Draw(order.Owned, dice), Draw(order.Owned, dice), Draw(order.Owned, dice));
        var w = dense * z;
        bool AreClose(double want, double got) => Math.Abs(want - got) <= 1e-12 * (1 + w * w);

        (var image, var dot) = (new double[order.Length], default(InnerProducts));
        product.Multiply(Narrowed(Ordered(z, order)), image, Ordered(r, order), Ordered(s, order), ref dot);
        double[] expected = [.. Ordered(w, order), z * r, z * w, z * s, w * r, w * w, w * s];
        Assert.Equal(expected, [.. image, dot.ZR, dot.ZW, dot.ZS, dot.WR, dot.WW, dot.WS], AreClose);

        product.Multiply(Ordered(r, order), image);
        Assert.Equal(Ordered(dense * r, order), image, AreClose);
    }

    private static Vector<double> Draw(int size, Dice dice) => Vector<double>.Build.Dense(size, _ => (float)dice.Between(-1, 1));

    private static float[] Narrowed(double[] values) => Array.ConvertAll(values, value => (float)value);

    private static double[] Ordered(Vector<double> vector, RowOrder order) =>
        [.. Enumerable.Range(0, order.Length).Select(slot => Array.IndexOf(order.SlotOf, slot) is int row and >= 0 ? vector[row] : 0)];
}
