using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace SplitLsq.Reports;

/// <summary>A member of a JSON object.</summary>
internal sealed record NamedNumber(string Name, double Value);

/// <summary>Shorthands over <see cref="Utf8JsonWriter"/>, which starts much faster than the serializer does.</summary>
internal static class JsonWriting
{
    public static JsonWriterOptions Readable =>
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The UTF-8 text of whatever <paramref name="write"/> writes, indented and with a closing newline.</summary>
    public static byte[] Document(Action<Utf8JsonWriter> write)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text, Readable)) write(json);
        text.Write("\n"u8);
        return text.WrittenSpan.ToArray();
    }

    /// <summary>Writes null for a number that JSON cannot hold.</summary>
    public static void WriteReal(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.WriteRealValue(value);
    }

    public static void WriteReals(this Utf8JsonWriter json, string name, double[] values)
    {
        json.WriteStartArray(name);
        foreach (double value in values) json.WriteRealValue(value);
        json.WriteEndArray();
    }

    public static void WriteElements(this Utf8JsonWriter json, string name, IEnumerable<JsonElement> elements)
    {
        json.WriteStartArray(name);
        foreach (var element in elements) element.WriteTo(json);
        json.WriteEndArray();
    }

    /// <summary>Writes an object of numbers.</summary>
    public static void WriteRecord(this Utf8JsonWriter json, string name, params IEnumerable<NamedNumber> members)
    {
        json.WriteStartObject(name);
        foreach (var member in members) json.WriteReal(member.Name, member.Value);
        json.WriteEndObject();
    }

    /// <summary>Writes an array that has an object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteRealValue(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value)) json.WriteNumberValue(value);
        else json.WriteNullValue();
    }
}
