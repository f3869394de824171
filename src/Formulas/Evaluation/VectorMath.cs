using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Formulas.Evaluation;

/// <summary>Runs instructions on rows of points. It agrees with <see cref="ScalarMath"/> to round-off.</summary>
internal static unsafe class VectorMath
{
    private interface IArithmetic
    {
        static abstract Vector<double> Of(Vector<double> a, Vector<double> b);
    }

    /// <summary>Points per turn of a loop: four vectors. A uniform slot holds that many copies of its value.</summary>
    public static int Stride => 4 * Vector<double>.Count;

    private static nint Width => Vector<double>.Count;

    /// <param name="count">A positive multiple of <see cref="Stride"/>.</param>
    /// <param name="arguments">Room for five rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(Instruction[] code, Slot* slots, nint count, double* arguments)
    {
        foreach (var instruction in code)
        {
            Slot a = slots[instruction.A], b = slots[instruction.B];
            double* target = slots[instruction.Target].Start;
            switch (instruction.Operation)
            {
                case Operation.Variable:
                    Apply<Copy>(a, b, target, count);
                    break;
                case Operation.Add:
                    Apply<Add>(a, b, target, count);
                    break;
                case Operation.Subtract:
                    Apply<Subtract>(a, b, target, count);
                    break;
                case Operation.Multiply:
                    Apply<Multiply>(a, b, target, count);
                    break;
                case Operation.Divide:
                    Apply<Divide>(a, b, target, count);
                    break;
                case Operation.Negate:
                    Apply<Negate>(a, b, target, count);
                    break;
                case Operation.Exp:
                    VectorFunctions.Exp(a.Start, target, count);
                    break;
                case Operation.Sin or Operation.Cos:
                    VectorFunctions.SinOrCos(a.Start, target, count, cosine: instruction.Operation == Operation.Cos);
                    break;
                case Operation.Log:
                    Log(a.Start, target, count);
                    break;
                case Operation.Call:
                    Call(instruction, slots, (int)count, arguments);
                    break;
                default:
                    Other(instruction.Operation, a, b, slots[instruction.C], target, count);
                    break;
            }
        }
    }

    public static void Call(Instruction instruction, Slot* slots, int count, double* arguments)
    {
        int length = 0;
        foreach (int operand in instruction.Operands)
        {
            var slot = slots[operand];
            var row = new Span<double>(arguments + length, count);
            if (slot.IsUniform)
                row.Fill(slot[0]);
            else
                new Span<double>(slot.Start, count).CopyTo(row);
            length += count;
        }

        instruction.Function!.Evaluate(new ReadOnlySpan<double>(arguments, length), new Span<double>(slots[instruction.Target].Start, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply<T>(Slot a, Slot b, double* target, nint count)
        where T : IArithmetic
    {
        for (nint i = 0; i < count; i += Stride)
        {
            Vector<double>* first = a.From(i), second = b.From(i), results = (Vector<double>*)(target + i);
            results[0] = T.Of(first[0], second[0]);
            results[1] = T.Of(first[1], second[1]);
            results[2] = T.Of(first[2], second[2]);
            results[3] = T.Of(first[3], second[3]);
        }
    }

    // These two are apart, so that only a run that uses them compiles them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Log(double* source, double* target, nint count)
    {
        for (nint i = 0; i < count; i += Width)
            Vector.Log(Vector.Load(source + i)).Store(target + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Other(Operation operation, Slot a, Slot b, Slot c, double* target, nint count)
    {
        if (operation > Operation.Sqrt || operation == Operation.Power)
        {
            for (nint i = 0; i < count; i++)
                target[i] = ScalarMath.Apply(operation, a[i], b[i], 0);
            return;
        }

        for (nint i = 0; i < count; i += Width)
        {
            Vector<double> first = *a.From(i), second = *b.From(i);
            var result = operation switch
            {
                Operation.Less => Vector.LessThan<double>(first, second) & Vector<double>.One,
                Operation.LessOrEqual => Vector.LessThanOrEqual<double>(first, second) & Vector<double>.One,
                Operation.Equal => Vector.Equals<double>(first, second) & Vector<double>.One,
                Operation.If => Vector.ConditionalSelect(Vector.Equals(first, Vector<double>.Zero), *c.From(i), second),
                Operation.Min => Vector.Min(first, second),
                Operation.Max => Vector.Max(first, second),
                Operation.Abs => Vector.Abs(first),
                Operation.Floor => Vector.Floor(first),
                _ => Vector.SquareRoot(first),
            };
            result.Store(target + i);
        }
    }

    private readonly struct Copy : IArithmetic
    {
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a;
    }

    private readonly struct Add : IArithmetic
    {
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a + b;
    }

    private readonly struct Subtract : IArithmetic
    {
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a - b;
    }

    private readonly struct Multiply : IArithmetic
    {
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a * b;
    }

    private readonly struct Divide : IArithmetic
    {
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a / b;
    }

    private readonly struct Negate : IArithmetic
    {
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => -a;
    }
}
