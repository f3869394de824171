using System.Globalization;
using SplitLsq.Cases;
using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Runs;

namespace SplitLsq;

/// <summary>
/// A problem to solve, with the keys of a case file. It is immutable: each <c>With</c> returns a changed copy.
/// Its keys and values are checked together when it is solved.
/// </summary>
public sealed class SolverCase
{
    private readonly CaseDocument document;

    private SolverCase(Func<CaseDocument> make)
    {
        try
        {
            document = make();
        }
        catch (InputException exception)
        {
            throw new SplitLsqException(ExitCodes.Describe(exception), null);
        }
    }

    /// <summary>Reads a case file. Paths in it are relative to the file.</summary>
    /// <exception cref="SplitLsqException">The file is missing, or is not TOML.</exception>
    public static SolverCase Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(() => CaseDocument.Load(path));
    }

    /// <summary>Reads the text of a case file, which may be empty. Paths in it are relative to the current folder.</summary>
    /// <exception cref="SplitLsqException">The text is not TOML.</exception>
    public static SolverCase Parse(string toml)
    {
        ArgumentNullException.ThrowIfNull(toml);
        return new(() => CaseDocument.Parse(toml, "case", Directory.GetCurrentDirectory()));
    }

    /// <summary>Sets a key as <c>--set</c> does.</summary>
    /// <param name="key">A dotted key, such as <c>mesh.cells</c>.</param>
    /// <param name="value">TOML, such as <c>[64, 64]</c>, or else text, such as a formula.</param>
    public SolverCase With(string key, string value)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(value);
        return new(() => document.With($"{key}={value}"));
    }

    /// <summary>Sets a key to a number.</summary>
    public SolverCase With(string key, double value) => With(key, value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Sets a key that takes a formula to a function of (x, y, z). Coordinates that the mesh lacks are 0.</summary>
    /// <param name="key">A dotted key, such as <c>equation.diffusion</c>.</param>
    /// <param name="components">One function for a scalar; one for each axis for a velocity or a diagonal tensor; or a full tensor by rows.</param>
    public SolverCase With(string key, params Func<double, double, double, double>[] components) =>
        With(key, components, f => Formula.FromDelegate((x, y, z, _, _) => f(x, y, z), Variable.X, Variable.Y, Variable.Z));

    /// <summary>Sets a key that takes a formula to a function of (x, y, z, t).</summary>
    /// <inheritdoc cref="With(string, Func{double, double, double, double}[])" path="/param"/>
    public SolverCase With(string key, params Func<double, double, double, double, double>[] components) =>
        With(key, components, f => Formula.FromDelegate((x, y, z, t, _) => f(x, y, z, t), Variable.X, Variable.Y, Variable.Z, Variable.T));

    /// <summary>Sets a key that takes a formula to a function of (x, y, z, t, u), which makes the problem nonlinear.</summary>
    /// <inheritdoc cref="With(string, Func{double, double, double, double}[])" path="/param"/>
    public SolverCase With(string key, params Func<double, double, double, double, double, double>[] components) =>
        With(key, components, f => Formula.FromDelegate(f, Enum.GetValues<Variable>()));

    /// <summary>Solves the case. Under <c>mpiexec</c> every rank must make this call, with the same case and options.</summary>
    /// <param name="options">Null for the defaults, which write no file.</param>
    /// <param name="cancellation">Cancelling it on any rank stops all within two steps. The solution is then not <see cref="Solution.Finished"/>.</param>
    /// <exception cref="SplitLsqException">Thrown on every rank, whichever of them failed.</exception>
    public Solution Solve(SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        var world = MpiWorld.Join();
        using var run = new Run(world, new RunOptions
        {
            Layout = options.Layout,
            URanks = options.URanks,
            Folder = options.OutputFolder,
            Resume = options.Resume,
            Force = options.Force,
            Stop = cancellation,
            AfterStep = options.OnStep is { } watch ? (plan, simulation) => watch(new StepState(plan, simulation)) : null,
        });

        Solution? solution = null;
        Exception? cause = null;
        var failure = world.Together(() => solution = new Solution(run.Execute(document), run.Simulation), exception => ExitCodes.Describe(cause = exception));
        return failure is null ? solution! : throw new SplitLsqException(run.Abandon(failure), cause);
    }

    private SolverCase With<T>(string key, T[] components, Func<T, Formula> wrap)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(components);
        var formulas = Array.ConvertAll(components, function => wrap(function ?? throw new ArgumentNullException(nameof(components))));
        return new(() => document.With(key, formulas));
    }
}
