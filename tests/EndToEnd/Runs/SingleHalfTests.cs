using System.Text.Json;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Runs;

public sealed class SingleHalfTests : IDisposable
{
    private static readonly string[] OfU = ["norms.u_l2", "probes.centre.u", "range.max", "regions.all.mean", "balance.stored"];
    private static readonly string[] OfFlux = ["norms.flux_l2", "probes.centre.flux.0", "outflow.xmin", "balance.outflow"];

    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("u", "auto", 1)]
    [InlineData("u", "bdf2", 3)]
    [InlineData("u", "rui-1", 2)]
    [InlineData("flux", "independent-1", 1)]
    [InlineData("flux", "independent-2", 3)]
    public void OneHalfHasItsResultsOfTheWholeRunAndNoneOfTheOther(string half, string scheme, int ranks)
    {
        string[] options = Plate.Set($"time.scheme={scheme}");
        var whole = sandbox.Solve("plate.toml", options: options);
        sandbox.Run(["run", "plate.toml", "--only", half, "--stop-after", "3", .. options]).Expect(75);
        sandbox.Run(["run", "plate.toml", "--resume", .. options]).Expect(2).SaysOnce($"made with --only {half}");
        var outcome = sandbox.Run(["run", "plate.toml", "--only", half, "--resume", "-n", $"{ranks}", .. options]).Expect(0);

        var alone = sandbox.Open("plate.out");
        Assert.All(half == "u" ? OfU : OfFlux, key => Assert.Equal(whole[key], alone[key], 1e-8));
        if (half == "u") Assert.Equal(1, alone["time_error"] / whole["time_error"], 0.01);
        Assert.All([.. half == "u" ? OfFlux : OfU, "estimate", "imbalance_share"], key => Assert.Equal(JsonValueKind.Null, alone.At(key).ValueKind));
        Assert.All(alone.Column(half == "u" ? "outflow.xmin" : "probe.centre.u"), value => Assert.True(double.IsNaN(value)));
        Assert.DoesNotContain("NaN", outcome.Output);
        string frame = File.ReadAllText(Directory.GetFiles(alone.PathOf("fields"), "*.pvtu", SearchOption.AllDirectories)[0]);
        Assert.Equal((half == "u", half == "flux"), (frame.Contains("Name=\"u\""), frame.Contains("Name=\"flux\"")));
    }

    [Theory]
    [InlineData("flux", "time.scheme=bdf2", "the flux reads u")]
    [InlineData("u", "time.scheme=rui-2", "u reads the flux")]
    [InlineData("u", "time.scheme=liu", "solves both at once")]
    [InlineData("u", "goal.mean=all", "needs both")]
    [InlineData("both", "title=Plate", "needs u or flux")]
    public void WhatNeedsTheOtherHalfIsRefused(string half, string setting, string cause) =>
        sandbox.Run("run", "plate.toml", "--only", half, "--set", setting).Expect(2).SaysOnce(cause);

    [Fact]
    public void ASteadyFluxAloneBalancesItsSourceOrIsRefused()
    {
        sandbox.Write("rod.toml", "mesh = { box = [[0], [2]], cells = 5 }\nequation.source = 3");
        sandbox.Run("run", "rod.toml", "--only", "flux").Expect(2).SaysOnce("has no solution");
        Assert.Equal(6, sandbox.Solve("rod.toml", options: ["--only", "flux", "--set", "boundary.xmax.value=0"])["outflow.xmax"], 1e-9);
    }
}
