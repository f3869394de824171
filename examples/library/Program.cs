// A plate whose conductivity is a C# function is heated from the left until the heat flow is steady.
// The steady state is known: u = 1 − log2(1 + x), and the flux is 1 / ln 2 = 1.4427.
using SplitLsq;

var plate = SolverCase.Parse("""
    [mesh]
    box = [[0, 0], [1, 1]]
    cells = [32, 8]
    shape = "quadrilateral"

    [boundary.xmin]
    value = 1
    [boundary.xmax]
    value = 0

    [time]
    end = 10
    step = 0.02
    """)
    .With("equation.diffusion", (x, y, z) => 1 + x);

using var steady = new CancellationTokenSource();
var options = new SolveOptions
{
    OnStep = state =>
    {
        double entering = -state.Outflow["xmin"], leaving = state.Outflow["xmax"];
        if (Math.Abs(entering - leaving) < 1e-5 * entering) steady.Cancel();
    },
};

// Under mpiexec, every rank makes these two calls.
var solution = plate.Solve(options, steady.Token);
var centre = solution.Evaluate([0.5, 0.5])[0]!;

if (MpiWorld.Rank == 0)
{
    Console.WriteLine($"Steady after {solution.Step} of {solution.StepCount} steps, on {MpiWorld.Size} ranks.");
    Console.WriteLine($"At the centre, u = {centre.U:F3} and the flux is {centre.Flux[0]:F3}.");
}
