using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Cases;

/// <summary>
/// The formula of a where. Sides of a comparison that differ by round-off count as equal; otherwise "x &lt;= 0.1" would pick some
/// faces of that plane and leave others.
/// </summary>
internal sealed class WhereTest(Formula formula, string origin, MeshSummary mesh)
{
    // Gmsh places nodes along a line to about 1e-12.
    private const double RoundOff = 1e-11;

    private readonly FormulaProgram program = new(FormulaWalk.Rewrite(formula, Loosen));

    /// <summary>A <see cref="PointTest"/>.</summary>
    public void Apply(ReadOnlySpan<Triple> points, Span<bool> picked)
    {
        var values = new double[points.Length];
        program.Evaluate(Along(0, points), Along(1, points), Along(2, points), 0, [], values);
        for (int i = 0; i < points.Length; i++)
        {
            picked[i] = values[i] is 0 or 1 ? values[i] == 1 : throw new InputException(
                $"{origin}: this must be a test, such as \"x < 0.1\", but it comes to {NumberText.Show(values[i])} "
                + $"at {points[i].Describe(mesh.Dimension)}.");
        }
    }

    private static Formula Loosen(Formula node)
    {
        if (node is not { Operation: Operation.Less or Operation.LessOrEqual or Operation.Equal, Operands: [var a, var b] })
            return node;
        static Formula Abs(Formula value) => Formula.Apply(Operation.Abs, value);
        var slack = RoundOff * Formula.Apply(Operation.Min, Abs(a), Abs(b));
        return node.Operation switch
        {
            Operation.Less => Formula.Apply(Operation.Less, a + slack, b),
            Operation.LessOrEqual => Formula.Apply(Operation.LessOrEqual, a, b + slack),
            _ => Formula.Apply(Operation.LessOrEqual, Abs(a - b), slack),
        };
    }

    // A comparison with 0 has no scale of its own.
    private double[] Along(int axis, ReadOnlySpan<Triple> points)
    {
        var values = new double[points.Length];
        double negligible = axis < mesh.Dimension ? RoundOff * (mesh.Upper[axis] - mesh.Lower[axis]) : 0;
        for (int i = 0; i < points.Length; i++)
            values[i] = Math.Abs(points[i][axis]) <= negligible ? 0 : points[i][axis];
        return values;
    }
}
