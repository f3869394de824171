using System.Globalization;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Runs;

public sealed class HeapTests : IDisposable
{
    private const long Lead = 64 << 20;

    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    // Writable address space counts against a data limit, though it takes no memory.
    [Theory]
    [InlineData("unlimited", true)]
    [InlineData("2000000", false)]
    public void TheHeapIsMadeWritableALittleAheadUnlessDataIsLimited(string limit, bool expected)
    {
        using var job = sandbox.Start("bash", "-c", $"ulimit -d {limit}; exec \"$0\" run plate.toml --set time.end=1e5 --set output.fields=false", Checkout.Program);
        job.WaitUntil(() => Plate.RankProcesses(sandbox.Open("plate.out")).Length == 1);

        static long Address(string digits) => long.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        var writable = File.ReadLines($"/proc/{job.Id}/maps").Select(line => line.Split('-', ' ')).Where(fields => fields[2] == "rw");
        long longest = writable.Max(fields => Address(fields[1]) - Address(fields[0]));
        Assert.Equal(expected, longest >= Lead);
        Assert.InRange(longest, 0, 2 * Lead);
    }

    // The collector's address space shrinks with its limit, and what lies beyond belongs to others.
    [Theory]
    [InlineData("5000000")]
    [InlineData("10000000")]
    public void ASmallHeapLimitChangesNoResult(string limit)
    {
        string[] options = [.. Plate.Set("mesh.cells=[150, 150]", "time.end=0.1"), "--force"];
        var expected = sandbox.Solve("plate.toml", options: options);
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = limit;
        Plate.AssertSame(expected, sandbox.Solve("plate.toml", options: options));
    }
}
