using System.CommandLine;
using System.Text;
using System.Text.Json;
using SplitLsq.Cli.Display;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Meshes.Gmsh;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Reports;
using SplitLsq.Runs;

namespace SplitLsq.Cli.Commands;

internal sealed class MeshCommand : ExampledCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A mesh file, or a drawing for Gmsh to mesh." };
    private readonly Option<int?> parts = SharedOptions.Positive("--parts", "N", "Partition the mesh into so many parts, and show their balance and cut.", SharedOptions.MostRanks);

    public MeshCommand()
        : base("mesh", "Describe a mesh, and the balance and cut of its partition.", "splitlsq mesh heat-sink.msh --parts 8")
    {
        Add(file);
        Add(parts);
        Add(SharedOptions.Json);
        SetAction(parsed =>
        {
            if (MpiRuntime.World.IsRoot) Describe(parsed);
        });
    }

    private static void WriteJson(Utf8JsonWriter json, MeshSummary mesh, int? count, PartitionQuality? quality)
    {
        json.WriteStartObject();
        json.WriteNumber("dimension", mesh.Dimension);
        json.WriteNumber("cells", mesh.Cells);
        json.WriteNumber("vertices", mesh.Vertices);
        json.WriteReal("measure", mesh.Measure);
        json.WriteReals("lower", mesh.Lower);
        json.WriteReals("upper", mesh.Upper);
        json.WriteRecord("regions", mesh.Regions.Groups.Select(group => new NamedNumber(group.Name, group.Count)));
        json.WriteRecord("boundaries", mesh.Boundaries.Groups.Select(group => new NamedNumber(group.Name, group.Count)));
        if (quality is { } known)
        {
            json.WriteStartObject("partition");
            json.WriteNumber("parts", count!.Value);
            json.WriteString("partitioner", Partitioner.Name);
            json.WriteReal("imbalance", known.Imbalance);
            json.WriteNumber("cut", known.Cut);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteGroups(string kind, string noun, GroupTable table)
    {
        foreach (var group in table.Groups)
        {
            string inner = group.InnerCount > 0 ? $", {Figures.Count(group.InnerCount)} of them inside the domain" : "";
            Terminal.Out.WriteRow(kind, $"{Names.Printable(group.Name)} (number {group.Number}): {Figures.Count(group.Count, noun)}{inner}");
        }

        if (table.Unlabelled > 0) Terminal.Out.WriteRow(kind, $"in no group: {Figures.Count(table.Unlabelled, noun)}");
    }

    private void Describe(ParseResult parsed)
    {
        int? count = parsed.GetValue(parts);
        var (mesh, neighbours, summary, warnings) = MeshFormats.Read(new MeshFile(parsed.GetRequiredValue(file), 1, 0));
        foreach (string warning in warnings) Terminal.Warn(warning);
        PartitionQuality? quality = count is int n ? PartitionQuality.Of(neighbours, Partitioner.Split(mesh, n, neighbours), n) : null;
        if (parsed.GetValue(SharedOptions.Json))
        {
            Terminal.Out.Write(Encoding.UTF8.GetString(JsonWriting.Document(json => WriteJson(json, summary, count, quality))));
            return;
        }

        Terminal.Out.WriteRow("Mesh", $"{Figures.Cells(summary)}, {Figures.Count(summary.Vertices)} vertices");
        Terminal.Out.WriteRow(summary.Dimension switch { 1 => "Length", 2 => "Area", _ => "Volume" }, Figures.Real(summary.Measure));
        Terminal.Out.WriteRow("Extent", $"{Figures.Vector(summary.Lower)} to {Figures.Vector(summary.Upper)}");
        WriteGroups("Region", "cell", summary.Regions);
        WriteGroups("Boundary", "face", summary.Boundaries);
        if (quality is { } known)
            Terminal.Out.WriteRow("Partition", $"{count} parts by {Partitioner.Name}: the largest has {known.Imbalance:0.000} times the mean, and {Figures.Count(known.Cut)} faces are cut");
    }
}
