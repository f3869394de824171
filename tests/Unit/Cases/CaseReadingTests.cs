using System.Globalization;
using SplitLsq.Cases;
using SplitLsq.Formulas;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Unit.Formulas;
using static SplitLsq.Formulas.FormulaParser;
using static SplitLsq.Unit.Cases.SampleCases;

namespace SplitLsq.Unit.Cases;

public class CaseReadingTests
{
    /// <summary>Uses every table but [data].</summary>
    internal const string Full = """
        title = "Any text"
        [parameters]
        D = "2 * half"   # named before it is defined
        half = 0.25
        "κ" = "D + x²"
        [mesh]
        box = [[0, 0], [2000, "500/D"]]
        cells = [40, 20]
        shape = "TRIANGLE"
        diagonal = "left"
        scale = 0.001
        refine = 2
        [flux_mesh]
        box = [[0, 0], [2, 1]]
        cells = 7
        shape = "quadrilateral"
        [equation]
        capacity = 1.5
        diffusion = [["κ", "x*y"], ["y*x", 3]]
        velocity = [1, "x"]
        memory = [0, "D"]
        relaxation = "0.1 + u^2"
        source = "EXP(−t)"
        initial = "SIN(PI*x) + t"
        [boundary.xmin]
        value = "100 * sin(t)"
        [boundary.xmax]
        flux = −5.5
        [boundary.rest]
        transfer = 750
        ambient = 20
        [time]
        end = 0.5
        step = 0.005
        initial_flux = "INTERPOLATED"
        [elements]
        u = 2
        flux = 1
        quadrature = 5
        source_quadrature = 1
        [solver]
        tolerance = 1e-10
        max_iterations = 77
        [output]
        fields = false
        checkpoint_every = 30
        probes = { centre = [1, 0.5], "far corner" = [2, 1] }
        """;

    [Theory]
    [InlineData("en-US")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void EveryKeyArrivesInEveryCulture(string culture) => Cultures.Run(culture, () =>
    {
        var (title, problem, mesh, fluxMesh, output, warnings) = Bind(Full);
        Assert.Equal("Any text", title);
        Assert.Empty(warnings);
        Assert.Equivalent(new Box([0, 0], [2, 1], [40, 20], CellShape.Triangle, true, 2), mesh, strict: true);
        Assert.Equivalent(new Box([0, 0], [2, 1], [7, 7], CellShape.Quadrilateral, false, 0), fluxMesh, strict: true);
        Assert.Equal(new OutputOptions(false, 5, 30), output);
        Assert.Equal(("bdf2", 100, 0.005, InitialFlux.Interpolated), (problem.Scheme, problem.Time.Steps, problem.Time.Step, problem.InitialFlux));
        Assert.Equal((2, 1, 5, 1, 1e-10, 77), (problem.Degree, problem.FluxIndex, problem.Quadrature, problem.SourceQuadrature, problem.Tolerance, problem.MaxIterations));
        Assert.Equal(["centre", "far corner"], problem.Probes.Select(probe => probe.Name));

        var material = Assert.Single(problem.Materials);
        Assert.Same(material, Assert.Single(problem.FluxMeshMaterials!));
        Assert.Equal("case.toml:18: equation.capacity", material.Capacity.Origin);
        Coefficient?[] all = [material.Capacity, material.Diffusion, material.Velocity, material.Memory, material.Relaxation, material.Source, material.Initial];
        Assert.Equal(
            "1.5; 0.5 + x^2; x*y; x*y; 3; 1; x; 0; 0.5; 0.1 + u^2; exp(-t); sin(pi*x)".Split(';').Select(text => Parse(text)),
            all.SelectMany(coefficient => coefficient!.Components));

        var sides = problem.Boundaries;
        Assert.Equal((BoundaryKind.Value, Parse("100*sin(t)")), (sides[1].Kind, sides[1].Data!.Components[0]));
        Assert.Equal((BoundaryKind.Flux, -5.5), (sides[2].Kind, sides[2].Data!.Components[0].ConstantValue));
        Assert.Equal((BoundaryKind.Transfer, 750, 20), (sides[3].Kind, sides[3].Transfer!.Components[0].ConstantValue, sides[3].Data!.Components[0].ConstantValue));
        Assert.Same(sides[3], sides[4]);
        Assert.Contains("0.3 does not divide end = 0.5", Assert.Single(Errors(Full, "time.step=0.3")));
    });

    [Fact]
    public void MeshAndTimeAreEnough()
    {
        var definition = Bind("[mesh]\r\nbox = [0, 1]\r\ncells = 5\r\n[time]\r\nend = 1\r\nsteps = 1000");
        var material = Assert.Single(definition.Problem.Materials);
        Assert.Equal(("case", "independent-2", new OutputOptions(true, 50, null)), (definition.Title, definition.Problem.Scheme, definition.Output));
        Assert.Equal([1, 1, 0, 0], new[] { material.Capacity, material.Diffusion, material.Source, material.Initial }.Select(c => c.Components[0].ConstantValue));
        var insulated = Assert.Single(definition.Problem.Boundaries.Distinct());
        Assert.Equal((BoundaryKind.Flux, 0), (insulated.Kind, insulated.Data!.Components[0].ConstantValue));
    }

    [Theory]
    [InlineData("[[2, 0], [0, 2]]", 1)]
    [InlineData("[[2e-15, 0], [0, 3e-22]]", 2)]
    [InlineData("[[2e-15, 1e-15], [1e-15, 3e-15]]", 4)]
    public void TensorsTakeTheirShortestForm(string tensor, int components) =>
        Assert.Equal(components, Bind(Square, $"equation.diffusion={tensor}").Problem.Materials[0].Diffusion.Components.Length);

    [Fact]
    public void ZeroTermsAreAbsentAndMemoryMayBeSingular()
    {
        Assert.Null(Bind(Square, "equation.velocity=[0,0]", "equation.relaxation=0", "time.scheme=rui-1").Problem.Materials[0].Velocity);
        Assert.NotNull(Bind(Square, "equation.memory=[[0.1,0.3],[0.3,0.9]]").Problem.Materials[0].Memory);
    }

    [Fact]
    public void RegionsOverrideByNameOrNumberAndMayOverlap()
    {
        var materials = Bind(Part + "equation = { capacity = 9, source = 3 }\n[region]\ncopper = { capacity = 1, diffusion = 401 }\n2.capacity = 1\ncore = { source = 5, diffusion = '400 + 1' }", "time.scheme=liu")
            .Problem.Materials;
        Assert.Equal([401, 1, 401], materials.Skip(1).Select(material => material.Diffusion.Components[0].ConstantValue));
        Assert.Equal([3, 3, 5], materials.Skip(1).Select(material => material.Source.Components[0].ConstantValue));
    }

    [Fact]
    public void LabelsThatSayTheSameShareAnInstance()
    {
        var problem = Bind(Part + "region.copper.source = 'x'\nregion.'Stahlträger 1'.source = 'x'\n[boundary]\nhot.value = 1\n12.value = 1\n13.value = 1").Problem;
        Assert.All(problem.Materials, material => Assert.Same(problem.Materials[0], material));
        Assert.Same(problem.Boundaries[1], problem.Boundaries[2]);
        Assert.Same(problem.Boundaries[1], problem.Boundaries[3]);
        Assert.Equal(BoundaryKind.Flux, problem.Boundaries[0].Kind);
    }

    [Fact]
    public void AGroupCalledRestWins() => Assert.Equal(
        [BoundaryKind.Flux, BoundaryKind.Value], Bind(Part + "boundary.rest.value = 1", "mesh.file=rest.msh").Problem.Boundaries.Select(side => side.Kind));

    [Fact]
    public void OverridesDropTheirRivalsAndLeaveTheOriginal()
    {
        var original = Document(Square + "boundary.rest = { transfer = 1, ambient = 2 }");
        var changed = original.With("time.step = 0.25").With("mesh.file=part.msh").With("boundary.rest.value=x + 1")
            .With("region.\"Stahlträger 1\".diffusion=[1, 2]").With("title=2024").Bind(Describe);
        Assert.Equal((4, "2024", new MeshFile("part.msh", 1, 0)), (changed.Problem.Time.Steps, changed.Title, changed.Mesh));
        Assert.Equal(Parse("x + 1"), changed.Problem.Boundaries[0].Data!.Components[0]);
        Assert.Equal(2, changed.Problem.Materials[2].Diffusion.Components.Length);
        Assert.Equal(10, original.Bind(Describe).Problem.Time.Steps);
        Assert.IsType<Box>(Bind(Part, "mesh.box=[0,1]", "mesh.cells=3").Mesh);
    }

    [Fact]
    public void DelegatesStandInForFormulas()
    {
        var wrapped = Formula.FromDelegate((x, y, z, _, _) => x * y + z, Variable.X, Variable.Y, Variable.Z);
        var definition = Document(Square).With("equation.source", wrapped).With("equation.diffusion", [3, wrapped, wrapped, 4]).Bind(Describe);
        Assert.Equal(6, definition.Problem.Materials[0].Source.Components[0].At(2, 3));
        Assert.Equal([3, 6, 6, 4], definition.Problem.Materials[0].Diffusion.Components.Select(entry => entry.At(2, 3)));
        Assert.Empty(definition.Warnings);
    }

    [Theory]
    [InlineData("""mesh.file = "my meshes\new\träger.msh" """)]
    [InlineData("""mesh.file = "my meshes\\new\\tr\u00e4ger.msh" """)]
    [InlineData("""mesh = { file='my meshes\new\träger.msh' }""")]
    public void WindowsPathsAreReadAsPaths(string line)
    {
        var document = CaseDocument.Parse($"title = \"a\\tb − c\"\n{line}\ntime = {{ end = 1, steps = 1 }}", "case.toml", "folder");
        var definition = document.Bind(_ => Describe(new MeshFile("part.msh", 1, 0)));
        Assert.Equal(("a\tb − c", "folder/my meshes/new/träger.msh"), (definition.Title, ((MeshFile)definition.Mesh).Path));
    }

    [Fact]
    public void ParametersChainToAnyLength()
    {
        string chain = string.Concat(Enumerable.Range(1, 20_000).Reverse().Select(i => string.Create(CultureInfo.InvariantCulture, $"p{i} = 'p{i - 1} + x'\n")));
        var source = Bind($"{Square}equation.source = 'p20000'\n[parameters]\n{chain}p0 = 0").Problem.Materials[0].Source.Components[0];
        Assert.Equal(20_000, source.At(x: 1));
    }

    [Theory]
    [InlineData("parameters.kapa=2", "no formula uses it. Did you mean 'kappa'?")]
    [InlineData("equation.source=z", "z is 0 on a mesh of dimension 2")]
    [InlineData("equation.exact=x", "equation.initial: this is not used")]
    [InlineData("elements.quadrature=1", "degree 2 is used")]
    public void WhatIsProbablyNotMeantGetsAWarning(string assignment, string warning) =>
        Assert.Contains(warning, Assert.Single(Bind(Square + "parameters.kappa = 1\nequation.initial = 'kappa'", assignment).Warnings));
}
