using BenchmarkDotNet.Attributes;
using SplitLsq.Algebra;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Kernels;

/// <summary>The product inside CG, with its inner products, by the matrices that the first step of each case builds.</summary>
public class MatrixProducts
{
    private static readonly Lazy<TimedKernel[]> Built = new(() => [.. BenchCases.Names.SelectMany(BothHalves)]);

    private Action? multiply;

    public static IEnumerable<string> Matrices => Kernels.Select(kernel => kernel.Name);

    [ParamsSource(nameof(Matrices))]
    public string? Matrix { get; set; }

    internal static TimedKernel[] Kernels => Built.Value;

    [GlobalSetup]
    public void Choose() => multiply = Kernels.Single(kernel => kernel.Name == Matrix).Run;

    [Benchmark]
    public void Product() => multiply!();

    private static TimedKernel[] BothHalves(string name)
    {
        var sides = BenchCases.Load(name);
        (var side, double dt, bool isLast) = (sides.U!, sides.Problem.Time.Step, !sides.Traits.MatricesChange);
        var first = new Moment(1, dt, dt);
        var u = new UHalf(side.Domain, side.At);
        var flux = new FluxHalf(side.Domain, side.At, sides.Problem.Tolerance, solvesForChange: false);
        u.Integrate(sides.Scheme.Describe(first), first, withMatrix: true);
        u.Solve(first, side.Past.U[0], isLast, Guess.AsGiven);
        flux.Integrate(sides.Scheme.ForFlux(first), first, side.Past.Flux[0], withMatrix: true);
        flux.Solve(first, side.Past.Flux[0], cellValue: null, trace: null, isLast);
        return [Timed($"{name}, u", u.Product), Timed($"{name}, flux", flux.Product)];
    }

    private static TimedKernel Timed(string name, SlicedOperator matrix)
    {
        int length = matrix.Order.Length;
        (var z, var w, var r, var s) = (Operands.Filled(length, 1f), Operands.Filled(length, 1.0), Operands.Filled(length, 1.0), Operands.Filled(length, 1.0));
        var products = default(InnerProducts);
        return new TimedKernel(name, matrix.Bytes + matrix.Order.Owned * (sizeof(float) + 3L * sizeof(double)), () => matrix.Multiply(z, w, r, s, ref products));
    }
}
