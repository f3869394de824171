namespace SplitLsq.Studies.Papers;

/// <summary>Every error that the papers print, laid out as they print it. docs/verification.md has the citations.</summary>
internal static class PaperCatalog
{
    private const double PrintedDigits = 0.005;
    private const double SecondProgram = 0.02;
    private const double OtherMeshL2 = 0.10;
    private const double OtherMeshH1 = 0.25;

    private const string RuiSettings =
        "The paper leaves out two settings, which were found by trial: the source is integrated by the one-point rule, and the first flux is interpolated.";

    public static IReadOnlyList<PublishedTable> Tables { get; } =
    [
        Rui(
            "4.1",
            RuiSettings,
            [0.319, 0.267, 3.33e-2, 2.79e-2, 2.36e-3, 1.97e-3],
            [7.93e-2, 6.22e-2, 9.47e-3, 7.42e-3, 1.50e-3, 1.17e-3],
            [2.06e-2, 1.53e-2, 3.02e-3, 2.25e-3, 8.46e-4, 6.29e-4],
            [5.45e-3, 3.95e-3, 1.07e-3, 7.79e-4, 4.47e-4, 3.24e-4]),
        Rui(
            "4.2",
            "The settings are those of Table 4.1. They do not give the two numbers printed for D = 0.1, N = 10, in this program or in an independent one, "
                + "which finds 1.565e-4 and 1.035e-4. The cause is not known; those two are held to the independent values.",
            [3.40e-2, 3.06e-2, 3.11e-3, 2.96e-3, 4.43e-4, 3.02e-4],
            [9.62e-3, 7.25e-3, 9.86e-4, 6.88e-4, 1.46e-4, 9.81e-5],
            [3.05e-3, 1.75e-3, 3.12e-4, 1.65e-4, 7.51e-5, 4.68e-5],
            [8.90e-4, 4.28e-4, 9.10e-5, 4.37e-5, 3.87e-5, 2.32e-5]).Except(d: 0.1, n: 10, 1.565e-4, 1.035e-4),
        Rui(
            "4.3",
            "The settings are those of Table 4.1.",
            [0.222, 0.157, 2.05e-2, 1.44e-2, 1.49e-3, 1.43e-3],
            [5.73e-2, 3.64e-2, 5.37e-3, 3.22e-3, 7.10e-4, 5.06e-4],
            [1.56e-2, 8.65e-3, 1.48e-3, 7.43e-4, 3.89e-4, 2.29e-4],
            [4.23e-3, 2.07e-3, 4.06e-4, 2.10e-4, 2.03e-4, 1.13e-4]),
        new(
            "guo-fu",
            "Guo and Fu",
            "4.1",
            new IntegralNorms(),
            "The paper gives neither its mesh, nor its velocity, nor what it does where a characteristic leaves the domain. The velocity (1, 1) was found by trial, "
                + "and the mesh is N x N squares cut in two. So the digits cannot agree, least of all in H1, which depends most on the mesh.",
            [
                GuoFu(10, 1.05e-1, 6.01e-1, 2.08e-1),
                GuoFu(20, 6.01e-2, 3.36e-1, 1.11e-1),
                GuoFu(40, 3.28e-2, 1.83e-1, 5.79e-2),
                GuoFu(80, 1.73e-2, 9.75e-2, 2.96e-2),
            ]),
        new(
            "liu",
            "Liu, Li, Wang and Gao",
            "1",
            new CentroidNorms(),
            "Two settings were found by trial: the diagonals run from upper left to lower right, and the norms use one point in each triangle, as no piecewise "
                + "constant can reach the printed error of u in the true L2 norm. Nor does the paper give its first gradient, for which we take the mean "
                + "over each edge. That puts the error of u up to 16 % below print; with --set time.initial_flux=interpolated, which takes the edges' midpoints, it is within "
                + "0.2 % of print. The errors of the flux are up to 3.4 % below print either way, for a cause that is not known. All twelve numbers are held to the values "
                + "of an independent program that starts from the means.",
            [
                Liu(8, printed: [1.4527e-2, 1.3532e-1, 3.3512e-1, 3.8892e-1], recomputed: [1.224e-2, 0.13523, 0.3334, 0.3799]),
                Liu(16, printed: [6.5250e-3, 6.9202e-2, 1.6734e-1, 1.7291e-1], recomputed: [5.956e-3, 0.06912, 0.1630, 0.1678]),
                Liu(32, printed: [3.0841e-3, 3.5363e-2, 8.3746e-2, 8.4431e-2], recomputed: [2.943e-3, 0.03533, 0.08153, 0.08210]),
            ]),
    ];

    public static string[] Papers => [.. Tables.Select(table => table.Paper).Distinct()];

    // A line for each of N = 5, 10, 20 and 40, with both norms for D = 10, then 1, then 0.1.
    private static PublishedTable Rui(string number, string explanation, params double[][] lines)
    {
        double[] diffusions = [10, 1, 0.1];
        var rows = diffusions.SelectMany((d, column) => lines.Select((line, i) =>
            new PublishedRow(d, 5 << i, [.. line.Skip(2 * column).Take(2).Select(printed => new PublishedNumber(printed, PrintedDigits))])));
        return new PublishedTable("rui", "Rui, Kim and Kim", number, new EdgeMidpointNorms(), explanation, [.. rows]);
    }

    private static PublishedTable Except(this PublishedTable table, double d, int n, params double[] recomputed) => table with
    {
        Rows = [.. table.Rows.Select(row => (row.D, row.N) == (d, n) ? row with { Numbers = HeldTo(row.Numbers.Select(number => number.Printed), recomputed) } : row)],
    };

    private static PublishedRow GuoFu(int n, double uL2, double uH1, double fluxL2) => new(null, n, [new(uL2, OtherMeshL2), new(uH1, OtherMeshH1), new(fluxL2, OtherMeshL2)]);

    private static PublishedRow Liu(int n, double[] printed, double[] recomputed) => new(null, n, HeldTo(printed, recomputed));

    private static PublishedNumber[] HeldTo(IEnumerable<double> printed, double[] recomputed) =>
        [.. printed.Zip(recomputed, (inPrint, value) => new PublishedNumber(inPrint, SecondProgram, value))];
}
