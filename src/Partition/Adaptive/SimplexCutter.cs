using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>
/// Cuts quadrilaterals, prisms and hexahedra into simplices, with no new vertex. Every cell and every face is a cone from its
/// lowest vertex along one slanted direction, so neighbours agree on their diagonals, and so do faces that a shift lays on each other.
/// </summary>
internal static class SimplexCutter
{
    // How far a quadrilateral may be from a plane, as a share of its diagonal.
    private const double Flat = 1e-9;

    private static readonly Triple Slant = new(1, 0.7548776662466927, 0.5698402909980532);

    /// <summary>Collective. Null if simplices could not fill the same body, or could not repeat each other.</summary>
    public static MeshPiece? Cut(MeshPart part, PeriodicFaces[] periods)
    {
        var mesh = part.Mesh;
        bool fits = mesh.Bends is null && (mesh.Dimension == 2 || (Array.TrueForAll(periods, period => period.IsShift) && HasFlatFaces(mesh)));
        if (part.Ranks.Any(!fits)) return null;

        var shape = mesh.Dimension == 2 ? CellShape.Triangle : CellShape.Tetrahedron;
        var marked = mesh.MarkedFaces.ToLookup(face => face.Cell);
        List<int> cellVertices = [], labels = [];
        List<MarkedFace> faces = [];
        var counts = new int[mesh.CellCount];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (int[] corners in Cones(mesh, cell))
            {
                foreach (var face in marked[cell])
                {
                    int[] outline = mesh.Reference(cell).Faces[face.Face];
                    int side = Array.FindIndex(ReferenceCell.Of(shape).Faces, own => own.All(corner => outline.Contains(corners[corner])));
                    if (side >= 0) faces.Add(face with { Cell = labels.Count, Face = side });
                }

                foreach (int corner in corners) cellVertices.Add(mesh.VerticesOf(cell)[corner]);
                labels.Add(mesh.CellLabels[cell]);
                counts[cell]++;
            }
        }

        var cut = new Mesh
        {
            Dimension = mesh.Dimension,
            Stride = mesh.Dimension + 1,
            Coordinates = mesh.Coordinates,
            Shapes = [.. labels.Select(_ => shape)],
            CellVertices = [.. cellVertices],
            CellLabels = [.. labels],
            MarkedFaces = [.. faces],
        };
        return new MeshPiece(cut, ChildNumbers.Of(part, counts), part.VertexIds);
    }

    // Faces are ordered to look outwards, so a simplex with its apex first is positive.
    private static IEnumerable<int[]> Cones(Mesh mesh, int cell)
    {
        var reference = mesh.Reference(cell);
        double Height(int corner) => mesh.Vertex(mesh.VerticesOf(cell)[corner]).Dot(Slant);
        int apex = Enumerable.Range(0, reference.Vertices.Length).MinBy(Height);
        foreach (int[] face in reference.Faces.Where(face => !face.Contains(apex)))
        {
            if (face.Length < 4)
            {
                yield return [apex, .. face];
                continue;
            }

            int low = Array.IndexOf(face, face.MinBy(Height));
            for (int next = 1; next <= 2; next++) yield return [apex, face[low], face[(low + next) % 4], face[(low + next + 1) % 4]];
        }
    }

    private static bool HasFlatFaces(Mesh mesh) => Enumerable.Range(0, mesh.CellCount).All(cell => mesh.Reference(cell).Faces.All(face =>
    {
        if (face.Length < 4) return true;
        Triple At(int corner) => mesh.Vertex(mesh.VerticesOf(cell)[face[corner]]);
        var normal = (At(2) - At(0)).Cross(At(3) - At(1));
        return Math.Abs(normal.Dot(At(1) - At(0))) <= Flat * normal.Length * (At(2) - At(0)).Length;
    }));
}
