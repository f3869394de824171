using SplitLsq.Input;

namespace SplitLsq.Studies.Sweep;

/// <summary>A key of the case and the values that it takes in turn, as they were typed.</summary>
internal sealed record Variation(string Key, string[] Values)
{
    /// <summary>Reads KEY=a,b,c. Commas in brackets or quotes belong to a value.</summary>
    public static Variation Parse(string text)
    {
        var sides = Split(text, '=');
        string[] values = sides.Count < 2 ? [] : [.. Split(string.Join('=', sides.Skip(1)), ',').Select(value => value.Trim())];
        return values.Length > 0 && sides[0].Trim().Length > 0 && !values.Contains("")
            ? new Variation(sides[0].Trim(), values)
            : throw new InputException($"--vary: {Names.Quote(text)} is not KEY=a,b,c, as in parameters.k=1,2,5.");
    }

    private static List<string> Split(string text, char separator)
    {
        List<string> parts = [];
        int start = 0, depth = 0;
        for (int at = 0; at < text.Length; at++)
        {
            char c = text[at];
            depth += c is '(' or '[' or '{' ? 1 : c is ')' or ']' or '}' ? -1 : 0;
            if (c is '"' or '\'')
                at = Math.Max(at, text.IndexOf(c, at + 1));
            if (c != separator || depth > 0)
                continue;
            parts.Add(text[start..at]);
            start = at + 1;
        }

        return [.. parts, text[start..]];
    }
}
