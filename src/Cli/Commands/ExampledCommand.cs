using System.CommandLine;

namespace SplitLsq.Cli.Commands;

/// <summary>A command whose help ends with examples of its use.</summary>
internal class ExampledCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;
}
