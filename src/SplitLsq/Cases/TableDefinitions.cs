using SplitLsq.Input;
using Tomlyn.Syntax;

namespace SplitLsq.Cases;

/// <summary>
/// Refuses a TOML table that is defined twice. Tomlyn's own check compares keys by their hashes alone, which differ from run
/// to run, so it now and then refuses two keys that are not the same.
/// </summary>
internal sealed class TableDefinitions
{
    private readonly Dictionary<string, TableDefinitions> children = [];

    // Null for a table that only lies on the way of a header.
    private Definition? definition;

    public static void Check(DocumentSyntax document, Func<int, string> place)
    {
        var root = new TableDefinitions();
        root.Fill(document.KeyValues, document, place);
        foreach (var section in document.Tables)
        {
            var table = root;
            foreach (string name in PartsOf(section.Name!))
            {
                if (table.definition is { IsInline: true }) throw Twice(section.Name!, table, place);
                table = table.Child(name);
            }

            if (section is TableArraySyntax) table.children.Clear();
            else if (table.definition is not null) throw Twice(section.Name!, table, place);
            table.definition = new Definition(section, LineOf(section.Name!), IsInline: false);
            table.Fill(section.Items, section, place);
        }
    }

    private static int LineOf(KeySyntax key) => key.Span.Start.Line + 1;

    private static string[] PartsOf(KeySyntax key) =>
        [.. key.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key).Select(part => (part as StringValueSyntax)?.Value ?? ((BareKeySyntax)part!).Key!.Text!)];

    private static InputException Twice(KeySyntax key, TableDefinitions table, Func<int, string> place) => new(
        $"{place(LineOf(key))}: {Names.Quote(string.Join('.', PartsOf(key)))} adds to a table that is already defined, at "
        + $"{place(table.definition!.Line)}. TOML wants all its keys there.");

    private TableDefinitions Child(string name) => children.TryGetValue(name, out var child) ? child : children[name] = new TableDefinitions();

    private void Fill(IEnumerable<KeyValueSyntax> entries, SyntaxNode section, Func<int, string> place)
    {
        foreach (var entry in entries)
        {
            (var table, string[] names) = (this, PartsOf(entry.Key!));
            var inline = entry.Value as InlineTableSyntax;
            foreach (string name in names[..^1])
            {
                table = table.Child(name);
                table.definition ??= new Definition(section, LineOf(entry.Key!), IsInline: false);
                if (table.definition.Section != section) throw Twice(entry.Key!, table, place);
            }

            if (inline is null) continue;
            table = table.Child(names[^1]);
            if (table.definition is not null) throw Twice(entry.Key!, table, place);
            table.definition = new Definition(inline, LineOf(entry.Key!), IsInline: true);
            table.Fill(inline.Items.Select(item => item.KeyValue!), inline, place);
        }
    }

    /// <param name="Section">The part of the document whose keys may fill the table.</param>
    private sealed record Definition(SyntaxNode Section, int Line, bool IsInline);
}
