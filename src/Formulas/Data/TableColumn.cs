namespace SplitLsq.Formulas.Data;

/// <summary>A column of a table, by header or by its number in the file, from 1.</summary>
internal sealed record TableColumn(string? Header = null, int? Number = null);
