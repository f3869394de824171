using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using SplitLsq.Cli.Commands;
using SplitLsq.Cli.Display;
using SplitLsq.Cli.Launching;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Cli;

/// <summary>From arguments to an exit code, on one process or on every rank of a job.</summary>
internal static class CommandLine
{
    public static int Run(Command root, string[] arguments)
    {
        root.Add(new HelpOption("--help", "-h") { Action = new HelpWithExamples(), Description = "Show this help." });
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, configuration);

        // These answer even where MPI cannot start.
        if (parsed.Action is HelpWithExamples || arguments is ["--version"]) return Invoke(root, parsed);

        Communicator world;
        try
        {
            HeapLimits.ApplyPrefixed();
            LauncherLink.Join();
            world = MpiRuntime.World;
        }
        catch (Exception exception) when (exception is MpiException or InputException)
        {
            // A launcher ends the job when the first rank fails, so rank 0 gets time to say why.
            if (MpiRuntime.Rank != 0) Thread.Sleep(TimeSpan.FromSeconds(1));

            // Without a size from the launcher, rank 0 cannot tell a library that fails to join from a job of one rank.
            bool mustSpeak = MpiRuntime.Rank == 1 && LaunchEnvironment.Current.Size is null;
            return Terminal.Fail(ExitCodes.Describe(exception), onAnyRank: mustSpeak);
        }

        int code;
        try
        {
            code = Invoke(root, parsed);
        }
        catch (Exception exception)
        {
            code = Terminal.Fail(ExitCodes.Describe(exception));
        }

        // No rank leaves before rank 0 has printed, and all leave with the same code.
        code = (int)world.Max(code);
        MpiRuntime.Finish();
        return code;
    }

    private static int Invoke(Command root, ParseResult parsed)
    {
        if (parsed.Action is not ParseErrorAction && (parsed.Action is HelpWithExamples || UnknownOptions(parsed).Count == 0))
            return parsed.Invoke(new InvocationConfiguration { Output = Terminal.Out, Error = Terminal.Error, EnableDefaultExceptionHandler = false });

        var command = parsed.CommandResult.Command;
        var errors = UnknownOptions(parsed);
        if (errors.Count == 0 && command == root && parsed.UnmatchedTokens is [string word, ..])
            errors.Add($"Unknown command {Names.Quote(word)}. {Names.Suggest(word, [.. root.Subcommands.Select(known => known.Name)])}");
        if (errors.Count == 0) errors.AddRange(parsed.Errors.Select(error => error.Message).Distinct());
        errors[^1] += $" See '{(command == root ? "" : root.Name + " ")}{command.Name} --help'.";
        throw new InputException(errors);
    }

    // The parser takes a misspelt option for the command's argument, and then blames the true argument.
    private static List<string> UnknownOptions(ParseResult parsed)
    {
        string[] options = [.. parsed.CommandResult.Command.Options.Where(option => !option.Hidden).Select(option => option.Name)];
        var taken = parsed.Tokens.Any(token => token.Value == "--") ? [] : parsed.CommandResult.Tokens.Select(token => token.Value);
        return
        [
            .. taken.Concat(parsed.UnmatchedTokens).Where(word => word.StartsWith('-'))
                .Select(word => $"Unknown option {Names.Quote(word)}. {Names.Suggest(word.Split('=')[0], options)}"),
        ];
    }

    private sealed class HelpWithExamples : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            // Asking the terminal for its width would write escape codes.
            new HelpAction { MaxWidth = 100 }.Invoke(parseResult);
            Terminal.Out.WriteLine("Examples:");
            foreach (string example in ((ExampledCommand)parseResult.CommandResult.Command).Examples) Terminal.Out.WriteLine("  " + example);
            return ExitCodes.Done;
        }
    }
}
