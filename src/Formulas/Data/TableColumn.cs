namespace SplitLsq.Formulas.Data;

/// <summary>Which column of a table holds the values: by header, by number from 1, or with neither the second.</summary>
internal sealed record TableColumn(string? Header = null, int? Number = null);
