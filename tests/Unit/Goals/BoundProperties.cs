using System.Numerics;
using MathNet.Numerics.Integration;
using SplitLsq.Cases;
using SplitLsq.Schemes.Goals;
using SplitLsq.Schemes.Results;
using SplitLsq.Shared;
using SplitLsq.Unit.Cases;
using SplitLsq.Unit.Formulas;
using SplitLsq.Unit.Schemes;
using static System.FormattableString;

namespace SplitLsq.Unit.Goals;

/// <summary>Steady problems drawn at random, on crude meshes and with loose solves. The truth is never outside the interval.</summary>
public sealed class BoundProperties : IDisposable
{
    private static readonly string[] Shapes = ["interval", "triangle", "quadrilateral", "tetrahedron", "hexahedron", "prism"];
    private static readonly string[] Axes = ["x", "y", "z"];

    private readonly CaseFolder folder = new();

    [Fact]
    public void AnExactAnswerIsInside() => Dice.Repeat(150, dice =>
    {
        string shape = dice.Pick(Shapes);
        int dimension = new ShuffledMesh(shape, 2).Dimension;
        bool isRevolved = dimension == 2 && dice.Below(2) == 0;
        var body = new SmoothBody(dice, dimension, isRevolved);
        string side = dimension == 1 ? "xmax" : dice.Pick("xmax", "ymax");
        (string goal, double truth) = dice.Pick(
            ("mean = 'all'", body.Mean(null)), ($"mean = '{side}'", body.Mean(side)), ($"outflow = '{side}'", body.Outflow(side)));
        string Natural() => dice.Pick("flux = 'exact'", "transfer = 3, ambient = 'exact'", "transfer = '0.1 + x^2', ambient = 'exact'");
        var sides = Axes[..dimension].SelectMany(axis => new[] { axis + "min", axis + "max" }).Where(name => name != "xmin" || !body.TouchesAxis);
        string Condition(string name) => name == "xmax" ? dice.Pick("value = 'exact'", "transfer = 20, ambient = 'exact'") : Natural();
        string cells = string.Join(", ", Axes[..dimension].Select(_ => 1 + dice.Below(dimension == 3 ? 2 : 7)));
        string text = string.Join('\n', [
            $"mesh = {{ {body.Box}, cells = [{cells}], shape = '{shape}', axisymmetric = {(isRevolved ? "true" : "false")} }}",
            $"equation = {{ {body.Equation}, source = '{dice.Pick("0", "-u / 1000", "-40 * u")}' }}",
            .. sides.Select(name => $"boundary.{name} = {{ {Condition(name)} }}"),
            $"goal = {{ {goal} }}", .. Discretization(dice, shape, dimension)]);
        AssertInside(truth, new Solving(SampleCases.Document(text)).Finish().Simulation.BoundGoal(), margin: 0, text);
    });

    [Fact]
    public void AMuchFinerAnswerIsInside() => Dice.Repeat(80, dice =>
    {
        var mesh = new ShuffledMesh(dice.Pick("interval", "triangle", "triangle", "quadrilateral", "mixed", "mixed", "tetrahedron"), 2);
        mesh = mesh with { Divisions = mesh.Dimension == 3 ? 2 : dice.Pick(2, 4) };
        folder.Write("box.msh", mesh.ToGmsh());
        string[] problem = [.. Rough(dice, mesh.Dimension)];
        Solving Solve(params string[] more) =>
            new Solving(CaseDocument.Parse(string.Join('\n', [.. problem, .. more]), "case.toml", folder.PathOf(""))).Finish();
        string goal = $"goal = {{ {dice.Pick("outflow = 'xmax'", "outflow = 'xmax'", "mean = 'left'", "mean = 'all'")} }}";
        string[] coarse = [goal, .. Discretization(dice, mesh.Shape, mesh.Dimension)];
        var bound = Solve(coarse).Simulation.BoundGoal();
        var fine = Solve(goal, $"mesh.refine = {(mesh.Dimension == 3 ? 1 : 3)}", "elements = { u = 3, flux = 2 }", "solver.tolerance = 1e-11");
        double answer = GoalEstimate.ValueOf(fine.Plan.Problem.Goal!, fine.Simulation.Record);
        AssertInside(answer, bound, 1e-8 * bound.Scale + (bound.Upper - bound.Lower) / 100, string.Join('\n', [mesh.ToString(), .. problem, .. coarse]));
    });

    public void Dispose() => folder.Dispose();

    private static void AssertInside(double truth, GoalBound bound, double margin, string text)
    {
        Assert.True(bound.IsGuaranteed, $"{bound.WhyAnEstimate}\n{text}");
        margin += 1e-12 * (1 + Math.Abs(truth));
        Assert.True(bound.Lower - margin <= truth && truth <= bound.Upper + margin, $"{truth} is not from {bound.Lower} to {bound.Upper}.\n{text}");
    }

    private static string[] Discretization(Dice dice, string shape, int dimension)
    {
        int degree = 1 + dice.Below(dimension == 3 ? 2 : 3), index = dice.Pick(degree - 1, degree - 1, 0, 1);
        bool isBdm = shape == "triangle" && dice.Below(5) == 0;
        return
        [
            isBdm ? $"elements = {{ u = {degree}, flux = {index + 1}, flux_family = 'bdm' }}" : $"elements = {{ u = {degree}, flux = {index} }}",
            $"solver = {{ tolerance = {dice.Pick("1e-10", "1e-4", "0.3")}, preconditioner = 'multigrid' }}",
        ];
    }

    // Jumps along faces and through cells, a spot, a contact or a crack, periodic faces, and a body that nothing anchors.
    private static IEnumerable<string> Rough(Dice dice, int dimension)
    {
        string y = dimension > 1 ? "y" : "x";
        string Number() => Invariant($"{Math.Pow(10, dice.Between(-1, 1.5)):F3}");
        string Diffusion() => dice.Pick(
            Number(), $"'if({y} < 0.5, {Number()}, {Number()})'", $"'if(x + {y} < 0.83, 1, 1.5)'", dimension == 2 ? "[[2, 1.2], [1.2, 1]]" : "3");
        bool repeats = dice.Below(4) == 0, isRevolved = dimension == 2 && !repeats && dice.Below(3) == 0;
        string source = repeats ? "0" : dice.Pick("0", "5 - 2 * u", $"if((x - 0.7)^2 + ({y} - 0.6)^2 < 0.03, 9, 0)", "exp(-30 * (x - 0.3)^2)");
        yield return $"mesh.file = 'box.msh'\nmesh.axisymmetric = {(isRevolved ? "true" : "false")}";
        yield return $"region.left.diffusion = {(isRevolved ? Number() : Diffusion())}";
        yield return $"region.right = {{ diffusion = {Diffusion()}, source = '{source}' }}";
        if (dice.Below(2) == 0) yield return $"contact.seam.conductance = {dice.Pick(Number(), $"'1 + 5 * {y}'")}";
        bool wraps = dimension > 1 && dice.Below(3) == 0;
        string held = dice.Pick(wraps ? "value = 1" : $"value = '{y}'", $"transfer = {Number()}, ambient = 300");
        yield return $"boundary.xmax = {{ {(repeats ? "periodic = 'xmin', jump = -1" : held)} }}";
        if (!repeats && !isRevolved) yield return $"boundary.xmin = {{ {dice.Pick("value = 2", $"flux = 'if({y} < 0.3, -4, 1)'", "power = 3")} }}";
        if (wraps) yield return "boundary.ymax.periodic = 'ymin'";
        else if (dimension > 1 && !repeats) yield return $"boundary.ymin = {{ {dice.Pick("flux = -1", "transfer = 2, ambient = 'x^2'")} }}";
    }

    /// <summary>A box with a smooth u that is constant on xmax, and even in x.</summary>
    private sealed class SmoothBody(Dice dice, int dimension, bool isRevolved)
    {
        private static readonly GaussLegendreRule Gauss = new(0, 1, 20);

        private readonly double low = dice.Pick(0, 0.25), high = dice.Pick(1, 1.5), datum = dice.Pick(0, 300);
        private readonly double[] waves = [.. Enumerable.Range(0, dimension).Select(_ => Math.Round(dice.Between(0.5, 3), 2))];
        private readonly double growth = dice.Pick(0, 0.5), skew = dimension == 2 && !isRevolved ? dice.Pick(0, 0.6) : 0;

        public bool TouchesAxis => isRevolved && low == 0;

        public string Box => Invariant($"box = [[{low}{string.Concat(waves.Skip(1).Select(_ => ", 0"))}], [{high}{string.Concat(waves.Skip(1).Select(_ => ", 1"))}]]");

        public string Equation
        {
            get
            {
                string phase = string.Join(" + ", waves.Select((wave, axis) => Invariant($"{wave} * {(axis == 0 ? "x^2" : Axes[axis])}")));
                string along = Invariant($"'exp({growth} * x^2)'");
                string diffusion = skew == 0 ? along : Invariant($"[[{along}, {skew}], [{skew}, {along}]]");
                return Invariant($"exact = '{datum} + ({high}^2 - x^2) * cos({phase})', diffusion = {diffusion}");
            }
        }

        /// <param name="side">Null for the body.</param>
        public double Mean(string? side) => datum + Integral(side, point => U([.. point.Select(x => (Complex)x)]).Real) / Integral(side, _ => 1);

        public double Outflow(string side)
        {
            int axis = side == "xmax" ? 0 : 1;
            return -Integral(side, point => Math.Exp(growth * point[0] * point[0]) * Slope(point, axis) + (skew == 0 ? 0 : skew * Slope(point, 1 - axis)));
        }

        private Complex U(Complex[] point) => (high * high - point[0] * point[0])
            * Complex.Cos(point.Select((x, axis) => waves[axis] * (axis == 0 ? x * x : x)).Aggregate(Complex.Add));

        // A step along the imaginary axis loses no digits.
        private double Slope(double[] point, int axis) => U([.. point.Select((x, i) => new Complex(x, i == axis ? 1e-20 : 0))]).Imaginary / 1e-20;

        private double Integral(string? side, Func<double[], double> f, params double[] known)
        {
            if (known.Length == dimension) return f(known) * (isRevolved ? Math.Tau * known[0] : 1);
            (double from, double to) = known.Length == 0 ? (low, high) : (0, 1);
            if (side == Axes[known.Length] + "max") return Integral(side, f, [.. known, to]);
            return Gauss.Abscissas.Zip(Gauss.Weights, (x, weight) => weight * (to - from) * Integral(side, f, [.. known, from + x * (to - from)])).Sum();
        }
    }
}
