using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>
/// The groups that a case picks by formulas. Every rank must know their labels before any holds its cells, so the mesh is first
/// gone through a few cells at a time, refined as it will be for the solve.
/// </summary>
internal sealed class PickedGroups
{
    private const int ChunkCells = 8192;

    private readonly MeshPicks picks;
    private readonly Regrouping regions, boundaries;
    private readonly MeshSummary unpicked;

    /// <summary>Collective.</summary>
    /// <param name="summary">Of the refined mesh.</param>
    /// <param name="pieces">Over all ranks, they hold each unrefined cell once.</param>
    public PickedGroups(MeshPicks picks, MeshSummary summary, IEnumerable<MeshPiece> pieces, int refinements, Communicator world)
    {
        this.picks = picks;
        unpicked = summary;
        regions = new Regrouping(summary.Regions);
        boundaries = new Regrouping(summary.Boundaries);
        world.AgreeOnInput(() =>
        {
            foreach (var piece in pieces)
                Survey(piece, picks.IsCheck ? 0 : refinements);
        });
        Summary = picks.IsCheck ? summary : summary with
        {
            Regions = picks.Regions.Count == 0 ? summary.Regions : Settle(regions, picks.Regions, world),
            Boundaries = picks.Boundaries.Count == 0 ? summary.Boundaries : Settle(boundaries, picks.Boundaries, world),
        };
    }

    public MeshSummary Summary { get; }

    /// <summary>Gives the cells and faces of a refined part their labels in <see cref="Summary"/>.</summary>
    public void Relabel(Mesh mesh)
    {
        if (picks.Regions.Count > 0)
        {
            int[] drafts = DraftCells(mesh);
            for (int cell = 0; cell < drafts.Length; cell++)
                mesh.CellLabels[cell] = regions.LabelOf(drafts[cell]);
        }

        if (picks.Boundaries.Count > 0)
        {
            int[] drafts = DraftFaces(mesh);
            for (int face = 0; face < drafts.Length; face++)
                mesh.MarkedFaces[face] = mesh.MarkedFaces[face] with { Label = boundaries.LabelOf(drafts[face]) };
        }
    }

    private static GroupTable Settle(Regrouping regrouping, IReadOnlyList<Pick> added, Communicator world)
    {
        Membership[] own = [.. regrouping.Counted];
        long[] counts = world.AllGather(Array.ConvertAll(own, entry => entry.Count));
        int[] lengths = world.AllGather(Array.ConvertAll(own, entry => entry.Groups.Length));
        int[] groups = world.AllGather<int>([.. own.SelectMany(entry => entry.Groups)]);
        var all = new Membership[counts.Length];
        for (int i = 0, start = 0; i < all.Length; start += lengths[i++])
            all[i] = new Membership(groups[start..(start + lengths[i])], counts[i]);
        return regrouping.Settle(added.Select(pick => pick.Name), all);
    }

    /// <param name="members">The indices in <paramref name="drafts"/> that may be picked.</param>
    private static void Extend(int[] drafts, IEnumerable<int> members, Func<int, Triple> centre, IReadOnlyList<Pick> added, Regrouping to)
    {
        foreach (int[] chunk in members.Chunk(1024))
        {
            var centres = Array.ConvertAll(chunk, member => centre(member));
            var picked = new bool[chunk.Length];
            for (int pick = 0; pick < added.Count; pick++)
            {
                added[pick].Test(centres, picked);
                for (int i = 0; i < chunk.Length; i++)
                    drafts[chunk[i]] = picked[i] ? to.Extend(drafts[chunk[i]], pick) : drafts[chunk[i]];
            }
        }
    }

    private void Survey(MeshPiece piece, int refinements)
    {
        var mesh = piece.Mesh;
        if (refinements > 0)
        {
            var cells = picks.Regions.Count > 0 ? Enumerable.Range(0, mesh.CellCount) : mesh.MarkedFaces.Select(f => f.Cell).Distinct();
            int[][] chunks = [.. cells.Chunk(ChunkCells)];
            foreach (var chunk in chunks.Length == 0 ? [] : piece.Split(chunks))
                Survey(Refinement.Halve(new MeshPart(Communicator.Alone(), chunk, unpicked.Shapes)), refinements - 1);
            return;
        }

        if (picks.Regions.Count > 0)
            Array.ForEach(DraftCells(mesh), regions.Count);
        if (picks.Boundaries.Count > 0)
            Array.ForEach(DraftFaces(mesh), boundaries.Count);
    }

    private int[] DraftCells(Mesh mesh)
    {
        int[] drafts = [.. mesh.CellLabels];
        Extend(drafts, Enumerable.Range(0, drafts.Length), cell => mesh.Centre(cell), picks.Regions, regions);
        return drafts;
    }

    private int[] DraftFaces(Mesh mesh)
    {
        var faces = mesh.MarkedFaces;
        int[] drafts = Array.ConvertAll(faces, face => face.Label);
        var outer = Enumerable.Range(0, faces.Length).Where(face => !faces[face].IsInner);
        Extend(drafts, outer, face => mesh.Centre(faces[face]), picks.Boundaries, boundaries);
        return drafts;
    }
}
