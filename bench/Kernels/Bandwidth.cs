using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;

namespace SplitLsq.Kernels;

/// <summary>Three measures of one core's memory bandwidth.</summary>
public class Bandwidth
{
    private const int Length = 20_000_000;
    private const long ArrayBytes = (long)Length * sizeof(double);

    private readonly ArraySegment<double> a = Operands.Filled(Length, 1.0), b = Operands.Filled(Length, 2.0), c = Operands.Filled(Length, 3.0);

    internal TimedKernel[] Kernels => [new("triad", 3 * ArrayBytes, Triad), new("streamed triad", 3 * ArrayBytes, StreamedTriad), new("read", 2 * ArrayBytes, () => Read())];

    /// <summary>STREAM's loop, with ordinary stores.</summary>
    [Benchmark]
    public void Triad()
    {
        Span<Vector<double>> sums = Vectors(a), scaled = Vectors(b), added = Vectors(c);
        for (int i = 0; i < sums.Length; i++) sums[i] = added[i] + 0.5 * scaled[i];

        static Span<Vector<double>> Vectors(Span<double> numbers) => MemoryMarshal.Cast<double, Vector<double>>(numbers);
    }

    /// <summary>The same with stores that bypass the cache, which suit only a result that is not read again soon.</summary>
    [Benchmark]
    public void StreamedTriad() => TensorPrimitives.MultiplyAdd<double>(b, 0.5, c, a);

    /// <summary>A core reads and writes at once, so this is the limit for a kernel that mostly reads.</summary>
    [Benchmark]
    public double Read() => TensorPrimitives.Dot<double>(b, c);
}
