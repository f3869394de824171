using System.CommandLine;
using SplitLsq.Cases;

namespace SplitLsq.Cli.Commands;

/// <summary>A command that takes a case file, and changes to it.</summary>
internal abstract class CaseCommand : ExampledCommand
{
    private readonly Argument<string> file = new("CASE") { Description = "The case file, in TOML." };

    protected CaseCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(file);
        Add(SharedOptions.Changes);
    }

    protected string CasePath(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>The KEY=VALUE of each --set.</summary>
    protected static string[] Changes(ParseResult parsed) => parsed.GetValue(SharedOptions.Changes) ?? [];

    protected CaseDocument LoadCase(ParseResult parsed) => Changes(parsed).Aggregate(CaseDocument.Load(CasePath(parsed)), (document, change) => document.With(change));
}
