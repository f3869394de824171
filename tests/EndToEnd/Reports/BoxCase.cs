namespace SplitLsq.EndToEnd.Reports;

/// <summary>Small cases whose solutions the elements hold exactly, so that output can be checked value by value.</summary>
internal static class BoxCase
{
    public static double LinearU(double[] point, double time) => (1 + time) * (point[0] + 2 * point[1] + 3 * point[2]);

    public static int DimensionOf(string shape) => shape switch { "interval" => 1, "triangle" or "quadrilateral" => 2, _ => 3 };

    /// <summary>Has the solution <see cref="LinearU"/>.</summary>
    public static string Linear(string shape) => With(shape, string.Join(" + ", new[] { "x", "2*y", "3*z" }[..DimensionOf(shape)]));

    /// <summary>Four steps to t = 1 on the unit box, with a frame at each, of u = (1 + t) × profile.</summary>
    public static string With(string shape, string profile)
    {
        string Each(string value) => $"[{string.Join(", ", Enumerable.Repeat(value, DimensionOf(shape)))}]";
        return $$"""
            mesh = { box = [{{Each("0")}}, {{Each("1")}}], cells = {{Each("3")}}, shape = "{{shape}}" }
            equation = { exact = "(1 + t) * ({{profile}})" }
            time = { end = 1, steps = 4 }
            solver = { tolerance = 1e-12 }
            output = { every = 1, probes = { middle = {{Each("0.5")}} } }
            """;
    }
}
