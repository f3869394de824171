using System.Globalization;
using System.Text.Json;
using Microsoft.VisualBasic.FileIO;

namespace SplitLsq.EndToEnd.Harness;

/// <summary>A run's output folder, read with no code of the program's.</summary>
internal sealed class Results(string folder)
{
    public string Folder => folder;

    public JsonElement Summary => JsonElement.Parse(File.ReadAllText(PathOf("summary.json")));

    /// <summary>The rows of history.csv, the header first.</summary>
    public IReadOnlyList<string[]> History
    {
        get
        {
            using var parser = new TextFieldParser(PathOf("history.csv")) { Delimiters = [","] };
            var rows = new List<string[]>();
            while (parser.ReadFields() is { } row) rows.Add(row);
            return rows;
        }
    }

    /// <summary>A number of summary.json, such as "norms.u_l2" or "probes.centre.flux.0".</summary>
    public double this[string path] => At(path).GetDouble();

    public string PathOf(string relative) => Path.Combine(folder, relative);

    public JsonElement At(string path) => path.Split('.').Aggregate(
        Summary,
        (parent, key) => parent.ValueKind == JsonValueKind.Array ? parent[int.Parse(key, CultureInfo.InvariantCulture)] : parent.GetProperty(key));

    /// <summary>A column of history.csv. An empty cell is NaN.</summary>
    public double[] Column(string name)
    {
        var rows = History;
        Assert.Contains(name, rows[0]);
        int column = Array.IndexOf(rows[0], name);
        return [.. rows.Skip(1).Select(row => row[column] == "" ? double.NaN : double.Parse(row[column], CultureInfo.InvariantCulture))];
    }
}
