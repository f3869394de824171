using System.Globalization;
using System.Text;

namespace SplitLsq.Unit.Gmsh;

/// <summary>An element as a file states it.</summary>
/// <param name="Type">Gmsh's number: 15 point, 1 line, 2 triangle, 3 quadrilateral, 4 tetrahedron, 5 hexahedron.</param>
internal sealed record DraftElement(int Type, long[] Nodes, params int[] Groups)
{
    public int Dimension => Type switch { 15 => 0, 1 => 1, 2 or 3 => 2, _ => 3 };
}

internal sealed record Draft(IReadOnlyList<(long Tag, double[] Position)> Nodes, IReadOnlyList<DraftElement> Elements);

/// <summary>Writes a draft as the Gmsh manual lays the formats out, with an entity for each element.</summary>
/// <param name="Width">The bytes of a binary count; 0 for ASCII.</param>
internal sealed record MshWriter(string Version, int Width = 0, bool BigEndian = false, bool Parametric = false)
{
    public static MshWriter[] All { get; } =
    [
        new("2.2"), new("2.2", 8), new("2.2", 8, BigEndian: true), new("2.2", Parametric: true), new("2.2", 8, Parametric: true),
        new("4"), new("4", 8), new("4", 8, BigEndian: true, Parametric: true),
        new("4.1"), new("4.1", Parametric: true), new("4.1", 8), new("4.1", 4), new("4.1", 4, BigEndian: true), new("4.1", 8, BigEndian: true, Parametric: true),
    ];

    public byte[] Write(Draft draft)
    {
        var file = new Output(this);
        file.Text($"$MeshFormat\n{Version} {(Width > 0 ? 1 : 0)} {(Width > 0 ? Width : 8)}\n");
        if (Width > 0) file.Ints(1);
        file.Text("\n$EndMeshFormat\n");
        if (Version == "2.2") WriteVersion2(draft, file);
        else WriteVersion4(draft, file, isOld: Version == "4");
        return [.. file.Bytes];
    }

    private void WriteVersion2(Draft draft, Output file)
    {
        string section = Parametric ? "ParametricNodes" : "Nodes";
        file.Text($"${section}\n{draft.Nodes.Count}\n");
        foreach (var (tag, position) in draft.Nodes)
        {
            file.Ints(tag).Reals(position);
            if (Parametric) file.Ints(2, 1).Reals(0.25, 0.75);
        }

        var records = draft.Elements.SelectMany(element => element.Groups.DefaultIfEmpty().Select(group => (element, group))).ToList();
        file.Text($"\n$End{section}\n$Elements\n{records.Count}\n");
        foreach (var (index, (element, group)) in records.Index())
        {
            if (Width > 0) file.Ints(element.Type, 1, 2, index + 1);
            else file.Ints(index + 1, element.Type, 2);
            file.Ints(group, 1).Ints(element.Nodes);
        }

        file.Text("\n$EndElements\n");
    }

    private void WriteVersion4(Draft draft, Output file, bool isOld)
    {
        file.Text("$Entities\n");
        for (int dimension = 0; dimension < 4; dimension++) file.Sizes(draft.Elements.Count(element => element.Dimension == dimension));
        foreach (var (index, element) in draft.Elements.Index().OrderBy(pair => pair.Item.Dimension))
        {
            file.Ints(index + 1).Reals(new double[element.Dimension == 0 && !isOld ? 3 : 6]);
            file.Sizes(element.Groups.Length).Ints([.. element.Groups.Select(group => (long)group)]);
            if (element.Dimension > 0) file.Sizes(1).Ints(-1);
        }

        file.Text("\n$EndEntities\n$Nodes\n").Sizes(1, draft.Nodes.Count);
        if (isOld) file.Ints(1, 2);
        else file.Sizes(draft.Nodes.Min(node => node.Tag), draft.Nodes.Max(node => node.Tag)).Ints(2, 1);
        file.Ints(Parametric ? 1 : 0).Sizes(draft.Nodes.Count);
        if (!isOld) file.Sizes([.. draft.Nodes.Select(node => node.Tag)]);
        foreach (var (tag, position) in draft.Nodes)
        {
            if (isOld) file.Ints(tag);
            file.Reals(position).Reals(Parametric ? [0.25, 0.75] : []);
        }

        file.Text("\n$EndNodes\n$Elements\n").Sizes(draft.Elements.Count, draft.Elements.Count);
        if (!isOld) file.Sizes(1, draft.Elements.Count);
        foreach (var (index, element) in draft.Elements.Index())
        {
            if (isOld) file.Ints(index + 1, element.Dimension, element.Type).Sizes(1).Ints([index + 1, .. element.Nodes]);
            else file.Ints(element.Dimension, index + 1, element.Type).Sizes([1, index + 1, .. element.Nodes]);
        }

        file.Text("\n$EndElements\n");
    }

    private sealed class Output(MshWriter format)
    {
        public List<byte> Bytes { get; } = [];

        public Output Text(string text)
        {
            Bytes.AddRange(Encoding.ASCII.GetBytes(text));
            return this;
        }

        public Output Ints(params long[] values) => Numbers(values, value => BitConverter.GetBytes(checked((int)value)));

        public Output Sizes(params long[] values) => format.Width == 4 ? Ints(values) : Numbers(values, BitConverter.GetBytes);

        public Output Reals(params double[] values) => Numbers(values, BitConverter.GetBytes);

        private Output Numbers<T>(T[] values, Func<T, byte[]> binary)
        {
            foreach (var value in values)
            {
                if (format.Width == 0) Text(string.Create(CultureInfo.InvariantCulture, $"{value} "));
                else Bytes.AddRange(format.BigEndian == BitConverter.IsLittleEndian ? Enumerable.Reverse(binary(value)) : binary(value));
            }

            return this;
        }
    }
}
