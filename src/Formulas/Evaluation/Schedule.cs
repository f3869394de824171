namespace SplitLsq.Formulas.Evaluation;

/// <summary>
/// Formulas as straight-line code. Slots are numbered: the five variables, then the outputs, then uniform values and
/// registers as they come. A register is used again once its last reader has run.
/// </summary>
internal sealed class Schedule
{
    public const int FirstOutput = 5;
    private const int LargestMultipliedPower = 16;

    private readonly Dictionary<Formula, int> slots = [];
    private readonly Dictionary<Formula, Formula> lastReaders = [];
    private readonly Stack<int> freeRegisters = [];
    private readonly int firstTemporary;

    public Schedule(Formula[] formulas)
    {
        var outputs = Array.ConvertAll(formulas, formula => FormulaWalk.Rewrite(formula, WithoutSmallPower));
        var nodes = FormulaWalk.Nodes(outputs);
        foreach (var node in nodes)
        {
            foreach (var operand in node.Operands)
                lastReaders[operand] = node;
        }

        for (int variable = 0; variable < FirstOutput; variable++)
            slots[Formula.Of((Variable)variable)] = variable;
        for (int output = 0; output < outputs.Length; output++)
        {
            if (!outputs[output].IsUniform)
                slots.TryAdd(outputs[output], FirstOutput + output);
        }

        firstTemporary = FirstOutput + outputs.Length;
        for (int slot = 0; slot < firstTemporary; slot++)
            Uniforms.Add(slot == (int)Variable.T ? Formula.Of(Variable.T) : null);
        foreach (var node in nodes)
            Add(node);
        for (int output = 0; output < outputs.Length; output++)
        {
            if (slots[outputs[output]] != FirstOutput + output)
                PerPoint.Add(new Instruction(Operation.Variable, FirstOutput + output, [slots[outputs[output]]], null));
        }
    }

    /// <summary>For each slot, its formula if it holds one value for all points, and otherwise null.</summary>
    public List<Formula?> Uniforms { get; } = [];

    /// <summary>What depends on t alone.</summary>
    public List<Instruction> PerTime { get; } = [];

    public List<Instruction> PerPoint { get; } = [];

    private static Formula WithoutSmallPower(Formula node)
    {
        if (node.Operation != Operation.Power || node.Operands[1].ConstantValue is not { } power
            || Math.Abs(power) > LargestMultipliedPower || !double.IsInteger(2 * power))
        {
            return node;
        }

        Formula square = node.Operands[0], product = double.IsInteger(power) ? 1 : Formula.Apply(Operation.Sqrt, square);
        for (int bits = (int)Math.Abs(power); bits > 0; bits >>= 1, square *= square)
        {
            if ((bits & 1) != 0)
                product *= square;
        }

        return power < 0 ? 1 / product : product;
    }

    private void Add(Formula node)
    {
        var operands = new int[node.Operands.Count];
        for (int i = 0; i < operands.Length; i++)
        {
            var operand = node.Operands[i];
            operands[i] = slots[operand];
            if (operands[i] >= firstTemporary && !operand.IsUniform && lastReaders.GetValueOrDefault(operand) == node)
            {
                lastReaders.Remove(operand);
                freeRegisters.Push(operands[i]);
            }
        }

        if (!slots.TryGetValue(node, out int target))
        {
            if (node.IsUniform || !freeRegisters.TryPop(out target))
            {
                target = Uniforms.Count;
                Uniforms.Add(node.IsUniform ? node : null);
            }

            slots[node] = target;
        }

        if (operands.Length > 0)
            (node.IsUniform ? PerTime : PerPoint).Add(new Instruction(node.Operation, target, operands, node.Function));
    }
}
