using SplitLsq.Formulas.Parsing;
using SplitLsq.Input;
using static SplitLsq.Formulas.Formula;

namespace SplitLsq.Formulas;

/// <summary>Reads a formula by recursive descent: one method for each level of precedence, the loosest first.</summary>
internal sealed class FormulaParser
{
    public const int MaxLength = 20_000;
    public const int MaxDepth = 200;

    private readonly List<Token> tokens;
    private readonly IReadOnlyDictionary<string, Formula> names;
    private readonly IEnumerable<string> declared;
    private int next, depth;

    private FormulaParser(string text, IReadOnlyDictionary<string, Formula> names, IEnumerable<string>? declared) =>
        (tokens, this.names, this.declared) = (Tokens(text), names, declared ?? names.Keys);

    private Token Current => tokens[next];

    /// <summary>Throws an <see cref="InputException"/> that gives the column and the cause, for the caller to add the place.</summary>
    /// <param name="names">What other names stand for: parameters and data.</param>
    /// <param name="declared">The names to suggest for a misspelt one, where some have no formula yet.</param>
    public static Formula Parse(string text, IReadOnlyDictionary<string, Formula>? names = null, IEnumerable<string>? declared = null)
    {
        var parser = new FormulaParser(text, names ?? new Dictionary<string, Formula>(), declared);
        var formula = parser.Disjunction();
        return parser.Current.Kind == TokenKind.End ? formula : throw parser.Unexpected("an operator");
    }

    /// <summary>The names that a formula mentions; none when it cannot be cut into tokens, which <see cref="Parse"/> explains.</summary>
    public static IEnumerable<string> NamesIn(string text)
    {
        try
        {
            return Tokens(text).Where(token => token.Kind == TokenKind.Name).Select(token => token.Text).Distinct();
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static List<Token> Tokens(string text) => text.Length <= MaxLength
        ? Tokenizer.Split(text)
        : throw new InputException($"the formula has {text.Length} characters; the limit is {MaxLength}.");

    private static Formula If(Formula test, Formula then, Formula otherwise) => Apply(Operation.If, test, then, otherwise);

    private Formula Disjunction()
    {
        var result = Conjunction();
        while (Take("or"))
            result = If(result, 1, If(Conjunction(), 1, 0));
        return result;
    }

    private Formula Conjunction()
    {
        var result = Negation();
        while (Take("and"))
            result = If(result, If(Negation(), 1, 0), 0);
        return result;
    }

    private Formula Negation() => Take("not") ? If(Deeper(Negation), 0, 1) : Comparison();

    /// <summary>A chain such as 0 &lt; x &lt; 1 means what it does in mathematics.</summary>
    private Formula Comparison()
    {
        Formula? chain = null;
        var left = Sum();
        while (Current is { Kind: TokenKind.Symbol, Text: "<" or "<=" or ">" or ">=" or "==" or "!=" })
        {
            string relation = tokens[next++].Text;
            var right = Sum();
            var test = relation switch
            {
                "<" => Apply(Operation.Less, left, right),
                "<=" => Apply(Operation.LessOrEqual, left, right),
                ">" => Apply(Operation.Less, right, left),
                ">=" => Apply(Operation.LessOrEqual, right, left),
                "==" => Apply(Operation.Equal, left, right),
                _ => 1 - Apply(Operation.Equal, left, right),
            };
            (chain, left) = (chain is null ? test : chain * test, right);
        }

        return chain ?? left;
    }

    private Formula Sum()
    {
        var result = Product();
        while (Current.Text is "+" or "-")
            result = tokens[next++].Text == "+" ? result + Product() : result - Product();
        return result;
    }

    private Formula Product()
    {
        var result = Signed();
        while (Current.Text is "*" or "/")
            result = tokens[next++].Text == "*" ? result * Signed() : result / Signed();
        return result;
    }

    private Formula Signed() => Take("-") ? -Deeper(Signed) : Take("+") ? Deeper(Signed) : Power();

    private Formula Power()
    {
        var result = Atom();
        if (Current.Kind == TokenKind.Superscript)
            return Apply(Operation.Power, result, tokens[next++].Value);
        return Take("^") ? Apply(Operation.Power, result, Deeper(Signed)) : result;
    }

    private Formula Atom()
    {
        var token = Current;
        if (Take("("))
        {
            var inner = Deeper(Disjunction);
            return Take(")") ? inner : throw Unexpected("')'");
        }

        if (token.Kind is not (TokenKind.Number or TokenKind.Name))
            throw Unexpected("a number, a name or '('");
        next++;
        if (token.Kind == TokenKind.Number)
            return token.Value;
        if (Vocabulary.Function(token.Text) is { } function)
            return Take("(") ? Call(token, function) : throw Tokenizer.Error(token.Position, $"{token.Text} is a function: write {token.Text}(…).");
        return Vocabulary.Value(token.Text) ?? names.GetValueOrDefault(token.Text) ?? throw Unknown(token);
    }

    private Formula Call(Token name, BuiltInFunction function)
    {
        List<Formula> arguments = [Deeper(Disjunction)];
        while (Take(","))
            arguments.Add(Deeper(Disjunction));
        if (!Take(")"))
            throw Unexpected("')'");
        if (arguments.Count == function.Arguments || (arguments.Count > function.Arguments && function.TakesMore))
            return function.Build([.. arguments]);
        string wanted = function.Arguments == 1 ? "1 argument" : $"{function.Arguments}{(function.TakesMore ? " or more" : "")} arguments";
        throw Tokenizer.Error(name.Position, $"{name.Text} takes {wanted}, not {arguments.Count}.");
    }

    private Formula Deeper(Func<Formula> parse)
    {
        if (++depth > MaxDepth)
            throw Tokenizer.Error(Current.Position, $"it is nested more than {MaxDepth} levels deep.");
        var result = parse();
        depth--;
        return result;
    }

    private bool Take(string symbol)
    {
        bool found = Current.Kind == TokenKind.Symbol && Current.Text == symbol;
        next += found ? 1 : 0;
        return found;
    }

    private InputException Unknown(Token name)
    {
        bool called = Current.Text == "(";
        string advice = Vocabulary.Equivalent(name.Text) is { } equivalent
            ? $"Write {equivalent}."
            : Names.Suggest(name.Text, called ? Vocabulary.FunctionNames : [.. Vocabulary.Variables, "pi", .. declared]);
        if (name.Text == "T" && !called)
            advice = "The time is t, and the unknown is u.";
        return Tokenizer.Error(name.Position, $"unknown {(called ? "function" : "name")} {Names.Quote(name.Text)}. {advice}");
    }

    private InputException Unexpected(string expected)
    {
        string found = Current.Kind == TokenKind.End ? "the formula ends" : $"found {Names.Quote(Current.Text)}";
        string advice = Current.Text == "," && next > 0 && tokens[next - 1].Kind == TokenKind.Number ? " The decimal mark is a point."
            : Current.Kind is TokenKind.Number or TokenKind.Name || Current.Text == "(" ? " To multiply, write *."
            : "";
        return Tokenizer.Error(Current.Position, $"expected {expected}, but {found}.{advice}");
    }
}
