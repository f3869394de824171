using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Formulas.Evaluation;

/// <summary>Runs instructions on rows of points. It agrees with <see cref="ScalarMath"/> to round-off.</summary>
internal static unsafe class VectorMath
{
    // Below this Vector.Exp turns to scalar code, and the result is not a normal number.
    private const double LeastExponent = -708;

    private static nint Width => Vector<double>.Count;

    /// <param name="count">A positive multiple of the vector width.</param>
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
                    for (nint i = 0; i < count; i += Width)
                        a.Load(i).Store(target + i);
                    break;
                case Operation.Add:
                    for (nint i = 0; i < count; i += Width)
                        (a.Load(i) + b.Load(i)).Store(target + i);
                    break;
                case Operation.Subtract:
                    for (nint i = 0; i < count; i += Width)
                        (a.Load(i) - b.Load(i)).Store(target + i);
                    break;
                case Operation.Multiply:
                    for (nint i = 0; i < count; i += Width)
                        (a.Load(i) * b.Load(i)).Store(target + i);
                    break;
                case Operation.Divide:
                    for (nint i = 0; i < count; i += Width)
                        (a.Load(i) / b.Load(i)).Store(target + i);
                    break;
                case Operation.Negate:
                    for (nint i = 0; i < count; i += Width)
                        (-a.Load(i)).Store(target + i);
                    break;
                case Operation.Exp:
                    Exp(a.Start, target, count);
                    break;
                case Operation.Sin:
                    Sin(a.Start, target, count);
                    break;
                case Operation.Cos:
                    Cos(a.Start, target, count);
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
            for (int i = 0; i < count; i++)
                arguments[length++] = slot[i];
        }

        instruction.Function!.Evaluate(new ReadOnlySpan<double>(arguments, length), new Span<double>(slots[instruction.Target].Start, count));
    }

    // These four are methods of their own so that a run compiles only those that it uses.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Exp(double* source, double* target, nint count)
    {
        for (nint i = 0; i < count; i += Width)
        {
            var x = Vector.Load(source + i);
            var vanishes = Vector.LessThan<double>(x, new Vector<double>(LeastExponent));
            Vector.AndNot(Vector.Exp(Vector.AndNot(x, vanishes)), vanishes).Store(target + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sin(double* source, double* target, nint count)
    {
        for (nint i = 0; i < count; i += Width)
            Vector.Sin(Vector.Load(source + i)).Store(target + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Cos(double* source, double* target, nint count)
    {
        for (nint i = 0; i < count; i += Width)
            Vector.Cos(Vector.Load(source + i)).Store(target + i);
    }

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
            Vector<double> first = a.Load(i), second = b.Load(i);
            var result = operation switch
            {
                Operation.Less => Vector.LessThan<double>(first, second) & Vector<double>.One,
                Operation.LessOrEqual => Vector.LessThanOrEqual<double>(first, second) & Vector<double>.One,
                Operation.Equal => Vector.Equals<double>(first, second) & Vector<double>.One,
                Operation.If => Vector.ConditionalSelect(Vector.Equals(first, Vector<double>.Zero), c.Load(i), second),
                Operation.Min => Vector.Min(first, second),
                Operation.Max => Vector.Max(first, second),
                Operation.Abs => Vector.Abs(first),
                Operation.Floor => Vector.Floor(first),
                _ => Vector.SquareRoot(first),
            };
            result.Store(target + i);
        }
    }
}
