using static SplitLsq.Formulas.Formula;

namespace SplitLsq.Formulas.Parsing;

/// <summary>
/// The built-in names. Functions, words and pi may be typed in any case. Variables may not: T is a temperature at least
/// as often as it is the time.
/// </summary>
internal static class Vocabulary
{
    public static readonly string[] Variables = ["x", "y", "z", "t", "u"];

    private static readonly Dictionary<string, BuiltInFunction> Functions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sin"] = Plain(Operation.Sin),
        ["cos"] = Plain(Operation.Cos),
        ["tan"] = Plain(Operation.Tan),
        ["asin"] = Plain(Operation.Asin),
        ["acos"] = Plain(Operation.Acos),
        ["atan"] = Plain(Operation.Atan),
        ["atan2"] = Plain(Operation.Atan2, 2),
        ["sinh"] = Plain(Operation.Sinh),
        ["cosh"] = Plain(Operation.Cosh),
        ["tanh"] = Plain(Operation.Tanh),
        ["exp"] = Plain(Operation.Exp),
        ["log"] = Plain(Operation.Log),
        ["log10"] = Plain(Operation.Log10),
        ["sqrt"] = Plain(Operation.Sqrt),
        ["abs"] = Plain(Operation.Abs),
        ["min"] = new(2, true, arguments => arguments.Aggregate((a, b) => Apply(Operation.Min, a, b))),
        ["max"] = new(2, true, arguments => arguments.Aggregate((a, b) => Apply(Operation.Max, a, b))),
        ["floor"] = Plain(Operation.Floor),
        ["mod"] = new(2, false, arguments => arguments[0] - arguments[1] * Apply(Operation.Floor, arguments[0] / arguments[1])),
        ["erf"] = Plain(Operation.Erf),
        ["erfc"] = Plain(Operation.Erfc),
        ["if"] = Plain(Operation.If, 3),
    };

    public static IReadOnlyCollection<string> FunctionNames => Functions.Keys;

    public static BuiltInFunction? Function(string name) => Functions.GetValueOrDefault(name);

    public static Formula? Value(string name) =>
        Array.IndexOf(Variables, name) is >= 0 and var variable ? Of((Variable)variable)
        : name == "π" || name.Equals("pi", StringComparison.OrdinalIgnoreCase) ? Constant(Math.PI)
        : null;

    public static bool IsWord(string name) => name.ToUpperInvariant() is "AND" or "OR" or "NOT";

    public static bool IsBuiltIn(string name) => Functions.ContainsKey(name) || IsWord(name) || Value(name) is not null;

    /// <summary>What to write for a name that other languages have.</summary>
    public static string? Equivalent(string name) => name.ToUpperInvariant() switch
    {
        "LN" => "log",
        "E" => "exp(1)",
        "POW" or "POWER" => "a^b",
        "ARCSIN" or "ARCCOS" or "ARCTAN" => "a" + name[3..].ToLowerInvariant(),
        "TIME" => "t",
        _ => null,
    };

    private static BuiltInFunction Plain(Operation operation, int arguments = 1) => new(arguments, false, operands => Apply(operation, operands));
}

/// <param name="TakesMore">Whether it also takes more arguments than <paramref name="Arguments"/>.</param>
internal sealed record BuiltInFunction(int Arguments, bool TakesMore, Func<Formula[], Formula> Build);
