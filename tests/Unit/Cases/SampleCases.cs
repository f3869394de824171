using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Unit.Cases;

/// <summary>Small cases, and descriptions of meshes that stand in for files.</summary>
internal static class SampleCases
{
    /// <summary>Three lines, so that what a test adds starts on line 4.</summary>
    public const string Square = "title = 'Square'\nmesh = { box = [[0, 0], [2, 1]], cells = [4, 2] }\ntime = { end = 1, steps = 10 }\n";

    public const string Part = "title = 'Part'\nmesh.file = 'part.msh'\ntime = { end = 1, steps = 10 }\n";

    /// <summary>Every cell is in a region. Copper and core overlap, as do hot and lid; seam is inside.</summary>
    private static readonly MeshSummary PartSummary = new(
        2, [CellShape.Triangle], 100, 66, 2, [0, 0], [2, 1],
        new GroupTable([new("copper", 1, 60), new("Stahlträger 1", 2, 40), new("core", 7, 10)], [[], [0], [1], [0, 2]], 0),
        new GroupTable([new("hot", 11, 8), new("lid", 12, 4), new("13", 13, 4), new("seam", 14, 5, 5)], [[], [0], [0, 1], [2], [3]], 9));

    public static MeshSummary Describe(MeshSource source) => source switch
    {
        Box box => box.Summarize(),
        MeshFile { Path: "part.msh" } => PartSummary,
        MeshFile { Path: "rest.msh" } => PartSummary with { Boundaries = new GroupTable([new("rest", 1, 8)], [[], [0]], 9) },
        MeshFile { Path: "holed.msh" } => PartSummary with { Measure = 1.5 },
        _ => throw new InputException($"{((MeshFile)source).Path}: no such file."),
    };

    public static CaseDocument Document(string text, params string[] overrides) =>
        overrides.Aggregate(CaseDocument.Parse(text, "case.toml", ""), (document, assignment) => document.With(assignment));

    public static CaseDefinition Bind(string text, params string[] overrides) => Document(text, overrides).Bind(Describe);

    public static IReadOnlyList<string> Errors(string text, params string[] overrides) => Assert.Throws<InputException>(() => Bind(text, overrides)).Errors;
}
