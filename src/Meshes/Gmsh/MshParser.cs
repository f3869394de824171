using System.Text;
using System.Text.Unicode;
using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>The sections that differ between versions of the format.</summary>
internal interface IMshVersion
{
    /// <summary>Reads the body of a section. Returns false, having read nothing, for one that it does not know.</summary>
    bool TryRead(string section);
}

/// <summary>Walks through a file's sections, and reads those that all versions share.</summary>
/// <param name="field">Null to pass over all data.</param>
internal sealed class MshParser(MshScanner scanner, Findings findings, FieldSections? field = null)
{
    private const string SaveAgain = "Save it again with 'gmsh -format msh41'.";

    private readonly MshContent content = new();
    private IMshVersion? version;
    private bool isBinary41;

    /// <summary>The name on a line, without its quotes.</summary>
    public static string NameIn(ReadOnlySpan<byte> line)
    {
        var encoding = Utf8.IsValid(line) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        string name = encoding.GetString(line).Trim();
        if (name is ['"', .., '"']) name = name[1..^1];
        return string.Concat(name.Select(c => char.IsControl(c) ? ' ' : c));
    }

    public MshContent Parse()
    {
        scanner.Accept(Encoding.UTF8.Preamble);
        if (scanner.Accept([0x1F, 0x8B])) throw findings.Error("the mesh file is compressed. Unpack it with gunzip.");
        if (scanner.Accept([0xFF, 0xFE]) || scanner.Accept([0xFE, 0xFF])) throw findings.Error("the mesh file is in UTF-16. Save it as UTF-8.");

        while (scanner.Word() is { Length: > 0 } word)
        {
            // Gmsh itself passes over any text between sections.
            if (word[0] == '$') ReadSection(word[1..]);
        }

        if (version is null)
            throw findings.Error("this is not a Gmsh mesh: it has no $MeshFormat. The name of a drawing ends in .geo or .step.");
        if (content.Middles is { IsLowered: true }) findings.Warn("curved cells of order 3 and higher are taken as cells of order 2.");
        return content;
    }

    private void ReadSection(string section)
    {
        string end = "$End" + section;
        if (section == "NOD") throw scanner.Error($"version 1 of the format is not read. {SaveAgain}");
        if (section is "Nodes" or "ParametricNodes" or "Elements" && version is null) throw scanner.Error($"${section} must come after $MeshFormat.");
        if (section is "Nodes" or "ParametricNodes" && content.Nodes is not null) throw scanner.Error($"the file has a second list of nodes. {SaveAgain}");
        if (section == "Periodic" && version is not null && (!scanner.IsBinary || isBinary41 || version is MshVersion2))
        {
            content.Repeats.AddRange(isBinary41 ? PeriodicSection.ReadBinary(scanner) : PeriodicSection.ReadText(scanner));
            return;
        }

        int line = scanner.Line;
        if (section == "MeshFormat" && version is null)
        {
            version = ReadFormat();
        }
        else if (section == "PhysicalNames")
        {
            ReadNames();
        }
        else if (version is null || !(version.TryRead(section) || field?.TryRead(section) == true))
        {
            if (scanner.SkipPast(end) || version is null) return;
            throw findings.Error($"${Names.Printable(section)} has no {Names.Printable(end)}. The file is cut short.", line);
        }

        scanner.Expect(end);
    }

    private IMshVersion ReadFormat()
    {
        string number = scanner.Word();
        int fileType = scanner.TextInt(), width = scanner.TextInt();
        IMshVersion found = number switch
        {
            "2" or "2.0" or "2.1" or "2.2" => new MshVersion2(scanner, content),
            "4" or "4.0" or "4.1" => new MshVersion4(scanner, content, isOld: number != "4.1"),
            _ => throw scanner.Error($"version {Names.Quote(number)} of the format is not read; 2.2, 4.0 and 4.1 are. {SaveAgain}"),
        };
        if (fileType == 0) return found;
        if (fileType != 1) throw scanner.Error($"the file type must be 0 (ASCII) or 1 (binary), not {fileType}.");

        // In 4.1 the width is that of a count. Before, it was that of a coordinate.
        if (width != 8 && (width != 4 || number != "4.1")) throw scanner.Error($"binary numbers of {width} bytes are not read. {SaveAgain}");
        scanner.BeginBinary(width);
        isBinary41 = number == "4.1";
        return found;
    }

    // This section is text in binary files too.
    private void ReadNames()
    {
        int count = scanner.Bounded(scanner.TextLong(), 1, "group names");
        for (int i = 0; i < count; i++)
        {
            int dimension = scanner.TextInt(), number = Math.Abs(scanner.TextInt());
            if (dimension is < 0 or > 3) throw scanner.Error($"a group's dimension must be 0 to 3, not {dimension}.");
            content.ModelDimension = Math.Max(content.ModelDimension, dimension);

            if (NameIn(scanner.RestOfLine()) is { Length: > 0 } name) content.Names[(dimension, number)] = name;
        }
    }
}
