using System.Globalization;
using System.Text;
using System.Text.Json;
using CsvHelper;
using CsvHelper.Configuration;
using SplitLsq.Reports;
using SplitLsq.Reports.Pages;

namespace SplitLsq.Studies;

/// <summary>A value in a row of results. A key such as "errors.u_l2" is a column in CSV, and a member of an inner object in JSON.</summary>
/// <param name="Value">Text, a truth value or a number; NaN where there is none.</param>
internal sealed record Datum(string Key, object Value);

/// <summary>The results of a study: blocks for people, and rows for scripts.</summary>
/// <param name="Rows">All have the same keys.</param>
internal sealed record StudyReport(string Title, IReadOnlyList<Block> Blocks, IReadOnlyList<Datum[]> Rows)
{
    /// <summary>Why the results are not as they should be, or null.</summary>
    public string? Fault { get; init; }

    public byte[] ToJson() => JsonWriting.Document(json =>
    {
        json.WriteStartArray();
        foreach (var row in Rows) WriteObject(json, row);
        json.WriteEndArray();
    });

    public void WritePage(string path) => StudyPage.Write(path, Title, Blocks);

    public void WriteCsv(string path)
    {
        using var text = new StringWriter();
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });
        foreach (var fields in Rows.Select(row => row.Select(datum => Field(datum.Value))).Prepend(Rows[0].Select(datum => datum.Key)))
        {
            foreach (string field in fields) csv.WriteField(field);
            csv.NextRecord();
        }

        csv.Flush();
        AtomicFile.Write(path, Encoding.UTF8.GetBytes(text.ToString()));
    }

    private static string Field(object value) => value switch
    {
        bool truth => truth ? "true" : "false",
        double number when !double.IsFinite(number) => "",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static void WriteObject(Utf8JsonWriter json, IEnumerable<Datum> data)
    {
        json.WriteStartObject();
        foreach (var member in data.GroupBy(datum => datum.Key.Split('.')[0]))
        {
            var (key, value) = member.First();
            if (key != member.Key)
            {
                json.WritePropertyName(member.Key);
                WriteObject(json, member.Select(datum => datum with { Key = datum.Key[(member.Key.Length + 1)..] }));
            }
            else if (value is string text) json.WriteString(key, text);
            else if (value is bool truth) json.WriteBoolean(key, truth);
            else json.WriteReal(key, Convert.ToDouble(value, CultureInfo.InvariantCulture));
        }

        json.WriteEndObject();
    }
}
