using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Runs;

public class TableMemoryTests
{
    [Fact]
    public void ATableOfNineMegabytesIsReadWithinAHeapOfEighty()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("log.csv", "t,P\n" + string.Concat(Enumerable.Range(0, 550_000).Select(row => $"{row},{2 * row}.25\n")));
        sandbox.Write("bar.toml", """
            mesh = { box = [0, 1], cells = 2 }
            data.p = { file = "log.csv", of = "t" }
            boundary.xmin.value = "p"
            time = { end = 500000.5, steps = 1, scheme = "rui-1" }
            output = { fields = false, probes = { end = [0] } }
            """);
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "0x5000000";
        Assert.Equal(1_000_001.25, sandbox.Solve("bar.toml")["probes.end.u"], 1e-3);
    }
}
