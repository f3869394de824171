using System.Text.Json;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Reports;

public sealed class VtkTests : IDisposable
{
    private const double Tolerance = 1e-8;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    // The types are VTK's own numbers. With four ranks for u, one has none of the three intervals.
    [Theory]
    [InlineData("interval", 3, 3, 4)]
    [InlineData("triangle", 5, 18, 2)]
    [InlineData("quadrilateral", 9, 9, 2)]
    [InlineData("tetrahedron", 10, 162, 2)]
    [InlineData("hexahedron", 12, 27, 2)]
    [InlineData("prism", 13, 54, 2)]
    public void VtkReadsTheExactSolutionFromSeveralRanks(string shape, int type, int cells, int uRanks)
    {
        sandbox.Write("case.toml", BoxCase.Linear(shape));
        var frames = Read(sandbox.Solve("case.toml", uRanks + 1, Mpi.Mpich, "--u-ranks", $"{uRanks}"));

        AssertLinear(frames, BoxCase.DimensionOf(shape));
        var last = frames[^1];
        Assert.Equal(Enumerable.Repeat(type, cells), last.Types);
        Assert.InRange(last.Scalars("rank").Distinct().Count(), 2, uRanks);
        Assert.All(last.Scalars("rank"), rank => Assert.InRange(rank, 0, uRanks - 1));
        Assert.All(last.Scalars("flux_rank"), rank => Assert.Equal(uRanks, rank));
        Assert.All(last.Scalars("region"), region => Assert.Equal(0, region));
        Assert.All(last.Scalars("estimate"), estimate => Assert.InRange(estimate, 0, Tolerance));

        // VTK has a wedge's centre to six digits.
        double margin = shape == "prism" ? 1e-5 : Tolerance;
        for (int cell = 0; cell < cells; cell++)
            Assert.Equal(BoxCase.LinearU(last.Centres[cell], 1), last.CellData["u_cell"][cell][0], margin);
    }

    [Theory]
    [InlineData("triangle", 2, 49)]
    [InlineData("tetrahedron", 3, 1000)]
    public void HigherOrderDetailIsVisible(string shape, int degree, int distinctPoints)
    {
        sandbox.Write("case.toml", BoxCase.With(shape, "x^2 - x*y"));
        var last = Read(sandbox.Solve("case.toml", 2, Mpi.Mpich, "--layout", "shared", "--set", $"elements.u={degree}", "--set", "elements.flux=1"))[^1];

        Assert.Equal(distinctPoints, last.Points.DistinctBy(point => (Math.Round(point[0], 6), Math.Round(point[1], 6), Math.Round(point[2], 6))).Count());
        foreach (var (point, u) in last.Points.Zip(last.PointData["u"])) Assert.Equal(2 * point[0] * (point[0] - point[1]), u[0], Tolerance);
        foreach (var (centre, flux) in last.Centres.Zip(last.CellData["flux"])) Assert.Equal(2 * centre[0], flux[1], Tolerance);
    }

    [Fact]
    public void TheMeltedFractionFollowsU()
    {
        sandbox.Write("case.toml", """
            mesh = { box = [[0], [1]], cells = [8] }
            equation = { latent_heat = 5, melting = [0.25, 0.75] }
            boundary = { xmin = { value = 0 }, xmax = { value = 1 } }
            """);
        var only = Assert.Single(Read(sandbox.Solve("case.toml")));

        Assert.Equal(0, only.Time);
        foreach (var (centre, melted) in only.Centres.Zip(only.Scalars("melted")))
            Assert.Equal(Math.Clamp(2 * centre[0] - 0.5, 0, 1), melted, Tolerance);
    }

    [Fact]
    public void MixedCellsKeepTheirTypesAndRegions()
    {
        sandbox.Write("mixed.msh", """
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            $Nodes
            6
            1 0 0 0
            2 0.5 0 0
            3 1 0 0
            4 0 1 0
            5 0.5 1 0
            6 1 1 0
            $EndNodes
            $Elements
            3
            1 2 2 7 1 1 2 5
            2 2 2 7 1 1 5 4
            3 3 2 300 2 2 3 6 5
            $EndElements

            """);
        sandbox.Write("case.toml", "mesh = { file = 'mixed.msh' }\n" + BoxCase.Linear("triangle").Split('\n', 2)[1]);
        var frames = Read(sandbox.Solve("case.toml"));

        AssertLinear(frames, 2);
        Assert.Equal([(5, 7), (5, 7), (9, 300.0)], frames[^1].Types.Zip(frames[^1].Scalars("region")).Order());
    }

    [Fact]
    public void ASeriesResumedOnOtherRanksHasNoGapAndNoDuplicate()
    {
        sandbox.Write("case.toml", BoxCase.Linear("triangle"));
        sandbox.RunOn(Mpi.Mpich, 3, "run", "case.toml", "--layout", "shared", "--stop-after", "2").Expect(75);
        sandbox.RunOn(Mpi.OpenMpi, 2, "run", "case.toml", "--resume").Expect(0);
        var frames = Read(sandbox.Open("case.out"));

        AssertLinear(frames, 2);
        Assert.Equal([3, 3, 3, 1, 1], frames.Select(frame => frame.Scalars("rank").Distinct().Count()));
    }

    private static void AssertLinear(Frame[] frames, int dimension)
    {
        Assert.Equal([0, 0.25, 0.5, 0.75, 1], frames.Select(frame => frame.Time));
        foreach (var frame in frames)
        {
            Assert.Equal(frame.Points.Select(point => BoxCase.LinearU(point, frame.Time)), frame.PointData["u"].Select(u => u[0]), Close);
            double[] flux = [.. Enumerable.Range(1, 3).Select(axis => axis <= dimension ? -axis * (1 + frame.Time) : 0)];
            Assert.All(frame.CellData["flux"], value => Assert.Equal(flux, value, Close));
        }

        static bool Close(double expected, double actual) => Math.Abs(expected - actual) < Tolerance;
    }

    // VTK reports faults on standard error, and gives an inverted tetrahedron a negative volume.
    private Frame[] Read(Results results)
    {
        var outcome = sandbox.Execute("/usr/bin/python3", Checkout.PathOf("tests/EndToEnd/Reports/read_fields.py"), results.PathOf("fields.pvd")).Expect(0);
        Assert.Equal("", outcome.Error);
        var frames = JsonSerializer.Deserialize<Frame[]>(outcome.Output)!;
        Assert.All(frames, frame => Assert.True(frame.Sizes.Min() > 0));
        Assert.All(frames, frame => Assert.Equal(1, frame.Sizes.Sum(), 1e-6));
        return frames;
    }

    private sealed record Frame(
        double Time, double[][] Points, double[][] Centres, int[] Types, double[] Sizes, Dictionary<string, double[][]> PointData, Dictionary<string, double[][]> CellData)
    {
        public IEnumerable<double> Scalars(string name) => CellData[name].Select(value => value[0]);
    }
}
