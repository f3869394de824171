using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>
/// How a field is evaluated at points that other ranks ask about: probes, feet of characteristics, or the quadrature
/// points of another mesh. The rank that holds a point evaluates it, and <paramref name="Plan"/> carries value k, for site k,
/// to the slot of the rank that asked.
/// </summary>
internal sealed record PointPlan(Site[] Sites, ExchangePlan Plan)
{
    /// <summary>Collective. From the sites found on this rank, and the rank and slot that each is for.</summary>
    public static PointPlan ForFound(Communicator ranks, List<Site> sites, List<RemoteIndex> askers)
    {
        List<int>[] local = ranks.Outbox<int>(), remote = ranks.Outbox<int>();
        for (int site = 0; site < sites.Count; site++)
        {
            local[askers[site].Rank].Add(site);
            remote[askers[site].Rank].Add(askers[site].Index);
        }

        return new PointPlan([.. sites], ExchangePlan.Push(ranks, local, remote));
    }

    /// <summary>Collective. Searches all ranks' parts (null where a rank has none) for each rank's points.</summary>
    /// <param name="reach">As for <see cref="CellLocator"/>.</param>
    /// <param name="found">Whether each point is within reach of the mesh; the others get no value.</param>
    public static PointPlan Locate(Communicator ranks, MeshPart? part, Triple[] points, double reach, out bool[] found)
    {
        bool anyPoints = ranks.Any(points.Length > 0);
        var locator = part is null || !anyPoints ? null : new CellLocator(part.Mesh, part.CellIds, reach);
        Extent[] bounds = ranks.AllGather([locator?.Bounds ?? Extent.Empty]);
        var questions = ranks.Outbox<Triple>();
        var slots = ranks.Outbox<int>();
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            for (int slot = 0; slot < points.Length; slot++)
            {
                if (!bounds[rank].Contains(points[slot])) continue;
                questions[rank].Add(points[slot]);
                slots[rank].Add(slot);
            }
        }

        var hits = Array.ConvertAll(ranks.Exchange(questions), asked => Array.ConvertAll(asked, point => locator!.Find(point)));
        var offers = ranks.Exchange(Array.ConvertAll(hits, list => Array.ConvertAll(list, hit => new Offer(hit.Overshoot, hit.Site.Cell < 0 ? -1 : part!.CellIds[hit.Site.Cell]))));

        var best = new RemoteIndex[points.Length];
        Array.Fill(best, RemoteIndex.None);
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            for (int i = 0; i < offers[rank].Length; i++)
            {
                ref var holder = ref best[slots[rank][i]];
                if (offers[rank][i].CellId >= 0 && (holder.Rank < 0 || offers[rank][i].Beats(offers[holder.Rank][holder.Index]))) holder = new RemoteIndex(rank, i);
            }
        }

        found = Array.ConvertAll(best, holder => holder.Rank >= 0);
        List<int>[] chosen = ranks.Outbox<int>(), local = ranks.Outbox<int>();
        for (int slot = 0; slot < points.Length; slot++)
        {
            if (!found[slot]) continue;
            chosen[best[slot].Rank].Add(best[slot].Index);
            local[best[slot].Rank].Add(slot);
        }

        var plan = ExchangePlan.Pull(ranks, chosen, local);
        var sites = new List<Site>();
        foreach (var route in plan.Sends)
        {
            foreach (ref int index in route.Indices.AsSpan())
            {
                sites.Add(hits[route.Rank][index].Site);
                index = sites.Count - 1;
            }
        }

        return new PointPlan([.. sites], plan);
    }

    private readonly record struct Offer(double Overshoot, long CellId)
    {
        public bool Beats(Offer other) => CellLocator.IsBetter(Overshoot, CellId, other.Overshoot, other.CellId);
    }
}
