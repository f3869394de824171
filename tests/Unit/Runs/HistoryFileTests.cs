using System.Globalization;
using SplitLsq.Output;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Unit.Runs;

public sealed class HistoryFileTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public void ResumingKeepsRowsUpToTheCheckpointAndFollowsColumnsByName()
    {
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        using (var first = new HistoryFile(path, new(1, ["a,\"b\"\n"], ["left"], [], [])))
        {
            first.Open(0, _ => Assert.Fail());
            for (int step = 1; step <= 3; step++) first.Append(new StepRecord(step, step / 3.0, [new PointValue(0.5, [], [-step], 0)], [1e-300], 4, 5, new Balance(6, 7, 8, 9)));
        }

        File.AppendAllText(path, "4,1.33");
        List<int> kept = [];
        using (var second = new HistoryFile(path, new(1, ["new", "a,\"b\"\n"], ["left"], ["all"], [])))
            second.Open(2, record => kept.Add(record.Step));

        string added = "region.all.measure,region.all.mean,region.all.min,region.all.max";
        Assert.Equal([1, 2], kept);
        Assert.Equal(
            $$""""
            step,time,probe.new.u,probe.new.flux_x,"probe.a,""b""
            .u","probe.a,""b""
            .flux_x",outflow.left,iterations.u,iterations.flux,balance.stored,balance.source,balance.outflow,balance.convected,{{added}}
            1,0.3333333333333333,,,0.5,-1,1E-300,4,5,6,7,8,9,,,,
            2,0.6666666666666666,,,0.5,-2,1E-300,4,5,6,7,8,9,,,,

            """",
            File.ReadAllText(path));
    }
}
