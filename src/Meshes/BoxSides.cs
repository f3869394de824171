using SplitLsq.Meshes.Gmsh;

namespace SplitLsq.Meshes;

/// <summary>Gives a mesh from a file the groups xmin to zmax: its outer faces that lie flat on a side of its bounding box.</summary>
internal static class BoxSides
{
    // As a share of the box's extent. Some formats keep only seven digits.
    private const double Flatness = 1e-6;

    public static IReadOnlyList<string> Names { get; } = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];

    /// <summary>
    /// Relabels the faces in place. A mesh without boundary groups gets all its sides once one is asked for. A side is left out if it
    /// has no face, or if the file has a group of its name.
    /// </summary>
    /// <param name="asked">A bit for each of <see cref="Names"/>.</param>
    public static GmshMesh AddTo(GmshMesh read, int asked)
    {
        if (asked == 0)
            return read;
        var faces = read.Mesh.MarkedFaces;
        var table = read.Summary.Boundaries;
        bool IsWanted(int side) => (table.Groups.Count == 0 || (asked >> side & 1) == 1) && table.Groups.All(g => g.Name != Names[side]);
        int[] sideOfFace = Array.ConvertAll(faces, face => face.IsInner ? -1 : SideOf(read.Mesh, face, read.Summary));
        int[] sides = [.. sideOfFace.Distinct().Where(side => side >= 0 && IsWanted(side)).Order()];

        var regrouping = new Regrouping(table);
        var drafts = new int[faces.Length];
        for (int i = 0; i < faces.Length; i++)
        {
            int added = Array.IndexOf(sides, sideOfFace[i]);
            drafts[i] = added < 0 ? faces[i].Label : regrouping.Extend(faces[i].Label, added);
            regrouping.Count(drafts[i]);
        }

        var boundaries = regrouping.Settle(sides.Select(side => Names[side]), [.. regrouping.Counted]);
        for (int i = 0; i < faces.Length; i++)
            faces[i] = faces[i] with { Label = regrouping.LabelOf(drafts[i]) };
        return read with { Summary = read.Summary with { Boundaries = boundaries } };
    }

    private static int SideOf(Mesh mesh, MarkedFace face, MeshSummary summary)
    {
        var corners = MeshChecks.CornersOf(mesh, face.Cell, face.Face, stackalloc int[4]);
        Triple centre = mesh.Centre(face.Cell), middle = mesh.Centre(face);
        for (int side = 0; side < 2 * mesh.Dimension; side++)
        {
            int axis = side / 2;
            double plane = side % 2 == 0 ? summary.Lower[axis] : summary.Upper[axis];
            double farthest = Math.Abs(middle[axis] - plane);
            foreach (int vertex in corners)
                farthest = Math.Max(farthest, Math.Abs(mesh.Position(vertex)[axis] - plane));

            // The rim of a very thin layer is near the plane too, but no nearer than its cell.
            double slack = Flatness * (summary.Upper[axis] - summary.Lower[axis]) + 1e-14 * Math.Abs(plane);
            if (farthest <= slack && farthest < Math.Abs(centre[axis] - plane) / 2)
                return side;
        }

        return -1;
    }
}
