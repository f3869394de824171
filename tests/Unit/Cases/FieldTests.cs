using System.Text;
using SplitLsq.Formulas;
using SplitLsq.Meshes.Gmsh;
using SplitLsq.Shared;
using SplitLsq.Unit.Formulas;
using SplitLsq.Unit.Gmsh;

namespace SplitLsq.Unit.Cases;

public sealed class FieldTests : IDisposable
{
    private const string OnItsOwnMesh = "mesh.file = 'rock.msh'\n";

    // A square and two triangles side by side. One triangle is clockwise, and element 1 is an edge.
    private static readonly string Rock = Msh.Text(Msh.SquareNodes + "; 2 0 0; 2 1 0", "1 0: 1 4; 3 0: 1 2 3 4; 2 0: 2 6 5; 2 0: 2 6 3");

    // At the nodes, 1 + 2x + 3y.
    private static readonly string Fields = Data("Element", "k", "4 30; 2 10; 3 20") + Data("Node", "T 0", "1 1; 2 3; 3 6; 4 4; 6 8; 5 5")
        + Data("Element", "v", "2 1 2 3; 3 4 5 6; 4 7 8 9") + Data("Element", "gappy", "2 1; 4 1")
        + Data("Node", "few", "1 0; 2 0; 3 0; 4 0")
        + Data("Element", "p", "2 1; 3 1; 4 1") + Data("Element", "p", "2 5; 3 6", step: 7) + Data("Element", "p", "4 7", step: 7)
        + Data("Element", "void", "2 1; 3 1; 4 nan") + Data("Element", "twice", "2 1; 3 1; 4 1; 2 5");

    private readonly CaseFolder folder = new();

    public FieldTests()
    {
        folder.Write("rock.msh", Rock + Fields);
        folder.Write("old-mac.msh", (Rock + Fields).Replace('\n', '\r'));
        folder.Write("view.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + Fields);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("file = 'rock.msh', field = 'k'", 10, 20, 30)]
    [InlineData("file = 'old-mac.msh', field = 'k'", 10, 20, 30)]
    [InlineData("file = 'view.msh', field = 'k'", 10, 20, 30)]
    [InlineData("file = 'rock.msh', field = 'v', component = 2", 2, 5, 8)]
    [InlineData("file = 'rock.msh', field = 'p', step = 7", 5, 6, 7)]
    [InlineData("file = 'rock.msh', field = 'T 0'", 3.5, 5.25, 5.75)]
    public void AFieldHasTheFilesValues(string keys, double square, double lower, double upper)
    {
        var field = Source(OnItsOwnMesh, keys);
        Assert.Equal(square, field.At(0.5, 0.5), 1e-12);
        Assert.Equal(lower, field.At(1.75, 0.25), 1e-12);
        Assert.Equal(upper, field.At(1.25, 0.75), 1e-12);
    }

    [Fact]
    public void NodeDataHaveAGradientAndFollowTheScale()
    {
        var field = Source("mesh = { file = 'rock.msh', scale = 0.5, refine = 1 }\n", "file = 'rock.msh', field = 'T 0'");
        foreach (double x in new[] { 0.2, 0.6, 0.9 })
        {
            Assert.Equal(1 + 4 * x + 6 * 0.25, field.At(x, 0.25), 1e-12);
            Assert.Equal(4, field.Derivative(Variable.X).At(x, 0.25), 1e-12);
            Assert.Equal(6, field.Derivative(Variable.Y).At(x, 0.25), 1e-12);
        }
    }

    // The hole breaks the walk from cell to cell. Each cell's value is its place in the file.
    [Theory]
    [InlineData("interval")]
    [InlineData("mixed")]
    [InlineData("tetrahedron")]
    [InlineData("hexahedron")]
    public void EveryCellGetsItsOwnValueInAnyOrder(string shape)
    {
        string text = new ShuffledMesh(shape, 8) { HasHole = shape != "interval" }.ToGmsh();
        var mesh = Msh.Read(text).Mesh;
        string[] elements = text.Split("$Elements")[1].Split('$')[0].Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
        int[] types = mesh.Dimension == 1 ? [1] : mesh.Dimension == 2 ? [2, 3] : [4, 5];
        var tags = elements.Select(line => Array.ConvertAll(line.Split(' ')[..2], int.Parse)).Where(words => types.Contains(words[1]));
        folder.Write("rock.msh", text + Data("Element", "k", string.Join("; ", tags.Select((words, cell) => $"{words[0]} {cell}"))));
        var field = Source(OnItsOwnMesh, "file = 'rock.msh', field = 'k'");
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell =>
        {
            double[] centre = [.. Msh.Centre(mesh, cell), 0, 0];
            Assert.Equal(cell, field.At(centre[0], centre[1], centre[2]));
        });
    }

    [Fact]
    public void AFieldKnowsItsRange() => Assert.Equal(
        new(10, 30), Source(OnItsOwnMesh, "file = 'rock.msh', field = 'k'").Function!.Enclose([new(0, 2), new(0, 1)]).Values);

    [Fact]
    public void AFieldServesOnAnotherMeshAndInWhere()
    {
        const string Box = "mesh = { box = [[0, 0], [2, 1]], cells = [8, 4] }\nregion.tight.where = 'f < 15'\n";
        Assert.Equal(20, Source(Box, "file = 'rock.msh', field = 'k'").At(1.75, 0.25));
        Assert.Equal("tight=32", Msh.Counts(folder.Plan(Box + "data.f = { file = 'rock.msh', field = 'k' }").Mesh.Summary.Regions));
    }

    [Theory]
    [InlineData(OnItsOwnMesh, "field = 'gappy'", "no finite value for element 3, at (1.66667, 0.333333). It misses 1 of the 3 cells")]
    [InlineData(OnItsOwnMesh, "field = 'few'", "no finite value for a corner of element 3")]
    [InlineData(OnItsOwnMesh, "field = 'void'", "no finite value for element 4")]
    [InlineData(OnItsOwnMesh, "field = 'twice'", "two values for element 2")]
    [InlineData(OnItsOwnMesh, "field = 'K'", "Did you mean 'k'?")]
    [InlineData(OnItsOwnMesh, "field = 'v'", "has 3 components")]
    [InlineData(OnItsOwnMesh, "field = 'p'", "has the time steps 0, 7")]
    [InlineData(OnItsOwnMesh, "field = 'p', step = 1", "has the time steps 0, 7")]
    [InlineData("mesh = { box = [[0, 0], [5, 1]], cells = 1, shape = 'quadrilateral' }\n", "field = 'k'", "of [mesh] at (2.5, 0.5)")]
    [InlineData("mesh = { box = [0, 1], cells = 3 }\n", "field = 'k'", "its mesh has dimension 2")]
    public void DataThatMissACellOrAreUnclearAreRefused(string mesh, string keys, string cause) =>
        Assert.Contains(cause, folder.Refusal($"{mesh}data.f = {{ file = 'rock.msh', {keys} }}"));

    [Fact]
    public void AMutatedFileGivesAFieldOrAnInputError() => Dice.Repeat(1000, dice =>
    {
        string text = dice.Below(4) == 0 ? dice.Mutate(Rock) + Fields : Rock + dice.Mutate(Fields[..dice.Pick(150, 300, Fields.Length)]);
        var choice = dice.Pick<FieldChoice>(new("k"), new("T 0"), new("v", Component: 3), new("p", Step: 7));
        Dice.AssertResultOrRefusal(text, () => FieldReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "a.msh", choice, 1, null));
    });

    private static string Data(string kind, string name, string rows, int step = 0)
    {
        string[] lines = rows.Split("; ");
        int components = lines[0].Split(' ').Length - 1;
        return $"${kind}Data\n1\n\"{name}\"\n1\n0\n3\n{step}\n{components}\n{lines.Length}\n{string.Join('\n', lines)}\n$End{kind}Data\n";
    }

    private Formula Source(string mesh, string keys) =>
        folder.Plan($"{mesh}data.f = {{ {keys} }}\nequation.source = 'f'").Problem.Materials[0].Source.Components[0];
}
