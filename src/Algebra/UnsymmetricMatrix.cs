using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>A symmetric matrix plus further entries on its pattern, as convection brings. Vectors have the owned entries first.</summary>
internal sealed class UnsymmetricMatrix(DistributedMatrix symmetric)
{
    private readonly Exchanger<double> halo = new(symmetric.Map.ToGhosts);
    private readonly double[] spread = new double[symmetric.Map.Local];

    /// <summary>The further entries until <see cref="Finish"/>, and then the whole matrix.</summary>
    public SparseRows Rows { get; } = symmetric.Rows with { Values = new double[symmetric.Rows.Entries] };

    public IndexMap Map => symmetric.Map;

    /// <summary>Collective. Follows the summing of the symmetric matrix.</summary>
    public void Finish()
    {
        symmetric.SumGhostRows(Rows.Values);
        for (int at = 0; at < Rows.Starts[Map.Owned]; at++) Rows.Values[at] += symmetric.Rows.Values[at];
    }

    /// <summary>Collective. y = A x, from differences of x, so that a large constant in it costs no digits.</summary>
    /// <returns>This rank's share of the sums, but for the residual's.</returns>
    public ResidualSums Multiply(double[] rowSums, double[] x, double[] y)
    {
        Array.Copy(x, spread, Map.Owned);
        halo.Run(spread, spread);
        (int[] starts, int[] columns, double[] values) = Rows;
        var sums = default(ResidualSums);
        for (int row = 0; row < Map.Owned; row++)
        {
            double own = spread[row], sum = rowSums[row] * own, size = values[starts[row]] * own;
            for (int at = starts[row] + 1; at < starts[row + 1]; at++)
            {
                double flow = values[at] * (spread[columns[at]] - own);
                sum += flow;
                sums.Flows += flow * flow;
            }

            y[row] = sum;
            sums.Size += size * size;
        }

        return sums;
    }
}
