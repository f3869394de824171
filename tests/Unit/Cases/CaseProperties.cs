using SplitLsq.Cases;
using SplitLsq.Unit.Formulas;
using static SplitLsq.Unit.Cases.SampleCases;

namespace SplitLsq.Unit.Cases;

public class CaseProperties
{
    private const string WithGroups = Part + """
        equation = { exact = "x*y*exp(-t)", memory = 1 }
        [region.copper]
        diffusion = ["1 + u^2", 2]
        [boundary]
        hot.flux = "exact"
        13 = { transfer = 1, ambient = "exact" }
        """;

    private static readonly (string Table, string[] Keys)[] Tables =
    [
        ("", CaseKeys.Top), ("parameters.", ["D", "half", "new"]), ("mesh.", CaseKeys.Mesh), ("flux_mesh.", CaseKeys.Mesh), ("equation.", CaseKeys.Equation),
        ("region.core.", CaseKeys.Equation), ("boundary.rest.", CaseKeys.Boundary), ("boundary.hot.", CaseKeys.Boundary), ("data.half.", CaseKeys.Data),
        ("data.k.", CaseKeys.Data), ("time.", CaseKeys.Time), ("elements.", CaseKeys.Elements), ("solver.", CaseKeys.Solver), ("output.", CaseKeys.Output),
        ("output.probes.", ["p"]), ("output.lines.", ["l"]), ("goal.", CaseKeys.Goal), ("point.well.", CaseKeys.Point),
        ("contact.hot.", CaseKeys.Contact), ("units.", CaseKeys.Units),
    ];

    private static readonly string[] Values =
    [
        "0", "1", "3", "-1", "0.5", "1e308", "1e-308", "nan", "2147483647", "true", "", "x", "u", "t", "D", "k", "exact", "liu", "part.msh", "12:00:00",
        "all", "hot", "xmin", "K", "steady",
        "[]", "[[]]", "[[], []]", "[1]", "[0, 1]", "[1, 2, 3]", "[[0], [1]]", "[[0, 0], [2, 1]]", "[[0, 0, 0], [1, 1, 1]]", "[[2, 1], 1]", "[[[1]], [[2]]]",
        "[[2, 'u'], ['u+0*x', 2]]", "['x', {}]", "{}", "{ a = 1 }", "{ file = 'a', of = 't' }", "{ file = 'a', grid = 2 }",
    ];

    [Fact]
    public void AMutatedCaseGivesADefinitionOrAnInputError() => Dice.Repeat(600, dice =>
    {
        string text = dice.Mutate(dice.Pick(CaseReadingTests.Full, WithGroups));
        Dice.AssertResultOrRefusal(text, () => Bind(text));
    });

    [Fact]
    public void AnyValueUnderAnyKeyGivesADefinitionOrAnInputError() => Dice.Repeat(600, dice =>
    {
        string Assignment((string Table, string[] Keys) table) => $"{table.Table}{dice.Pick(table.Keys)}={dice.Pick(Values)}";
        string[] overrides = [.. Enumerable.Range(0, 1 + dice.Below(3)).Select(_ => Assignment(dice.Pick(Tables))).Select(text => dice.Below(10) == 0 ? dice.Mutate(text) : text)];
        string text = dice.Pick(CaseReadingTests.Full, WithGroups, Square);
        Dice.AssertResultOrRefusal(string.Join('\n', overrides), () => Bind(text, overrides));
    });
}
