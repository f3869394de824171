using SplitLsq.Input;
using Tomlyn;
using Tomlyn.Parsing;

namespace SplitLsq.Cases;

/// <summary>Builds <see cref="CaseValue"/>s from Tomlyn's events, which carry line numbers and need no reflection.</summary>
internal sealed class TomlTree
{
    public const int MaxDepth = 16;

    private readonly TomlParser parser;
    private readonly Func<int, string> place;

    private TomlTree(string text, Func<int, string> place) => (parser, this.place) = (TomlParser.Create(text), place);

    /// <param name="place">Names a line for messages; line 0 is the text as a whole.</param>
    public static TableValue Parse(string text, Func<int, string> place)
    {
        try
        {
            string mended = TypedToml.Mend(text);
            var tree = new TomlTree(mended, place);
            var root = new TableValue(place(0), []);
            while (tree.Next() != TomlParseEventKind.EndDocument)
            {
                if (tree.parser.Current.Kind == TomlParseEventKind.StartTable)
                    tree.Fill(root, depth: 0);
            }

            // The events do not show a table that is defined twice. This comes last, when the depth is known to be small.
            TableDefinitions.Check(SyntaxParser.ParseStrict(mended, sourceName: null, validate: false), place);
            return root;
        }
        catch (TomlException e)
        {
            string cause = e.Diagnostics.Count > 0 ? e.Diagnostics[0].Message : e.Message;
            string line = text.Split('\n').ElementAtOrDefault((e.Line ?? 1) - 1)?.Trim() ?? "";
            cause = Names.Printable(cause, 200).TrimEnd('.', ' ');
            throw new InputException($"{place(e.Line ?? 0)}: {Names.Quote(line)} is not valid TOML: {cause}.{Advice(line)}");
        }
        catch (ArgumentOutOfRangeException)
        {
            // Tomlyn gives no line for this one.
            int at = text.IndexOf("\\u", StringComparison.OrdinalIgnoreCase);
            throw new InputException($"{place(text.AsSpan(0, Math.Max(at, 0)).Count('\n') + 1)}: a \\u escape, here or below, is not a character. Write \\\\ for a backslash.");
        }
    }

    private static string Advice(string line)
    {
        string[] sides = line.Split('#')[0].Split('=', 2, StringSplitOptions.TrimEntries);
        if (line.AsSpan().ContainsAny("“”„‘’"))
            return " Use straight quotes.";
        if (!sides[0].Contains('"') && (sides.Length == 2 || line.StartsWith('[')) && sides[0].Any(c => c == ' ' || !char.IsAscii(c)))
            return " A name with spaces or accents goes in quotes.";
        return sides is [_, [not ('"' or '\'' or '{'), ..]] ? " Formulas and words go in quotes, and numbers look like 0.5 or 1e-3." : "";
    }

    private TomlParseEventKind Next() => parser.MoveNext() ? parser.Current.Kind : TomlParseEventKind.EndDocument;

    private TableValue Fill(TableValue table, int depth)
    {
        while (Next() == TomlParseEventKind.PropertyName)
        {
            string key = parser.GetPropertyName(), here = place(parser.Current.Line);
            var kind = Next();

            // A table is opened again for each header and dotted key that passes through it.
            if (!table.Entries.TryGetValue(key, out var earlier))
                table.Entries[key] = Value(here, depth + 1);
            else if (earlier is TableValue opened && kind == TomlParseEventKind.StartTable)
                Fill(opened, depth + 1);
            else
                throw new InputException($"{here}: {Names.Quote(key)} is already set, at {earlier.Place}.");
        }

        return table;
    }

    private CaseValue Value(string here, int depth)
    {
        if (depth > MaxDepth)
            throw new InputException($"{here}: tables and lists are nested more than {MaxDepth} deep.");
        var current = parser.Current;
        return current.Kind switch
        {
            TomlParseEventKind.StartTable => Fill(new TableValue(here, []), depth),
            TomlParseEventKind.StartArray => List(here, depth),
            TomlParseEventKind.String => new TextValue(here, parser.GetString()),
            TomlParseEventKind.Integer => new NumberValue(here, current.GetInt64()),
            TomlParseEventKind.Float => new NumberValue(here, current.GetDouble()),
            TomlParseEventKind.Boolean => new SwitchValue(here, current.GetBoolean()),
            _ => new DateValue(here),
        };
    }

    private ListValue List(string here, int depth)
    {
        var list = new ListValue(here, []);
        while (Next() is not (TomlParseEventKind.EndArray or TomlParseEventKind.EndDocument))
            list.Items.Add(Value(parser.Current.Line > 0 ? place(parser.Current.Line) : here, depth + 1));
        return list;
    }
}
