using System.Globalization;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Runs;

public sealed class LimitTests : IDisposable
{
    private readonly Sandbox sandbox = Plate.NewSandbox();

    public LimitTests() => sandbox.Environment["DOTNET_GCHeapHardLimit"] = "0x40000000";

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void ACaseFileOverOneMegabyte()
    {
        sandbox.Write("plate.toml", Plate.Case + "\n" + new string('#', 1_100_000));
        AssertRefused("1 MB");
    }

    [Fact]
    public void ALongFormula() => AssertRefused("the limit is 20000", "equation.source=" + string.Join('+', Enumerable.Repeat("x", 10_001)));

    [Fact]
    public void ADeepFormula() => AssertRefused("200", "equation.source=" + new string('(', 5000) + "x" + new string(')', 5000));

    [Fact]
    public void ACountThatTheMeshFileCannotHold()
    {
        sandbox.Write("short.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2000000000\n1 0 0 0\n$EndNodes\n");
        AssertRefused("short.msh:5", "mesh={ file = \"short.msh\" }");
    }

    [Theory]
    [InlineData("mesh.cells=[3000, 3000]")]
    [InlineData("mesh.cells=[500000, 500000]")]
    [InlineData("mesh.refine=12")]
    public void ARunThatTheMemoryCannotHold(string change) => AssertRefused("where it can have 1.1 GB", change);

    [Fact]
    public void ARunThatTheDataLimitCannotHold()
    {
        var outcome = sandbox.Execute("bash", "-c", "ulimit -d 500000; exec \"$0\" run plate.toml --set 'mesh.cells=[3000, 3000]'", Checkout.Program);
        Assert.Contains("where it can have 512 MB", outcome.Expect(2).Error);
    }

    // The cap is small, so that the ranks would do no harm if they were started.
    [Fact]
    public void MoreRanksThanTheMemoryCanHold()
    {
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "0x8000000";
        Assert.Contains("4 ranks would not fit", sandbox.Run("run", "plate.toml", "-n", "4").Expect(2).Error);
    }

    [Fact]
    public void AHeapLimitTooSmallToStartIn()
    {
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "0x1000";
        Assert.Contains("DOTNET_GCHeapHardLimit=0x1000", sandbox.Run("run", "plate.toml").Expect(2).Error);
    }

    // Processor time, unlike wall time, does not depend on what else the machine is doing.
    private void AssertRefused(string cause, params string[] changes)
    {
        sandbox.Environment["TIMEFORMAT"] = "%U %S";
        sandbox.Environment["LC_ALL"] = "C";
        string error = sandbox.Execute("bash", ["-c", "time \"$@\"", "bash", Checkout.Program, "run", "plate.toml", .. Plate.Set(changes)]).Expect(2).Error;

        Assert.Contains(cause, error);
        Assert.InRange(error.TrimEnd().Split('\n')[^1].Split(' ').Sum(seconds => double.Parse(seconds, CultureInfo.InvariantCulture)), 0, 2);
        Assert.False(Directory.Exists(sandbox.PathOf("plate.out")));
    }
}
