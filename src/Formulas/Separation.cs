namespace SplitLsq.Formulas;

/// <summary>A product of a formula in t alone and one without t.</summary>
internal sealed record SeparateTerm(Formula InTime, Formula Steady);

/// <summary>Takes a formula apart into what depends on t and what does not.</summary>
internal static class Separation
{
    private const int MostTerms = 8;

    /// <summary>The formula as a short sum of products; null if it is none.</summary>
    public static SeparateTerm[]? Terms(Formula formula) => FormulaWalk.Fold<SeparateTerm[]?>(
        formula,
        node => IsMixed(node) ? node.Operands : [],
        (node, parts) => !IsMixed(node) ? Plain(node) : parts.Contains(null) ? null : Short(Combine(node, parts!)));

    /// <summary>The formulas in t alone through which a formula changes in time.</summary>
    public static IEnumerable<Formula> Signals(Formula formula)
    {
        var mixed = FormulaWalk.Nodes(formula).FindAll(IsMixed);
        var factors = mixed.Where(node => node.Operation == Operation.Exp).Select(FactorInTime);
        return mixed.SelectMany(node => node.Operands).Append(formula).Concat(factors)
            .Where(node => node.IsUniform && node.DependsOn(Variable.T) && node.Operation != Operation.Variable)
            .Distinct();
    }

    private static bool IsMixed(Formula node) => node.DependsOn(Variable.T) && !node.IsUniform;

    private static SeparateTerm[] Plain(Formula node) => node.ConstantValue == 0 ? [] : node.IsUniform ? [new(node, 1)] : [new(1, node)];

    // exp(a(t) + b(x)) holds the pulse exp(a(t)).
    private static Formula FactorInTime(Formula exponential)
    {
        var terms = Terms(exponential.Operands[0]) ?? [];
        if (terms.Any(term => term.InTime.ConstantValue is null && term.Steady.ConstantValue is null)) return 0;
        var exponent = terms.Where(term => term.Steady.ConstantValue is not null).Select(term => term.InTime * term.Steady);
        return Formula.Apply(Operation.Exp, exponent.Aggregate(Formula.Constant(0), (sum, term) => sum + term));
    }

    private static SeparateTerm[]? Short(IEnumerable<SeparateTerm>? terms)
    {
        var merged = terms?.GroupBy(term => term.Steady).Select(same => same.Aggregate((a, b) => a with { InTime = a.InTime + b.InTime }));
        return merged?.ToArray() is { Length: <= MostTerms } few ? few : null;
    }

    private static IEnumerable<SeparateTerm>? Combine(Formula node, SeparateTerm[][] parts) => node.Operation switch
    {
        Operation.Add => [.. parts[0], .. parts[1]],
        Operation.Subtract => [.. parts[0], .. Negated(parts[1])],
        Operation.Negate => Negated(parts[0]),
        Operation.Multiply => Product(parts[0], parts[1]),
        Operation.Divide when parts[1] is [var divisor] => Product(parts[0], [new(1 / divisor.InTime, 1 / divisor.Steady)]),
        Operation.If when parts[0] is [var test] => Choice(test, parts[1], parts[2]),
        _ => null,
    };

    private static IEnumerable<SeparateTerm> Negated(SeparateTerm[] terms) => terms.Select(term => term with { InTime = -term.InTime });

    private static IEnumerable<SeparateTerm> Product(SeparateTerm[] first, SeparateTerm[] second) =>
        first.SelectMany(a => second.Select(b => new SeparateTerm(a.InTime * b.InTime, a.Steady * b.Steady)));

    // The test holds where both of its factors do. No branch is multiplied by zero, as it may not be finite there.
    private static IEnumerable<SeparateTerm> Choice(SeparateTerm test, SeparateTerm[] then, SeparateTerm[] otherwise)
    {
        static Formula When(Formula holds, Formula value) => Formula.Apply(Operation.If, holds, value, 0);
        static Formula Unless(Formula holds, Formula value) => Formula.Apply(Operation.If, holds, 0, value);
        SeparateTerm[] terms =
        [
            .. then.Select(term => new SeparateTerm(When(test.InTime, term.InTime), When(test.Steady, term.Steady))),
            .. otherwise.Select(term => new SeparateTerm(When(test.InTime, term.InTime), Unless(test.Steady, term.Steady))),
            .. otherwise.Select(term => term with { InTime = Unless(test.InTime, term.InTime) }),
        ];
        return terms.Where(term => term.InTime.ConstantValue != 0 && term.Steady.ConstantValue != 0);
    }
}
