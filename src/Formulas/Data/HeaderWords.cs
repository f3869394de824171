namespace SplitLsq.Formulas.Data;

/// <summary>What a header says of its column. It is only ever asked about columns that might be row numbers, and their neighbours.</summary>
internal static class HeaderWords
{
    private static readonly string[] Indices = ["", "index", "level_0", "...1", "row", "row.names", "rownames", "rowname", "rowid"];
    private static readonly string[] Counters = ["x", "n", "i", "no", "nr", "id", "idx", "number", "sample", "scan", "record", "step"];
    private static readonly string[] Lengths = ["position", "pos", "distance", "depth", "height", "length", "radius", "elevation"];
    private static readonly string[] Unknowns = ["temperature", "temperatur", "température", "temp", "theta", "concentration", "pressure"];

    private static readonly string[] Times =
    [
        "date", "datetime", "timestamp", "stamp", "elapsed", "sec", "secs", "second", "seconds", "minute", "minutes", "hour", "hours",
        "day", "days", "week", "month", "year", "years", "zeit", "uhrzeit", "datum", "temps", "tiempo", "tempo", "tijd",
    ];

    /// <summary>Whether pandas or R leaves this over its index, at once or after reading the file and saving it again.</summary>
    public static bool MarksIndex(string header) =>
        Indices.Contains(header, StringComparer.OrdinalIgnoreCase) || header.StartsWith("Unnamed: ", StringComparison.Ordinal);

    /// <summary>Whether this often stands over row numbers, though it may as well be a variable.</summary>
    public static bool SuggestsCounter(string header) => Words(header) is [var word, ..] && Has(Counters, word);

    public static bool Names(string header, Variable variable)
    {
        string[] words = Words(header);
        return words is [var first, ..] && variable switch
        {
            // T is a temperature, and t a time.
            Variable.T => first == "t" || Has(Times, first) || words.Any(word => Has(["time"], word)),
            Variable.U => first is "u" or "T" || Has(Unknowns, first),
            _ => Has([variable.ToString()], first) || Has(Lengths, first),
        };
    }

    private static bool Has(string[] list, string word) => list.Contains(word, StringComparer.OrdinalIgnoreCase);

    private static string[] Words(string header) =>
        string.Concat(header.Select(c => char.IsLetterOrDigit(c) ? c : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
