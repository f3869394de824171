using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>Where a line left the mesh.</summary>
/// <param name="Line">Its number on the rank that started it.</param>
/// <param name="Legs">How many legs it had gone, with the fraction of the last.</param>
internal readonly record struct LineExit(int Line, double Legs, Triple Point, int FaceLabel, int CellLabel);

/// <summary>A line's passage through periodic faces.</summary>
/// <param name="Sign">See <see cref="Passage.Sign"/>.</param>
internal readonly record struct LineWrap(int Line, int LegsDone, int Pair, int Sign);

/// <summary>The ends of each leg of many lines.</summary>
/// <param name="Ends">For each leg, the plan whose slots are the lines. A line that has left the mesh stays where it left.</param>
/// <param name="Exits">The exits of the lines that this rank started.</param>
internal sealed record TracedLines(PointPlan[] Ends, LineExit[] Exits, LineWrap[] Wraps);

/// <summary>Follows straight lines from cell to cell and from rank to rank, so that none can jump a hole.</summary>
internal sealed class LineTracer
{
    // A line through a vertex crosses faces without advancing, but no vertex has this many cells.
    private const int MostIdleCrossings = 500;
    private const double Grazing = 1e-24;

    private readonly MeshPart part;
    private readonly bool isPeriodic;
    private readonly Dictionary<int, RemoteIndex> remoteSides;
    private readonly Dictionary<int, int> boundaryLabels = [];
    private readonly Dictionary<int, (Passage Passage, int Pair)> passages = [];
    private readonly Plane[] planes;

    /// <summary>Collective.</summary>
    public LineTracer(MeshPart part, params PeriodicFaces[] pairs)
    {
        this.part = part;
        for (int pair = 0; pair < pairs.Length; pair++)
            foreach (var passage in pairs[pair].Passages()) passages[passage.Side] = (passage, pair);
        isPeriodic = pairs.Length > 0;
        remoteSides = part.FindRemoteSides();
        (var mesh, int sides) = (part.Mesh, part.Neighbours.SidesPerCell);
        foreach (var face in mesh.MarkedFaces)
            if (!face.IsInner) boundaryLabels[face.Cell * sides + face.Face] = face.Label;

        planes = new Plane[mesh.CellCount * sides];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            int[][] faces = mesh.Reference(cell).Faces;
            for (int face = 0; face < faces.Length; face++)
            {
                Triple normal = mesh.AreaVector(cell, face, new Triple(0.5, 0.5, 0)), centre = default;
                foreach (int corner in faces[face]) centre += 1.0 / faces[face].Length * mesh.Vertex(mesh.VerticesOf(cell)[corner]);
                normal = 1 / normal.Length * normal;
                planes[cell * sides + face] = new Plane(normal, normal.Dot(centre));
            }
        }
    }

    /// <summary>Collective. Line k starts at <c>starts[k]</c> and goes <paramref name="legs"/> times the vector <c>leg[k]</c>.</summary>
    public TracedLines Trace(Site[] starts, Triple[] leg, int legs)
    {
        var ranks = part.Ranks;
        var trip = new Trip(ranks, legs, starts.Length);
        for (int line = 0; line < starts.Length; line++)
            Walk(new Walker(new RemoteIndex(ranks.Rank, line), part.Mesh.PointAt(starts[line].Cell, starts[line].Local), leg[line], starts[line].Cell), trip);

        while (ranks.Any(trip.Leaving.Any(list => list.Count > 0)))
        {
            var arriving = ranks.Exchange(trip.Leaving);
            foreach (var list in trip.Leaving) list.Clear();
            foreach (var walker in Collectives.Concatenate(arriving)) Walk(walker, trip);
        }

        var ends = Enumerable.Range(0, legs).Select(level => PointPlan.ForFound(ranks, trip.Sites[level], trip.Askers[level])).ToArray();
        var exits = Collectives.Concatenate(ranks.Exchange(trip.Exits));
        return new TracedLines(ends, exits, isPeriodic ? Collectives.Concatenate(ranks.Exchange(trip.Wraps)) : []);
    }

    private void Walk(Walker walker, Trip trip)
    {
        int sides = part.Neighbours.SidesPerCell;
        double grazing = Grazing * walker.Leg.Dot(walker.Leg);
        while (true)
        {
            (int side, double reach) = (-1, double.PositiveInfinity);
            for (int at = walker.Cell * sides; at < (walker.Cell + 1) * sides && walker.IdleCrossings < MostIdleCrossings; at++)
            {
                double approach = planes[at].Normal.Dot(walker.Leg);
                if (approach <= 0 || approach * approach <= grazing) continue;
                double crossing = (planes[at].Offset - planes[at].Normal.Dot(walker.Start)) / approach;
                if (crossing < reach) (side, reach) = (at, crossing);
            }

            if (side >= 0 && part.Mesh.IsCurved(walker.Cell)
                && CurvedCrossing.Find(part.Mesh, walker.Cell, walker.Start, walker.Leg, walker.Gone, trip.Legs) is var (face, onCurve))
            {
                side = walker.Cell * sides + face;
                reach = onCurve;
            }

            for (; walker.LegsDone < trip.Legs && reach >= walker.LegsDone + 1; walker.LegsDone++) Arrive(walker, walker.LegsDone + 1, trip);
            if (walker.LegsDone == trip.Legs) return;
            walker.IdleCrossings = reach > walker.Gone ? 0 : walker.IdleCrossings + 1;
            walker.Gone = Math.Max(walker.Gone, reach);

            if (part.Neighbours.Across[side] is int across and >= 0)
            {
                walker.Cell = across / sides;
            }
            else if (remoteSides.TryGetValue(side, out var remote))
            {
                trip.Leaving[remote.Rank].Add(walker with { Cell = remote.Index / sides });
                return;
            }
            else if (passages.TryGetValue(side, out var way))
            {
                (_, var target, var motion, int sign) = way.Passage;
                trip.Wraps[walker.Asker.Rank].Add(new LineWrap(walker.Asker.Index, walker.LegsDone, way.Pair, sign));
                walker = walker with { Start = motion.Apply(walker.Start), Leg = motion.Turn.Apply(walker.Leg), Cell = target.Index / sides };
                if (target.Rank == part.Ranks.Rank) continue;
                trip.Leaving[target.Rank].Add(walker);
                return;
            }
            else
            {
                var point = walker.Start + walker.Gone * walker.Leg;
                trip.Exits[walker.Asker.Rank].Add(new LineExit(walker.Asker.Index, walker.Gone, point, boundaryLabels[side], part.Mesh.CellLabels[walker.Cell]));
                for (; walker.LegsDone < trip.Legs; walker.LegsDone++) Arrive(walker, walker.Gone, trip);
                return;
            }
        }
    }

    private void Arrive(in Walker walker, double gone, Trip trip)
    {
        trip.Sites[walker.LegsDone].Add(new Site(walker.Cell, part.Mesh.LocalPoint(walker.Cell, walker.Start + gone * walker.Leg)));
        trip.Askers[walker.LegsDone].Add(walker.Asker);
    }

    private readonly record struct Plane(Triple Normal, double Offset);

    private record struct Walker(RemoteIndex Asker, Triple Start, Triple Leg, int Cell, double Gone = 0, int LegsDone = 0, int IdleCrossings = 0);

    private sealed class Trip(Communicator ranks, int legs, int lines)
    {
        public int Legs => legs;

        public List<Site>[] Sites { get; } = Array.ConvertAll(new int[legs], _ => new List<Site>(lines + lines / 16));

        public List<RemoteIndex>[] Askers { get; } = Array.ConvertAll(new int[legs], _ => new List<RemoteIndex>(lines + lines / 16));

        public List<Walker>[] Leaving { get; } = ranks.Outbox<Walker>();

        public List<LineExit>[] Exits { get; } = ranks.Outbox<LineExit>();

        public List<LineWrap>[] Wraps { get; } = ranks.Outbox<LineWrap>();
    }
}
