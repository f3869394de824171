using System.Text;
using SplitLsq.Input;
using SplitLsq.Meshes.Gmsh;

namespace SplitLsq.Unit.Gmsh;

/// <summary>The ways in which real files differ from the manual's example, and the ways in which they are broken.</summary>
public class FileOddityTests
{
    private const string Version41 = """
        $MeshFormat
        4.1 0 8
        $EndMeshFormat
        $Entities
        0 0 1 0
        1 0 0 0 1 1 0 1 7 0
        $EndEntities
        $Nodes
        1 4 1 4
        2 1 0 4
        1 2 3 4
        0 0 0  1 0 0  1 1 0  0 1 0
        $EndNodes
        $Elements
        1 2 1 2
        2 1 2 2
        1 1 2 3
        2 1 3 4
        $EndElements
        """;

    private static readonly string Version22 = Msh.Text(Msh.SquareNodes, "2 7: 1 2 3; 2 7: 1 3 4");

    [Theory]
    [InlineData("$MeshFormat\n", "$Comments\nsee $Nodes below\n$EndComments\n\nfree text\n$MeshFormat\n")]
    [InlineData("$MeshFormat\n", "\uFEFF$MeshFormat\n")]
    [InlineData("\n", "\r\n")]
    [InlineData(" ", " \t ")]
    [InlineData("$EndElements", "$EndElements\n$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$NodeData\n1\n\"u\"\n$EndNodeData")]
    [InlineData(" 0 1 0\n$EndN", " -0 +10E-001 0.\n$EndN")]
    public void ReadsHarmlessVariations(string plain, string odd)
    {
        foreach (string text in new[] { Version22, Version41 })
        {
            var read = Msh.Read(text.Replace(plain, odd, StringComparison.Ordinal));
            Assert.Equal([0, 0, 1, 0, 1, 1, 0, 1], read.Mesh.Coordinates);
            Assert.Equal("7=2", Msh.Counts(read.Summary.Regions));
            Assert.Empty(read.Warnings);
        }
    }

    [Fact]
    public void FileWithoutEntitiesHasNoGroups()
    {
        var read = Msh.Read(Version41.Replace("Entities", "Unknown"));
        Assert.Equal((0, 2L, 4L), (read.Summary.Regions.Groups.Count, read.Summary.Regions.Unlabelled, read.Summary.Boundaries.Unlabelled));
    }

    [Theory]
    [InlineData("1 2 0 1 2 3", "")]
    [InlineData("1 2 1 7 1 2 3", "7=1")]
    [InlineData("1 2 5 7 1 2 3 -4 1 2 3", "7=1")]
    public void ElementsMayHaveAnyNumberOfTags(string line, string regions) =>
        Assert.Equal(regions, Msh.Counts(Msh.Read(Msh.Text(Msh.SquareNodes, "2 7: 1 2 3").Replace("1 2 2 7 1 1 2 3", line)).Summary.Regions));

    [Fact]
    public void HugeNodeTagsAllocateNothingHuge()
    {
        string text = Version41.Replace("1 2 3 4", "1 2 3 9000000000000000000").Replace("1 3 4", "1 3 9000000000000000000");
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(1, Msh.Read(text).Summary.Measure);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1252)]
    public void NamesKeepTheirSpacesAndAccents(int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.UTF8;
        string text = Msh.Text(Msh.SquareNodes, "2 7: 1 2 3; 1 7: 1 2", "2 7 \"cœur d’acier\"", "1 7 \"Außen \"1\"\"\r");
        var summary = Msh.Read(encoding.GetBytes(text)).Summary;
        Assert.Equal(("cœur d’acier=1", "Außen \"1\"=1"), (Msh.Counts(summary.Regions), Msh.Counts(summary.Boundaries)));
    }

    [Fact]
    public void PeriodicityGivesItsMotions()
    {
        const string Section = "$Periodic\n2\n0 2 1\n1\n2 1\n1 2 1\nAffine 0 -1 0 5 1 0 0 0 0 0 1 0 0 0 0 1\n1\n2 1\n$EndPeriodic\n";
        Assert.Equal([3, 1], Assert.Single(Msh.Read(Version22 + Section).Summary.Repeats).Apply(new(1, 2, 0)).ToArray(2));
    }

    [Theory]
    [InlineData("4.1 0 8", "3.0 0 8", "part.msh:2: version '3.0' of the format is not read; 2.2, 4.0 and 4.1 are")]
    [InlineData("4.1 0 8", "4.1 1 8", "the mark of the byte order is missing")]
    [InlineData("4.1 0 8", "2.2 1 4", "binary numbers of 4 bytes are not read")]
    [InlineData("1 4 1 4", "1 4000000000000 1 4", "part.msh:9: the file announces 4000000000000 nodes, but is too short")]
    [InlineData("1 4 1 4", "1 99999999999999999999 1 4", "part.msh:9: expected a whole number")]
    [InlineData("1 2 1 2", "1 200000000 1 2", "part.msh:15: the file announces 200000000 elements, but is too short")]
    [InlineData("1 4 1 4", "1 5 1 4", "announces 5 nodes, but its blocks hold 4")]
    [InlineData("1 2 1 2", "1 3 1 2", "announces 3 elements, but its blocks hold 2")]
    [InlineData("2 1 2 2", "2 1 2 3", "part.msh:16: a block has 3 elements, but only 2 are left")]
    [InlineData("2 1 3 4", "2 1 3 5", "part.msh:18: element 2 uses node 5, which $Nodes does not list")]
    [InlineData("2 1 3 4", "2 1 3 4 9", "part.msh:18: expected $EndElements, but found '9'")]
    [InlineData("1 2 3 4", "1 2 3 3", "lists node 3 twice")]
    [InlineData("1 2 3 4", "1 900 3 900", "lists node 900 twice")]
    [InlineData("  1 0 0", "  1,5 0 0", "part.msh:12: expected a number, but found '1,5'")]
    [InlineData("  1 0 0", "  nan 0 0", "part.msh:12: ")]
    [InlineData("  1 0 0", "  NaN 0 0", "part.msh:12: node 2 has a coordinate that is not a finite number")]
    [InlineData("  1 0 0", "  1e200 0 0", "too large to compute with")]
    [InlineData("$EndElements", "", "the file ends in the middle of a section")]
    [InlineData("$EndElements", "$EndElements\n$NodeData\n1", "part.msh:20: $NodeData has no $EndNodeData")]
    [InlineData("$EndElements", "$EndElements\n$Nodes", "a second list of nodes")]
    [InlineData("$EndElements", "$EndElements\n$Entities", "entities must come before $Elements")]
    [InlineData("2 1 2 2", "2 1 34 2", "element type 34 is not supported")]
    [InlineData("Elements", "Other", "the file has no cells")]
    public void RefusesABrokenFileWithTheLineAndTheCause(string sound, string broken, string message) =>
        Assert.Contains(message, Msh.Refusal(Version41.Replace(sound, broken, StringComparison.Ordinal)));

    [Theory]
    [InlineData("", "not a Gmsh mesh")]
    [InlineData("Point(1) = {0, 0, 0};", "The name of a drawing ends in .geo")]
    [InlineData("$NOD\n0\n$ENDNOD", "version 1 of the format")]
    [InlineData("\u001F\u008B\u0008", "gunzip")]
    [InlineData("\u00FF\u00FE$\0M\0", "UTF-16")]
    public void SaysWhatAnotherKindOfFileIs(string bytes, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Msh.Read(Encoding.Latin1.GetBytes(bytes))).Message);

    [Fact]
    public void NamesAMissingFileAndAFolder()
    {
        Assert.Equal("absent.msh: the mesh file does not exist.", Assert.Throws<InputException>(() => GmshReader.Read("absent.msh", 1)).Message);
        Assert.Contains("folder", Assert.Throws<InputException>(() => GmshReader.Read(".", 1)).Message);
    }
}
