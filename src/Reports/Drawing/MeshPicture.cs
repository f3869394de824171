using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Reports.Drawing;

/// <summary>
/// The edges of a mesh, or in 3D those on its surface, on the tints of its regions. Each rank draws its own cells, and the
/// nearest wins each pixel. So the picture has a bounded size, and cells too small to see show as a dark spot.
/// </summary>
internal sealed class MeshPicture
{
    private const int MostAcross = 1600, MostUp = 900, Border = 4;
    private const int Shades = 16, DepthSteps = 1 << 22;
    private const double LineWidth = 1.1;

    // A pixel holds its depth above its colour. This one is farthest, and has the last colour, which is white.
    private const int Empty = int.MaxValue;

    private static readonly Triple Ink = new(28, 36, 48);

    private static readonly Triple[] Tints =
        [new(236, 239, 244), new(205, 222, 246), new(250, 226, 196), new(205, 234, 213), new(246, 211, 213), new(226, 216, 242), new(245, 239, 196)];

    private readonly BoundingBox box;
    private readonly Triple right = new(1, 0, 0), up = new(0, 1, 0);
    private readonly double zoom;
    private readonly int width, height;
    private readonly int[] pixels;

    private MeshPicture(MeshSummary mesh)
    {
        box = new BoundingBox(mesh);
        if (mesh.Dimension == 1) box.Shown[1] = 0.05;
        if (mesh.Dimension == 3)
        {
            (double sine, double cosine) = Math.SinCos(0.6);
            right = new Triple(cosine, sine, 0);
            up = new Triple(-0.5 * sine, 0.5 * cosine, Math.Sqrt(0.75));
        }

        double Extent(Triple direction) => Enumerable.Range(0, 3).Sum(axis => Math.Abs(direction[axis]) * box.Shown[axis]);
        zoom = Math.Min(MostAcross / Extent(right), MostUp / Extent(up));
        width = (int)(zoom * Extent(right)) + 2 * Border;
        height = (int)(zoom * Extent(up)) + 2 * Border;
        pixels = new int[width * height];
        Array.Fill(pixels, Empty);
    }

    /// <summary>Collective. A PNG file on rank 0, and null elsewhere.</summary>
    public static byte[]? Draw(Mesh own, MeshSummary summary, Communicator ranks)
    {
        var picture = new MeshPicture(summary);
        picture.Add(own);
        ranks.AllReduce(picture.pixels.AsSpan(), Reduction.Min);
        return ranks.IsRoot ? PngFile.Encode(Array.ConvertAll(picture.pixels, pixel => (byte)pixel), picture.width, Palette()) : null;
    }

    // Each tint comes lit and in shadow, and each of those in shades from none of the ink to all of it.
    private static byte[] Palette() => [.. Enumerable.Range(0, 256).SelectMany(index =>
    {
        (int tint, int shade) = Math.DivRem(index, Shades);
        if (tint >= 2 * Tints.Length) return [255, 255, 255];
        var paper = (tint % 2 == 0 ? 1 : 0.86) * Tints[tint / 2];
        return Array.ConvertAll((paper + 0.9 * shade / (Shades - 1) * (Ink - paper)).ToArray(3), channel => (byte)channel);
    })];

    private void Add(Mesh mesh)
    {
        Triple[] Project(int cell, IEnumerable<int> corners) => [.. corners.Select(corner => ToScreen(mesh.Vertex(mesh.VerticesOf(cell)[corner])))];
        if (mesh.Dimension == 3)
        {
            foreach (var face in mesh.MarkedFaces.Where(face => !face.IsInner))
                Fill(Project(face.Cell, mesh.Reference(face.Cell).Faces[face.Face]), mesh.CellLabels[face.Cell]);
            return;
        }

        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var corners = Project(cell, Enumerable.Range(0, mesh.VerticesOf(cell).Length));
            var rise = new Triple(0, -zoom * box.Shown[1], 0);
            Fill(mesh.Dimension == 2 ? corners : [corners[0], corners[1], corners[1] + rise, corners[0] + rise], mesh.CellLabels[cell]);
        }
    }

    // In pixels from the upper left corner, and away from the viewer.
    private Triple ToScreen(Triple point)
    {
        double Along(int axis) => ((axis < box.Dimension ? (point[axis] - box.Lower[axis]) / box.Size[axis] : 0) - 0.5) * box.Shown[axis];
        var place = zoom * new Triple(Along(0), Along(1), Along(2));
        return new Triple(width / 2.0 + place.Dot(right), height / 2.0 - place.Dot(up), place.Dot(up.Cross(right)));
    }

    // A polygon that faces the viewer runs clockwise in pixels, as their rows count downwards.
    private void Fill(Triple[] corners, int label)
    {
        var normal = (corners[2] - corners[0]).Cross(corners[^1] - corners[1]);
        if (!(normal.Z < 0)) return;
        int tint = 2 * (label == 0 ? 0 : 1 + (label - 1) % (Tints.Length - 1)) + (normal.X > 0.5 * normal.Length ? 1 : 0);
        Triple low = corners.Aggregate(Triple.Min), high = corners.Aggregate(Triple.Max);

        // Each side as a function of the pixel that gives its distance from that side, inwards.
        Span<Triple> sides = stackalloc Triple[corners.Length];
        for (int i = 0; i < sides.Length; i++)
        {
            Triple from = corners[i], way = corners[(i + 1) % sides.Length] - from;
            sides[i] = 1 / double.Hypot(way.X, way.Y) * new Triple(way.Y, -way.X, way.X * from.Y - way.Y * from.X);
        }

        for (int row = Math.Max(0, (int)low.Y); row <= Math.Min(height - 1, high.Y + 1); row++)
        {
            for (int column = Math.Max(0, (int)low.X); column <= Math.Min(width - 1, high.X + 1); column++)
            {
                double inside = double.MaxValue;
                foreach (var side in sides) inside = double.MinNative(inside, side.X * column + side.Y * row + side.Z);
                if (!(inside > -1e-6)) continue;
                double depth = corners[0].Z - (normal.X * (column - corners[0].X) + normal.Y * (row - corners[0].Y)) / normal.Z;
                int step = (int)(DepthSteps * Math.Clamp(0.5 + depth / (2 * zoom), 0, 1));
                int shade = (int)((Shades - 1) * Math.Clamp(1 - inside / LineWidth, 0, 1) + 0.5);
                ref int pixel = ref pixels[row * width + column];
                pixel = Math.Min(pixel, step << 8 | (Shades * tint + shade));
            }
        }
    }
}
