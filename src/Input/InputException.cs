namespace SplitLsq.Input;

/// <summary>Bad input. Each error is one finished sentence: the file, the line, the cause and the valid choices.</summary>
internal sealed class InputException(IReadOnlyList<string> errors) : Exception(string.Join('\n', errors))
{
    public InputException(string error)
        : this([error])
    {
    }

    public IReadOnlyList<string> Errors { get; } = errors;
}
