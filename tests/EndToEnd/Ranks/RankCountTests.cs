using SplitLsq.EndToEnd.Harness;
using SplitLsq.Shared;

namespace SplitLsq.EndToEnd.Ranks;

/// <summary>The number of ranks, the layout and the MPI library must not change any result.</summary>
public sealed class RankCountTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    // Both halves have several thousand unknowns, so the Cholesky factor in 2D and the multigrid in 3D are distributed.
    [Theory]
    [InlineData(Mpi.Mpich, "rui-3", "mixed", 48, 1)]
    [InlineData(Mpi.OpenMpi, "independent-2", "hexahedron", 8, 2)]
    public void EveryRankCountAndLayoutAgrees(Mpi mpi, string scheme, string shape, int divisions, int degree)
    {
        var trial = Sample(scheme, shape, divisions).WithElements(degree, degree - 1);
        var alone = Solve(trial);
        foreach (int ranks in new[] { 2, 3, 5 })
        {
            foreach (string layout in new[] { "split", "shared" })
            {
                var together = Solve(trial, ranks, layout, mpi);
                Assert.Equal((ranks, layout), (together["ranks.total"], together.At("ranks.layout").GetString()));
                Assert.StartsWith(mpi == Mpi.Mpich ? "MPICH" : "Open MPI", together.At("ranks.mpi").GetString(), StringComparison.Ordinal);
                Assert.InRange(together["iterations.flux.max"], 1, 1.5 * alone["iterations.flux.max"] + 1);
                Agreement.AssertSame(alone, together);
            }
        }
    }

    [Theory]
    [InlineData("interval", "rui-3", "split", Mpi.Mpich)]
    [InlineData("quadrilateral", "bdf2", "shared", Mpi.OpenMpi)]
    [InlineData("interval", "liu", "shared", Mpi.Mpich)]
    public void RanksMayOutnumberCells(string shape, string scheme, string layout, Mpi mpi) => AssertAgrees(Sample(scheme, shape, 2), 5, layout, mpi);

    [Theory]
    [InlineData("yang-2", "multigrid", 3, "shared")]
    [InlineData("bdf2", "auto", 5, "split")]
    [InlineData("liu", "auto", 3, "shared")]
    public void SchemesWithChangingMatricesOrMemoryAgree(string scheme, string preconditioner, int ranks, string layout) =>
        AssertAgrees(Sample(scheme, "mixed", 26).With($"solver.preconditioner = '{preconditioner}'"), ranks, layout);

    // Large enough for the flux's multigrid to take the vertices as its coarse space.
    [Theory]
    [InlineData("rui-3", 5, "shared")]
    [InlineData("yang-2", 4, "split")]
    public void LinearTetrahedraAgree(string scheme, int ranks, string layout) => AssertAgrees(Sample(scheme, "tetrahedron", 8), ranks, layout);

    [Theory]
    [InlineData("bdf2", 5, "split")]
    [InlineData("bdf2", 3, "shared")]
    [InlineData("yang-2", 4, "split")]
    [InlineData("rui-2", 2, "shared")]
    public void AFluxMeshAgrees(string scheme, int ranks, string layout) =>
        AssertAgrees(Sample(scheme, "mixed", 8) with { FluxMesh = new ShuffledMesh("triangle", 6) }, ranks, layout);

    [Theory]
    [InlineData("interval", 3, "shared")]
    [InlineData("mixed", 4, "split")]
    [InlineData("tetrahedron", 4, "split")]
    [InlineData("hexahedron", 3, "shared")]
    public void ARefinedMeshAgrees(string shape, int ranks, string layout) =>
        AssertAgrees(Sample("rui-3", shape, 2).WithElements(2, 0).With("mesh = { file = 'u.msh', refine = 2 }"), ranks, layout);

    [Theory]
    [InlineData("triangle", "[[0, 0], [1, 1]]", "[7, 5]", 4, "split")]
    [InlineData("tetrahedron", "[[0, 0, 0], [1, 1, 1]]", "[3, 2, 4]", 5, "shared")]
    public void ABoxThatEachRankGeneratesAgrees(string shape, string box, string cells, int ranks, string layout) => AssertAgrees(
        Sample("bdf2", shape, 2).With($"mesh = {{ box = {box}, cells = {cells}, shape = '{shape}', refine = 1 }}"), ranks, layout);

    // The two legs of a line cross nearly the whole mesh, whichever way it is cut.
    [Theory]
    [InlineData("mixed", 16)]
    [InlineData("tetrahedron", 8)]
    public void FeetAreFoundManyRanksAway(string shape, int divisions)
    {
        var results = Solve(Trial.CarriedPlane(new ShuffledMesh(shape, divisions) { Zigzag = 0.2, HasHole = true }), 7, "shared");
        Assert.InRange(results["errors.u_h1"] + results["errors.flux_l2"], 0, 1e-8);
    }

    [Fact]
    public void AFootDoesNotJumpAHoleToAnotherRank()
    {
        var results = Solve(Trial.BehindAHole, 4, "shared");
        Assert.Equal(0, results["probes.behind.u"], 0.02);
        Assert.Equal(1, results["probes.beside.u"], 0.02);
    }

    // One is CG's own, and the other gathers the multigrid's coarsest level. Whatever else a step needs is the same at both tolerances.
    [Fact]
    public void AnIterationMakesAtMostTwoGlobalReductions()
    {
        (double Iterations, double Reductions) Count(string tolerance)
        {
            var results = Solve(Sample("rui-1", "hexahedron", 12).With($"solver.tolerance = {tolerance}"), ranks: 3);
            return (results["steps"] * (results["iterations.u.mean"] + results["iterations.flux.mean"]), results["per_rank.0.reductions"]);
        }

        (var loose, var tight) = (Count("1e-4"), Count("1e-12"));
        double added = Math.Round(tight.Iterations - loose.Iterations);
        Assert.InRange(added, 20, 200);
        Assert.InRange(tight.Reductions - loose.Reductions, added, 2 * added);
    }

    [Fact]
    public void BisectionStandsInForMetis()
    {
        var trial = Sample("rui-1", "mixed", 12);
        var alone = Solve(trial);
        sandbox.Environment["SPLITLSQ_METIS_LIBRARY"] = sandbox.PathOf("nowhere.so");
        var together = Solve(trial, 3, "shared");
        Assert.Equal("bisection", together.At("ranks.partitioner").GetString());
        Agreement.AssertSame(alone, together);
    }

    [Fact]
    public void MetisMayHave64BitIndices()
    {
        var trial = Sample("rui-1", "mixed", 12);
        var alone = Solve(trial);
        string Partition(string parts) => sandbox.Run("mesh", "u.msh", "--parts", parts, "--json").Expect(0).Output;
        string[] narrow = [Partition("3"), Partition("12")];

        sandbox.Execute("gcc", "-shared", "-fPIC", "-o", "wide.so", Checkout.PathOf("tests/EndToEnd/Ranks/wide_metis.c"), "-ldl").Expect(0);
        sandbox.Environment["SPLITLSQ_METIS_LIBRARY"] = sandbox.PathOf("wide.so");
        Assert.Equal(narrow, new[] { Partition("3"), Partition("12") });
        Agreement.AssertSame(alone, Solve(trial, 3, "shared"));
        Assert.Equal("3\n12\n3\n", sandbox.Read("parts.txt"));
    }

    // All the terms that the scheme takes, and probes in a cell, on a vertex and on the boundary.
    private static Trial Sample(string scheme, string shape, int divisions)
    {
        var mesh = new ShuffledMesh(shape, divisions) { Zigzag = 0.2 };
        string Point(params string[] coordinates) => $"[{string.Join(", ", coordinates.Take(mesh.Dimension))}]";
        var trial = Trial.InTime(mesh, scheme, steps: 4).With(
            $"output.probes = {{ inside = {Point("0.31", "0.43", "0.77")}, vertex = {Point("0.5", "0", "0")}, side = {Point("1", "0.61", "0.2")} }}");
        return scheme switch
        {
            "bdf2" => trial.WithFlow("1 + t*u", "0.7 - x", "0.4").With([.. Trial.Nonlinear, .. Trial.Memory, .. Trial.Relaxation]),
            "yang-2" => trial.With(Trial.Nonlinear).With("time.end = 0.01"),
            "liu" => trial.With([.. Trial.Memory, "equation.capacity = 1"]),
            _ => trial,
        };
    }

    private Results Solve(Trial trial, int ranks = 1, string layout = "shared", Mpi mpi = Mpi.Mpich) =>
        sandbox.Solve(trial.WriteTo(sandbox.Folder), ranks, mpi, "--layout", layout);

    private void AssertAgrees(Trial trial, int ranks, string layout, Mpi mpi = Mpi.Mpich) => Agreement.AssertSame(Solve(trial), Solve(trial, ranks, layout, mpi));
}
