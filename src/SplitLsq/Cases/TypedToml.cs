using System.Globalization;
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
                end = AppendPath(mended, text, at);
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

    /// <summary>Appends the string that opens at <paramref name="start"/>, and returns where it ends.</summary>
    private static int AppendPath(StringBuilder mended, string text, int start)
    {
        mended.Append('"');
        int lineEnd = LineEnd(text, start), at = start + 1;
        while (at < lineEnd && text[at] != '"')
        {
            var rest = text.AsSpan(at..lineEnd);
            int kept = rest[0] != '\\' ? 1 : EscapeLength(rest);
            mended.Append(kept > 0 ? rest[..kept] : "/");
            at += kept > 0 ? kept : rest is [_, '\\', ..] ? 2 : 1;
        }

        mended.Append(at < lineEnd ? "\"" : "");
        return Math.Min(at + 1, lineEnd);
    }

    /// <summary>The length of an escape that gives a quote or a printable character; 0 if the backslash parts two names.</summary>
    private static int EscapeLength(ReadOnlySpan<char> rest)
    {
        int digits = rest is [_, 'u', ..] ? 4 : rest is [_, 'U', ..] ? 8 : 0;
        if (digits == 0)
            return rest is [_, '"', ..] && rest[2..].Contains('"') ? 2 : 0;
        return rest.Length >= 2 + digits
            && uint.TryParse(rest.Slice(2, digits), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint code)
            && Rune.TryCreate(code, out var rune) && !Rune.IsControl(rune) ? 2 + digits : 0;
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
