namespace SplitLsq.Unit.Gmsh;

public class GroupTests
{
    private const string Halves = "2 1: 1 2 3; 2 2: 1 3 4";
    private const string TwoTetrahedra = "0 0 0; 1 0 0; 0 1 0; 0 0 1; 0 0 -1";

    [Fact]
    public void RepeatedCellsAndFacesAreReadOnceInAllTheirGroups()
    {
        var read = Msh.Read(Msh.Text(Msh.SquareNodes, $"1 5: 1 2; {Halves}; 2 3: 3 2 1; 2 3: 4 1 3; 1 6: 2 1; 1 6: 2 3", "2 3 \"all\""));
        Assert.Equal(("1=1 2=1 all=2", "5=1 6=2"), (Msh.Counts(read.Summary.Regions), Msh.Counts(read.Summary.Boundaries)));
        Assert.Equal([[0, 2], [1, 2]], read.Mesh.CellLabels.Select(label => read.Summary.Regions.Labels[label]));
        Assert.Equal((1.0, 2L), (read.Summary.Measure, read.Summary.Boundaries.Unlabelled));
        Assert.Empty(read.Warnings);
        Msh.AssertSound(read);
    }

    // The diagonal from (0, 0) to (1, 1) has cell 0 on its right, so its normal points out of cell 1.
    [Theory]
    [InlineData(Msh.SquareNodes, Halves + "; 1 5: 1 3", 1)]
    [InlineData(Msh.SquareNodes, Halves + "; 1 5: 3 1", 0)]
    [InlineData(Msh.SquareNodes, Halves + "; 1 -5: 1 3", 0)]
    [InlineData(Msh.SquareNodes, "2 0: 3 2 1; 2 0: 4 3 1; 1 5: 1 3", 1)]
    [InlineData(TwoTetrahedra, "4 0: 1 2 3 4; 4 0: 1 2 3 5; 2 5: 2 3 1", 1)]
    [InlineData(TwoTetrahedra, "4 0: 1 2 3 4; 4 0: 1 2 3 5; 2 5: 2 1 3", 0)]
    [InlineData("2 0 0; 1 0 0; 0 0 0", "1 0: 1 2; 1 0: 2 3; 15 5: 2", 1)]
    public void AnInnerFaceIsListedFromTheCellThatItsNormalPointsOutOf(string nodes, string elements, int cell)
    {
        var read = Msh.Read(Msh.Text(nodes, elements));
        Assert.Equal(cell, Assert.Single(read.Mesh.MarkedFaces, face => face.IsInner).Cell);
        Assert.Equal("5=1/1", Msh.Counts(read.Summary.Boundaries));
        Msh.AssertSound(read);
    }

    [Fact]
    public void OpposedInnerGroupsFollowTheLowestNumber()
    {
        var read = Msh.Read(Msh.Text(Msh.SquareNodes, Halves + "; 1 6: 1 3; 1 5: 3 1"));
        Assert.Equal(0, Assert.Single(read.Mesh.MarkedFaces, face => face.IsInner).Cell);
        Assert.Contains("'5', '6' share inner faces in opposite directions", Assert.Single(read.Warnings));
    }

    [Fact]
    public void GroupsOfOneNameAreOne()
    {
        var read = Msh.Read(Msh.Text(Msh.SquareNodes, Halves + "; 2 2: 1 2 3", "2 1 \"steel\"", "2 2 \"steel\""));
        Assert.Equal("steel=2", Msh.Counts(read.Summary.Regions));
        Assert.Contains("2 physical groups are named 'steel'", Assert.Single(read.Warnings));
        Msh.AssertSound(read);
    }

    [Fact]
    public void ANameThatIsAnotherGroupsNumberIsRefused() => Assert.Contains("Rename", Msh.Refusal(Msh.Text(Msh.SquareNodes, Halves, "2 1 \"2\"")));

    [Fact]
    public void TaggedElementsThatAreNoFacesAreReported()
    {
        var read = Msh.Read(Msh.Text(Msh.SquareNodes + "; 5 5 0", Halves + "; 1 5: 2 4; 1 5: 1 2; 1 5: 3 5", "1 5 \"wall\""));
        Assert.Equal("wall=1", Msh.Counts(read.Summary.Boundaries));
        Assert.Contains("2 of the elements of 'wall' are not faces of any cell, and are ignored (the first is element 3)", Assert.Single(read.Warnings));
    }

    [Fact]
    public void ANamedGroupWithoutElementsIsReported()
    {
        var read = Msh.Read(Msh.Text(Msh.SquareNodes, "2 0: 1 2 3", "2 1 \"steel\""));
        Assert.Empty(read.Summary.Regions.Groups);
        Assert.Contains("'steel'. In format 2.2, Mesh.SaveAll", Assert.Single(read.Warnings));
    }
}
