using System.Globalization;
using System.Runtime.CompilerServices;

namespace SplitLsq.Meshes;

/// <summary>A point or a vector. The components beyond the mesh's dimension are zero.</summary>
internal readonly record struct Triple(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triple operator +(Triple a, Triple b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triple operator -(Triple a, Triple b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triple operator *(double factor, Triple a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triple From(ReadOnlySpan<double> values) =>
        new(values.Length > 0 ? values[0] : 0, values.Length > 1 ? values[1] : 0, values.Length > 2 ? values[2] : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triple Min(Triple a, Triple b) => new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triple Max(Triple a, Triple b) => new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Triple other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Triple Cross(Triple other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public double[] ToArray(int dimension) => dimension == 1 ? [X] : dimension == 2 ? [X, Y] : [X, Y, Z];

    /// <summary>The point as messages show it.</summary>
    public string Describe(int dimension) =>
        $"({string.Join(", ", Array.ConvertAll(ToArray(dimension), value => value.ToString("G6", CultureInfo.InvariantCulture)))})";
}
