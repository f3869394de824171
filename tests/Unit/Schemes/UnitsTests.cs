using SplitLsq.Shared;

namespace SplitLsq.Unit.Schemes;

/// <summary>A change of units must change nothing else. Lengths are multiplied by len, the equation by k, and u by amp.</summary>
public class UnitsTests
{
    [Theory]
    [InlineData("independent-2", "tetrahedron", 6, false)]
    [InlineData("rui-3", "mixed", 16, false)]
    [InlineData("yang-2", "mixed", 6, true)]
    [InlineData("bdf2", "mixed", 8, true)]
    [InlineData("bdf2", "hexahedron", 4, false)]
    [InlineData("liu", "triangle", 6, false)]
    public void TheResultIsTheSameInOtherUnits(string scheme, string shape, int divisions, bool hasFluxMesh)
    {
        var trial = new Trial(new ShuffledMesh(shape, divisions) { Zigzag = 0.2 }) { Steps = 4, FluxMesh = hasFluxMesh ? new ShuffledMesh("quadrilateral", 10) : null };
        double[] expected = Solve(trial, scheme, 1, 1, 1);
        (double, double, double)[] units = [(1e-6, 1, 1), (1e6, 1, 1), (1, 1, 1e-20), (1, 1e-15, 1), (1e-6, 1e-15, 1e7), (1e6, 1e15, 1)];
        foreach ((double length, double k, double amplitude) in scheme == "liu" ? units[..3] : units)
            Assert.Equal(expected, Solve(trial, scheme, length, k, amplitude), (a, b) => Math.Abs(a - b) <= 1e-8 * Math.Max(Math.Abs(a), 0.01));
    }

    private static double[] Solve(Trial trial, string scheme, double length, double k, double amplitude)
    {
        static string Text(FormattableString text) => FormattableString.Invariant(text);
        int dimension = trial.Mesh.Dimension;
        string Point(params double[] point) => string.Join(", ", point.Take(dimension).Select(x => Text($"{x * length}")));
        trial = trial.WithScheme(scheme).With(
            Text($"parameters.len = {length:e}"), Text($"parameters.k = {k:e}"), Text($"parameters.amp = {amplitude:e}"), Text($"mesh = {{ file = 'u.msh', scale = {length:e} }}"),
            trial.FluxMesh is null ? "" : Text($"flux_mesh = {{ file = 'flux.msh', scale = {length:e} }}"),
            "equation.capacity = 'k'",
            "equation.diffusion = 'k*len^2*(0.2 + x/len)'",
            "equation.source = 'k*amp*cos(t + y/len)'",
            "equation.initial = 'amp*(1 + x*y/len^2)'",
            "boundary = { xmin.value = 'amp*(1 + t*y/len)', ymax.flux = 'k*len*amp*x/len', xmax = { transfer = 'k*len*max(0, y/len - 0.33)', ambient = 'amp' } }",
            $"output.probes = {{ inside = [{Point(0.31, 0.43, 0.57)}], edge = [{Point(1, 0.61, 0.23)}] }}");
        if (scheme == "bdf2") trial = trial.WithFlow("2*k*len", "k*x", "-k*len/3").With("equation.memory = 'k*len^2'", "equation.relaxation = 'k*len^2/10'");

        var solved = Solving.Finish(trial);
        var (measured, record) = (solved.Simulation.Measure(), solved.Simulation.Record);
        (double volume, double flux) = (Math.Pow(length, dimension), k * length * amplitude);
        return
        [
            measured.UNorm / amplitude / Math.Sqrt(volume), measured.FluxNorm / flux / Math.Sqrt(volume), measured.Estimate / amplitude / Math.Sqrt(k * volume),
            record.Balance.Imbalance / (k * amplitude * volume),
            .. record.Outflow.Select(outflow => outflow / flux * length / volume),
            .. record.Probes.SelectMany(probe => probe.Flux.Select(component => component / flux).Append(probe.U / amplitude)),
        ];
    }
}
