using SplitLsq.Meshes;
using SplitLsq.Shared;
using SplitLsq.Unit.Cases;
using Xunit.Abstractions;

namespace SplitLsq.Unit.Schemes;

/// <summary>What a run costs, counted in iterations, bytes and unknowns, which do not depend on the machine.</summary>
public class CostTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("triangle", 1, 48, 96)]
    [InlineData("quadrilateral", 1, 48, 96)]
    [InlineData("triangle", 3, 16, 32)]
    [InlineData("tetrahedron", 1, 8, 16)]
    [InlineData("hexahedron", 1, 12, 24)]
    [InlineData("hexahedron", 2, 6, 12)]
    public void IterationsAreFewOnAnyMeshAtAnyStep(string shape, int degree, int coarse, int fine)
    {
        foreach (string step in new[] { "1e-9", "1e-2", "1e6" })
        {
            int[] few = Iterations(shape, degree, coarse, step), many = Iterations(shape, degree, fine, step);
            output.WriteLine($"Step {step}: u {few[0]} then {many[0]}, flux {few[1]} then {many[1]}.");
            Assert.All(many, count => Assert.InRange(count, 1, 40));

            // A system that is small enough is solved directly, and has no count to compare.
            Assert.All(few.Zip(many).Where(counts => counts.First > 3), counts => Assert.InRange(counts.Second, 1, 1.5 * counts.First + 1));
        }
    }

    // Distortion needs the vertices as the coarse space, and anisotropy needs them turned down: the other choice breaks the bound.
    [Theory]
    [InlineData(0.4, "1")]
    [InlineData(0, "[[1, 0, 0], [0, 1, 0], [0, 0, 1e-4]]")]
    public void TetrahedraGetTheCoarseSpaceThatSuitsThem(double zigzag, string diffusion)
    {
        var trial = new Trial(new ShuffledMesh("tetrahedron", 14) { Zigzag = zigzag }).With($"equation.diffusion = {diffusion}", "equation.source = 1", "boundary.xmin.value = 0", "solver.tolerance = 1e-8");
        Assert.InRange(Solving.Start(trial).Advance().FluxIterations, 1, 25);
    }

    [Theory]
    [InlineData("independent-2")]
    [InlineData("rui-3")]
    [InlineData("bdf2")]
    [InlineData("liu")]
    public void ALinearStepAllocatesNothingThatGrowsWithTheMesh(string scheme)
    {
        long BytesPerStep(int divisions)
        {
            var trial = Trial.InTime(new ShuffledMesh("mixed", divisions), scheme, steps: 30).WithElements(1, 0).With("equation.capacity = 1", "solver.tolerance = 1e-8", "output.probes.p = [0.3, 0.4]");
            if (scheme is "bdf2" or "liu") trial = trial.With(Trial.Memory);
            return TypicalBytes(Solving.Start(scheme == "bdf2" ? trial.WithFlow("1", "x") : trial), 21);
        }

        // One byte for each of the larger mesh's cells would pass the margin.
        Assert.InRange(BytesPerStep(48), 0, BytesPerStep(4) + 1000);
    }

    [Theory]
    [InlineData("guo-fu")]
    [InlineData("bdf2")]
    [InlineData("liu")]
    public void MemoryNeedsNoMoreAfter2000StepsThanAfter20(string scheme)
    {
        var solving = Solving.Start(Trial.InTime(new ShuffledMesh("mixed", 2), scheme, steps: 2000).With([.. Trial.Memory, "equation.capacity = 1"]));
        (long Bytes, int Numbers) Next20() => (TypicalBytes(solving, 20), solving.Simulation.State().Sum(field => field.Values.Length));
        var early = Next20();
        while (solving.Simulation.Step < 1980) solving.Advance();
        var late = Next20();
        Assert.Equal(early.Numbers, late.Numbers);
        Assert.InRange(late.Bytes, 0, early.Bytes + 1000);
        Assert.InRange(solving.Errors.UL2, 0, 0.01);
    }

    [Theory]
    [MemberData(nameof(ExactnessTests.Shapes), MemberType = typeof(ExactnessTests))]
    public void ThePredictedUnknownsAreTheTrueOnes(string shape)
    {
        foreach ((int degree, int index, int refine) in new[] { (1, 0, 0), (2, 2, 0), (3, 1, 1) })
        {
            var mesh = new ShuffledMesh(shape, 2);
            var solving = Solving.Start(new Trial(mesh).WithElements(degree, index).With($"mesh = {{ file = 'u.msh', refine = {refine} }}"));
            Assert.Equal(Math.Pow((2 << refine) * degree + 1, mesh.Dimension), solving.Simulation.UUnknowns);

            // A summary does not say how many of the outer faces are triangles.
            double margin = ReferenceCell.FaceShapesOf(solving.Plan.Mesh.Summary.Shapes).Length > 1 ? 0.02 : 0;
            Assert.Equal(solving.Simulation.UUnknowns, solving.Plan.Cost.UUnknowns, margin * solving.Simulation.UUnknowns);
            Assert.Equal(solving.Simulation.FluxUnknowns, solving.Plan.Cost.FluxUnknowns, margin * solving.Simulation.FluxUnknowns);
        }
    }

    // A low quantile leaves out the first steps, which build the matrices and the history of solutions.
    private static long TypicalBytes(Solving solving, int steps) => Enumerable.Range(0, steps).Select(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        solving.Advance();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }).Order().ElementAt(steps / 3);

    private static int[] Iterations(string shape, int degree, int cells, string step)
    {
        string Each(object value) => $"[{string.Join(", ", Enumerable.Repeat(value, new ShuffledMesh(shape, cells).Dimension))}]";
        var record = new Solving(SampleCases.Document($$"""
            mesh = { box = [{{Each(0)}}, {{Each(1)}}], cells = {{Each(cells)}}, shape = "{{shape}}" }
            time = { end = {{step}}, steps = 1 }
            solver.preconditioner = "multigrid"
            elements = { u = {{degree}}, flux = {{degree - 1}} }
            equation = { diffusion = "1 + x*y", source = 1, initial = "exp(-30*((x - 0.4)^2 + (y - 0.5)^2))" }
            boundary = { xmin.value = 1, xmax = { transfer = 2, ambient = 0 } }
            """)).Advance();
        return [record.UIterations, record.FluxIterations];
    }
}
