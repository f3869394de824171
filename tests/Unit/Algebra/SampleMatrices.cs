using MathNet.Numerics.LinearAlgebra;
using SplitLsq.Algebra;
using SplitLsq.Parallel;
using SplitLsq.Unit.Formulas;

namespace SplitLsq.Unit.Algebra;

internal static class SampleMatrices
{
    // Couplings of either sign, under a dominant diagonal.
    public static Matrix<double> Network(int size, Dice dice)
    {
        var matrix = Matrix<double>.Build.DenseIdentity(size);
        for (int link = 0; link < 3 * size; link++)
        {
            (int row, int column, double value) = (dice.Below(size), dice.Below(size), dice.Between(-2, 1));
            if (row == column) continue;
            matrix[row, column] = matrix[column, row] += value;
            matrix[row, row] += Math.Abs(value);
            matrix[column, column] += Math.Abs(value);
        }

        return matrix;
    }

    public static DistributedMatrix Sparse(Matrix<double> dense)
    {
        var rows = new SparseRowsBuilder(dense.RowCount, dense.RowCount);
        foreach ((int index, var row) in dense.EnumerateRowsIndexed())
        {
            rows.Add(index, row[index]);
            foreach ((int column, double value) in row.EnumerateIndexed(Zeros.Include))
                if (value != 0 && column != index) rows.Add(column, value);
            rows.EndRow();
        }

        return new DistributedMatrix(new IndexMap(Communicator.Alone(), dense.RowCount), rows.Finish());
    }
}
