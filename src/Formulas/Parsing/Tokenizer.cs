using System.Globalization;
using SplitLsq.Input;

namespace SplitLsq.Formulas.Parsing;

internal enum TokenKind
{
    Number,
    Name,

    /// <summary>An operator, a bracket, a comma, or one of the words and, or, not.</summary>
    Symbol,

    /// <summary>A raised whole number, as in x².</summary>
    Superscript,
    End,
}

/// <param name="Text">As typed; for a symbol, its plain spelling.</param>
/// <param name="Position">Where it starts, from 0.</param>
internal sealed record Token(TokenKind Kind, string Text, int Position, double Value = 0);

/// <summary>Cuts a formula into tokens, and turns typeset characters into plain ones.</summary>
internal static class Tokenizer
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /// <summary>The tokens, of which the last is <see cref="TokenKind.End"/>.</summary>
    public static List<Token> Split(string text)
    {
        var tokens = new List<Token>();
        for (int at = 0; at < text.Length;)
        {
            char c = text[at];
            if (char.IsWhiteSpace(c) || c is '\u200B' or '\uFEFF')
                at++;
            else if (char.IsAsciiDigit(c) || (c == '.' && char.IsAsciiDigit(Peek(text, at + 1))))
                tokens.Add(Number(text, ref at));
            else if (StartsName(c))
                tokens.Add(Name(text, ref at));
            else if (RaisedDigits.Contains(c) || (c == '⁻' && RaisedDigits.Contains(Peek(text, at + 1))))
                tokens.Add(Superscript(text, ref at));
            else
                tokens.Add(Symbol(text, ref at));
        }

        tokens.Add(new Token(TokenKind.End, "", text.Length));
        return tokens;
    }

    public static bool IsName(string text) => text.Length > 0 && StartsName(text[0]) && text.All(ContinuesName);

    public static InputException Error(int position, string cause) =>
        new(string.Create(CultureInfo.InvariantCulture, $"column {position + 1} of the formula: {cause}"));

    private static bool StartsName(char c) => char.IsLetter(c) || c == '_';

    private static bool ContinuesName(char c) => StartsName(c) || char.IsAsciiDigit(c) || c is >= '₀' and <= '₉';

    private static char Peek(string text, int at) => at < text.Length ? text[at] : '\0';

    private static void Skip(string text, ref int at, Func<char, bool> test)
    {
        while (test(Peek(text, at)))
            at++;
    }

    private static Token Number(string text, ref int at)
    {
        int start = at;
        Skip(text, ref at, c => char.IsAsciiDigit(c) || c == '.');
        int digit = at + (Peek(text, at + 1) is '+' or '-' or '−' ? 2 : 1);
        if (Peek(text, at) is 'e' or 'E' or 'd' or 'D' && char.IsAsciiDigit(Peek(text, digit)))
        {
            at = digit;
            Skip(text, ref at, char.IsAsciiDigit);
        }

        string typed = text[start..at];
        return NumberText.TryParse(typed, '.', out double value)
            ? new Token(TokenKind.Number, typed, start, value)
            : throw Error(start, $"{Names.Quote(typed)} is not a finite number.");
    }

    private static Token Name(string text, ref int at)
    {
        int start = at;
        Skip(text, ref at, ContinuesName);
        string name = text[start..at];
        return Vocabulary.IsWord(name) ? new Token(TokenKind.Symbol, name.ToLowerInvariant(), start) : new Token(TokenKind.Name, name, start);
    }

    private static Token Superscript(string text, ref int at)
    {
        int start = at;
        bool negative = text[at] == '⁻';
        double value = 0;
        for (at += negative ? 1 : 0; RaisedDigits.IndexOf(Peek(text, at)) is >= 0 and var digit; at++)
            value = 10 * value + digit;
        return new Token(TokenKind.Superscript, text[start..at], start, negative ? -value : value);
    }

    private static Token Symbol(string text, ref int at)
    {
        int start = at;
        if (at + 1 < text.Length && text.Substring(at, 2) is ("**" or "<=" or ">=" or "==" or "!=") and var pair)
        {
            at += 2;
            return new Token(TokenKind.Symbol, pair == "**" ? "^" : pair, start);
        }

        char c = text[at++];
        string symbol = c switch
        {
            '+' or '-' or '*' or '/' or '^' or '(' or ')' or ',' or '<' or '>' => c.ToString(),
            '−' or '–' or '‐' or '‑' => "-",
            '×' or '·' or '⋅' or '∗' => "*",
            '÷' or '∕' => "/",
            '≤' => "<=",
            '≥' => ">=",
            '≠' => "!=",
            _ => throw Error(start, $"{Names.Quote(char.IsSurrogate(c) && at < text.Length ? text.Substring(start, 2) : c.ToString())} has no meaning here.{Advice(c)}"),
        };
        return new Token(TokenKind.Symbol, symbol, start);
    }

    private static string Advice(char c) => c switch
    {
        '=' => " To compare, write ==.",
        '&' or '|' or '!' => " Write and, or, not, or abs(a).",
        '[' or ']' or '{' or '}' => " Use round brackets.",
        '%' => " Write mod(a, b).",
        '√' => " Write sqrt(a).",
        ';' => " Arguments are separated by commas.",
        _ => "",
    };
}
