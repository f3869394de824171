using System.Buffers;
using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json;
using SplitLsq.Input;
using SplitLsq.Reports;

namespace SplitLsq.Checkpoints;

/// <summary>A remembered field, with <paramref name="Width"/> numbers for each cell.</summary>
internal sealed record FieldLayout(string Name, int Width)
{
    /// <summary>The size of a cell's id and numbers.</summary>
    public long RecordBytes => sizeof(long) + (long)Width * sizeof(double);
}

/// <summary>The file of one rank: its checksum, and how many cells it holds of each field.</summary>
internal sealed record Piece(ulong Checksum, long[] Cells);

/// <summary>The table of contents of a checkpoint. It carries a checksum of itself.</summary>
internal sealed record Manifest(int Step, Discretization Discretization, double[] Totals, FieldLayout[] Fields, Piece[] Pieces)
{
    /// <summary>Format 1 has even steps, fewer totals, no time, no entries for output times, no inputs and no start.</summary>
    public const int Format = 2;

    /// <summary>The time of the step.</summary>
    public double Time { get; init; }

    /// <summary>The answers at the output times so far, as the summary will hold them.</summary>
    public IReadOnlyList<JsonElement> Times { get; init; } = [];

    /// <summary>The values of the case; null if they are not known.</summary>
    public InputRecord[]? Inputs { get; init; }

    /// <summary>The state at t = 0, which history.csv has no row for, under the names of its columns.</summary>
    public NamedNumber[] Start { get; init; } = [];

    /// <exception cref="InvalidDataException">The text is damaged.</exception>
    /// <exception cref="InputException">It is whole, but from a later release.</exception>
    public static Manifest Parse(byte[] json, string path)
    {
        try
        {
            var root = JsonElement.Parse(json);
            var content = root.GetProperty("content");
            if (XxHash3.HashToUInt64(JsonMarshal.GetRawUtf8Value(content)) != Hex(root.GetProperty("checksum")))
                throw new InvalidDataException($"{Path.GetFileName(path)} does not match its checksum");

            int format = content.GetProperty("format").GetInt32();
            if (format is not (1 or Format))
                throw new InputException($"{path}: the checkpoint has format {format}, and this release reads formats 1 to {Format}. Resume with the release that wrote it.");
            return Read(content);
        }
        catch (Exception exception) when (exception is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or OverflowException)
        {
            throw new InvalidDataException($"{Path.GetFileName(path)} is cut short or garbled", exception);
        }
    }

    public byte[] ToJson()
    {
        var content = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(content)) Write(writer);

        var whole = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(whole, JsonWriting.Readable))
        {
            writer.WriteStartObject();
            writer.WriteString("checksum", Hex(XxHash3.HashToUInt64(content.WrittenSpan)));
            writer.WritePropertyName("content");
            writer.WriteRawValue(content.WrittenSpan);
            writer.WriteEndObject();
        }

        return whole.WrittenSpan.ToArray();
    }

    private static Manifest Read(JsonElement content)
    {
        var discretization = new Discretization(
            ReadMesh(content.GetProperty("mesh")),
            content.TryGetProperty("flux_mesh", out var fluxMesh) ? ReadMesh(fluxMesh) : null,
            Text(content.GetProperty("scheme")),
            content.GetProperty("degree").GetInt32(),
            content.GetProperty("flux_index").GetInt32(),
            content.GetProperty("time_step").GetDouble());
        if (content.TryGetProperty("flux_family", out var family)) discretization = discretization with { FluxFamily = Text(family) };
        if (content.TryGetProperty("only", out var only)) discretization = discretization with { Only = Text(only) };
        var manifest = new Manifest(
            content.GetProperty("step").GetInt32(),
            discretization,
            List(content, "totals", total => total.ValueKind == JsonValueKind.Null ? double.NaN : Unclamp(total.GetDouble())),
            List(content, "fields", field => new FieldLayout(Text(field.GetProperty("name")), field.GetProperty("width").GetInt32())),
            List(content, "pieces", piece => new Piece(Hex(piece.GetProperty("checksum")), List(piece, "cells", count => count.GetInt64()))));

        manifest = manifest with
        {
            Time = content.TryGetProperty("time", out var time) ? time.GetDouble() : manifest.Step * discretization.TimeStep,
            Times = content.TryGetProperty("times", out var times) ? [.. times.EnumerateArray()] : [],
            Inputs = content.TryGetProperty("inputs", out _) ? List(content, "inputs", ReadInput) : null,
            Start = content.TryGetProperty("start", out var start)
                ? [.. start.EnumerateObject().Select(column => new NamedNumber(column.Name, column.Value.GetDouble()))]
                : [],
        };
        bool consistent = manifest.Fields.All(field => field.Width >= 0)
            && manifest.Pieces.All(piece => piece.Cells.Length == manifest.Fields.Length && piece.Cells.All(count => count is >= 0 and <= int.MaxValue));
        return consistent ? manifest : throw new FormatException();
    }

    // JSON has no infinity, which is the bound of a u that its data do not bound.
    private static double Unclamp(double total) => Math.Abs(total) == double.MaxValue ? 2 * total : total;

    private static MeshIdentity ReadMesh(JsonElement mesh) => new(mesh.GetProperty("cells").GetInt64(), Hex(mesh.GetProperty("fingerprint")));

    private static InputRecord ReadInput(JsonElement input) =>
        new(Text(input.GetProperty("key")), Text(input.GetProperty("text")), Hex(input.GetProperty("hash")));

    private static T[] List<T>(JsonElement parent, string name, Func<JsonElement, T> read) => [.. parent.GetProperty(name).EnumerateArray().Select(read)];

    private static string Text(JsonElement text) => text.GetString() ?? throw new FormatException();

    private static ulong Hex(JsonElement text) => ulong.Parse(Text(text), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    private static string Hex(ulong value) => value.ToString("x16", CultureInfo.InvariantCulture);

    private static void WriteMesh(Utf8JsonWriter json, string name, MeshIdentity mesh)
    {
        json.WriteStartObject(name);
        json.WriteNumber("cells", mesh.Cells);
        json.WriteString("fingerprint", Hex(mesh.Fingerprint));
        json.WriteEndObject();
    }

    private void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("format", Format);
        json.WriteNumber("step", Step);
        WriteMesh(json, "mesh", Discretization.Mesh);
        if (Discretization.FluxMesh is { } fluxMesh) WriteMesh(json, "flux_mesh", fluxMesh);
        json.WriteString("scheme", Discretization.Scheme);
        json.WriteNumber("degree", Discretization.Degree);
        json.WriteNumber("flux_index", Discretization.FluxIndex);
        json.WriteString("flux_family", Discretization.FluxFamily);
        if (Discretization.Only is { } only) json.WriteString("only", only);
        json.WriteNumber("time_step", Discretization.TimeStep);
        json.WriteNumber("time", Time);
        json.WriteReals("totals", Array.ConvertAll(Totals, total => Math.Clamp(total, double.MinValue, double.MaxValue)));
        json.WriteElements("times", Times);
        json.WriteRecord("start", Start.Where(column => double.IsFinite(column.Value)));
        if (Inputs is not null)
        {
            json.WriteObjects("inputs", Inputs, input =>
            {
                json.WriteString("key", input.Key);
                json.WriteString("text", input.Text);
                json.WriteString("hash", Hex(input.Hash));
            });
        }

        json.WriteObjects("fields", Fields, field =>
        {
            json.WriteString("name", field.Name);
            json.WriteNumber("width", field.Width);
        });
        json.WriteObjects("pieces", Pieces, piece =>
        {
            json.WriteString("checksum", Hex(piece.Checksum));
            json.WriteStartArray("cells");
            foreach (long count in piece.Cells) json.WriteNumberValue(count);
            json.WriteEndArray();
        });
        json.WriteEndObject();
    }
}
