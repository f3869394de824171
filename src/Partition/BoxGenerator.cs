using System.Runtime.InteropServices;
using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>
/// Makes one rank's part of a box, and never the whole. The box's bricks (squares or cubes) are grouped into a bounded
/// number of blocks, and it is the blocks that are partitioned.
/// </summary>
internal sealed class BoxGenerator
{
    private const int FewestBlocks = 4096;
    private const int BlocksPerPart = 128;

    private readonly Box box;
    private readonly int parts;
    private readonly int[] bricks;
    private readonly int[] blocks;

    public BoxGenerator(Box box, int parts)
    {
        (this.box, this.parts) = (box, parts);
        bricks = [box.Cells[0], box.Dimension > 1 ? box.Cells[1] : 1, box.Dimension > 2 ? box.Cells[2] : 1];
        for (int edge = 1; ; edge += 1 + edge / 8)
        {
            blocks = Array.ConvertAll(bricks, count => (count - 1) / edge + 1);
            if ((double)blocks[0] * blocks[1] * blocks[2] <= Math.Max(FewestBlocks, (double)BlocksPerPart * parts)) break;
        }
    }

    /// <summary>The part of each block.</summary>
    public int[] Partition()
    {
        int count = blocks[0] * blocks[1] * blocks[2];
        if (parts == 1) return new int[count];
        int[] starts = new int[count + 1], weights = new int[count], strides = [1, blocks[0], blocks[0] * blocks[1]];
        double fullWeight = Math.Max(1, (double)bricks[0] * bricks[1] * bricks[2] / count / 100);
        var neighbours = new List<int>();
        for (int block = 0; block < count; block++)
        {
            (int[] first, int[] end) = Range(block);
            for (int axis = 0; axis < 3; axis++)
            {
                if (first[axis] > 0) neighbours.Add(block - strides[axis]);
                if (end[axis] < bricks[axis]) neighbours.Add(block + strides[axis]);
            }

            starts[block + 1] = neighbours.Count;
            weights[block] = (int)Math.Ceiling((double)(end[0] - first[0]) * (end[1] - first[1]) * (end[2] - first[2]) / fullWeight);
        }

        return Partitioner.Split(new Graph(starts, [.. neighbours], weights, block => Triple.From(Array.ConvertAll(Range(block).First, step => (double)step))), parts);
    }

    /// <summary>A share of the blocks, one at a time. The shares of all parts make the box.</summary>
    public IEnumerable<MeshPiece> Sample(int part)
    {
        int[] each = [.. Enumerable.Range(0, blocks[0] * blocks[1] * blocks[2])];
        return each.Where(block => block % parts == part).Select(block => Generate(each, block));
    }

    public MeshPiece Generate(int[] partOfBlock, int part)
    {
        int[] mine = [.. Enumerable.Range(0, partOfBlock.Length).Where(block => partOfBlock[block] == part)];
        int brickCount = mine.Select(Range).Sum(range => (range.End[0] - range.First[0]) * (range.End[1] - range.First[1]) * (range.End[2] - range.First[2]));
        int[][][] pieces = box.LeftDiagonal && box.Shape == CellShape.Triangle
            ? [[[0, 0, 0], [1, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 0], [0, 1, 0]]]
            : Lattice.BrickPieces(box.Shape);
        int stride = pieces[0].Length, cells = checked(brickCount * pieces.Length), cell = 0;
        var cellVertices = new int[checked(cells * stride)];
        var cellIds = new long[cells];
        var vertices = new Dictionary<long, int>(brickCount + brickCount / 8);
        var faces = new List<MarkedFace>();
        Span<int> corners = stackalloc int[8];
        foreach (int block in mine)
        {
            (int[] first, int[] end) = Range(block);
            for (int[] at = [.. first]; at[2] < end[2]; Advance(at, first, end))
            {
                bool onBoundary = false;
                for (int axis = 0; axis < box.Dimension; axis++) onBoundary |= at[axis] == 0 || at[axis] == bricks[axis] - 1;
                for (int corner = 0; corner < 1 << box.Dimension; corner++)
                {
                    long id = at[0] + (corner & 1) + (bricks[0] + 1L) * (at[1] + (corner >> 1 & 1) + (bricks[1] + 1L) * (at[2] + (corner >> 2)));
                    ref int vertex = ref CollectionsMarshal.GetValueRefOrAddDefault(vertices, id, out bool known);
                    corners[corner] = known ? vertex : vertex = vertices.Count - 1;
                }

                for (int piece = 0; piece < pieces.Length; piece++, cell++)
                {
                    cellIds[cell] = (at[0] + bricks[0] * (at[1] + (long)bricks[1] * at[2])) * pieces.Length + piece;
                    for (int i = 0; i < stride; i++) cellVertices[cell * stride + i] = corners[pieces[piece][i][0] + 2 * pieces[piece][i][1] + 4 * pieces[piece][i][2]];
                    if (onBoundary) MarkSides(cell, at, pieces[piece], faces);
                }
            }
        }

        var vertexIds = new long[vertices.Count];
        foreach ((long id, int vertex) in vertices) vertexIds[vertex] = id;
        var shapes = new CellShape[cells];
        Array.Fill(shapes, box.Shape);
        var mesh = new Mesh { Dimension = box.Dimension, Stride = stride, Coordinates = Place(vertexIds), Shapes = shapes, CellVertices = cellVertices, CellLabels = new int[cells], MarkedFaces = [.. faces] };
        return new MeshPiece(mesh, cellIds, vertexIds);
    }

    private static void Advance(int[] at, int[] first, int[] end)
    {
        for (int axis = 0; ++at[axis] == end[axis] && axis < 2; axis++) at[axis] = first[axis];
    }

    private (int[] First, int[] End) Range(int block)
    {
        int[] first = new int[3], end = new int[3];
        for (int axis = 0; axis < 3; axis++)
        {
            (block, int place) = Math.DivRem(block, blocks[axis]);
            (first[axis], end[axis]) = ((int)((long)bricks[axis] * place / blocks[axis]), (int)(bricks[axis] * (place + 1L) / blocks[axis]));
        }

        return (first, end);
    }

    private void MarkSides(int cell, int[] brick, int[][] offsets, List<MarkedFace> marked)
    {
        int[][] faces = ReferenceCell.Of(box.Shape).Faces;
        for (int side = 0; side < 2 * box.Dimension; side++)
        {
            (int axis, int upper) = Math.DivRem(side, 2);
            for (int face = 0; face < faces.Length; face++)
            {
                bool onSide = true;
                foreach (int corner in faces[face]) onSide &= brick[axis] + offsets[corner][axis] == upper * bricks[axis];
                if (onSide) marked.Add(new MarkedFace(cell, face, side + 1, IsInner: false));
            }
        }
    }

    private double[] Place(long[] vertexIds)
    {
        var coordinates = new double[vertexIds.Length * box.Dimension];
        for (int vertex = 0; vertex < vertexIds.Length; vertex++)
        {
            long rest = vertexIds[vertex];
            for (int axis = 0; axis < box.Dimension; axis++)
            {
                (rest, long step) = Math.DivRem(rest, bricks[axis] + 1L);
                coordinates[vertex * box.Dimension + axis] = double.Lerp(box.Lower[axis], box.Upper[axis], (double)step / bricks[axis]);
            }
        }

        return coordinates;
    }
}
