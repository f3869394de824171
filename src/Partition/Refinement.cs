using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>Cuts every cell of a part into equal children, which keep their parent's labels and follow it in order.</summary>
internal static class Refinement
{
    /// <summary>Collective. Halves each edge. Tetrahedra are cut along their shortest inner diagonal, so that their shapes do not decay.</summary>
    public static MeshPiece Halve(MeshPart part) => Subdivide(part, 2, turns: 3, keepsCurves: true);

    /// <summary>Collective. Child k of every cell is child k of the plain <see cref="Lattice"/>, with straight sides.</summary>
    public static MeshPiece Subdivide(MeshPart part, int divisions) => Subdivide(part, divisions, turns: 1, keepsCurves: false);

    private static MeshPiece Subdivide(MeshPart part, int divisions, int turns, bool keepsCurves)
    {
        var mesh = part.Mesh;
        var lattices = part.Shapes.ToDictionary(
            shape => shape,
            shape => Enumerable.Range(0, shape == CellShape.Tetrahedron ? turns : 1).Select(turn => new Lattice(shape, divisions, turn)).ToArray());
        var nodes = NodeNumbering.Number(part, shape => lattices[shape][0].Points);
        Lattice LatticeOf(int cell) => lattices[mesh.Shapes[cell]] is [var only] ? only : lattices[mesh.Shapes[cell]][ShortestDiagonal(mesh, cell)];

        int children = lattices[part.Shapes[0]][0].Children.Length, cells = checked(mesh.CellCount * children), placed = 0;
        var fine = new Mesh
        {
            Dimension = mesh.Dimension,
            Stride = mesh.Stride,
            Coordinates = new double[nodes.Map.Local * mesh.Dimension],
            Shapes = new CellShape[cells],
            CellVertices = new int[checked(cells * mesh.Stride)],
            CellLabels = new int[cells],
            MarkedFaces = [.. mesh.MarkedFaces.SelectMany(face => ChildFaces(face, LatticeOf(face.Cell)))],
            Bends = mesh.Bends is null || !keepsCurves ? null : new Triple[]?[cells],
        };
        var cellIds = new long[cells];
        var vertexIds = new long[nodes.Map.Local];
        Array.Fill(fine.CellVertices, -1);
        Array.Fill(vertexIds, -1);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var lattice = LatticeOf(cell);
            var vertices = nodes.Of(cell);
            for (int i = 0; i < lattice.Points.Length; i++)
            {
                if (vertexIds[vertices[i]] >= 0) continue;
                vertexIds[vertices[i]] = nodes.Map.GlobalIndex(vertices[i]);
                var point = mesh.PointAt(cell, lattice.Points[i]);
                for (int axis = 0; axis < mesh.Dimension; axis++) fine.Coordinates[vertices[i] * mesh.Dimension + axis] = point[axis];
            }

            for (int child = 0; child < children; child++, placed++)
            {
                (fine.Shapes[placed], fine.CellLabels[placed], cellIds[placed]) = (mesh.Shapes[cell], mesh.CellLabels[cell], part.CellIds[cell] * children + child);
                for (int corner = 0; corner < lattice.Children[child].Length; corner++)
                    fine.CellVertices[placed * mesh.Stride + corner] = vertices[lattice.Children[child][corner]];
                if (fine.Bends is not null && mesh.IsCurved(cell)) fine.Bends[placed] = ChildBends(mesh, cell, lattice, child);
            }
        }

        return new MeshPiece(fine, cellIds, vertexIds);
    }

    // The parent's map is quadratic on the child too, so the children fill it exactly.
    private static Triple[] ChildBends(Mesh mesh, int cell, Lattice lattice, int child)
    {
        var basis = BendBasis.Of(mesh.Shapes[cell]);
        var locals = Array.ConvertAll(lattice.Children[child], point => lattice.Points[point]);
        var places = Array.ConvertAll(locals, local => mesh.PointAt(cell, local));
        var bends = new Triple[basis.Nodes.Length];
        for (int node = 0; node < bends.Length; node++)
        {
            int[] corners = basis.Corners[node];
            var place = mesh.PointAt(cell, 0.5 * (locals[corners[0]] + locals[basis.Opposites[node]]));
            foreach (int corner in corners) bends[node] += 1.0 / corners.Length * (place - places[corner]);
        }

        return bends;
    }

    private static IEnumerable<MarkedFace> ChildFaces(MarkedFace parent, Lattice lattice)
    {
        for (int child = 0; child < lattice.Children.Length; child++)
        {
            int face = Array.IndexOf(lattice.ParentFaces[child], parent.Face);
            if (face >= 0) yield return parent with { Cell = parent.Cell * lattice.Children.Length + child, Face = face };
        }
    }

    // Turn 0 joins the middles of edges 02 and 13, turn 1 those of 01 and 23, turn 2 those of 03 and 12.
    private static int ShortestDiagonal(Mesh mesh, int cell)
    {
        (var a, var b, var c) = mesh.JacobianAt(cell, default);
        ReadOnlySpan<double> lengths = [(a + c - b).Length, (b + c - a).Length, (a + b - c).Length];
        int best = 0;

        // The margin keeps round-off, which differs between partitions, from breaking ties.
        for (int turn = 1; turn < lengths.Length; turn++)
            if (lengths[turn] < 0.999 * lengths[best]) best = turn;
        return best;
    }
}
