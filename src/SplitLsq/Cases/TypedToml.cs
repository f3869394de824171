using System.Text;

namespace SplitLsq.Cases;

/// <summary>
/// Mends two things that people type and TOML forbids or misreads: a typeset minus or space outside quotes, and single
/// backslashes in the value of a key called file, where "data\new.csv" would get a line break. No line moves.
/// </summary>
internal static class TypedToml
{
    public static string Mend(string text)
    {
        var mended = new StringBuilder(text.Length);
        for (int at = 0, end; at < text.Length; at = end)
        {
            char c = text[at];
            if (c == '"' && FollowsFileKey(text.AsSpan(0, at)) && !text.AsSpan(at).StartsWith("\"\"\""))
            {
                end = text.AsSpan(at + 1).IndexOfAny('"', '\n') is >= 0 and var length ? at + length + 2 : text.Length;
                AppendPath(mended, text.AsSpan(at..end));
            }
            else if (c is '"' or '\'' or '#')
            {
                end = c == '#' ? LineEnd(text, at) : StringEnd(text, at);
                mended.Append(text, at, end - at);
            }
            else
            {
                end = at + 1;
                mended.Append(c switch { '−' or '–' => '-', '\u00A0' or '\u202F' or '\u2009' or '\u200B' => ' ', _ => c });
            }
        }

        return mended.ToString();
    }

    private static bool FollowsFileKey(ReadOnlySpan<char> before) =>
        before.TrimEnd() is [.. var key, '='] && key.TrimEnd().TrimEnd("\"'") is [.. var rest, 'f', 'i', 'l', 'e']
        && (rest.IsEmpty || !(char.IsLetterOrDigit(rest[^1]) || rest[^1] is '_' or '-'));

    private static void AppendPath(StringBuilder mended, ReadOnlySpan<char> path)
    {
        for (int i = 0; i < path.Length; i++)
        {
            var rest = path[(i + 1)..];
            bool escapesCharacter = rest is ['u', _, _, _, _, ..] && rest[1..5].ToString().All(char.IsAsciiHexDigit);
            mended.Append(path[i] == '\\' && !escapesCharacter ? '/' : path[i]);
            if (path[i] == '\\' && rest is ['\\', ..])
                i++;
        }
    }

    private static int LineEnd(string text, int at) => text.IndexOf('\n', at) is >= 0 and var end ? end : text.Length;

    private static int StringEnd(string text, int start)
    {
        char quote = text[start];
        int width = text.AsSpan(start).StartsWith([quote, quote, quote]) ? 3 : 1;
        for (int at = start + width; at < text.Length; at++)
        {
            if (quote == '"' && text[at] == '\\')
                at++;
            else if (text.AsSpan(at).StartsWith(text.AsSpan(start, width)) || (width == 1 && text[at] == '\n'))
                return at + width;
        }

        return text.Length;
    }
}
