using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports.Drawing;

/// <summary>What is drawn once, at the end: the labels of regions and boundaries, and in 3D the cuts through the greatest u.</summary>
internal static class ClosingPictures
{
    // A cut passes this share of the way from the vertex to the centre of its cell, so that it lies in the body.
    private const double Inset = 1e-3;

    /// <summary>Collective. As frames.js reads it, on rank 0.</summary>
    /// <param name="sheets">Those of the frames.</param>
    public static byte[] Encode(Snapshot last, Sheet[] sheets, BoundingBox box, Communicator ranks)
    {
        var peak = box.Dimension == 3 ? FindPeak(last, ranks) : default;
        Sheet[] own = box.Dimension switch
        {
            3 => Sheet.CutsThrough(peak.Place + Inset * (peak.Centre - peak.Place), last, box, ranks),
            2 => [Sheet.Outline(last, box, ranks)],
            _ => [],
        };
        var values = Array.ConvertAll(own, sheet => sheet.Sample(last));
        double[] u = [.. values.SelectMany(sheet => sheet.U).DefaultIfEmpty()];
        return FrameEncoding.Pack(writer =>
        {
            foreach (double coordinate in peak.Place.ToArray(3)) writer.Write(coordinate);
            FrameEncoding.WriteBytes(writer, FrameEncoding.Geometry(box, own));
            FrameEncoding.WriteBytes(writer, FrameEncoding.Frame(last.Time, u.Min(), u.Max(), values));
            foreach (var sheet in sheets.Concat(own))
                FrameEncoding.WriteBytes(writer, Array.ConvertAll(sheet.Labels, label => (byte)(label == 0 ? 0 : (label - 1) % 250 + 1)));
        });
    }

    private static Peak FindPeak(Snapshot last, Communicator ranks)
    {
        var best = new Peak(double.NegativeInfinity, default, default);
        for (int cell = 0; cell < last.Mesh.CellCount; cell++)
        {
            foreach (int vertex in last.Mesh.VerticesOf(cell))
            {
                if (last.U[vertex] < best.U) continue;
                var peak = new Peak(last.U[vertex], last.Mesh.Vertex(vertex), default);
                if (peak.Beats(best)) best = peak with { Centre = last.Mesh.Centre(cell) };
            }
        }

        return ranks.AllGather([best]).Aggregate((one, other) => other.Beats(one) ? other : one);
    }

    private readonly record struct Peak(double U, Triple Place, Triple Centre)
    {
        // Of equal values the first by x, y and z wins, as in the summary.
        public bool Beats(Peak other) =>
            (-U, Place.X, Place.Y, Place.Z).CompareTo((-other.U, other.Place.X, other.Place.Y, other.Place.Z)) < 0;
    }
}
