namespace SplitLsq.Formulas.Evaluation;

/// <summary>One operation between numbered slots. <see cref="Operation.Variable"/> stands for a plain copy.</summary>
internal sealed class Instruction(Operation operation, int target, int[] operands, ExternalFunction? function)
{
    public Operation Operation { get; } = operation;

    public int Target { get; } = target;

    public int[] Operands { get; } = operands;

    public ExternalFunction? Function { get; } = function;

    /// <summary>With <see cref="B"/> and <see cref="C"/>, the first three operands; the last is repeated when there are fewer.</summary>
    public int A { get; } = operands[0];

    public int B { get; } = operands[Math.Min(1, operands.Length - 1)];

    public int C { get; } = operands[^1];
}
