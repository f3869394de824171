using System.Text;
using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Unit.Formulas;
using SplitLsq.Unit.Input;
using static SplitLsq.Unit.Cases.SampleCases;

namespace SplitLsq.Unit.Cases;

public sealed class CaseDataTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("mesures d'été ");

    public CaseDataTests()
    {
        folder.CreateSubdirectory("data");
        File.WriteAllBytes(In("data/rock.gz"), TextFileTests.Gzip("PERMX\r\n1 2 2*3 /"u8.ToArray()));
        File.WriteAllText(In("data/table.csv"), "Zeit;Wärme\r\n0;0\r\n0,5;10\r\n", Encoding.Latin1);
        File.WriteAllText(In("case.toml"), Square + """
            parameters.both = "k * power"
            data.k = { file = "data\rock.gz", grid = [2, 2] }
            data.power = { file = "data\table.csv", of = "t", column = "wärme" }
            equation.source = "both"
            """, Encoding.Unicode);
    }

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void DataAreFoundBesideTheCaseAndReportLeavingTheirRange()
    {
        var definition = Load().Bind(Describe);
        var source = definition.Problem.Materials[0].Source.Components[0];
        Assert.Equal([5, 10, 15], new[] { source.At(0.9, 0.4, t: 0.25), source.At(1.1, 0.4, t: 0.25), source.At(2, 1, t: 0.25) });
        Assert.Empty(definition.RangeWarnings());
        Assert.Equal(10, source.At(t: 1));
        Assert.EndsWith("case.toml:6: data.power: t reached 1, but the data cover 0 to 0.5. The nearest value was used.", Assert.Single(definition.RangeWarnings()));
    }

    [Fact]
    public void AGridMayHaveItsOwnBox() =>
        Assert.Equal(10, Load().With("data.k.box=[[0,0],[4,2]]").Bind(Describe).Problem.Materials[0].Source.Components[0].At(1.9, 0.9, t: 0.5));

    [Theory]
    [InlineData("data.k.grid=[3,2]", "rock.gz:2: the file has 4 numbers, but the grid has 6 cells")]
    [InlineData("data.k.box=[0,1]", "the grid has 2 axes")]
    [InlineData("data.k.file=data", "this is a folder")]
    [InlineData("mesh.cells=both", "'both' cannot be used here")]
    [InlineData("parameters.k=1", "already taken")]
    public void FaultsInDataAreErrorsOfTheCase(string assignment, string cause) =>
        Assert.Contains(cause, Assert.Single(Assert.Throws<InputException>(() => Load().With(assignment).Bind(Describe)).Errors));

    [Fact]
    public void ALargeCaseFileIsRefused()
    {
        File.WriteAllText(In("case.toml"), new string('#', CaseDocument.MaxBytes + 1));
        Assert.Contains("limit of 1 MB", Assert.Throws<InputException>(Load).Message);
    }

    private string In(string name) => Path.Combine(folder.FullName, name);

    private CaseDocument Load() => CaseDocument.Load(In("case.toml"));
}
