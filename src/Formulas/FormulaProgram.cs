using System.Runtime.CompilerServices;
using SplitLsq.Formulas.Evaluation;
using static SplitLsq.Formulas.Evaluation.VectorMath;

namespace SplitLsq.Formulas;

/// <summary>
/// Evaluates several formulas together over batches of points, without allocating. What they share is computed once, and
/// what depends on t alone once per time. An instance serves one thread.
/// </summary>
internal sealed unsafe class FormulaProgram
{
    /// <summary>Points per pass through the code: enough to hide the dispatch, and few enough to stay in the first cache.</summary>
    private const int Block = 128;
    private const int CacheLine = 64;

    private readonly Instruction[] perTime, perPoint;
    private readonly int outputs;
    private readonly Slot[] slots;

    // Pinned, so that the slots may point into it. The three pointers are parts of it.
    private readonly double[] memory;
    private readonly double* zeros, arguments, remainder;
    private long? timeBits;

    public FormulaProgram(params Formula[] outputs)
    {
        var schedule = new Schedule(outputs);
        (perTime, perPoint, this.outputs) = ([.. schedule.PerTime], [.. schedule.PerPoint], outputs.Length);
        slots = new Slot[schedule.Uniforms.Count];

        int external = Schedule.FirstOutput + outputs.Length;
        int Length(int slot) => schedule.Uniforms[slot] is not null ? Stride : slot < external ? 0 : Block;
        int length = (1 + DelegateFunction.Arity) * Block + external * Stride;
        for (int slot = 0; slot < slots.Length; slot++)
            length += Length(slot);

        memory = GC.AllocateArray<double>(length + CacheLine / sizeof(double), pinned: true);
        zeros = (double*)(((nint)Unsafe.AsPointer(ref memory[0]) + CacheLine - 1) & -CacheLine);
        arguments = zeros + Block;
        remainder = arguments + DelegateFunction.Arity * Block;
        double* next = remainder + external * Stride;
        for (int slot = 0; slot < slots.Length; next += Length(slot++))
        {
            slots[slot] = new Slot(next, uniform: schedule.Uniforms[slot] is not null);
            if (schedule.Uniforms[slot]?.ConstantValue is { } value)
                Spread(value, next);
        }
    }

    /// <summary>
    /// Writes output k at point i to results[k * x.Length + i]. An empty y, z or u counts as zeros. NaN and infinities
    /// pass through. The results must not overlap the inputs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z, double t, ReadOnlySpan<double> u, Span<double> results)
    {
        int count = x.Length;
        if (results.Length < (long)outputs * count || IsShort(y, count) || IsShort(z, count) || IsShort(u, count))
            throw new ArgumentException("A span is too short for the number of points.");
        if (count == 0)
            return;

        fixed (double* px = x, py = y, pz = z, pu = u, rows = results)
        fixed (Slot* table = slots)
        {
            if (timeBits != BitConverter.DoubleToInt64Bits(t))
                SetTime(table, t);
            int whole = count - count % Stride;
            for (int start = 0; start < whole; start += Block)
            {
                table[(int)Variable.X].Start = Row(px, start);
                table[(int)Variable.Y].Start = Row(py, start);
                table[(int)Variable.Z].Start = Row(pz, start);
                table[(int)Variable.U].Start = Row(pu, start);
                for (int output = 0; output < outputs; output++)
                    table[Schedule.FirstOutput + output].Start = Row(rows, output * count + start);
                Run(perPoint, table, Math.Min(Block, whole - start), arguments);
            }

            if (whole < count)
            {
                Pad(table, Variable.X, x, whole, count);
                Pad(table, Variable.Y, y, whole, count);
                Pad(table, Variable.Z, z, whole, count);
                Pad(table, Variable.U, u, whole, count);
                RunRemainder(table, results, whole, count);
            }
        }

        GC.KeepAlive(memory);
    }

    private static void Spread(double value, double* slot) => new Span<double>(slot, Stride).Fill(value);

    private static bool IsShort(ReadOnlySpan<double> values, int count) => !values.IsEmpty && values.Length < count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Row(double* values, int start) => values == null ? zeros : values + start;

    private void SetTime(Slot* table, double t)
    {
        timeBits = null;
        Spread(t, table[(int)Variable.T].Start);
        foreach (var instruction in perTime)
        {
            double* target = table[instruction.Target].Start;
            if (instruction.Operation == Operation.Call)
                Call(instruction, table, 1, arguments);
            else
                *target = ScalarMath.Apply(instruction.Operation, table[instruction.A][0], table[instruction.B][0], table[instruction.C][0]);
            Spread(*target, target);
        }

        timeBits = BitConverter.DoubleToInt64Bits(t);
    }

    /// <summary>Fills one stride with the last points. It repeats the very last, so that data and delegates see only real points.</summary>
    private void Pad(Slot* table, Variable variable, ReadOnlySpan<double> values, int start, int count)
    {
        double* row = table[(int)variable].Start = remainder + (int)variable * Stride;
        for (int lane = 0; lane < Stride; lane++)
            row[lane] = values.IsEmpty ? 0 : values[Math.Min(start + lane, count - 1)];
    }

    private void RunRemainder(Slot* table, Span<double> results, int start, int count)
    {
        for (int slot = Schedule.FirstOutput; slot < Schedule.FirstOutput + outputs; slot++)
            table[slot].Start = remainder + slot * Stride;
        Run(perPoint, table, Stride, arguments);
        for (int output = 0; output < outputs; output++)
            new Span<double>(table[Schedule.FirstOutput + output].Start, count - start).CopyTo(results[(output * count + start)..]);
    }
}
