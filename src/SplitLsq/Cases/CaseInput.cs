using System.Globalization;

namespace SplitLsq.Cases;

/// <summary>One value of a case, as text.</summary>
/// <param name="Keys">The parts of its dotted key.</param>
/// <param name="File">The path of the file that it names, if it names one.</param>
internal sealed record CaseInput(string[] Keys, string Text, string? File)
{
    public string Key => string.Join('.', Keys);

    /// <summary>All that a table and those in it hold.</summary>
    /// <param name="folder">What paths are relative to.</param>
    public static IEnumerable<CaseInput> AllOf(TableValue table, string folder, params string[] above) => table.Entries.SelectMany(entry =>
    {
        string[] keys = [.. above, entry.Key];
        if (entry.Value is TableValue inner) return AllOf(inner, folder, keys);
        string text = Show(entry.Value);
        bool isFile = keys is ["data", _, "file"] or ["flow", "case"] && entry.Value is TextValue;
        return [new CaseInput(keys, text, isFile ? Path.Combine(folder, text.Replace('\\', '/')) : null)];
    });

    private static string Show(CaseValue value) => value switch
    {
        TextValue text => text.Text,
        NumberValue number => number.Number.ToString(CultureInfo.InvariantCulture).Replace("E", "e"),
        ListValue list => $"[{string.Join(", ", list.Items.Select(Show))}]",
        _ => value.Description,
    };
}
