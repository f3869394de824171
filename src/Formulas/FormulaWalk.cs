namespace SplitLsq.Formulas;

/// <summary>Visits each distinct node of a formula once. It does not recurse: a long sum is as deep as it is long.</summary>
internal static class FormulaWalk
{
    /// <summary>The distinct nodes of the formulas, each after its operands.</summary>
    public static List<Formula> Nodes(params IEnumerable<Formula> roots) => Nodes(roots, node => node.Operands);

    /// <summary>Gives each node a value from those of its <paramref name="parts"/>, and returns the root's.</summary>
    public static T Fold<T>(Formula root, Func<Formula, IReadOnlyList<Formula>> parts, Func<Formula, T[], T> combine)
    {
        var values = new Dictionary<Formula, T>();
        foreach (var node in Nodes([root], parts))
        {
            var below = parts(node);
            var found = new T[below.Count];
            for (int i = 0; i < found.Length; i++)
                found[i] = values[below[i]];
            values[node] = combine(node, found);
        }

        return values[root];
    }

    /// <summary>Rebuilds a formula from the leaves up, passing each node through <paramref name="change"/>.</summary>
    public static Formula Rewrite(Formula root, Func<Formula, Formula> change) =>
        Fold<Formula>(root, node => node.Operands, (node, operands) => change(node.With(operands)));

    private static List<Formula> Nodes(IEnumerable<Formula> roots, Func<Formula, IReadOnlyList<Formula>> parts)
    {
        List<Formula> order = [];
        HashSet<Formula> opened = [], closed = [];
        var pending = new Stack<Formula>(roots.Reverse());
        while (pending.TryPeek(out var node))
        {
            if (opened.Add(node))
            {
                var below = parts(node);
                for (int i = below.Count - 1; i >= 0; i--)
                    pending.Push(below[i]);
            }
            else if (closed.Add(pending.Pop()))
            {
                order.Add(node);
            }
        }

        return order;
    }
}
