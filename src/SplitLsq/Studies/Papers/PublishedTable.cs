using SplitLsq.Cases;

namespace SplitLsq.Studies.Papers;

/// <summary>What a computed number is held to.</summary>
/// <param name="Tolerance">Relative.</param>
/// <param name="Recomputed">Where the printed value cannot be reproduced, the value from an independent program, which then counts instead.</param>
internal sealed record PublishedNumber(double Printed, double Tolerance, double? Recomputed = null)
{
    public double Reference => Recomputed ?? Printed;

    public bool IsMetBy(double computed) => Math.Abs(computed / Reference - 1) <= Tolerance;
}

/// <summary>The numbers of one run, on N × N squares.</summary>
/// <param name="D">The diffusion, in the tables that vary it.</param>
/// <param name="Numbers">One for each of the table's quantities.</param>
internal sealed record PublishedRow(double? D, int N, PublishedNumber[] Numbers)
{
    /// <summary>Such as ["D = 10", "N = 5"].</summary>
    public string[] Parameters => [.. D is null ? [] : new[] { FormattableString.Invariant($"D = {D}") }, FormattableString.Invariant($"N = {N}")];

    public string Name => string.Join(", ", Parameters);
}

/// <summary>A table of errors in a paper, and how to compute them again.</summary>
/// <param name="Paper">The name that selects it.</param>
/// <param name="Explanation">The settings that the paper leaves out, and the known differences.</param>
internal sealed record PublishedTable(string Paper, string Authors, string Number, PaperNorms Norms, string Explanation, IReadOnlyList<PublishedRow> Rows)
{
    public string Title => $"{Authors}, Table {Number}";

    /// <summary>The case file, which is built into the program.</summary>
    public string CaseFile => $"papers/{Paper}-table-{Number}.toml";

    public CaseDocument CaseOf(PublishedRow row)
    {
        using var reader = new StreamReader(typeof(PublishedTable).Assembly.GetManifestResourceStream(CaseFile)!);
        return row.Parameters.Aggregate(CaseDocument.Parse(reader.ReadToEnd(), CaseFile, ""), (document, parameter) => document.With($"parameters.{parameter}"));
    }
}
