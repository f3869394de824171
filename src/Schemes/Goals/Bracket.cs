using SplitLsq.Parallel;

namespace SplitLsq.Schemes.Goals;

/// <summary>
/// The goal is the ledger's value plus a(e, e*), which is ¼ ‖s e + e*/s‖² − ¼ ‖s e − e*/s‖² for any s. The residuals bound
/// each of those norms.
/// </summary>
internal sealed class Bracket
{
    // Of the sizes of the terms that make the value.
    private const double RoundOff = 1e-14;

    /// <summary>Collective over the ranks of the u side.</summary>
    /// <param name="reach">See <see cref="Leftovers.Reach"/>.</param>
    public Bracket(Communicator ranks, Ledger ledger, Leftovers leftovers, double reach)
    {
        var parts = ledger.Residuals.Select((residuals, which) => new Parts(ranks, residuals, leftovers.Totals[which], reach)).ToArray();
        (var own, var adjoint) = (parts[0], parts[1]);
        double[] sums = [ledger.Value, ledger.Product, ledger.Slack.Sum(), ledger.Size];
        ranks.AllReduce(sums.AsSpan(), Reduction.Sum);
        double slack = sums[2] + RoundOff * sums[3], product = own.Whole * adjoint.Whole, s = Math.Sqrt(adjoint.Whole / own.Whole);
        double Quarter(int sign) => product == 0 ? 0 : Math.Pow(
            Math.Sqrt(Math.Max(0, Math.Pow(s * own.Norm, 2) + Math.Pow(adjoint.Norm / s, 2) + 2 * sign * sums[1]))
            + s * own.Rest + adjoint.Rest / s, 2) / 4;
        (Lower, Upper) = (sums[0] - Quarter(-1) - slack, sums[0] + Quarter(1) + slack);

        double half = product / 2 + sums[2];
        Indicators = [.. ledger.Slack.Select((ofCell, cell) =>
            half > 0 ? (product / 4 * (own.ShareOf(cell) + adjoint.ShareOf(cell)) + ofCell) / half : 0)];
    }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>For each of this rank's cells, its share of the width.</summary>
    public double[] Indicators { get; }

    /// <summary>What bounds the energy norm of one candidate's error.</summary>
    private sealed class Parts(Communicator ranks, Residuals residuals, double imbalance, double reach)
    {
        private readonly double oscillation = Math.Sqrt(ranks.Sum(residuals.Oscillations.Sum(each => each * each)));

        /// <summary>η.</summary>
        public double Norm { get; } = Math.Sqrt(ranks.Sum(residuals.Squares.Sum()));

        public double Rest => oscillation + imbalance * reach;

        public double Whole => Norm + Rest;

        public double ShareOf(int cell) => Whole == 0 ? 0
            : (Over(residuals.Squares[cell], Norm) + Over(Math.Pow(residuals.Oscillations[cell], 2), oscillation)
                + reach * residuals.MostImbalance(cell)) / Whole;

        private static double Over(double square, double norm) => norm > 0 ? square / norm : 0;
    }
}
