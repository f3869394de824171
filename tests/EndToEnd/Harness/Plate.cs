using System.Text.Json;
using System.Xml.Linq;

namespace SplitLsq.EndToEnd.Harness;

/// <summary>A small case with all three kinds of boundary and data that change in time, for tests of what surrounds the solver.</summary>
internal static class Plate
{
    public const string Case = """
        title = "Plate"

        [mesh]
        box = [[0, 0], [1, 1]]
        cells = [6, 5]
        shape = "triangle"

        [equation]
        diffusion = "0.5 + x*y"
        source = "10 * sin(3*x + 5*t)"
        initial = "1 + x*y"

        [boundary.xmin]
        value = "1 + t*y"
        [boundary.xmax]
        flux = "-t"
        [boundary.ymin]
        transfer = 2
        ambient = "cos(t)"

        [time]
        end = 0.4
        step = 0.05

        [solver]
        tolerance = 1e-12

        [output]
        every = 2
        probes = { centre = [0.43, 0.57] }
        """;

    /// <summary>A sandbox that holds the case as plate.toml.</summary>
    public static Sandbox NewSandbox()
    {
        var sandbox = new Sandbox();
        sandbox.Write("plate.toml", Case);
        return sandbox;
    }

    /// <summary>A --set for each KEY=VALUE.</summary>
    public static string[] Set(params string[] changes) => [.. changes.SelectMany(change => new[] { "--set", change })];

    /// <summary>Asserts that two runs have the same results, history and frames, to solver tolerance.</summary>
    public static void AssertSame(Results expected, Results actual)
    {
        foreach (string key in new[] { "time", "steps", "norms.u_l2", "norms.flux_l2", "estimate", "probes.centre.u", "balance.stored", "balance.outflow" })
            AssertClose([expected[key]], [actual[key]], key);
        Assert.Equal(expected.History[0], actual.History[0]);
        foreach (string column in expected.History[0].Where(name => !name.StartsWith("iterations", StringComparison.Ordinal)))
            AssertClose(expected.Column(column), actual.Column(column), column);
        AssertClose(FrameTimes(expected), FrameTimes(actual), "the times of the frames");
    }

    /// <summary>The times in fields.pvd, once every file that it leads to has been found.</summary>
    public static double[] FrameTimes(Results results)
    {
        var frames = XDocument.Load(results.PathOf("fields.pvd")).Descendants("DataSet").ToArray();
        foreach (string index in frames.Select(frame => results.PathOf((string)frame.Attribute("file")!)))
            Assert.All(XDocument.Load(index).Descendants("Piece"), piece => Assert.True(File.Exists(Path.Combine(Path.GetDirectoryName(index)!, (string)piece.Attribute("Source")!))));
        return [.. frames.Select(frame => (double)frame.Attribute("timestep")!)];
    }

    /// <summary>The events of run.log that are written in full so far.</summary>
    public static JsonElement[] Log(Results results) =>
        File.Exists(results.PathOf("run.log")) ? [.. File.ReadAllText(results.PathOf("run.log")).Split('\n')[..^1].Select(line => JsonElement.Parse(line))] : [];

    /// <summary>The process of each rank of a run that has begun.</summary>
    public static int[] RankProcesses(Results results) =>
        [.. Log(results).Where(entry => entry.TryGetProperty("ProcessId", out _)).Select(entry => entry.GetProperty("ProcessId").GetInt32())];

    // The case's values are of order 1.
    private static void AssertClose(double[] expected, double[] actual, string name)
    {
        Assert.Equal(expected.Length, actual.Length);
        foreach (var (want, got) in expected.Zip(actual)) Assert.True(Math.Abs(want - got) <= 1e-7 * (1 + Math.Abs(want)), $"{name}: expected {want}, got {got}");
    }
}
