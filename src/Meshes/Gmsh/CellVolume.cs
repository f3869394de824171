namespace SplitLsq.Meshes.Gmsh;

/// <summary>Measures a cell, and tells whether the map from its reference cell can be inverted.</summary>
internal static class CellVolume
{
    // A cell is flat when its height is below this part of its width, or is lost in the rounding of its coordinates.
    private const double Flatness = 1e-12;
    private const double Rounding = 1e-15;

    /// <summary>The signed length, area or volume; 0 for a flat cell, and NaN for one whose Jacobian vanishes or changes sign.</summary>
    /// <param name="corners">The coordinates of each corner in turn.</param>
    public static double Signed(CellShape shape, ReadOnlySpan<double> corners)
    {
        var reference = ReferenceCell.Of(shape);
        int dimension = reference.Dimension;
        double width = 0, distance = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            distance = double.MaxNative(distance, Math.Abs(corners[axis]));
            for (int i = dimension + axis; i < corners.Length; i += dimension) width = double.MaxNative(width, Math.Abs(corners[i] - corners[axis]));
        }

        double negligible = Flatness * width + Rounding * distance;
        for (int axis = 1; axis < dimension; axis++) negligible *= width;

        if (shape == CellShape.Quadrilateral) return Quadrilateral(corners, negligible);
        if (shape == CellShape.Hexahedron) return Hexahedron(corners, negligible);
        if (shape == CellShape.Prism) return Prism(corners, negligible);
        double jacobian = dimension switch
        {
            1 => corners[1] - corners[0],
            2 => Turn(corners, 0, 1, 2),
            _ => Spanned(Edge(corners, 0, 1), Edge(corners, 0, 2), Edge(corners, 0, 3)),
        };
        return Math.Abs(jacobian) > negligible ? jacobian * reference.Measure : 0;
    }

    // The Jacobian of a bilinear map is linear, so its corners tell all.
    private static double Quadrilateral(ReadOnlySpan<double> corners, double negligible)
    {
        ReadOnlySpan<double> jacobians = [Turn(corners, 0, 1, 3), Turn(corners, 1, 2, 0), Turn(corners, 2, 3, 1), Turn(corners, 3, 0, 2)];
        int sign = CommonSign(jacobians, negligible);
        return sign != 0 ? (jacobians[0] + jacobians[2]) / 2 : Invalid(jacobians, negligible);
    }

    // The Jacobian of a trilinear map is quadratic along each axis. Its 27 Bernstein coefficients bound it, and their mean is
    // the volume. Where they differ in sign the cell may still be sound, and a finer grid of samples decides.
    private static double Hexahedron(ReadOnlySpan<double> corners, double negligible)
    {
        const int FinePoints = 9;
        Span<double> coefficients = stackalloc double[27];
        Sample(corners, 3, coefficients);
        for (int step = 1; step < 27; step *= 3)
        {
            for (int i = 0; i < 27; i++)
                if (i / step % 3 == 1) coefficients[i] = 2 * coefficients[i] - (coefficients[i - step] + coefficients[i + step]) / 2;
        }

        double volume = 0;
        foreach (double coefficient in coefficients) volume += coefficient / 27;
        if (CommonSign(coefficients, negligible) != 0) return volume;

        var samples = new double[FinePoints * FinePoints * FinePoints];
        Sample(corners, FinePoints, samples);
        return CommonSign(samples, negligible) != 0 ? volume : Invalid(samples, negligible);
    }

    // The Jacobian of a prism is linear across it and quadratic along it, so it is least on one of the three upright edges.
    private static double Prism(ReadOnlySpan<double> corners, double negligible)
    {
        Span<double> extremes = stackalloc double[9];
        double volume = 0;
        for (int edge = 0; edge < 3; edge++)
        {
            double low = OnUpright(corners, edge, 0), middle = OnUpright(corners, edge, 0.5), high = OnUpright(corners, edge, 1);
            double turn = 0.5 - (high - low) / (4 * (low + high - 2 * middle));
            extremes[3 * edge] = low;
            extremes[3 * edge + 1] = turn is > 0 and < 1 ? OnUpright(corners, edge, turn) : middle;
            extremes[3 * edge + 2] = high;
            volume += (low + 4 * middle + high) / 36;
        }

        return CommonSign(extremes, negligible) != 0 ? volume : Invalid(extremes, negligible);
    }

    private static double OnUpright(ReadOnlySpan<double> corners, int edge, double height) => Spanned(
        Between(Edge(corners, 0, 1), Edge(corners, 3, 4), height),
        Between(Edge(corners, 0, 2), Edge(corners, 3, 5), height),
        Edge(corners, edge, edge + 3));

    private static void Sample(ReadOnlySpan<double> corners, int points, Span<double> jacobians)
    {
        ReadOnlySpan<Triple> alongX = [Edge(corners, 0, 1), Edge(corners, 3, 2), Edge(corners, 4, 5), Edge(corners, 7, 6)];
        ReadOnlySpan<Triple> alongY = [Edge(corners, 0, 3), Edge(corners, 1, 2), Edge(corners, 4, 7), Edge(corners, 5, 6)];
        ReadOnlySpan<Triple> alongZ = [Edge(corners, 0, 4), Edge(corners, 1, 5), Edge(corners, 3, 7), Edge(corners, 2, 6)];
        double step = 1.0 / (points - 1);
        for (int k = 0, next = 0; k < points; k++)
        {
            Triple frontX = Between(alongX[0], alongX[2], k * step), backX = Between(alongX[1], alongX[3], k * step);
            Triple leftY = Between(alongY[0], alongY[2], k * step), rightY = Between(alongY[1], alongY[3], k * step);
            for (int j = 0; j < points; j++)
            {
                Triple x = Between(frontX, backX, j * step), leftZ = Between(alongZ[0], alongZ[2], j * step), rightZ = Between(alongZ[1], alongZ[3], j * step);
                for (int i = 0; i < points; i++) jacobians[next++] = Spanned(x, Between(leftY, rightY, i * step), Between(leftZ, rightZ, i * step));
            }
        }
    }

    private static int CommonSign(ReadOnlySpan<double> values, double negligible)
    {
        int sign = values[0] > 0 ? 1 : -1;
        foreach (double value in values)
            if (!(sign * value > negligible)) return 0;
        return sign;
    }

    private static double Invalid(ReadOnlySpan<double> jacobians, double negligible)
    {
        foreach (double jacobian in jacobians)
            if (Math.Abs(jacobian) > negligible) return double.NaN;
        return 0;
    }

    private static double Turn(ReadOnlySpan<double> corners, int at, int next, int previous) =>
        (corners[2 * next] - corners[2 * at]) * (corners[2 * previous + 1] - corners[2 * at + 1])
        - (corners[2 * next + 1] - corners[2 * at + 1]) * (corners[2 * previous] - corners[2 * at]);

    private static Triple Edge(ReadOnlySpan<double> corners, int from, int to) =>
        new(corners[3 * to] - corners[3 * from], corners[3 * to + 1] - corners[3 * from + 1], corners[3 * to + 2] - corners[3 * from + 2]);

    private static double Spanned(Triple a, Triple b, Triple c) => a.Dot(b.Cross(c));

    private static Triple Between(Triple a, Triple b, double part) => a + part * (b - a);
}
