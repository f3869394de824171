using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using SplitLsq.EndToEnd.Harness;
using SplitLsq.Reports;
using SplitLsq.Reports.Pages;

namespace SplitLsq.EndToEnd.Reports;

public sealed partial class PageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Hostile = "</script><img src=x onerror=alert(1)> \"&amp;' <!-- ${x} ü";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("interval", "#u svg")]
    [InlineData("triangle", "#flux canvas")]
    [InlineData("hexahedron", "#u canvas")]
    public void AReportLoadsCleanlyAndItsSliderChangesThePicture(string shape, string picture)
    {
        sandbox.Write("case.toml", BoxCase.Linear(shape));
        browser.Open(sandbox.Solve("case.toml", 3, Mpi.Mpich, "--u-ranks", "2").PathOf("report.html"));

        Assert.Equal(["t = 1, step 4"], browser.Texts("#clock"));
        Assert.Equal(["rank 0", "rank 1"], browser.Texts("#u-ranks li"));
        Assert.Equal(["rank 2"], browser.Texts("#flux-ranks li"));
        Assert.Equal(3, browser.Texts(".timeline [data-stretches]").Length);
        Assert.Contains(browser.Texts(".timeline rect"), title => title.StartsWith("solve σ", StringComparison.Ordinal));
        Assert.Equal(4, browser.Texts(".lines svg").Length);

        string last = Look(picture);
        browser.Press("#slider", "ArrowLeft", 37);
        Assert.Equal(["t = 0.75, step 3"], browser.Texts("#clock"));
        Assert.NotEqual(last, Look(picture));
        if (shape != "interval") AssertValueUnderPointer(picture, time: 0.75);
        if (shape == "hexahedron")
        {
            string before = Look(picture);
            browser.Point(picture, drag: 150);
            Assert.NotEqual(before, Look(picture));
            AssertValueUnderPointer(picture, time: 0.75);
            browser.Press("#where", "End", 35);
            browser.Press("#cut", "Home", 36);
            AssertValueUnderPointer("#flux canvas", time: 0.75, cutAtX: 0.5);
        }

        AssertNoProblems();
    }

    // The second mesh is large enough to be thinned out.
    [Theory]
    [InlineData("tetrahedron", "mesh.cells=[3,4,5]", "#u canvas")]
    [InlineData("quadrilateral", "mesh.cells=[220,220]", "#flux canvas")]
    public void AReportKeepsItsFramesThroughAResumeOnOtherRanks(string shape, string cells, string picture)
    {
        sandbox.Write("case.toml", BoxCase.Linear(shape));
        sandbox.RunOn(Mpi.Mpich, 3, "run", "case.toml", "--set", cells, "--layout", "shared", "--stop-after", "2").Expect(75);
        browser.Open(sandbox.PathOf("case.out/report.html"));
        Assert.Contains("The run stopped at t = 0.5 (step 2), before its end time.", browser.Texts(".warning"));

        sandbox.Run("run", "case.toml", "--set", cells, "--resume").Expect(0);
        browser.Open(sandbox.PathOf("case.out/report.html"));
        for (int step = 4; step >= 0; step--)
        {
            AssertValueUnderPointer(picture, step / 4.0);
            browser.Press("#slider", "ArrowLeft", 37);
        }

        AssertNoProblems();
    }

    [Theory]
    [InlineData("true", 4)]
    [InlineData("false", 0)]
    public void UsersNamesStayTextInTheReportOfAFieldThatIsZero(string fields, int pictures)
    {
        string quoted = $"\"{Hostile.Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
        sandbox.Write("case.toml", $$"""
            title = {{quoted}}
            mesh = { box = [[0, 0], [1, 1]], cells = [1, 1] }
            time = { end = 1, steps = 1 }
            output = { fields = {{fields}}, probes = { {{quoted}} = [0.5, 0.5] } }
            """);
        browser.Open(sandbox.Solve("case.toml").PathOf("report.html"));

        Assert.Equal([Hostile, Hostile], browser.Texts("head title, h1"));
        Assert.Contains(Hostile, browser.Texts(".legend li"));
        Assert.Empty(browser.Texts("img"));
        Assert.Equal(pictures, browser.Texts("canvas").Length);
        AssertNoProblems();
    }

    [Fact]
    public void AStudyPageDrawsItsSlopesAndBarsToScale()
    {
        double[] h = [0.4, 0.2, 0.1, 0.05];
        Series[] series = [new(Hostile, h, [0.16, 0.04, 0.01, 0.0025]), new("gaps", h, [0, double.NaN, double.PositiveInfinity, 1])];
        StudyPage.Write(sandbox.PathOf("study.html"), Hostile, [
            new Heading(Hostile),
            new Note(Hostile),
            new Table(Hostile, [Hostile, "error"], [new(["plain", "1"]), new([Hostile, "2"], IsMarked: true)]),
            new LineChart(Hostile, new Axis(Hostile, IsLog: true), new Axis(Hostile, IsLog: true), series) { Slopes = [new(Hostile, 2)] },
            new StackedBars(Hostile, Hostile, [Hostile, "idle"], [new Bar(Hostile, [3, 1])]),
            new LineChart("nothing", new Axis("x"), new Axis("y"), [])]);
        browser.Open(sandbox.PathOf("study.html"));

        Assert.Equal([Hostile, "2"], browser.Texts(".marked td"));
        Assert.Equal(5, browser.Texts("svg text").Count(text => text == Hostile));
        Assert.Empty(browser.Texts("img"));
        Assert.Equal(Measure(".curve", "box.height / (box.width || 1)")[0], Assert.Single(Measure(".guide", "box.height / box.width")), 0.01);
        double[] widths = Measure(".bars rect", "box.width");
        Assert.Equal(3, widths[0] / widths[1], 1e-3);
        AssertNoProblems();
    }

    [Fact]
    public void TheBrowserReportsErrorsAndRequests()
    {
        sandbox.Write("bad.html", "<img src='missing.png'><script>undefinedName();</script>");
        browser.Open(sandbox.PathOf("bad.html"));
        Assert.Contains(browser.Problems, problem => problem.Contains("undefinedName", StringComparison.Ordinal));
        Assert.Contains(browser.Problems, problem => problem.Contains("Network.requestWillBeSent", StringComparison.Ordinal));
    }

    [GeneratedRegex(@"(\w) [≈=] ([−\d.e]+)")]
    private static partial Regex NamedNumber();

    private void AssertNoProblems() => Assert.True(browser.Problems.Count == 0, string.Join('\n', browser.Problems));

    private double[] Measure(string selector, string expression) =>
        browser.Evaluate($"[...document.querySelectorAll('{selector}')].map(shape => shape.getBBox()).map(box => {expression})").Deserialize<double[]>()!;

    // The curve, or the left half of the canvas, which leaves out the colour scale.
    private string Look(string picture) => browser.Evaluate($$"""
        (picture => picture.getContext
          ? String(picture.getContext("2d").getImageData(0, 0, picture.width / 2, picture.height).data.reduce((hash, value) => (31 * hash + value) | 0))
          : picture.querySelector(".curve").getAttribute("d"))(document.querySelector("{{picture}}"))
        """).GetString()!;

    private void AssertValueUnderPointer(string picture, double time, double cutAtX = 0)
    {
        browser.Point("h1");
        browser.Point(picture);
        var shown = NamedNumber().Matches(browser.Texts($"{picture} + .hint")[0])
            .ToDictionary(match => match.Groups[1].Value, match => double.Parse(match.Groups[2].Value.Replace('−', '-'), CultureInfo.InvariantCulture));
        Assert.Equal(BoxCase.LinearU([shown.GetValueOrDefault("x", cutAtX), shown["y"], shown.GetValueOrDefault("z")], time), shown["u"], 0.02);
    }
}
