namespace SplitLsq.Meshes;

/// <summary>How far hexahedra and prisms are from affine images of their reference cells.</summary>
internal static class CellWarp
{
    /// <summary>
    /// The mean, over such cells, of the worst quadrilateral's distance from a parallelogram, over its diagonal. Both are taken
    /// in reference units, so that a layer whose thickness varies counts however thin it is.
    /// </summary>
    public static double Mean(Mesh mesh)
    {
        double sum = 0;
        int count = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            if (mesh.Shapes[cell] is not (CellShape.Hexahedron or CellShape.Prism)) continue;
            sum += Of(mesh, cell);
            count++;
        }

        return sum / Math.Max(count, 1);
    }

    private static double Of(Mesh mesh, int cell)
    {
        var reference = mesh.Reference(cell);
        var jacobian = mesh.JacobianAt(cell, reference.Centre);
        var vertices = mesh.VerticesOf(cell);
        double worst = 0;
        foreach (int[] face in reference.Faces)
        {
            if (face.Length < 4) continue;
            var near = mesh.Vertex(vertices[face[1]]) - mesh.Vertex(vertices[face[0]]);
            var far = mesh.Vertex(vertices[face[2]]) - mesh.Vertex(vertices[face[3]]);
            worst = Math.Max(worst, jacobian.Solve(near - far).Length);
        }

        return worst / Math.Sqrt(2);
    }
}
