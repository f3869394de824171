namespace SplitLsq.Formulas.Enclosures;

/// <summary>Evaluates a formula over boxes of x, y, z, t and u. It leaves no mark on the ranges of measured data.</summary>
internal sealed class IntervalProgram
{
    private const int Variables = 5;

    private readonly Node[] nodes;
    private readonly Enclosure[] results;

    /// <param name="ignored">An operation on any of these is not judged: their ranges are too wide to say anything.</param>
    public IntervalProgram(Formula formula, params Variable[] ignored)
    {
        // What makes a quotient rough is its divisor alone.
        bool IsJudged(Formula node) => !ignored.Any((node.Operation == Operation.Divide ? node.Operands[1] : node).DependsOn);
        var order = FormulaWalk.Nodes(formula);
        var places = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        nodes = [.. order.Select(node => new Node(node, [.. node.Operands.Select(part => places[part])], IsJudged(node)))];
        results = new Enclosure[nodes.Length];
    }

    /// <summary>Over a range of one variable, with the others unknown.</summary>
    public Enclosure Along(Variable variable, Bounds range)
    {
        Span<Bounds> box = stackalloc Bounds[Variables];
        box.Fill(Bounds.Everything);
        box[(int)variable] = range;
        return Over(box);
    }

    /// <param name="box">A range for each <see cref="Variable"/>.</param>
    /// <param name="share">Below 1, the roughness is that of a piece of the box with this share of its width.</param>
    public Enclosure Over(ReadOnlySpan<Bounds> box, double share = 1)
    {
        for (int i = 0; i < nodes.Length; i++)
        {
            var formula = nodes[i].Formula;
            results[i] = formula.Operation switch
            {
                Operation.Constant => new(formula.ConstantValue!.Value),
                Operation.Variable => new(box[(int)formula.Name!.Value]),
                _ => Combine(nodes[i], share),
            };
        }

        return results[^1];
    }

    private Enclosure Combine(Node node, double share)
    {
        int[] parts = node.Operands;
        var operation = node.Formula.Operation;
        Enclosure a = results[parts[0]], b = results[parts[Math.Min(1, parts.Length - 1)]], c = results[parts[^1]];
        var inherited = a.Roughness | b.Roughness | c.Roughness;
        var own = operation switch
        {
            Operation.Call => Call(node),
            Operation.Multiply when parts[0] == parts[1] => new(a.Values.Absolute * a.Values.Absolute),
            _ => IntervalMath.Apply(operation, a.Values, b.Values, c.Values, share),
        };

        // What a zero or a settled test hides cannot be rough.
        if (operation == Operation.If && own.Roughness == Roughness.None) inherited = a.Values.IsZero ? c.Roughness : b.Roughness;
        if (own.Values.Width == 0 && operation is not (Operation.Add or Operation.Subtract)) inherited = Roughness.None;
        return new Enclosure(own.Values, node.IsJudged ? inherited | own.Roughness : inherited);
    }

    private Enclosure Call(Node node)
    {
        Span<Bounds> arguments = stackalloc Bounds[node.Operands.Length];
        for (int i = 0; i < arguments.Length; i++) arguments[i] = results[node.Operands[i]].Values;
        return node.Formula.Function!.Enclose(arguments);
    }

    private readonly record struct Node(Formula Formula, int[] Operands, bool IsJudged);
}
