using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using SplitLsq.Input;
using SplitLsq.Runs;

namespace SplitLsq.Cli.Commands;

/// <summary>The options that several commands share.</summary>
internal static class SharedOptions
{
    public const int MostRanks = 1_000_000;

    public static Option<int?> Ranks { get; } = Positive("-n", "RANKS", "How many MPI ranks to use. Default: one process, or those of the launcher.", MostRanks);

    public static Option<Layout?> Layout { get; } = new("--layout")
    {
        Description = "split: one group of ranks solves u while another solves the flux (default). shared: every rank solves both in turn.",
        HelpName = "split|shared",
        CustomParser = result => result.Tokens[0].Value switch
        {
            "split" => SplitLsq.Layout.Split,
            "shared" => SplitLsq.Layout.Shared,
            string other => Refuse<Layout>(result, $"--layout cannot be {Names.Quote(other)}. {Names.Suggest(other, ["split", "shared"])}"),
        },
    };

    public static Option<int?> URanks { get; } = Positive("--u-ranks", "K", "The size of the u group. Default: by the predicted cost of the two halves.");

    public static Option<string[]> Changes { get; } = new("--set")
    {
        Description = "Override a key of the case. VALUE is TOML, or else text. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public static Option<string?> Out { get; } = new("--out")
    {
        Description = "The output folder. Default: NAME.out in the current folder, for NAME.toml.",
        HelpName = "DIR",
        CustomParser = result =>
        {
            if (result.Tokens[0].Value.Length == 0) result.AddError("--out needs the name of a folder.");
            return result.Tokens[0].Value;
        },
    };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print JSON." };

    public static Option<bool> Quiet { get; } = new("--quiet") { Description = "Print no progress: only results, warnings and errors." };

    /// <summary>The rank groups that --layout and --u-ranks ask for.</summary>
    public static RunOptions Groups(ParseResult parsed) => new() { Layout = parsed.GetValue(Layout), URanks = parsed.GetValue(URanks) };

    /// <summary>An option that takes a whole number from 1 up.</summary>
    public static Option<int?> Positive(string name, string valueName, string description, int most = int.MaxValue) => new(name)
    {
        Description = description,
        HelpName = valueName,
        CustomParser = result => int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int value) && value >= 1 && value <= most
            ? value
            : Refuse<int>(result, $"{name} needs a whole number from 1 {(most == int.MaxValue ? "up" : $"to {most}")}, not {Names.Quote(result.Tokens[0].Value)}."),
    };

    public static T? Refuse<T>(ArgumentResult result, string message)
        where T : struct
    {
        result.AddError(message);
        return null;
    }
}
