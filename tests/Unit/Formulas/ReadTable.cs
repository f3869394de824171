using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Input;

namespace SplitLsq.Unit.Formulas;

/// <summary>A table read from text, with what the reader had to say.</summary>
internal sealed class ReadTable
{
    public ReadTable(string text, TableOptions options) => Table = TableReader.Read(text, options, Findings);

    /// <summary>A table of t. Each column is a header, a number or null.</summary>
    public ReadTable(string text, object? column = null, object? along = null)
        : this(text, new TableOptions(Variable.T) { Column = Column(column), Along = Column(along) })
    {
    }

    public DataTable Table { get; }

    public TableFindings Findings { get; } = new("a.csv");

    public static string Refusal(string text, object? column = null, object? along = null) =>
        Assert.Throws<InputException>(() => new ReadTable(text, column, along)).Message;

    /// <summary>The value where the table's variable, t or x, is <paramref name="place"/>.</summary>
    public double At(double place) => Table.AsFormula().At(x: place, t: place);

    private static TableColumn? Column(object? column) => column is null ? null : new TableColumn(column as string, column as int?);
}
