namespace SplitLsq.Formulas;

/// <summary>What one node of a formula does. A test gives 1 or 0, and any number but 0 counts as true.</summary>
internal enum Operation
{
    Constant,
    Variable,

    /// <summary>Applies an <see cref="ExternalFunction"/>.</summary>
    Call,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Less,
    LessOrEqual,
    Equal,
    If,
    Min,
    Max,
    Abs,
    Floor,
    Sqrt,

    // From here on, functions that no processor has a vector instruction for.
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Erf,
    Erfc,
}
