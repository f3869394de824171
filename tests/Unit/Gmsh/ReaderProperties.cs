using System.Text;
using CsCheck;
using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Unit.Gmsh;

public class ReaderProperties
{
    private static readonly int[] ElementTypes = [15, 1, 2, 3, 4, 5];
    private static readonly string[] Insertions = ["-1", "0", "2147483647", "-2147483648", "9223372036854775807", "1e308", "nan", "\n", " ", "$", "$Nodes\n", "$Elements\n", "\""];

    [Fact]
    public void EveryFormatGivesBackTheMeshThatWasWritten() => Repeat(60, random =>
    {
        var draft = RandomMesh(random);
        int dimension = draft.Elements.Max(element => element.Dimension);
        var cells = draft.Elements.Where(element => element.Dimension == dimension).ToList();
        var positions = draft.Nodes.ToDictionary(node => node.Tag, node => node.Position[..dimension]);
        foreach (var writer in MshWriter.All)
        {
            var read = Msh.Read(writer.Write(draft));
            var (mesh, regions) = (read.Mesh, read.Summary.Regions);
            Msh.AssertSound(read);
            Assert.Empty(read.Warnings);
            Assert.Equal(cells.Count, mesh.CellCount);
            Assert.Equal(draft.Elements.Count - cells.Count, read.Summary.Boundaries.Groups.Sum(group => group.Count));
            foreach (var (cell, written) in cells.Index())
            {
                var corners = mesh.VerticesOf(cell).ToArray().Select(vertex => mesh.Position(vertex).ToArray());
                Assert.Equal(written.Nodes.Select(tag => positions[tag]).OrderBy(p => p[0]), corners.OrderBy(p => p[0]));
                Assert.Equal(written.Groups.Select(Math.Abs).Order(), regions.Labels[mesh.CellLabels[cell]].Select(group => regions.Groups[group].Number));
            }
        }
    });

    [Fact]
    public void ATruncatedFileIsRefused() => Repeat(40, random =>
    {
        byte[] file = Pick(random, MshWriter.All).Write(RandomMesh(random));
        for (int i = 0; i < 25; i++) Assert.Throws<InputException>(() => Msh.Read(file[..(int)random.Next((uint)file.Length - 1)]));
    });

    // For a longer search, set SPLITLSQ_FUZZ_ROUNDS.
    [Fact]
    public void AMutatedFileGivesAMeshOrAnInputError() => Repeat(int.TryParse(Environment.GetEnvironmentVariable("SPLITLSQ_FUZZ_ROUNDS"), out int rounds) ? rounds : 150, random =>
    {
        byte[] file = Pick(random, MshWriter.All).Write(RandomMesh(random));
        for (int i = 0; i < 40; i++)
        {
            byte[] mutant = Mutate(random, file);
            long before = GC.GetAllocatedBytesForCurrentThread();
            var failure = Record.Exception(() => Assert.InRange(Msh.Read(mutant).Summary.Measure, double.Epsilon, double.MaxValue));
            Assert.True(failure is null or InputException, $"{failure}\n{Convert.ToBase64String(mutant)}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 21);
        }
    });

    private static void Repeat(int rounds, Action<PCG> check)
    {
        for (ulong seed = 0; seed < (ulong)rounds; seed++) check(new PCG(1, seed * 0x9E3779B97F4A7C15));
    }

    private static T Pick<T>(PCG random, IReadOnlyList<T> choices) => choices[(int)random.Next((uint)choices.Count)];

    private static byte[] Mutate(PCG random, byte[] file)
    {
        var bytes = file.ToList();
        for (uint edits = 1 + random.Next(3); edits > 0; edits--)
        {
            int at = (int)random.Next((uint)bytes.Count - 8);
            switch (random.Next(6))
            {
                case 0: bytes[at] = (byte)random.Next(256); break;
                case 1: bytes[at] ^= 1; break;
                case 2: bytes[at] = (byte)('0' + random.Next(10)); break;
                case 3: bytes.RemoveRange(at, 1 + (int)random.Next(8)); break;
                case 4: bytes.InsertRange(at, bytes.GetRange((int)random.Next((uint)bytes.Count - 8), 8)); break;
                default: bytes.InsertRange(at, Encoding.ASCII.GetBytes(Pick(random, Insertions))); break;
            }
        }

        return [.. bytes];
    }

    // A jittered row of bricks, with scattered node tags, an unused node, mirrored cells, overlapping groups and some tagged faces.
    private static Draft RandomMesh(PCG random)
    {
        var shape = (CellShape)(1 + random.Next(5));
        int dimension = ReferenceCell.Of(shape).Dimension, bricks = 1 + (int)random.Next(3), layer = 1 << (dimension - 1);
        double size = Math.Pow(10, random.Next(19) - 9.0);
        long[] tags = [.. Enumerable.Range(0, (bricks + 1) * layer + 1).Select(i => 1L + i).OrderBy(_ => random.Next())];
        long gap = Pick(random, [1, 3, 100_000_000]);
        var nodes = tags.Select((tag, i) => (tag * gap, new[] { Jitter(i / layer, 0), Jitter(i % layer % 2, 1), Jitter(i % layer / 2, 2) })).ToList();

        var elements = new List<DraftElement>();
        for (int brick = 0; brick < bricks; brick++)
        {
            var cut = shape == CellShape.Triangle && random.Next(3) == 0 ? CellShape.Quadrilateral : shape;
            foreach (int[] corners in Cut(cut))
            {
                long[] cell = [.. corners.Select(corner => nodes[(brick + corner % 2) * layer + corner / 2].Item1)];
                if (random.Next(2) == 0) cell = cut == CellShape.Hexahedron ? [.. cell[4..], .. cell[..4]] : cut == CellShape.Tetrahedron ? [.. cell[1..], cell[0]] : [.. Enumerable.Reverse(cell)];
                elements.Add(new DraftElement(ElementTypes[(int)cut], cell, Pick<int[]>(random, [[], [1], [-2], [40, 1]])));
                var reference = ReferenceCell.Of(cut);
                long[] face = [.. Pick(random, reference.Faces).Select(corner => cell[corner])];
                if (!elements.Any(other => other.Nodes.Order().SequenceEqual(face.Order())))
                    elements.Add(new DraftElement(ElementTypes[(int)reference.FaceShapes[0]], face, Pick(random, [1, -1, 9])));
            }
        }

        return new Draft([.. nodes.OrderBy(_ => random.Next())], elements);

        double Jitter(int place, int axis) => axis < dimension ? size * (place + random.Next() * 0.1 / uint.MaxValue) : 0;
    }

    // A corner's bits are its x, y and z.
    private static int[][] Cut(CellShape shape) => shape switch
    {
        CellShape.Interval => [[0, 1]],
        CellShape.Triangle => [[0, 1, 3], [0, 3, 2]],
        CellShape.Quadrilateral => [[0, 1, 3, 2]],
        CellShape.Tetrahedron => [[0, 1, 3, 7], [0, 1, 5, 7], [0, 2, 3, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 4, 6, 7]],
        _ => [[0, 1, 3, 2, 4, 5, 7, 6]],
    };
}
