using SplitLsq.Algebra;
using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>
/// Cuts a numbering along inner faces. The cells around a node keep one copy of it for as far as they hang together through
/// faces that are not cut. So a node on the rim of a cut stays whole, and one where cuts meet gets a copy in each wedge.
/// </summary>
internal sealed class ContactCut
{
    private readonly MeshPart part;
    private readonly Dictionary<(int Slot, int Face), long> opposites = [];

    /// <summary>Collective. Each node's owner hears of all the faces around it, and decides.</summary>
    public ContactCut(MeshPart part, CellNodes whole, MarkedFace[] faces)
    {
        this.part = part;
        var ranks = part.Ranks;
        var told = Tell(whole, faces);
        var heard = ranks.Exchange(told);
        int[] partners = Pair(Collectives.Concatenate(heard));
        int[][] copies = ranks.Exchange(Deal(NameCopies(heard, partners), heard));
        Nodes = Renumber(whole.Unknowns, [.. told.SelectMany(list => list)], Collectives.Concatenate(copies));

        var numbers = Array.ConvertAll(told, list => list.ConvertAll(touch => Nodes.Map.GlobalIndex(Nodes.Indices[touch.Slot])));
        long[] all = Collectives.Concatenate(ranks.Exchange(numbers));
        long[][] across = ranks.Exchange(Deal(Array.ConvertAll(partners, partner => partner < 0 ? -1 : all[partner]), heard));
        foreach ((var touch, long opposite) in told.SelectMany(list => list).Zip(Collectives.Concatenate(across)))
            if (touch.IsCut) opposites[(touch.Slot, touch.Face)] = opposite;
    }

    public CellUnknowns Nodes { get; }

    /// <summary>The global index of the copy, across a cut face, of one of its cell's nodes.</summary>
    public long Opposite(MarkedFace face, int node) => opposites[(face.Cell * Nodes.Stride + node, face.Face)];

    // Cuts a list of answers into one for each rank that asked.
    private static T[][] Deal<T>(T[] answers, Touch[][] heard)
    {
        int end = 0;
        return Array.ConvertAll(heard, list => answers[end..(end += list.Length)]);
    }

    // For each touch, that of the same node and face from the other cell, or -1.
    private static int[] Pair(Touch[] touches)
    {
        var partners = new int[touches.Length];
        var firsts = new Dictionary<GlobalKey, int>();
        for (int i = 0; i < touches.Length; i++)
        {
            partners[i] = firsts.TryAdd(touches[i].Key, i) ? -1 : firsts[touches[i].Key];
            if (partners[i] >= 0) partners[partners[i]] = i;
        }

        return partners;
    }

    private static int[] NameCopies(Touch[][] heard, int[] partners)
    {
        var touches = Collectives.Concatenate(heard);
        int[] parents = [.. Enumerable.Range(0, touches.Length)];
        int RootOf(int touch)
        {
            while (parents[touch] != touch) touch = parents[touch] = parents[parents[touch]];
            return touch;
        }

        int i = 0;
        foreach (var fromRank in heard)
        {
            var firstOfSlot = new Dictionary<int, int>();
            foreach (var touch in fromRank)
            {
                if (!firstOfSlot.TryAdd(touch.Slot, i)) parents[RootOf(i)] = RootOf(firstOfSlot[touch.Slot]);
                if (partners[i] >= 0 && !touch.IsCut && !touches[partners[i]].IsCut) parents[RootOf(i)] = RootOf(partners[i]);
                i++;
            }
        }

        return [.. Enumerable.Range(0, touches.Length).Select(RootOf)];
    }

    private static CellUnknowns Renumber(CellUnknowns whole, Touch[] touches, int[] copies)
    {
        var map = whole.Map;
        int[] indices = [.. whole.Indices];
        List<GlobalKey> names = [.. Enumerable.Range(0, map.Local).Select(node => new GlobalKey(map.GlobalIndex(node), -1))];
        var copied = new Dictionary<GlobalKey, int>();
        for (int i = 0; i < touches.Length; i++)
        {
            int node = whole.Indices[touches[i].Slot];
            var name = new GlobalKey(map.GlobalIndex(node), copies[i]);
            if (copied.TryAdd(name, names[node].Second < 0 ? node : names.Count))
            {
                if (copied[name] == node) names[node] = name;
                else names.Add(name);
            }

            indices[touches[i].Slot] = copied[name];
        }

        int[] border =
        [
            .. map.ToGhosts.Sends.SelectMany(route => route.Indices).Union(Enumerable.Range(map.Owned, names.Count - map.Owned)),
        ];
        var shared = NodeNumbering.ShareOut(map.Ranks, names.Count, Array.ConvertAll(border, node => names[node]), border, indices);
        return new CellUnknowns(shared, indices, whole.Stride);
    }

    private List<Touch>[] Tell(CellNodes whole, MarkedFace[] faces)
    {
        var mesh = part.Mesh;
        var map = whole.Unknowns.Map;
        var onCut = new double[map.Local];
        foreach (var face in faces)
            foreach (int node in whole.On(face.Cell, face.Face)) onCut[whole.Unknowns.Of(face.Cell)[node]] = 1;
        new Exchanger<double>(map.ToGhosts.Reversed).Run(onCut, onCut, add: true);
        map.Spread(onCut);

        HashSet<(int, int)> cut = [.. faces.Select(face => (face.Cell, face.Face))];
        var told = part.Ranks.Outbox<Touch>();
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            for (int face = 0; face < mesh.Reference(cell).Faces.Length; face++)
            {
                foreach (int node in whole.On(cell, face))
                {
                    if (onCut[whole.Unknowns.Of(cell)[node]] == 0) continue;
                    var key = part.KeyOfFace(cell, face) with { Fourth = whole.GlobalIndex(cell, node) };
                    told[map.OwnerOf(key.Fourth)].Add(new Touch(key, cell * whole.Unknowns.Stride + node, face, cut.Contains((cell, face))));
                }
            }
        }

        return told;
    }

    /// <summary>A node on one face of one cell.</summary>
    /// <param name="Key">Of the face and the node.</param>
    /// <param name="Slot">The node's place among those of all the rank's cells.</param>
    /// <param name="IsCut">Only one of a face's two cells knows this.</param>
    private readonly record struct Touch(GlobalKey Key, int Slot, int Face, bool IsCut);
}
