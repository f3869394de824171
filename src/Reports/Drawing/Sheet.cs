using System.Runtime.InteropServices;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports.Drawing;

/// <summary>The values on a sheet at one time; empty except on rank 0.</summary>
/// <param name="U">For each point.</param>
/// <param name="Flux">Three components for each arrow.</param>
/// <param name="Estimate">For each piece.</param>
internal sealed record SheetValues(double[] U, double[] Flux, double[] Estimate);

/// <summary>
/// The ranks' patches joined into one thing to draw. A small mesh is kept as it is. In a large one, the points in each
/// bin of a grid merge into one and the pieces that collapse are dropped, on the finest grid that fits a budget.
/// </summary>
internal sealed class Sheet
{
    private readonly Communicator ranks;
    private readonly PatchPoint[] candidates;
    private readonly int[] cells;

    private Sheet(Patch patch, int mostPoints, VertexClustering arrows, Snapshot first, Communicator ranks)
    {
        (this.ranks, Arrows) = (ranks, arrows);
        int mostPieces = (patch.CornerCount - 1) * mostPoints;
        var bins = new long[patch.Points.Count];
        var kept = new List<int>();
        int resolution = FinestResolution(tried => ranks.Sum(Merge(patch, tried, bins, kept)) <= mostPieces);
        for (; ; resolution = resolution * 9 / 10)
        {
            Points = new VertexClustering(Cubic(resolution), ranks);
            for (int point = 0; point < bins.Length; point++) Points.Add(point, patch.Points[point].Spot, patch.Points[point].Sharpness);
            Points.Reduce();
            if (!ranks.Any(Points.Bins.Length > mostPoints)) break;
        }

        candidates = new PatchPoint[Points.Candidates.Count];
        for (int i = 0; i < candidates.Length; i++) candidates[i] = patch.Points[Points.Candidates[i]];

        Merge(patch, resolution, bins, kept);
        cells = new int[kept.Count];
        var corners = new long[kept.Count * patch.CornerCount];
        var owners = new long[2 * kept.Count];
        var labels = new long[2 * kept.Count];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = patch.Cells[kept[i]];
            (owners[2 * i], owners[2 * i + 1]) = (first.Rank, first.FluxRank[cells[i]]);
            labels[2 * i] = first.Mesh.CellLabels[cells[i]];
            labels[2 * i + 1] = patch.FaceLabels.Count > 0 ? patch.FaceLabels[kept[i]] : 0;
            for (int k = 0; k < patch.CornerCount; k++) corners[i * patch.CornerCount + k] = bins[patch.Corners[kept[i] * patch.CornerCount + k]];
        }

        (Corners, Owners, Labels) = (ranks.GatherJoined(corners), ranks.GatherJoined(owners), ranks.GatherJoined(labels));
        for (int i = 0; i < Corners.Length; i++) Corners[i] = Points.RepresentativeOf(Corners[i]);
    }

    public VertexClustering Points { get; }

    /// <summary>The cells at whose centres the flux is shown.</summary>
    public VertexClustering Arrows { get; }

    /// <summary>On rank 0: the points of each piece.</summary>
    public long[] Corners { get; }

    /// <summary>On rank 0: for each piece, the rank that solves u and the rank that solves σ.</summary>
    public long[] Owners { get; }

    /// <summary>On rank 0: for each piece, the label of its cell, and that of its face or else 0.</summary>
    public long[] Labels { get; }

    /// <summary>Collective. The outside of the domain, and in 3D the cuts across x, y and z: 44,000 points at most.</summary>
    public static Sheet[] AllOf(Snapshot first, BoundingBox box, Communicator ranks)
    {
        var mesh = first.Mesh;
        byte[] outlook = Patch.Outlook(mesh, box);
        var outside = new Patch(mesh, box).AddOutside(outlook);
        if (box.Dimension == 1) return [Make(outside, 2_000, arrowsAlong: 1_000)];
        if (box.Dimension == 2) return [Make(outside, 44_000, arrowsAlong: 24)];
        return [Make(outside, 26_000, arrowsAlong: 0), Cut(0), Cut(1), Cut(2)];

        Sheet Cut(int axis) => Make(new Patch(mesh, box).AddCut(axis, box.Middle(axis), outlook), 6_000, arrowsAlong: 22, axis);

        Sheet Make(Patch patch, int mostPoints, int arrowsAlong, int cutAxis = -1) =>
            new(patch, mostPoints, PlaceArrows(mesh, arrowsAlong > 0 ? patch.Cells : [], box, arrowsAlong, cutAxis, ranks), first, ranks);
    }

    /// <summary>Collective. The segments around a 2D domain.</summary>
    public static Sheet Outline(Snapshot snapshot, BoundingBox box, Communicator ranks)
    {
        var patch = new Patch(snapshot.Mesh, box, isOutline: true).AddOutside(Patch.Outlook(snapshot.Mesh, box));
        return new Sheet(patch, 4_000, PlaceArrows(snapshot.Mesh, [], box, 0, -1, ranks), snapshot, ranks);
    }

    /// <summary>Collective. The cuts across x, y and z that meet in a point.</summary>
    public static Sheet[] CutsThrough(Triple point, Snapshot snapshot, BoundingBox box, Communicator ranks)
    {
        byte[] outlook = Patch.Outlook(snapshot.Mesh, box);
        return [Cut(0), Cut(1), Cut(2)];

        Sheet Cut(int axis)
        {
            var patch = new Patch(snapshot.Mesh, box).AddCut(axis, point[axis], outlook);
            return new Sheet(patch, 3_000, PlaceArrows(snapshot.Mesh, patch.Cells, box, 14, axis, ranks), snapshot, ranks);
        }
    }

    /// <summary>Collective.</summary>
    public SheetValues Sample(Snapshot snapshot)
    {
        var u = new double[candidates.Length];
        for (int i = 0; i < u.Length; i++)
            u[i] = snapshot.U[candidates[i].From] + candidates[i].Weight * (snapshot.U[candidates[i].To] - snapshot.U[candidates[i].From]);
        var flux = new double[3 * Arrows.Candidates.Count];
        for (int i = 0; i < flux.Length; i++) flux[i] = snapshot.Flux[3 * Arrows.Candidates[i / 3] + i % 3];
        var estimate = new double[cells.Length];
        for (int i = 0; i < estimate.Length; i++) estimate[i] = snapshot.Estimate[cells[i]];
        return new SheetValues(Points.Collect(u, 1), Arrows.Collect(flux, 3), ranks.GatherJoined(estimate));
    }

    private static BinGrid Cubic(int resolution) => new(resolution, resolution, resolution, centredOnSides: true);

    // Bisects the logarithm until it is known within 5 %.
    private static int FinestResolution(Func<int, bool> fits)
    {
        int coarse = 1, fine = BoundingBox.Steps - 1;
        if (fits(fine)) return fine;
        while (fine > coarse * 1.05 + 1)
        {
            int middle = (int)Math.Ceiling(Math.Sqrt((double)coarse * fine));
            if (fits(middle)) coarse = middle;
            else fine = middle;
        }

        return coarse;
    }

    // Finds each point's bin, and the pieces whose corners stay apart; returns how many those are.
    private static long Merge(Patch patch, int resolution, long[] bins, List<int> kept)
    {
        var grid = Cubic(resolution);
        var points = CollectionsMarshal.AsSpan(patch.Points);
        for (int point = 0; point < bins.Length; point++) bins[point] = grid.BinOf(points[point].Spot);
        kept.Clear();
        var corners = CollectionsMarshal.AsSpan(patch.Corners);
        for (int piece = 0, at = 0; at < corners.Length; piece++, at += patch.CornerCount)
        {
            long first = bins[corners[at]], second = bins[corners[at + 1]];
            if (first != second && (patch.CornerCount == 2 || (bins[corners[at + 2]] != first && bins[corners[at + 2]] != second))) kept.Add(piece);
        }

        return kept.Count;
    }

    private static VertexClustering PlaceArrows(Mesh mesh, List<int> cells, BoundingBox box, int along, int cutAxis, Communicator ranks)
    {
        double longest = 0;
        for (int axis = 0; axis < 3; axis++)
            if (axis != cutAxis) longest = Math.Max(longest, box.Shown[axis]);
        int Bins(int axis) => Math.Max(1, (int)Math.Round(along * box.Shown[axis] / longest));

        var arrows = new VertexClustering(new BinGrid(Bins(0), Bins(1), Bins(2), centredOnSides: false), ranks);
        Span<double> centre = stackalloc double[3];
        for (int i = 0; i < cells.Count; i++)
        {
            if (i > 0 && cells[i] == cells[i - 1]) continue;
            var vertices = mesh.VerticesOf(cells[i]);
            for (int axis = 0; axis < mesh.Dimension; axis++)
            {
                double sum = 0;
                foreach (int vertex in vertices) sum += mesh.Coordinates[vertex * mesh.Dimension + axis];
                centre[axis] = axis == cutAxis ? box.Lower[axis] : sum / vertices.Length;
            }

            arrows.Add(cells[i], box.SpotOf(centre));
        }

        arrows.Reduce();
        return arrows;
    }
}
