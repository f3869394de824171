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
        Assert.Empty(browser.Texts("#flux-ranks"));
        Assert.Equal(3, browser.Texts(".timeline [data-stretches]").Length);
        Assert.Contains(browser.Texts(".timeline rect"), title => title.StartsWith("solve σ", StringComparison.Ordinal));
        Assert.Equal(5, browser.Texts(".lines svg").Length);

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

        // The curve of the whole body's mean begins at t = 0, though history.csv has no such row.
        Assert.Equal("0 0.25 0.5 0.75 1", browser.Evaluate("document.querySelector('.lines li').dataset.x").GetString());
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
            output = { fields = {{fields}}, probes = { {{quoted}} = [0.5, 0.5] }, lines.a = [[0, 0], [1, 1]] }
            units = { u = "\"><img src=x>", length = "\"><img src=y>", time = "</script><img>", power = "<img src=z>" }
            region.{{quoted}}.where = "x < 2"
            boundary.{{quoted}} = { where = "x < 0.1", flux = 0 }
            """);
        browser.Open(sandbox.Solve("case.toml").PathOf("report.html"));

        Assert.Equal([Hostile, Hostile], browser.Texts("head title, h1"));
        Assert.Contains(Hostile, browser.Texts(".legend li"));
        Assert.Contains($"Mean u in {Hostile}", browser.Texts(".answers td"));
        Assert.Contains($"region.{Hostile}", browser.Texts(".inputs td"));
        Assert.Contains("u (\"><img src=x>)", browser.Texts("svg text"));
        Assert.Equal(pictures > 0 ? [Hostile] : [], browser.Texts("#regions li"));
        Assert.Empty(browser.Texts("img"));
        Assert.Equal(pictures, browser.Texts("canvas").Length);
        AssertNoProblems();
    }

    [Fact]
    public void AReportOpensWithTheAnswersAndCutsThroughTheGreatestU()
    {
        sandbox.Write("case.toml", BoxCase.Linear("tetrahedron") + "\nunits = { u = 'K', length = 'm', time = 's', power = 'W' }");
        browser.Open(sandbox.Solve("case.toml", 2, Mpi.Mpich, "--layout", "shared").PathOf("report.html"));

        Assert.Equal(["Answers at t = 1 s", "How far to trust them"], browser.Texts("figcaption")[..2]);
        Assert.Equal(["Greatest u", "12", "K", "at (1, 1, 1) m"], browser.Texts(".answers tbody tr:first-child td"));
        Assert.Contains("Outflow through zmin6Wmean u 3 K", browser.Texts(".answers tr"));
        Assert.Equal(["Error in space", "Error in time", "Imbalance"], browser.Texts(".trust td:first-child"));
        Assert.Contains("exact = (1 + t) * (x + 2*y + 3*z)", browser.Texts(".inputs td"));
        Assert.Equal(["xmax", "xmin", "ymax", "ymin", "zmax", "zmin"], browser.Texts("#boundaries li").Order());
        Assert.Equal(["Cut x = 1 through the greatest u"], browser.Texts("#peak-x figcaption"));
        AssertValueUnderPointer("#peak-x canvas", time: 1, cutAtX: 1);
        AssertNoProblems();
    }

    // A rod of radius 2 with a source of 4 has u = 4 − r², and gives off 16π for each unit of its height.
    [Fact]
    public void ASteadyBodyOfRevolutionIsMirroredAndHasNoTime()
    {
        sandbox.Write("rod.toml", """
            mesh = { box = [[0, 0], [2, 1]], cells = [4, 2], axisymmetric = true }
            equation.source = 4
            boundary.xmax.value = 0
            elements = { u = 2, flux = 1 }
            units = { length = "m", power = "W" }
            """);
        string closing = sandbox.RunOn(Mpi.Mpich, 2, "run", "rod.toml").Expect(0).Output;
        var results = sandbox.Open("rod.out");
        browser.Open(results.PathOf("report.html"));

        Assert.Equal(4 * Math.PI, results["regions.all.measure"], 1e-9);
        Assert.Equal(4 * Math.PI, results["boundaries.ymax.measure"], 1e-9);
        Assert.Equal(2, results["regions.all.mean"], 1e-6);
        Assert.Equal(2, results["boundaries.ymax.mean"], 1e-6);
        Assert.StartsWith("Solved the steady state", closing);
        Assert.DoesNotContain("in time", closing);
        Assert.Contains("Sum of the sources50.2655W", browser.Texts(".answers tr"));
        Assert.Equal(["Error in space", "Imbalance"], browser.Texts(".trust td:first-child"));
        Assert.Empty(browser.Texts(".lines, #slider:not([hidden]), #play:not([hidden])"));
        Assert.DoesNotContain(browser.Texts("figcaption"), caption => caption.Contains("t =", StringComparison.Ordinal));
        Assert.Contains("dashed axis", browser.Texts("#flux .hint")[0]);

        // The middle of the canvas is close to the axis only if both halves are drawn.
        browser.Point("#flux canvas");
        var shown = NumbersIn(browser.Texts("#flux .hint")[0]);
        Assert.InRange(shown["x"], 0, 0.2);
        Assert.Equal(4 - shown["x"] * shown["x"], shown["u"], 0.02);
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

    private static Dictionary<string, double> NumbersIn(string hint) => NamedNumber().Matches(hint).ToDictionary(
        match => match.Groups[1].Value, match => double.Parse(match.Groups[2].Value.Replace('−', '-'), CultureInfo.InvariantCulture));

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
        var shown = NumbersIn(browser.Texts($"{picture} + .hint")[0]);
        Assert.Equal(BoxCase.LinearU([shown.GetValueOrDefault("x", cutAtX), shown["y"], shown.GetValueOrDefault("z")], time), shown["u"], 0.02);
    }
}
