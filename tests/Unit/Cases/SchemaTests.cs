using System.Text.Json.Nodes;
using SplitLsq.Cases;
using SplitLsq.Formulas.Parsing;
using SplitLsq.Input;

namespace SplitLsq.Unit.Cases;

/// <summary>Keeps docs/case.schema.json and docs/case-file.md true to the reader.</summary>
public class SchemaTests
{
    private static readonly JsonNode Schema = JsonNode.Parse(Doc("case.schema.json"))!;

    public static TheoryData<string, string[]> Tables => new()
    {
        { "", CaseKeys.Top }, { "mesh", CaseKeys.Mesh }, { "flux_mesh", CaseKeys.Mesh }, { "equation", CaseKeys.Equation },
        { "region.*", CaseKeys.Equation }, { "boundary.*", CaseKeys.Boundary }, { "data.*", CaseKeys.Data }, { "time", CaseKeys.Time },
        { "elements", CaseKeys.Elements }, { "solver", CaseKeys.Solver }, { "output", CaseKeys.Output },
        { "units", CaseKeys.Units }, { "contact.*", CaseKeys.Contact }, { "point.*", CaseKeys.Point }, { "flow", CaseKeys.Flow },
        { "goal", CaseKeys.Goal },
    };

    public static TheoryData<string, string[]> Words => new()
    {
        { "mesh.shape", CaseKeys.Shapes }, { "mesh.diagonal", CaseKeys.Diagonals }, { "time.scheme", TimeReader.SchemeNames },
        { "time.initial_flux", CaseKeys.InitialFluxes }, { "data.*.of", Vocabulary.Variables }, { "data.*.decimal", CaseKeys.DecimalMarks },
        { "solver.preconditioner", CaseKeys.Preconditioners }, { "elements.flux_family", CaseKeys.FluxFamilies },
        { "data.*.dates", CaseKeys.DateOrders },
    };

    [Theory]
    [MemberData(nameof(Tables))]
    public void EachTableHasTheReadersKeysAndNoOthers(string path, string[] keys)
    {
        var table = Find(path);
        Assert.Equal(keys, table["properties"]!.AsObject().Select(property => property.Key));
        Assert.False((bool)table["additionalProperties"]!);
        Assert.All(keys, key => Assert.NotEmpty((string)table["properties"]![key]!["description"]!));
        string manual = Doc("case-file.md") + Doc("data.md") + Doc("meshes.md") + Doc("physics.md") + Doc("contacts.md");
        Assert.All(keys, key => Assert.Matches($@"`\[?{key}[\].`]", manual));
    }

    [Theory]
    [MemberData(nameof(Words))]
    public void EachChoiceHasTheReadersWords(string path, string[] words) => Assert.Equal(words, Find(path)["enum"]!.AsArray().GetValues<string>());

    [Theory]
    [InlineData("mesh.refine")]
    [InlineData("time.steps")]
    [InlineData("elements.u")]
    [InlineData("elements.quadrature")]
    [InlineData("elements.source_quadrature")]
    [InlineData("solver.max_iterations")]
    [InlineData("output.every")]
    [InlineData("output.checkpoint_every")]
    public void EachRangeIsTheReaders(string key)
    {
        long least = (long)Find(key)["minimum"]!, most = (long?)Find(key)["maximum"] ?? int.MaxValue;
        var error = Assert.Throws<InputException>(() => SampleCases.Bind(SampleCases.Square, $"{key}={most + 1}"));
        Assert.Contains($"from {least} to {most},", error.Message);
    }

    [Theory]
    [InlineData("rt", "triangle", 3, "from 0 to 2,")]
    [InlineData("bdm", "triangle", 0, "from 1 to 3,")]
    [InlineData("bdm", "quadrilateral", 1, "'bdm' needs a mesh of intervals, triangles or tetrahedra")]
    public void EachFluxFamilyHasItsOwnRangeAndCells(string family, string shape, int order, string message)
    {
        string[] settings = [$"elements.flux_family={family}", $"mesh.shape={shape}", $"elements.flux={order}"];
        Assert.Contains(message, Assert.Throws<InputException>(() => SampleCases.Bind(SampleCases.Square, settings)).Message);
    }

    [Fact]
    public void TheManualNamesEveryFunctionAndItsExampleIsAValidCase()
    {
        string manual = Doc("case-file.md");
        Assert.All(Vocabulary.FunctionNames, name => Assert.Matches($@"[` ]{name}[` (]", manual));
        Assert.Empty(SampleCases.Bind(manual.Split("```toml")[1].Split("```")[0]).Warnings);
    }

    private static string Doc(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name));

    private static JsonNode Find(string path) => path.Split('.', StringSplitOptions.RemoveEmptyEntries)
        .Aggregate(Schema, (node, key) => Follow(key == "*" ? node["additionalProperties"]! : node["properties"]![key]!));

    private static JsonNode Follow(JsonNode node) =>
        (string?)(node["allOf"]?[0] ?? node)["$ref"] is { } reference ? Schema["definitions"]![reference["#/definitions/".Length..]]! : node;
}
