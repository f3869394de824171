using SplitLsq.Algebra;
using SplitLsq.Formulas;
using SplitLsq.Partition;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// The characteristics that came in through a boundary with a value, θ steps ago. They take that value at that point and
/// time, with the difference weights for the uneven spacing. On other boundaries u is unknown, and the foot stays where
/// the line left.
/// </summary>
internal sealed class Inflow
{
    // Two levels closer than this share of a step would magnify their errors; the nearer one is left out.
    private const double ClosestLevels = 0.05;
    private const double ShortestWay = 1e-6;

    private readonly Group[] groups;

    public Inflow(Domain domain, LineExit[] exits)
    {
        groups =
        [
            .. exits.Where(exit => domain.Conditions[exit.FaceLabel].Kind == BoundaryKind.Value)
                .GroupBy(exit => (exit.FaceLabel, exit.CellLabel))
                .Select(group => new Group(domain, [.. group])),
        ];
    }

    /// <summary>Evaluates the boundary values, and keeps these lines' values of ū₁.</summary>
    public void Prepare(Moment next, double[] firstFeet, Wraps wraps)
    {
        foreach (var group in groups)
        {
            for (int i = 0; i < group.Exits.Length; i++)
                (group.Times[i], group.FirstFeet[i]) = (Math.Max(0, next.T - group.Exits[i].Legs * next.Dt), firstFeet[group.Exits[i].Line]);
            group.Evaluate();
            for (int i = 0; i < group.Exits.Length; i++) group.Values[i] += wraps.Along(group.Exits[i].Line, group.Times[i]);
        }
    }

    public void Correct(int order, double[]? lead, double[] upstream)
    {
        foreach (var group in groups)
        {
            for (int i = 0; i < group.Exits.Length; i++)
            {
                (int line, double theta, double g) = (group.Exits[i].Line, Math.Max(group.Exits[i].Legs, ShortestWay), group.Values[i]);
                if (theta >= order) continue;
                bool hasTwoLevels = theta > 1 + ClosestLevels;
                upstream[line] = hasTwoLevels ? (theta * group.FirstFeet[i] - g / theta) / (theta - 1) : g / theta;
                lead?[line] = hasTwoLevels ? 1 + 1 / theta : 1 / theta;
            }
        }
    }

    private sealed class Group
    {
        private readonly Coefficient value;
        private readonly FormulaProgram program;
        private readonly double[][] coordinates;
        private readonly int dimension;

        public Group(Domain domain, LineExit[] exits)
        {
            (Exits, dimension) = (exits, domain.Mesh.Dimension);
            value = domain.Conditions[exits[0].FaceLabel].Data ?? new Coefficient([domain.Materials[exits[0].CellLabel].Formulas.Exact!.U], "The exact solution");

            // Each point has its own time, and boundary data leave the place of u free to carry it.
            program = new FormulaProgram(value.Components[0].Substitute(Variable.T, Formula.Of(Variable.U)));
            coordinates = [.. Enumerable.Range(0, 3).Select(axis => Array.ConvertAll(exits, exit => exit.Point[axis]))];
            (Times, Values, FirstFeet) = (new double[exits.Length], new double[exits.Length], new double[exits.Length]);
        }

        public LineExit[] Exits { get; }

        public double[] Times { get; }

        public double[] Values { get; }

        public double[] FirstFeet { get; }

        public void Evaluate()
        {
            program.Evaluate(coordinates[0], coordinates[1], coordinates[2], 0, Times, Values);
            int bad = Array.FindIndex(Values, number => !double.IsFinite(number));
            if (bad >= 0) throw new SolveException(FormattableString.Invariant($"{value.Origin} is not finite at {Exits[bad].Point.Describe(dimension)}, t = {Times[bad]:G6}."));
        }
    }
}
