using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Schemes;
using SplitLsq.Shared;

namespace SplitLsq.Unit.Schemes;

/// <summary>Contacts and periodic faces, against exact solutions.</summary>
public class JointTests
{
    private const double RoundOff = 1e-8;

    private static readonly ShuffledMesh Square = new("triangle", 4);

    public static TheoryData<string> Shapes => ["interval", "triangle", "quadrilateral", "tetrahedron", "hexahedron", "prism"];

    public static TheoryData<string> Schemes =>
        [.. SchemeCatalog.All.Where(scheme => scheme.Takes.HasFlag(Terms.Capacity)).Select(scheme => scheme.Name)];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void PlanesAreExactOnEveryShapeAtEveryOrder(string shape)
    {
        for (int index = 0; index <= 2; index++)
        {
            AssertExact(Solving.Finish(JointTrials.LinearContact(new ShuffledMesh(shape, 2)).WithElements(index + 1, index)));
            AssertExact(Solving.Finish(JointTrials.PeriodicPlane(new ShuffledMesh(shape, 2)).WithElements(index + 1, index)));
        }
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void PlanesAreExactInEveryScheme(string scheme)
    {
        AssertExact(Solving.Finish(JointTrials.LinearContact(Square).WithScheme(scheme)));
        AssertExact(Solving.Finish(JointTrials.PeriodicPlane(Square).WithScheme(scheme)));
    }

    [Theory]
    [InlineData("elements.flux_family = 'bdm'")]
    [InlineData("flux_mesh = { file = 'u.msh', refine = 1 }")]
    [InlineData("solver.preconditioner = 'multigrid'")]
    public void PlanesAreExactWithOtherChoices(string setting)
    {
        AssertExact(Solving.Finish(JointTrials.LinearContact(Square).WithScheme("bdf2").With(setting)));
        AssertExact(Solving.Finish(JointTrials.PeriodicPlane(Square).WithScheme("bdf2").With(setting)));
    }

    [Theory]
    [InlineData("triangle")]
    [InlineData("tetrahedron")]
    public void ACellMayBeItsOwnNeighbour(string shape)
    {
        var mesh = new ShuffledMesh(shape, 2);
        string box = mesh.Dimension == 2 ? "[[0, 0], [1, 1]], cells = [1, 3]" : "[[0, 0, 0], [1, 1, 1]], cells = [12, 1, 12]";
        AssertExact(Solving.Finish(JointTrials.PeriodicPlane(mesh).With($"mesh = {{ box = {box} }}")));
    }

    [Theory]
    [InlineData("guo-fu")]
    [InlineData("ohm-shin")]
    [InlineData("bdf2")]
    public void TheFlowCarriesAPlaneRoundTheBox(string scheme)
    {
        var trial = JointTrials.CarriedRound(Square).WithScheme(scheme);
        AssertExact(Solving.Finish(trial));
        AssertExact(Solving.Finish(trial.With("boundary.ymax = { value = 'exact' }")));
    }

    [Theory]
    [InlineData("contact", "triangle", 4, 1)]
    [InlineData("contact", "quadrilateral", 4, 3)]
    [InlineData("contact", "tetrahedron", 2, 2)]
    [InlineData("periodic", "interval", 8, 3)]
    [InlineData("periodic", "triangle", 8, 1)]
    [InlineData("periodic", "hexahedron", 4, 2)]
    [InlineData("turned", "triangle", 4, 2)]
    [InlineData("turned", "tetrahedron", 4, 1)]
    public void ErrorsFallAtTheOrderOfTheory(string kind, string shape, int divisions, int degree)
    {
        var mesh = new ShuffledMesh(shape, divisions);
        var trial = kind == "contact" ? JointTrials.SmoothContact(mesh)
            : kind == "turned" ? JointTrials.Turned(mesh)
            : JointTrials.PeriodicWave(mesh);
        trial = trial.WithElements(degree, degree - 1).WithScheme("independent-2");
        AssertOrder(Solving.Finish(trial), Solving.Finish(trial.Halved()), degree);
    }

    [Fact]
    public void ContactsMayCrossEachOtherAndPeriodicFaces()
    {
        AssertExact(OnCross(CrossedSquare.Crossing, 4));
        AssertExact(OnCross(CrossedSquare.Crossing.WithElements(3, 2), 2));
    }

    [Fact]
    public void AContactMayEndInsideTheBody()
    {
        var trial = CrossedSquare.Ending.WithElements(2, 1);
        var coarse = OnCross(trial, 8);
        AssertOrder(coarse, OnCross(trial, 16), degree: 2);

        // Of the nine nodes on the contact, that at its tip stays whole.
        Assert.Equal(17 * 17 + 8, coarse.Simulation.UUnknowns);
    }

    [Theory]
    [InlineData("bdf2")]
    [InlineData("independent-2")]
    public void NothingCrossesAContactWithNoConductance(string scheme) => AssertExact(Solving.Finish(new Trial(Square).WithScheme(scheme).With(
        "region = { left.exact = 'y + t', right.exact = '5 - 2*y' }", "contact.seam = { conductance = 0 }")));

    [Fact]
    public void NoResistanceLeavesTheCellsJoined() =>
        AssertExact(Solving.Finish(Trial.TwoMaterials(Square).With("contact.seam = { resistance = 0 }")));

    // Capacities 1 and 3 that start at 8 and 0 end at 2.
    [Fact]
    public void ClosedBodiesInContactShareTheirHeat()
    {
        var solved = Solving.Finish(new Trial(Square) { Steps = 4 }.With(
            "region = { left.initial = 8, right.capacity = 3 }", "contact.seam = { conductance = 0.1 }", "time.end = 1e14"));
        Assert.All(solved.Simulation.TakeSnapshot()!.U, u => Assert.Equal(2, u, 1e-6));
    }

    [Fact]
    public void TheFieldsShowBothSidesOfAContact()
    {
        var fields = Solving.Finish(JointTrials.LinearContact(new ShuffledMesh("interval", 2))).Simulation.TakeSnapshot()!;
        Assert.Equal([0.5, 1.5, 2.25, 2.5], fields.U.Select(u => Math.Round(u, 8)).Order());
    }

    [Theory]
    [InlineData("are outer faces, but a contact", "contact.xmin = { conductance = 1 }")]
    [InlineData("Did you mean 'seam'", "contact.saem = { conductance = 1 }")]
    [InlineData("must be zero or positive", "contact.seam = { resistance = -1 }")]
    [InlineData("conductance or resistance is missing", "contact.seam = { }")]
    [InlineData("cannot be given together with conductance", "contact.seam = { conductance = 1, resistance = 1 }")]
    [InlineData("not on u", "contact.seam = { conductance = 'u' }")]
    [InlineData("is not positive at", "contact.seam = { conductance = 'y - 0.5' }")]
    [InlineData("share faces", "contact = { seam.conductance = 1, 10.conductance = 2 }")]
    [InlineData("liu does not take a contact", "contact.seam = { conductance = 1 }", "time.scheme = 'liu'")]
    [InlineData("with a velocity", "contact.seam = { conductance = 1 }", "time.scheme = 'guo-fu'", "equation.velocity = [1, 0]")]
    [InlineData("does not take periodic faces", "boundary.xmax = { periodic = 'xmin' }", "elements.flux_family = 'lagrange'")]
    [InlineData("with its own faces", "boundary.xmax = { periodic = 'xmax' }")]
    [InlineData("only outer faces can be periodic", "boundary.xmax = { periodic = 'seam' }")]
    [InlineData("has no boundary 'west'", "boundary.xmax = { periodic = 'west' }")]
    [InlineData("takes no other", "boundary = { xmax.periodic = 'xmin', xmin.value = 1 }")]
    [InlineData("takes no other", "boundary = { xmax = { periodic = 'xmin', jump = 1 }, xmin.periodic = 'xmax' }")]
    [InlineData("cannot be given together with periodic", "boundary.xmax = { periodic = 'xmin', value = 1 }")]
    [InlineData("periodic, which goes with jump, is missing", "boundary.xmax = { jump = 1 }")]
    [InlineData("not on x, y or z", "boundary.xmax = { periodic = 'xmin', jump = 'y' }")]
    [InlineData("must add up to 0", "boundary.xmin = { periodic = 'ymin', jump = 1 }")]
    [InlineData("2 faces and the other 4", "boundary.half = { where = 'x > 0.99 and y < 0.5', periodic = 'xmin' }")]
    [InlineData("no shift or turn", "boundary.xmin = { periodic = 'ymin' }", "mesh = { box = [[0, 0], [1, 2]], cells = [3, 3] }")]
    public void BadInputNamesItsCause(string cause, params string[] settings) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Solving.Finish(new Trial(Square).With(settings))).Message);

    [Fact]
    public void EitherSideMayBePickedOrSayTheSame()
    {
        var trial = new Trial(Square).With("equation.exact = 'x + y'");
        AssertExact(Solving.Finish(trial.With("boundary = { a.where = 'x < 0.01', b = { where = 'x > 0.99', periodic = 'a', jump = 1 } }")));
        AssertExact(Solving.Finish(trial.With("boundary = { xmax = { periodic = 'xmin', jump = 1 }, xmin = { periodic = 'xmax', jump = -1 } }")));
    }

    [Fact]
    public void ASteadyBodyThatNothingAnchorsHasMeanZero() => AssertExact(OnBox(
        "equation.exact = 'x + 2*y - 1.5'", "boundary = { xmax = { periodic = 'xmin', jump = 1 }, ymax = { periodic = 'ymin', jump = 2 } }"));

    [Fact]
    public void ALargeJumpHidesNoSourceThatCannotLeave() => Assert.Contains("do not add up to 0", Assert.Throws<InputException>(() =>
        OnBox("equation.source = 1", "boundary.xmax = { periodic = 'xmin', jump = 1e6 }")).Message);

    [Fact]
    public void ThePowerOfTheRestSparesPeriodicFaces() =>
        Assert.Equal(5, OnBox("boundary = { xmax.periodic = 'xmin', ymin.value = 0, rest.power = 5 }").Outflow("ymin"), 1e-6);

    [Fact]
    public void ABodyOfRevolutionRepeatsAlongItsAxisAlone()
    {
        // The gradient along the axis is 3, over a disc of area π.
        const string Revolved = "mesh.axisymmetric = true";
        Assert.Equal(-3 * Math.PI, OnBox(Revolved, "boundary.ymax = { periodic = 'ymin', jump = 3 }").Outflow("ymax"), 1e-6);
        Assert.Contains("only along its axis", Assert.Throws<InputException>(() => OnBox(Revolved, "boundary.xmax.periodic = 'xmin'")).Message);
    }

    // The initial values do not repeat, and their mean is 1/2. At the end u = x, whatever came between.
    [Fact]
    public void ChosenStepsPassAJumpThatComesAtOnce()
    {
        var solved = OnBox("time.end = 4", "equation.initial = '1 - x'", "boundary.xmax = { periodic = 'xmin', jump = 't > 1e-3' }");
        Assert.Equal(-1, solved.Outflow("xmax"), 1e-3);
        Assert.Equal(1, solved.Simulation.TakeSnapshot()!.U.Max(), 1e-3);
    }

    [Theory]
    [InlineData("tetrahedron", 1, "contact.seam = { conductance = 0.1 }")]
    [InlineData("tetrahedron", 1, "boundary.ymax = { periodic = 'ymin' }")]
    [InlineData("hexahedron", 2, "contact.seam = { conductance = 1e6 }")]
    public void MultigridTakesAtMostHalfAsManyIterationsAgain(string shape, int degree, string joint)
    {
        var plain = new Trial(new ShuffledMesh(shape, degree == 1 ? 12 : 6)) { Steps = 1 }.WithScheme("rui-1").WithElements(degree, 0).With(
            "equation.source = 'exp(x - y)'", "boundary.xmin = { value = 1 }", "time.end = 100");
        plain = degree == 1 ? plain : plain.With("equation.diffusion = [1, 1, 1000]");
        var without = Solving.Start(plain).Advance();
        var joined = Solving.Start(plain.With(joint)).Advance();
        Assert.InRange(joined.UIterations, 1, 1.5 * without.UIterations);
        Assert.InRange(joined.FluxIterations, 1, 1.5 * without.FluxIterations);
    }

    private static Solving OnBox(params string[] settings) => new Solving(
        CaseDocument.Parse(string.Join('\n', ["mesh.box = [[0, 0], [1, 1]]", "mesh.cells = 8", .. settings]), "square", ".")).Finish();

    private static Solving OnCross(Trial trial, int divisions)
    {
        var folder = Directory.CreateTempSubdirectory("splitlsq-test-");
        try
        {
            return new Solving(CaseDocument.Load(CrossedSquare.Write(trial, divisions, folder.FullName))).Finish();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void AssertExact(Solving solved)
    {
        var errors = solved.Errors;
        Assert.InRange(errors.UL2, 0, RoundOff);
        Assert.InRange(errors.FluxL2, 0, RoundOff);
    }

    private static void AssertOrder(Solving coarse, Solving fine, int degree)
    {
        Assert.InRange(Math.Log2(coarse.Errors.UL2 / fine.Errors.UL2), degree + 0.75, degree + 1.4);
        Assert.InRange(Math.Log2(coarse.Errors.FluxL2 / fine.Errors.FluxL2), degree - 0.25, degree + 1.2);
    }
}
