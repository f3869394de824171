using SplitLsq.Input;

namespace SplitLsq.Cases;

/// <summary>Gathers a case's errors and warnings, so that they are all told at once and each only once.</summary>
internal sealed class CaseFindings
{
    private const int MostErrors = 50;

    private readonly List<string> errors = [], warnings = [];

    /// <summary>One that is told twice counts twice.</summary>
    public int ErrorCount { get; private set; }

    public IReadOnlyList<string> Warnings => warnings;

    public bool HasErrors => errors.Count > 0;

    public void Error(string origin, string cause)
    {
        ErrorCount++;
        AddOnce(errors, origin.Length == 0 ? cause : $"{origin}: {cause}");
        if (errors.Count == MostErrors)
            throw new InputException([.. errors, $"Checking stopped after {MostErrors} errors."]);
    }

    public void Warn(string origin, string cause) => AddOnce(warnings, $"{origin}: {cause}");

    /// <summary>The result of <paramref name="read"/>, or null once its errors are noted.</summary>
    public T? Try<T>(string origin, Func<T> read)
        where T : class?
    {
        try
        {
            return read();
        }
        catch (InputException e)
        {
            foreach (string cause in e.Errors)
                Error(origin, cause);
            return null;
        }
    }

    public void ThrowIfAnyError()
    {
        if (errors.Count > 0)
            throw new InputException(errors);
    }

    private static void AddOnce(List<string> messages, string message)
    {
        if (!messages.Contains(message))
            messages.Add(message);
    }
}
