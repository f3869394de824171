using System.Numerics;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Examples;

/// <summary>Writes each example with <c>new</c>, runs it, and compares it with what its physics demands.</summary>
public sealed class ExampleTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Fact]
    public void EveryExampleHasATestHere()
    {
        var examples = Directory.GetFiles(Checkout.PathOf("examples"), "*.toml", SearchOption.AllDirectories)
            .Select(file => Path.GetFileName(Path.GetDirectoryName(file))!).Where(name => name != "library");
        Assert.All(examples, name => Assert.Contains(
            GetType().GetMethods(), test => test.Name.StartsWith(name.Replace("-", ""), StringComparison.OrdinalIgnoreCase)));
    }

    [Fact]
    public void NafemsT3MeetsItsSeriesSolution() => AssertNear(36.6031, Solve("nafems-t3")["probes.target.u"], 0.002);

    [Fact]
    public void NafemsT4MeetsItsSeriesSolution() => AssertNear(18.2538, Solve("nafems-t4")["probes.target.u"], 0.002);

    [Fact]
    public void HeatSinkShedsTheChipsPower()
    {
        var results = Solve("heat-sink", ranks: 2);
        AssertNear(-30, results["outflow.chip"], 1e-6);
        AssertNear(30, results["outflow.air"], 0.01);

        // The whole cooled surface at one temperature would be this warm. The chip is warmer, and the farthest tip cooler.
        double area = (40 * 40 + 4 * 40 * 6 + 7 * 24 * 2 * (40 + 2)) * 1e-6, mean = 25 + 30 / (80 * area);
        Assert.InRange(results["probes.chip.u"], mean, mean + 10);
        Assert.InRange(results["probes.corner_fin_tip.u"], mean - 5, mean);
    }

    [Fact]
    public void RotatingPlumeReturnsToItsStart()
    {
        var results = Solve("rotating-plume");
        AssertNear(0.0225 / 0.0325, results["probes.start.u"], 0.03);
        Assert.InRange(results["errors.u_l2"] / results["norms.u_l2"], 0, 0.05);
    }

    // Each wave number k of the first Gaussian is a damped oscillator: T'' + A k² T' + B k² T = 0, with T = 1 and T' = −A k² at the start.
    [Fact]
    public void HeatWithMemoryMatchesItsHankelTransform()
    {
        const double Width = 0.15, A = 0.01, Time = 0.8, Step = 0.01;
        double centre = Enumerable.Range(0, 10_000).Select(i => (i + 0.5) * Step).Sum(k =>
        {
            var root = new Complex(-A * k * k / 2, k * Math.Sqrt(1 - A * A * k * k / 4));
            return Width * Width / 2 * Math.Exp(-k * k * Width * Width / 4) * (root * Complex.Exp(root * Time)).Imaginary / root.Imaginary * k * Step;
        });
        AssertNear(centre, Solve("heat-with-memory")["probes.centre.u"], 0.02);
    }

    [Fact]
    public void FissuredRockDrawsOnTheRiverAndLagsAtFirst()
    {
        var results = Solve("fissured-rock");
        AssertNear(0.005, results["outflow.well"], 0.002);
        AssertNear(-0.005, results["outflow.river"], 0.01);

        // Beside the well the head relaxes like 1 − exp(−t / lag). The second step ends at t = lag.
        var plain = sandbox.Solve("fissured-rock.toml", options: ["--set", "equation.relaxation=0"]);
        Assert.InRange(results.Column("probe.near_well.u")[1] / plain.Column("probe.near_well.u")[1], 0.5, 0.75);
    }

    // Far from the corner the wall is a slab, whose steady flux is the integral of the conductivity over its thickness (Kirchhoff).
    [Fact]
    public void NonlinearConductionMatchesKirchhoffsTransform()
    {
        double outer = Solve("nonlinear-conduction")["probes.outer_face.u"];
        double fromZero = 200 * (0.20 / 2 + 0.23 + 0.27 + 0.32 + 0.39 + 0.48 / 2), belowOuter = outer * (0.20 + 0.03 / 200 * outer / 2);
        AssertNear((fromZero - belowOuter) / 0.2, 12 * (outer - 20), 0.005);
    }

    [Fact]
    public void ManufacturedSolutionConvergesAsItsCommentSays()
    {
        var coarse = Solve("manufactured");
        var fine = sandbox.Solve("manufactured.toml", options: ["--set", "mesh.refine=1", "--set", "time.steps=16"]);
        Assert.Equal(2, Math.Log2(coarse["errors.u_l2"] / fine["errors.u_l2"]), 0.15);
        Assert.Equal(1, Math.Log2(coarse["errors.flux_l2"] / fine["errors.flux_l2"]), 0.15);
    }

    [Fact]
    public void ThermalBridgeMeetsItsStandard()
    {
        var results = Solve("thermal-bridge");
        Assert.Equal(9.5, results["goal.value"], 0.1);
        Assert.Equal(16.8, results["probes.inner_corner.u"], 0.1);
        Assert.Equal(7.1, results["probes.outer_corner.u"], 0.1);
    }

    [Fact]
    public void ColumnInAFireMeetsItsPublishedValues()
    {
        var results = Solve("column-in-a-fire");
        Assert.Equal(99.2, results["times.0.probes.centre.u"], 1.0);
        Assert.Equal(511.7, results["probes.centre.u"], 1.0);
    }

    // Round a line sink, u = Q / (4π k) × (E₁(λ²) − E₁(r² / 4at)), with λ² = 0.0739.
    [Fact]
    public void FrozenGroundMatchesALineSink()
    {
        static double E1(double x) => -0.5772156649 - Math.Log(x) + x - x * x / 4;
        AssertNear(100 / (8 * Math.PI) * (E1(0.0739) - E1(0.01 / 3.456)), Solve("frozen-ground")["probes.near.u"], 0.01);
    }

    // Until the plume reaches the well, the aquifer holds all of the 200 g that leak each day.
    [Fact]
    public void AquiferPlumeKeepsItsMassAndItsBounds()
    {
        sandbox.Run("new", "aquifer-plume").Expect(0);
        var results = sandbox.Solve("aquifer-plume.toml", options: Plate.Set("time.end=300", "time.steps=6"));
        AssertNear(200 * 300, results["balance.stored"], 0.002);
        Assert.InRange(results["range.lowest"], 0, 100);
        Assert.InRange(results["range.highest"], 0, 100);
    }

    // Rayleigh's formula for a square array. To the multipole of order n, a contact lowers the fibre's k to k / (1 + n k R / a).
    [Fact]
    public void CompositeMeetsRayleighsFormula()
    {
        const double Resin = 0.2, Share = Math.PI * 25 / 256;
        static double Contrast(int n) => 1 - 2 * Resin / (Resin + 10 / (1 + n * 10 * 2e-6 / 5e-6));
        double dipole = Contrast(1) * Share, octupole = 0.305827 * Contrast(1) * Contrast(3) * Math.Pow(Share, 4);
        AssertNear(Resin * (1 + 2 * dipole / (1 - dipole - octupole)), Solve("composite")["outflow.xmax"], 3e-4);
    }

    public void Dispose() => sandbox.Dispose();

    private static void AssertNear(double expected, double actual, double part) => Assert.Equal(expected, actual, Math.Abs(expected) * part);

    private Results Solve(string example, int ranks = 1)
    {
        sandbox.Run("new", example).Expect(0);
        return sandbox.Solve($"{example}.toml", ranks);
    }
}
