namespace SplitLsq.Formulas;

/// <summary>
/// An immutable expression in x, y, z, t and u. Formulas of the same structure are the same object, so equality costs
/// nothing and a repeated sub-expression is stored, differentiated and evaluated once.
/// </summary>
internal sealed class Formula
{
    private static readonly Dictionary<Structure, WeakReference<Formula>> Known = [];
    private static int sweepAt = 4096;
    private static long lastId;

    private readonly long id = ++lastId;
    private readonly double number;
    private readonly int variables;

    private Formula(Operation operation, double number, ExternalFunction? function, Formula[] operands)
    {
        (Operation, this.number, Function, Operands) = (operation, number, function, operands);
        variables = operation == Operation.Variable ? 1 << (int)number : 0;
        foreach (var operand in operands)
            variables |= operand.variables;
    }

    public Operation Operation { get; }

    public IReadOnlyList<Formula> Operands { get; }

    /// <summary>What a <see cref="Operation.Call"/> applies.</summary>
    public ExternalFunction? Function { get; }

    /// <summary>The value of a formula that depends on no variable; otherwise null.</summary>
    public double? ConstantValue => Operation == Operation.Constant ? number : null;

    /// <summary>The variable that a formula is nothing but; otherwise null.</summary>
    public Variable? Name => Operation == Operation.Variable ? (Variable)number : null;

    public bool VariesInSpace => (variables & 0b111) != 0;

    /// <summary>Whether the value is the same at all points: it depends on t at most.</summary>
    public bool IsUniform => (variables & ~(1 << (int)Variable.T)) == 0;

    public static implicit operator Formula(double value) => Constant(value);

    public static Formula operator +(Formula a, Formula b) => Apply(Operation.Add, a, b);

    public static Formula operator -(Formula a, Formula b) => Apply(Operation.Subtract, a, b);

    public static Formula operator *(Formula a, Formula b) => Apply(Operation.Multiply, a, b);

    public static Formula operator /(Formula a, Formula b) => Apply(Operation.Divide, a, b);

    public static Formula operator -(Formula a) => Apply(Operation.Negate, a);

    public static Formula Constant(double value) => Shared(Operation.Constant, value == 0 ? 0 : value, null, []);

    public static Formula Of(Variable variable) => Shared(Operation.Variable, (int)variable, null, []);

    public static Formula Apply(Operation operation, params Formula[] operands) =>
        Simplifier.Simplify(operation, operands) ?? Shared(operation, 0, null, operands);

    public static Formula Call(ExternalFunction function, params Formula[] arguments)
    {
        if (!Array.TrueForAll(arguments, argument => argument.ConstantValue is not null))
            return Shared(Operation.Call, 0, function, arguments);
        var value = new double[1];
        function.Evaluate(Array.ConvertAll(arguments, argument => argument.number), value);
        return value[0];
    }

    /// <summary>A C# function of (x, y, z, t, u). It gets 0 for each variable that is not among <paramref name="variables"/>.</summary>
    public static Formula FromDelegate(Func<double, double, double, double, double, double> function, params Variable[] variables)
    {
        var arguments = new Formula[DelegateFunction.Arity];
        for (int i = 0; i < arguments.Length; i++)
            arguments[i] = variables.Contains((Variable)i) ? Of((Variable)i) : 0;
        return Call(new DelegateFunction(function), arguments);
    }

    public bool DependsOn(Variable variable) => (variables & (1 << (int)variable)) != 0;

    /// <summary>The partial derivative. Jumps, as in floor, if and data grids, contribute nothing.</summary>
    public Formula Derivative(Variable variable) => Differentiation.Of(this, variable);

    /// <summary>The integral over time from 0 to t, with the other variables held fixed.</summary>
    public Formula IntegralOverTime() => TimeIntegral.Of(this);

    public Formula Substitute(Variable variable, Formula replacement) => FormulaWalk.Fold<Formula>(
        this,
        node => node.DependsOn(variable) ? node.Operands : [],
        (node, operands) => !node.DependsOn(variable) ? node : node.Operation == Operation.Variable ? replacement : node.With(operands));

    /// <summary>The same operation on other operands.</summary>
    public Formula With(Formula[] operands) =>
        operands.Length == 0 ? this : Function is null ? Apply(Operation, operands) : Call(Function, operands);

    private static Formula Shared(Operation operation, double number, ExternalFunction? function, Formula[] operands)
    {
        long Id(int i) => i < operands.Length ? operands[i].id : 0;
        var structure = new Structure((int)operation, function?.Id ?? BitConverter.DoubleToInt64Bits(number), Id(0), Id(1), Id(2), Id(3), Id(4));
        lock (Known)
        {
            if (Known.TryGetValue(structure, out var reference) && reference.TryGetTarget(out var known))
                return known;
            if (Known.Count >= sweepAt)
                ForgetCollected();
            var formula = new Formula(operation, number, function, operands);
            Known[structure] = new WeakReference<Formula>(formula);
            return formula;
        }
    }

    private static void ForgetCollected()
    {
        foreach (var (structure, reference) in Known)
        {
            if (!reference.TryGetTarget(out _))
                Known.Remove(structure);
        }

        sweepAt = 4096 + 2 * Known.Count;
    }

    /// <summary>Holds ids rather than references, so that the table keeps no formula and no data alive.</summary>
    private sealed record Structure(int Operation, long Payload, long A, long B, long C, long D, long E);
}
