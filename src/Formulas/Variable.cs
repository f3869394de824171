namespace SplitLsq.Formulas;

/// <summary>What a formula may depend on. The first three are the axes, in order.</summary>
internal enum Variable
{
    X,
    Y,
    Z,
    T,
    U,
}
