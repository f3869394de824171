using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>The way from a side of a cell, through a periodic face, to the side of another.</summary>
/// <param name="Sign">That of the jump from the target to this side.</param>
internal sealed record Passage(int Side, RemoteIndex Target, RigidMotion Motion, int Sign);

/// <summary>Pairs the faces of two periodic sides. Every rank holds a list of them all, in the order of their ranks.</summary>
internal sealed class PeriodicFaces
{
    private readonly MeshPart part;
    private readonly MarkedFace[] ownHere, ownThere;
    private readonly PeriodicMatch match;

    /// <summary>Collective.</summary>
    /// <param name="named">See <see cref="MeshSummary.Repeats"/>.</param>
    public PeriodicFaces(MeshPart part, PeriodicSides sides, RigidMotion[] named)
    {
        this.part = part;
        Sides = sides;
        ownHere = Select(part.Mesh, sides.Labels);
        ownThere = Select(part.Mesh, sides.OtherLabels);
        FaceOutline[] Outlines(MarkedFace[] own) => part.Ranks.AllGather(Array.ConvertAll(own, face => FaceOutline.Of(part.Mesh, face)));
        match = new PeriodicMatch(sides, Outlines(ownHere), Outlines(ownThere), part.Mesh.Dimension, named);
    }

    public PeriodicSides Sides { get; }

    /// <summary>Whether every point has the x of its image.</summary>
    public bool KeepsX => match.Motion.Turn.AlongX == RigidMotion.NoTurn.AlongX && Math.Abs(match.Motion.Shift.X) <= match.Tolerance;

    /// <summary>From the other side to this one.</summary>
    public RigidMotion Motion => match.Motion;

    /// <summary>How far the motion lays a face from its partner, at most.</summary>
    public double Gap => match.Gap;

    public bool IsShift => match.Motion.Turn == RigidMotion.NoTurn;

    public static MarkedFace[] Select(Mesh mesh, int[] labels) => Array.FindAll(mesh.MarkedFaces, face => labels.Contains(face.Label));

    /// <summary>Collective. Where each of this rank's sides on these faces leads.</summary>
    public IEnumerable<Passage> Passages()
    {
        RemoteIndex[] Gather(MarkedFace[] own) => part.Ranks.AllGather(Array.ConvertAll(own, face =>
            new RemoteIndex(part.Ranks.Rank, face.Cell * part.Neighbours.SidesPerCell + face.Face)));
        RemoteIndex[] here = Gather(ownHere), there = Gather(ownThere);
        var back = match.Motion.Inverse;
        var passages = new List<Passage>();
        for (int face = 0; face < there.Length; face++)
        {
            var partner = here[match.Partners[face]];
            if (there[face].Rank == part.Ranks.Rank) passages.Add(new Passage(there[face].Index, partner, match.Motion, -1));
            if (partner.Rank == part.Ranks.Rank) passages.Add(new Passage(partner.Index, there[face], back, 1));
        }

        return passages;
    }

    /// <summary>Collective. The global indices of all nodes on this side, each with that of its image on the other; some come twice.</summary>
    public List<(long Here, long There)> PairNodes(CellNodes nodes)
    {
        (var here, int[] startsHere) = Gather(ownHere, nodes);
        (var there, int[] startsThere) = Gather(ownThere, nodes);
        var pairs = new List<(long, long)>(there.Length);
        for (int face = 0; face < match.Partners.Length; face++)
        {
            int first = startsHere[match.Partners[face]], count = startsThere[face + 1] - startsThere[face];
            foreach (var node in there.AsSpan(startsThere[face], count))
            {
                var image = match.Motion.Apply(node.Place);
                int found = Array.FindIndex(here, first, count, other => (other.Place - image).Length <= 2 * match.Tolerance);
                if (found < 0) throw PeriodicMatch.Mismatch(Sides, $"they are curved differently at {image.Describe(part.Mesh.Dimension)}");
                pairs.Add((here[found].Index, node.Index));
            }
        }

        return pairs;
    }

    private (PlacedNode[] Nodes, int[] Starts) Gather(MarkedFace[] own, CellNodes nodes)
    {
        var mesh = part.Mesh;
        PlacedNode[] placed =
        [
            .. from face in own
               from node in nodes.On(face.Cell, face.Face)
               select new PlacedNode(nodes.GlobalIndex(face.Cell, node), mesh.PointAt(face.Cell, nodes.PointsOf(face.Cell)[node])),
        ];
        int[] starts = [0, .. part.Ranks.AllGather(Array.ConvertAll(own, face => nodes.On(face.Cell, face.Face).Length))];
        for (int face = 1; face < starts.Length; face++) starts[face] += starts[face - 1];
        return (part.Ranks.AllGather(placed), starts);
    }

    private readonly record struct PlacedNode(long Index, Triple Place);
}
