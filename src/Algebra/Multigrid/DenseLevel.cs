using MathNet.Numerics.LinearAlgebra.Double;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The coarsest level, on one rank: a dense inverse.</summary>
internal sealed class DenseLevel : Preconditioner
{
    // A long step on an insulated body is singular to round-off; this keeps it definite.
    private const double DiagonalGuard = 1 + 1e-13;

    private readonly int rows;
    private double[] inverse = [];

    public DenseLevel(DistributedMatrix matrix, double scale)
        : base(RowOrder.Natural(matrix.Map))
    {
        rows = matrix.Owned;
        Refresh(matrix, scale, refreshable: false);
    }

    public override void Apply()
    {
        for (int row = 0; row < rows; row++)
        {
            double sum = 0;
            for (int column = 0; column < rows; column++) sum += inverse[row * rows + column] * RightHandSide[column];
            Solution[row] = (float)sum;
        }
    }

    public override void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        if (rows == 0) return;
        var dense = new double[rows * rows];
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        for (int row = 0; row < rows; row++)
            for (int at = starts[row]; at < starts[row + 1]; at++) dense[row * rows + columns[at]] = scale * values[at] * (columns[at] == row ? DiagonalGuard : 1);
        inverse = new DenseMatrix(rows, rows, dense).Inverse().ToColumnMajorArray();
    }
}
