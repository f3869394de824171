using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>Finds the groups picked by a formula whose border runs through cells or faces, and not between them.</summary>
internal static class StraddledPicks
{
    // Corners themselves lie on a border that the mesh follows.
    private const double Inwards = 0.01;

    /// <summary>Collective. Their names.</summary>
    public static string[] Find(MeshPart part, MeshPicks picks)
    {
        var mesh = part.Mesh;
        Triple[] Corners(int cell, IEnumerable<int> some) => [.. some.Select(corner => mesh.Vertex(mesh.VerticesOf(cell)[corner]))];
        var cells = Enumerable.Range(0, mesh.CellCount).Select(cell => Corners(cell, Enumerable.Range(0, mesh.VerticesOf(cell).Length)));
        var faces = mesh.MarkedFaces.Where(face => !face.IsInner).Select(face => Corners(face.Cell, mesh.Reference(face.Cell).Faces[face.Face]));
        IEnumerable<string> Among(IEnumerable<Pick> some, IEnumerable<Triple[]> members) =>
            some.Where(pick => part.Ranks.Any(members.Chunk(1024).Any(chunk => Straddles(chunk, pick.Test)))).Select(pick => pick.Name);
        return [.. Among(picks.Regions, cells), .. Among(picks.Boundaries, faces)];
    }

    private static bool Straddles(Triple[][] members, PointTest test)
    {
        List<Triple> centres = [], ends = [];
        foreach (var corners in members)
        {
            var centre = 1.0 / corners.Length * corners.Aggregate((sum, corner) => sum + corner);
            centres.AddRange(corners.Select(_ => centre));
            ends.AddRange(corners.Select(corner => corner + Inwards * (centre - corner)));
        }

        bool[] atCentres = new bool[ends.Count], atEnds = new bool[ends.Count];
        test([.. centres], atCentres);
        test([.. ends], atEnds);
        return !atCentres.SequenceEqual(atEnds);
    }
}
