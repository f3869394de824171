using System.Runtime.CompilerServices;

namespace SplitLsq.Formulas.Data;

/// <summary>Steps through the words of a grid file, past comments and past the title lines above the first number.</summary>
internal ref struct GridWords(ReadOnlySpan<char> text, bool commasSeparate)
{
    private readonly ReadOnlySpan<char> text = text;
    private int at;
    private bool started;

    public ReadOnlySpan<char> Current { get; private set; }

    public int Line { get; private set; } = 1;

    /// <summary>The last line that was passed over as a title, or 0.</summary>
    public int LastTitle { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (at < text.Length)
        {
            char c = text[at];
            if (Separates(c))
            {
                Line += c == '\n' ? 1 : 0;
                at++;
            }
            else if (c is '#' or '%' || (c is '-' or '/' && at + 1 < text.Length && text[at + 1] == c))
            {
                SkipLine();
            }
            else if (!started && !StartsNumber(text[at..]))
            {
                LastTitle = Line;
                SkipLine();
            }
            else
            {
                int start = at++;
                while (at < text.Length && !Separates(text[at]) && text[at] is not ('/' or '#'))
                    at++;
                Current = text[start..at];
                return started = true;
            }
        }

        return false;
    }

    private static bool StartsNumber(ReadOnlySpan<char> text) => text.TrimStart("+-−–.") is [>= '0' and <= '9', ..];

    private void SkipLine() => at = text[at..].IndexOf('\n') is >= 0 and var rest ? at + rest : text.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool Separates(char c) => c <= ' ' || c is ';' or '"' or '\u00A0' || (c == ',' && commasSeparate);
}
