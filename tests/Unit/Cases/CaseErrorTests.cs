using static SplitLsq.Unit.Cases.SampleCases;

namespace SplitLsq.Unit.Cases;

public class CaseErrorTests
{
    [Theory]
    [InlineData("[equaton]", "equaton: unknown key. Did you mean 'equation'?")]
    [InlineData("equation.difusion = 1", "equation.difusion: unknown key. Did you mean 'diffusion'? Valid choices: capacity, diffusion,")]
    [InlineData("equation.scheme = 'liu'", "it belongs in [time]")]
    [InlineData("[[equation]]", "expected a table, [equation], but found a list of 1")]
    [InlineData("title = 'again'", "'title' is already set, at case.toml:1")]
    [InlineData("equation.source = sin(x)", "Formulas and words go in quotes")]
    [InlineData("equation.source = 0,5", "numbers look like 0.5")]
    [InlineData("equation.source = “x”", "Use straight quotes")]
    [InlineData("equation.source = \"\\u", "escape")]
    [InlineData("[region.Stahlträger]", "goes in quotes")]
    [InlineData("equation.source = '1 +* x'", "equation.source: column 4 of the formula")]
    [InlineData("equation.source = true", "expected a number or a formula, but found true")]
    [InlineData("equation.source = 2024-01-01", "found a date")]
    [InlineData("equation.source = nan", "not a finite number")]
    [InlineData("equation.source = '1/0'", "not a finite number")]
    [InlineData("equation.capacity = 0", "must be positive, not 0")]
    [InlineData("equation.diffusion = ['x', -1e-20]", "must be positive, not -1E-20")]
    [InlineData("equation.diffusion = [1, 2, 3]", "in dimension 2")]
    [InlineData("equation.diffusion = [[1, 0], [1]]", "in dimension 2")]
    [InlineData("equation.diffusion = [[1e-15, 2e-15], [2e-15, 1e-15]]", "not positive definite")]
    [InlineData("equation.diffusion = [[1, 1], [1, 1]]", "not positive definite")]
    [InlineData("equation.diffusion = [[2e-15, 1e-15], [0, 2e-15]]", "not symmetric")]
    [InlineData("equation.diffusion = [[9, 'x'], ['y', 9]]", "not symmetric")]
    [InlineData("equation.memory = [[0, 1], [1, 1]]", "not positive semi-definite")]
    [InlineData("equation.relaxation = -1", "zero or positive")]
    [InlineData("equation.velocity = 1", "expected a list of 2")]
    [InlineData("equation.initial = 'u'", "not on u")]
    [InlineData("equation.exact = 'u'", "not on u")]
    [InlineData("boundary.hot.value = 'u^4'", "not on u")]
    [InlineData("boundary.hot = { transfer = -1, ambient = 0 }", "zero or positive")]
    [InlineData("boundary.hot.transfer = 1", "ambient, which goes with transfer, is missing")]
    [InlineData("boundary.hot = { value = 1, flux = 0 }", "cannot be given together with value")]
    [InlineData("[boundary.hot]", "a condition (value, flux, power, or transfer or emissivity with ambient) is missing")]
    [InlineData("boundary.hot.valu = 1", "Did you mean 'value'?")]
    [InlineData("boundary.hot.value = 'exact'", "needs an exact solution")]
    [InlineData("boundary.Hot.value = 1", "[mesh] has no boundary 'Hot'. Did you mean 'hot'? Valid choices: hot, lid, 13, seam, rest.")]
    [InlineData("boundary.99.value = 1", "no boundary '99'")]
    [InlineData("boundary.copper.value = 1", "It is a region")]
    [InlineData("boundary.seam.value = 1", "5 of the 5 faces of 'seam' lie inside")]
    [InlineData("boundary = { hot.value = 1, lid.flux = 1 }", "the boundaries 'hot' (case.toml:4) and 'lid' share faces")]
    [InlineData("region.coper.source = 1", "Did you mean 'copper'?")]
    [InlineData("region = { copper.source = 1, core.source = 2 }", "the regions 'copper' and 'core' share cells, but differ in source")]
    [InlineData("region.copper.exact = 'x'", "some cells have no exact solution")]
    [InlineData("parameters = { a = 'b', b = 'c + 1', c = 'b', d = 'a' }", "defined by each other: b, c")]
    [InlineData("parameters.a = 'a + 1'", "defined by itself")]
    [InlineData("parameters.t = 1", "built-in name")]
    [InlineData("parameters.Sin = 1", "built-in name")]
    [InlineData("parameters.a-b = 1", "only letters, digits and _")]
    [InlineData("parameters = { a = '1 +', b = 'a' }\nequation.source = 'b'", "parameters.a: column 4")]
    [InlineData("output.probes.p = [1, 1.001]", "[1, 1.001] lies outside the mesh, which spans [0, 0] to [2, 1]")]
    [InlineData("output.probes.p = [1, 1, 0]", "a point with 2 coordinates")]
    [InlineData("output.every = 0", "whole number from 1")]
    [InlineData("output.fields = 'no'", "true or false")]
    [InlineData("elements.u = 4", "from 1 to 3, not 4")]
    [InlineData("elements.flux = 0.5", "from 0 to 2, not 0.5")]
    [InlineData("solver.tolerance = 1e8", "below 1")]
    [InlineData("flux_mesh = { box = [0, 2], cells = 3 }", "it has dimension 1, but [mesh] has dimension 2")]
    [InlineData("flux_mesh = { box = [[0, 0], [1, 2]], cells = 3 }", "it spans [0, 0] to [1, 2]")]
    [InlineData("flux_mesh.file = 'holed.msh'", "its measure is 1.5")]
    [InlineData("boundary.hot.value = 1\nflux_mesh = { box = [[0, 0], [2, 1]], cells = 3 }", "[flux_mesh] has no boundary 'hot'")]
    [InlineData("data.k = { file = 'absent.txt', grid = [2, 2] }\nequation.source = 'k'", "data.k.file: absent.txt: no such file")]
    [InlineData("data.k = { file = 'k.txt', grid = [100000, 100000] }", "the limit is 30000000")]
    [InlineData("data.k = { file = 'k.txt', grid = [2, 2, 2] }", "at most 2")]
    [InlineData("data.k = { file = 'k.txt', of = 'T' }", "'T' is not a variable")]
    [InlineData("data.k = { file = 'k.txt' }", "of (for a table) or field (for a Gmsh file) is missing")]
    public void AFaultGetsOneMessageWithItsLineAndCause(string lines, string cause)
    {
        string error = Assert.Single(Errors(Part + lines));
        Assert.StartsWith("case.toml:4: ", error);
        Assert.Contains(cause, error);
    }

    [Theory]
    [InlineData("time.step=0.3", "Give steps = 3 (a step of 0.3333333333) or steps = 4 (a step of 0.25), or end = 1.2.")]
    [InlineData("time.step=1e-12", "1E+12 steps")]
    [InlineData("time.steps=99999999999", "whole number from 1 to 1000000000")]
    [InlineData("time.end=x", "must be a constant")]
    [InlineData("time.scheme=bfd2", "Did you mean 'bdf2'?")]
    [InlineData("time.end.more=1", "time.end is the number 1, not a table")]
    [InlineData("time.steps", "not KEY=VALUE")]
    [InlineData("time..steps=1", "not KEY=VALUE")]
    [InlineData("equation.velocity=[1,x]", "each go in quotes")]
    [InlineData("mesh.cells=[4]", "a list of 2")]
    [InlineData("mesh.cells=[2000000000,2000000000]", "the limit is 1e12")]
    [InlineData("mesh.cells=[2000000000,1]", "the limit is 1e9")]
    [InlineData("mesh.box=[[0,1],[0,1]]", "x runs from 0 to 0")]
    [InlineData("mesh.box=[[0,0],[1e200,1e200]]", "too large or too small")]
    [InlineData("mesh.shape=hexahedron", "Valid choices: triangle, quadrilateral.")]
    [InlineData("mesh.scale=0", "must be positive")]
    [InlineData("mesh.file=absent.msh", "absent.msh: no such file")]
    [InlineData("region.copper.source=1", "no physical groups of cells")]
    public void AFaultInAnOverrideIsBlamedOnIt(string assignment, string cause)
    {
        string error = Assert.Single(Errors(Square, assignment));
        Assert.StartsWith("--set: ", error);
        Assert.Contains(cause, error);
    }

    [Theory]
    [InlineData("rui-1", "equation.source = 'u'", "a term that depends on u. Schemes that do: rui-4, yang-1, yang-2, ohm-shin, bdf2.")]
    [InlineData("rui-4", "equation.velocity = [1, 0]", "a velocity. Schemes that do: guo-fu, ohm-shin, bdf2.")]
    [InlineData("ohm-shin", "region.core.memory = 1", "memory. Schemes that do: guo-fu, bdf2, liu.")]
    [InlineData("guo-fu", "equation.relaxation = 1", "relaxation. Schemes that do: ohm-shin, bdf2.")]
    [InlineData("liu", "equation.capacity = 2", "a capacity other than 1")]
    [InlineData("liu", "flux_mesh.file = 'part.msh'", "on one mesh")]
    public void ASchemeRefusesATermAtTheTermsLine(string scheme, string line, string cause)
    {
        string error = Assert.Single(Errors(Part + line, $"time.scheme={scheme}"));
        Assert.StartsWith("case.toml:4: ", error);
        Assert.Contains(cause, error);
    }

    [Fact]
    public void AllErrorsComeTogetherEvenWithoutAMesh() => Assert.Equal(
        [2, 4, 5, 7, 8],
        Errors("[mesh]\nfile = 'absent.msh'\n[equation]\ncapacity = -1\nsource = 'sin('\n[time]\nend = 0\nstep_count = 3\nsteps = 1")
            .Select(error => error["case.toml:".Length] - '0').Order());

    [Fact]
    public void AnEmptyCaseLacksItsMesh() => Assert.Equal(["case.toml: [mesh] is missing."], Errors(""));

    [Fact]
    public void RefiningCountsTowardsTheLimitOnCells()
    {
        Assert.Contains("after 20 refinements", Assert.Single(Errors(Square, "mesh.refine=20")));
        Assert.Contains("after 20 refinements", Assert.Single(Errors(Part, "mesh.refine=20")));
    }

    [Theory]
    [InlineData("# ", "x", 1 << 20, "", "limit of 1 MB")]
    [InlineData("a = ", "[", 500_000, "", "nested more than 16 deep")]
    [InlineData("a = ", "{a=", 300_000, "", "nested more than 16 deep")]
    [InlineData("", "a.", 400_000, "a = 1", "nested more than 16 deep")]
    [InlineData("[", "a.", 400_000, "a]", "nested more than 16 deep")]
    [InlineData("equation.source = '", "x+", 10_000, "x'", "the limit is 20000")]
    [InlineData("equation.memory = 1\nequation.exact = '", "x*t+", 1000, "x'", "a source is derived from at most 20000")]
    public void LimitsAreRefused(string start, string repeated, int times, string end, string cause) =>
        Assert.Contains(cause, Assert.Single(Errors(Square + start + string.Concat(Enumerable.Repeat(repeated, times)) + end)));

    [Fact]
    public void AFloodOfErrorsIsCutShort() =>
        Assert.Equal("Checking stopped after 50 errors.", Errors(Square + string.Concat(Enumerable.Range(0, 1000).Select(i => $"key{i} = 1\n")))[50]);
}
