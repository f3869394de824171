using SplitLsq.Partition;
using SplitLsq.Unit.Formulas;

namespace SplitLsq.Unit.Partition;

public class ClusterTests
{
    [Fact]
    public void ClustersKeepTheSizeOfEveryPartAndTheCostOfEveryCut() => Dice.Repeat(50, dice =>
    {
        var fine = RandomGraph(dice);
        var clusters = new Clusters(fine);
        int[] ofCluster = RandomParts(dice, clusters.Graph.Count, 3), ofNode = clusters.ByNode(ofCluster);
        Assert.Equal(CutCost(fine, ofNode), CutCost(clusters.Graph, ofCluster));
        for (int part = 0; part < 3; part++) Assert.Equal(ofNode.Count(other => other == part), clusters.Graph.Weights!.Where((_, cluster) => ofCluster[cluster] == part).Sum());

        // METIS takes neither a loop nor a repeated edge.
        for (int cluster = 0; cluster < ofCluster.Length; cluster++) Assert.Distinct([cluster, .. clusters.Graph.NeighboursOf(cluster)]);
    });

    [Fact]
    public void ANodeThatIsDearToCutOffKeepsItsNeighbours()
    {
        var clusters = new Clusters(GraphOf(5, [(0, 1, 1), (1, 2, 20), (2, 3, 20), (3, 4, 1)]));
        Assert.Equal([5], clusters.Graph.Weights!);
    }

    [Fact]
    public void SmoothingNeitherRaisesTheCostNorTheLargestSize() => Dice.Repeat(50, dice =>
    {
        var graph = RandomGraph(dice);
        int[] before = RandomParts(dice, graph.Count, 4), after = [.. before];
        CutSmoothing.Run(graph, after, 4);
        Assert.InRange(CutCost(graph, after), 0, CutCost(graph, before));
        Assert.InRange(after.CountBy(part => part).Max(part => part.Value), 1, before.CountBy(part => part).Max(part => part.Value));
    });

    [Fact]
    public void SmoothingMovesACutToTheCheapestPlace()
    {
        int[] partOf = [0, 0, 0, 0, 1, 1];
        CutSmoothing.Run(GraphOf(6, [(0, 1, 9), (1, 2, 1), (2, 3, 5), (3, 4, 7), (4, 5, 9)]), partOf, 2);
        Assert.Equal([0, 0, 1, 1, 1, 1], partOf);
    }

    private static int[] RandomParts(Dice dice, int count, int parts) => [.. Enumerable.Range(0, count).Select(_ => dice.Below(parts))];

    private static Graph RandomGraph(Dice dice)
    {
        int count = 1 + dice.Below(80);
        var edges = Enumerable.Range(0, dice.Below(3 * count)).Select(_ => (From: dice.Below(count), To: dice.Below(count), Cost: dice.Pick(1, 2, 30)));
        return GraphOf(count, [.. edges.Where(edge => edge.From < edge.To)]);
    }

    private static Graph GraphOf(int count, (int From, int To, int Cost)[] edges)
    {
        var entries = edges.Concat(edges.Select(edge => (From: edge.To, To: edge.From, edge.Cost))).Order().ToArray();
        int[] starts = [.. Enumerable.Range(0, count + 1).Select(node => entries.Count(entry => entry.From < node))];
        return new Graph(starts, [.. entries.Select(entry => entry.To)], null, _ => default, [.. entries.Select(entry => entry.Cost)]);
    }

    private static int CutCost(Graph graph, int[] partOf) => Enumerable.Range(0, graph.Count).Sum(node =>
        Enumerable.Range(graph.Starts[node], graph.NeighboursOf(node).Length).Where(at => partOf[graph.Neighbours[at]] != partOf[node]).Sum(graph.CutCost));
}
