using System.CommandLine;
using SplitLsq.Cases;

namespace SplitLsq.Cli.Commands;

/// <summary>A command that takes a case file, and changes to it.</summary>
internal abstract class CaseCommand : ExampledCommand
{
    private readonly Argument<string> file = new("CASE") { Description = "The case file, in TOML." };

    private readonly Option<string[]> changes = new("--set")
    {
        Description = "Override a key of the case. VALUE is TOML, or else text. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    protected CaseCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(file);
        Add(changes);
    }

    protected string CasePath(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>The KEY=VALUE of each --set.</summary>
    protected string[] Changes(ParseResult parsed) => parsed.GetValue(changes) ?? [];

    protected CaseDocument LoadCase(ParseResult parsed) => Changes(parsed).Aggregate(CaseDocument.Load(CasePath(parsed)), (document, change) => document.With(change));
}
