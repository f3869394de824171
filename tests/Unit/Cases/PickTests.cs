using SplitLsq.Unit.Formulas;
using SplitLsq.Unit.Gmsh;

namespace SplitLsq.Unit.Cases;

public sealed class PickTests : IDisposable
{
    private const string Cube = "mesh = { box = [[0, 0, 0], [0.1, 0.3, 0.7]], cells = 2, refine = 1 }\n";

    private readonly CaseFolder folder = new();

    public PickTests()
    {
        // An L of three squares, a triangle that stands on a corner, and the square whose top is called xmin.
        string nodes = "0 0 0; 1 0 0; 2 0 0; 0 1 0; 1 1 0; 2 1 0; 0 2 0; 1 2 0";
        folder.Write("l.msh", Msh.Text(nodes, "3 4: 1 2 5 4; 3 4: 2 3 6 5; 3 4: 4 5 8 7"));
        folder.Write("tip.msh", Msh.Text("0 0 0; 1 1 0; -1 1 0", "2 0: 1 2 3"));
        folder.Write("named.msh", Msh.Text(Msh.SquareNodes, "1 1: 3 4; 3 0: 1 2 3 4", "1 1 \"xmin\""));
        folder.Write("film.msh", Msh.Text("0 0 0; 1 0 0; 1 1e-7 0; 0 1e-7 0; 1 1 0; 0 1 0", "3 0: 1 2 3 4; 3 0: 4 3 5 6"));
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("mesh.file = 'l.msh'", "")]
    [InlineData("mesh.file = 'l.msh'\nboundary.xmax.value = 1", "xmin=2 xmax=1 ymin=2 ymax=1")]
    [InlineData("mesh = { file = 'l.msh', refine = 2, scale = 0.1 }\nboundary.xmax.value = 1", "xmin=8 xmax=4 ymin=8 ymax=4")]
    [InlineData("mesh.file = 'film.msh'\nboundary.ymin.value = 1", "xmin=2 xmax=2 ymin=1 ymax=1")]
    [InlineData("mesh.file = 'named.msh'\nboundary = { xmin.value = 1, ymin.value = 0 }", "xmin=1 ymin=1")]
    [InlineData("mesh.file = 'l.msh'\nboundary.notch = { where = 'x >= 1 and y >= 1 and x + y < 2.6', value = 1 }", "notch=2")]
    [InlineData("mesh = { file = 'l.msh', refine = 2 }\nboundary.xmin = { where = 'x == 0 and y < 0.25', value = 1 }", "xmin=1")]
    public void AFileGetsTheBoundariesThatTheCaseNames(string text, string counts) =>
        Assert.Equal(counts, Msh.Counts(folder.Plan(text).Mesh.Summary.Boundaries));

    // Each side has 32 triangles, and the mean of three tenths is not a tenth.
    [Theory]
    [InlineData("x == 0.1", 32)]
    [InlineData("x >= 0.1 or z >= 0.7", 64)]
    [InlineData("x < 0.1", 160)]
    [InlineData("y == 0.3 and z < 0.175", 8)]
    public void ComparisonsAllowForRoundOff(string where, int faces) => Assert.Equal(
        faces, folder.Plan($"{Cube}boundary.a = {{ where = '{where}', value = 1 }}").Mesh.Summary.Boundaries.Groups[^1].Count);

    [Fact]
    public void PickedRegionsOverlapEachOtherAndTheFilesOwn()
    {
        var plan = folder.Plan("""
            mesh = { file = 'l.msh', refine = 1 }
            region.4.capacity = 2
            region.low = { where = 'y < 0.5', source = 3 }
            region.far = { where = 'x > 1.5', initial = 5 }
            """);
        Assert.Equal("4=12 low=4 far=2", Msh.Counts(plan.Mesh.Summary.Regions));
        var world = Parallel.Communicator.Alone();
        var mesh = plan.Mesh.Distribute(world, new(0, 1), world)!.Mesh;
        Assert.All(Enumerable.Range(0, 12), cell =>
        {
            double[] centre = Msh.Centre(mesh, cell);
            var material = plan.Problem.Materials[mesh.CellLabels[cell]];
            double[] given = [.. new[] { material.Capacity, material.Source, material.Initial }.Select(part => part.Components[0].At())];
            Assert.Equal([2, centre[1] < 0.5 ? 3 : 0, centre[0] > 1.5 ? 5 : 0], given);
        });
    }

    [Theory]
    [InlineData("mesh.file = 'tip.msh'\nboundary.ymin.value = 1", "No outer face lies flat on that side")]
    [InlineData("mesh.file = 'l.msh'\nboundary.hot.value = 1", "name a side, such as xmin")]
    [InlineData(Cube + "boundary.a = { where = 'x == 0.05 and 0 < y < 0.3', value = 1 }", "case.toml:3: boundary.a.where: this holds")]
    [InlineData(Cube + "region.a.where = 'x > 10'", "no cell of [mesh], which spans [0, 0, 0] to [0.1, 0.3, 0.7]")]
    [InlineData(Cube + "region.a.where = 'x - 0.05'", "must be a test")]
    [InlineData(Cube + "region.a.where = 'x < t'", "not on t or u")]
    [InlineData(Cube + "equation.where = 'x < 1'", "holds everywhere")]
    [InlineData(Cube + "boundary.xmin = { where = 'y < 0.1', value = 1 }", "already has a boundary 'xmin'")]
    [InlineData(Cube + "boundary = { xmin.value = 0, a = { where = 'y < 0.1', value = 1 } }", "share faces")]
    [InlineData(Cube + "region = { a.where = 'x < 1', 1.source = 1 }", "has no region '1'")]
    [InlineData("mesh = { box = [[0, 0], [1, 1]], cells = 1e5 }\nregion.a.where = 'x < 1'", "at most 1e9 cells")]
    public void WhatPicksNothingOrIsUnclearIsRefused(string text, string cause) => Assert.Contains(cause, folder.Refusal(text));
}
