using SplitLsq.Schemes;
using SplitLsq.Shared;

namespace SplitLsq.Unit.Schemes;

/// <summary>Solutions that lie in the discrete spaces must come out to round-off.</summary>
public class ExactnessTests
{
    private const double RoundOff = 1e-9;

    public static TheoryData<string> Shapes =>
        ["interval", "triangle", "quadrilateral", "mixed", "tetrahedron", "hexahedron", .. SolidMixes.Names];

    public static TheoryData<string> SchemesWithCapacity => [.. SchemeCatalog.All.Where(scheme => scheme.Takes.HasFlag(Terms.Capacity)).Select(scheme => scheme.Name)];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TwoMaterialsOnEveryShape(string shape)
    {
        for (int index = 0; index <= 2; index++)
        {
            // A warped hexahedron or prism holds a constant flux only from index 1 on.
            var mesh = new ShuffledMesh(shape, 2) { Zigzag = CanWarp(shape) && index == 0 ? 0 : 0.2 };
            AssertTwoMaterials(Solving.Finish(Trial.TwoMaterials(mesh).WithElements(index + 1, index)));
        }
    }

    [Theory]
    [MemberData(nameof(SchemesWithCapacity))]
    public void TwoMaterialsInEveryScheme(string scheme)
    {
        var trial = Trial.TwoMaterials(new ShuffledMesh("mixed", 4) { Zigzag = 0.2 }).WithScheme(scheme) with { Steps = 5 };
        AssertTwoMaterials(Solving.Finish(trial));
        AssertTwoMaterials(Solving.Finish(trial.With("time.initial_flux = 'interpolated'")));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void RefinementKeepsRegionsBoundariesAndInnerFaces(string shape)
    {
        var mesh = new ShuffledMesh(shape, 2) { Zigzag = CanWarp(shape) ? 0 : 0.2 };
        var solved = Solving.Finish(Trial.TwoMaterials(mesh).With("mesh = { file = 'u.msh', refine = 2 }"));
        AssertTwoMaterials(solved);

        var fields = solved.Simulation.TakeSnapshot()!;
        Assert.Equal(Gmsh.Msh.Read(mesh.ToGmsh()).Mesh.CellCount << (2 * mesh.Dimension), fields.Mesh.CellCount);
        Assert.Equal(Math.Pow(9, mesh.Dimension), fields.Mesh.VertexCount);
        Assert.Equal(Enumerable.Range(0, fields.Mesh.CellCount).Select(cell => Gmsh.Msh.Centre(fields.Mesh, cell)[0] < 0.5 ? 1 : 2), fields.Region);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void APlaneIsCarriedAcrossManyCells(string shape)
    {
        var mesh = new ShuffledMesh(shape, 8) { Zigzag = 0.2, HasHole = shape != "interval" };
        var trial = Trial.CarriedPlane(mesh).WithElements(1, CanWarp(shape) ? 1 : 0);
        AssertExact(Solving.Finish(trial.WithScheme("bdf2")));
        AssertExact(Solving.Finish(trial.WithScheme("guo-fu")));
    }

    // Quadratic elements hold every plane on quadratic cells. Its flux is held from index 1 on triangles, and from 2 on tetrahedra.
    [Theory]
    [InlineData("mixed", 8, 0, RoundOff)]
    [InlineData("mixed", 2, 2, RoundOff)]
    [InlineData(SolidMixes.PyramidsOnThreeSides, 2, 0, RoundOff)]
    [InlineData(SolidMixes.PrismsAndHexahedra, 2, 0, 1e-4)]
    public void APlaneIsCarriedAcrossCurvedCells(string shape, int divisions, int refine, double fluxError)
    {
        var mesh = new ShuffledMesh(shape, divisions) { Wave = 0.15, HasHole = divisions == 8 };
        var trial = Trial.CarriedPlane(mesh).WithElements(2, mesh.Dimension - 1).With($"mesh = {{ file = 'u.msh', refine = {refine} }}");
        var errors = Solving.Finish(trial.With("elements.quadrature = 10").WithScheme("guo-fu")).Errors;
        Assert.InRange(errors.UH1, 0, RoundOff);
        Assert.InRange(errors.FluxL2, 0, fluxError);
    }

    [Theory]
    [InlineData("triangle", "bdm", 1)]
    [InlineData("triangle", "bdm", 3)]
    [InlineData("tetrahedron", "bdm", 2)]
    public void TwoMaterialsInOtherFamilies(string shape, string family, int degree)
    {
        var trial = Trial.TwoMaterials(new ShuffledMesh(shape, 2) { Zigzag = 0.2 }).WithElements(1, degree).WithFamily(family);
        AssertTwoMaterials(Solving.Finish(trial));
        AssertTwoMaterials(Solving.Finish(trial.WithScheme("rui-3")));
        AssertTwoMaterials(Solving.Finish(trial.WithScheme("rui-2").With("time.initial_flux = 'interpolated'")));
    }

    [Theory]
    [InlineData("1", "0")]
    [InlineData("1", "1")]
    [InlineData("-1", "1")]
    [InlineData("1e-13", "0")]
    [InlineData("400", "1")]
    public void FeetMayRunAlongFacesAndThroughVertices(string x, string y) =>
        AssertExact(Solving.Finish(Trial.CarriedPlane(new ShuffledMesh("triangle", 8)).WithFlow(x, y).With("time.end = 0.75")));

    [Fact]
    public void AFootDoesNotJumpAHole()
    {
        var probes = Solving.Finish(Trial.BehindAHole).Simulation.Record.Probes;
        Assert.Equal(0, probes[0].U, 0.02);
        Assert.Equal(1, probes[1].U, 0.02);
    }

    // The midpoint rule sums x² over n cells to 1/3 − 1/(12 n²), and an insulated body keeps it all.
    [Theory]
    [InlineData(1, 1.0 / 3 - 1.0 / 192)]
    [InlineData(2, 1.0 / 3)]
    [InlineData(9, 1.0 / 3)]
    public void TheSourceHasARuleOfItsOwn(int degree, double integral)
    {
        var trial = new Trial(new ShuffledMesh("quadrilateral", 4)).With("equation.source = 'x^2'", "time.end = 1", $"elements.source_quadrature = {degree}");
        var balance = Solving.Finish(trial).Simulation.Record.Balance;
        Assert.Equal(integral, balance.Source, RoundOff);
        Assert.Equal(integral, balance.Stored, RoundOff);
    }

    private static bool CanWarp(string shape) => shape == "hexahedron" || SolidMixes.Names.Contains(shape);

    private static void AssertExact(Solving solved)
    {
        var errors = solved.Errors;
        Assert.True(errors.UH1 < RoundOff && errors.FluxL2 < RoundOff && solved.Simulation.Measure().Estimate < RoundOff, $"{solved.Plan.Problem.Scheme}, degree {solved.Plan.Problem.Degree}: {errors}");
    }

    private static void AssertTwoMaterials(Solving solved)
    {
        AssertExact(solved);
        foreach ((string boundary, double outflow) in new[] { ("xmin", 2), ("seam", -2), ("xmax", -2), ("ymin", 2.5), ("ymax", -2.5), ("zmin", 2.5), ("zmax", -2.5) }.Take(1 + 2 * solved.Plan.Problem.Dimension))
            Assert.Equal(outflow, solved.Outflow(boundary), RoundOff);
    }
}
