using System.Globalization;

namespace SplitLsq.Shared;

/// <summary>A case, and the orders that theory gives the L² errors of u and σ when h and the time step are halved.</summary>
internal sealed record OrderRow(Trial Coarse, double U, double Flux, int Ranks = 1)
{
    private const double Margin = 0.15;

    /// <summary>Solves the case and its refinement, and reports the orders before it checks them.</summary>
    public void Check(Func<Trial, (double U, double Flux)> errorsOf, Action<string> report)
    {
        var (coarse, fine) = (errorsOf(Coarse), errorsOf(Coarse.Halved()));
        (double u, double flux) = (Math.Log2(coarse.U / fine.U), Math.Log2(coarse.Flux / fine.Flux));
        string measured = string.Create(CultureInfo.InvariantCulture, $"Orders {u:F2} and {flux:F2}, for {U} and {Flux} in theory; errors {fine.U:0.0e0} and {fine.Flux:0.0e0}.");
        report(measured);
        Assert.True(Math.Abs(u - U) <= Margin && Math.Abs(flux - Flux) <= Margin, measured);
    }
}

/// <summary>Every order that the solver claims. The rows for one rank run in-process, and the others under MPI.</summary>
internal static class OrderTable
{
    private static readonly string[] Tensor = ["equation.diffusion = [['2 + x', 'x*y/2'], ['x*y/2', '1 + y']]"];
    private static readonly string[] Unsteady =
        ["equation.capacity = '1 + x/2 + t'", "equation.diffusion = '1 + x*y/2 + t^2'", "boundary.xmax = { transfer = '2 + y + 3*t', ambient = 'exact' }"];

    public static Dictionary<string, OrderRow> Rows { get; } =
        new([.. Elements(), .. MoreCells(), .. OtherFamilies(), .. Schemes(), .. Variations(), .. OnThreeRanks()]);

    public static TheoryData<string> Names(Func<OrderRow, bool> wanted) => [.. Rows.Where(row => wanted(row.Value)).Select(row => row.Key)];

    private static KeyValuePair<string, OrderRow> Row(string name, Trial coarse, double u, double flux, int ranks = 1) => new(name, new OrderRow(coarse, u, flux, ranks));

    private static Trial InTime(string scheme) => Trial.InTime(new ShuffledMesh("mixed", 8), scheme, steps: 32);

    // The flow enters only where u is given.
    private static Trial Flowing(Trial trial) => trial.WithFlow("0.5 + y/4", "0.3", "0.2");

    private static IEnumerable<KeyValuePair<string, OrderRow>> Elements()
    {
        foreach (string shape in new[] { "interval", "triangle", "quadrilateral", "mixed", "tetrahedron", "hexahedron" })
        {
            bool isSolid = shape.EndsWith("hedron", StringComparison.Ordinal);
            (int, int)[] pairs = isSolid ? [(1, 0), (2, 1), (3, 2), (3, 0)] : [(1, 0), (2, 1), (3, 2), (3, 0), (1, 2), (2, 0), (3, 1), (1, 1), (2, 2)];
            foreach ((int degree, int index) in pairs)
            {
                var mesh = new ShuffledMesh(shape, !isSolid ? 8 : degree == 1 ? 4 : 2);

                // On an interval, the flux space holds every polynomial of one degree more.
                yield return Row($"{shape}, degree {degree}, index {index}", Trial.InSpace(mesh, degree, index), degree + 1, index + (shape == "interval" ? 2 : 1));
            }
        }
    }

    private static IEnumerable<KeyValuePair<string, OrderRow>> MoreCells()
    {
        KeyValuePair<string, OrderRow> Paired(string name, ShuffledMesh mesh, int degree) =>
            Row($"{name}, degree {degree}", Trial.InSpace(mesh, degree, degree - 1) with { Steps = 1 }, degree + 1, degree);

        foreach (string mix in SolidMixes.Names)
        {
            for (int degree = 1; degree <= (mix == SolidMixes.Prisms ? 3 : 2); degree++)
                yield return Paired(mix, new ShuffledMesh(mix, degree == 1 || mix == SolidMixes.PyramidsOnThreeSides ? 4 : 2), degree);
        }

        yield return Paired("curved plane", new ShuffledMesh("mixed", 8) { Wave = 0.1 }, 1);
        yield return Paired("curved plane", new ShuffledMesh("mixed", 8) { Wave = 0.1 }, 2);
        foreach (string mix in new[] { SolidMixes.PrismsAndHexahedra, SolidMixes.PyramidsOnOneSide })
            yield return Paired($"curved {mix}", new ShuffledMesh(mix, 4) { Wave = 0.1 }, 2);

        // No index is given, and 0 would not converge.
        foreach (string shape in new[] { "hexahedron", SolidMixes.Prisms })
        {
            var warped = Trial.Manufactured(new ShuffledMesh(shape, 4) { Zigzag = 0.25 }, "(1 + t)*exp(0.9*x - 0.7*y + 0.6*z)");
            yield return Row($"warped {shape}, elements left open", warped with { Steps = 1 }, 2, 1);
        }
    }

    private static IEnumerable<KeyValuePair<string, OrderRow>> OtherFamilies()
    {
        foreach ((string shape, int highest) in new[] { ("interval", 2), ("triangle", 3), ("tetrahedron", 2) })
        {
            for (int degree = 1; degree <= highest; degree++)
            {
                var trial = Trial.InSpace(new ShuffledMesh(shape, shape != "tetrahedron" ? 8 : 4 / degree), degree, degree);
                yield return Row($"bdm, {shape}, degree {degree}", trial.WithFamily("bdm"), degree + 1, degree + 1);
            }
        }
    }

    private static IEnumerable<KeyValuePair<string, OrderRow>> Schemes()
    {
        foreach ((string scheme, int order) in new[] { ("rui-1", 1), ("rui-2", 1), ("rui-3", 2), ("independent-1", 1), ("independent-2", 2) })
        {
            yield return Row(scheme, InTime(scheme), order, order);
            yield return Row($"{scheme}, coefficients that change in time", InTime(scheme).With(Unsteady), order, order);
        }

        foreach ((string scheme, int order) in new[] { ("rui-4", 1), ("yang-1", 1), ("yang-2", 2) })
            yield return Row($"{scheme}, nonlinear", InTime(scheme).With(Trial.Nonlinear), order, order);

        yield return Row("guo-fu, memory and flow", Flowing(InTime("guo-fu")).With(Trial.Memory), 1, 1);
        yield return Row("bdf2, every term", Flowing(InTime("bdf2")).With([.. Trial.Nonlinear, .. Trial.Memory, .. Trial.Relaxation]), 2, 2);
        yield return Row("liu, memory", InTime("liu").With([.. Trial.Memory, "equation.capacity = 1"]), 1, 1);

        // At t = 1/2 the leading term of this error happens nearly to vanish, which hides its order.
        yield return Row("ohm-shin, nonlinear, relaxation and flow", Flowing(InTime("ohm-shin")).With([.. Trial.Nonlinear, .. Trial.Relaxation, "time.end = 1"]), 2, 2);
    }

    private static IEnumerable<KeyValuePair<string, OrderRow>> Variations()
    {
        ShuffledMesh plane = new("mixed", 8), solid = new("hexahedron", 2);
        yield return Row("full tensor", Trial.InSpace(plane, 2, 1).With(Tensor), 3, 2);
        yield return Row("full tensor in 3D", Trial.InSpace(solid, 2, 1).With("equation.diffusion = [[2, 0.5, 'x/4'], [0.5, '1 + z', -0.3], ['x/4', -0.3, 1.5]]"), 3, 2);
        yield return Row("full tensors in every term", InTime("bdf2").With([.. Tensor, "equation.memory = [[1, 0.5], [0.5, '1 + t']]", "equation.relaxation = [[0.2, -0.1], [-0.1, 0.1]]"]), 2, 2);
        yield return Row("transfer that is zero on half a side", Trial.InSpace(plane, 2, 1).With(
            "equation.exact = '(1 + t)*exp(y)*(2 + cos(pi*x))'", "boundary.xmax = { transfer = 'if(y < 0.5, 0, 3)', ambient = 'if(y < 0.5, 100, (1 + t)*exp(y))' }"), 3, 2);
        yield return Row("one-point source", Trial.InSpace(plane, 1, 0).With("elements.source_quadrature = 1"), 2, 1);
        yield return Row("zigzag triangles", Trial.InSpace(new ShuffledMesh("triangle", 8) { Zigzag = 0.25 }, 2, 1), 3, 2);
        for (int index = 0; index <= 2; index++)
        {
            var trial = Trial.InSpace(new ShuffledMesh("quadrilateral", 8) { Zigzag = 0.25 }, index + 1, index);
            yield return Row($"trapezoids, index {index}", trial, index + 2, index + 1);
            yield return Row($"trapezoids, index {index}, very short steps", trial.WithScheme("bdf2").With("time.end = 1e-6"), index + 2, index + 1);
        }

        // With warped faces, the space holds the polynomials of one degree less.
        yield return Row("warped hexahedra, index 1", Trial.InSpace(new ShuffledMesh("hexahedron", 4) { Zigzag = 0.25 }, 1, 1) with { Steps = 1 }, 2, 1);
        yield return Row("interpolated first flux", InTime("rui-3").With("time.initial_flux = 'interpolated'"), 2, 2);
        yield return Row("unsteady flow", InTime("bdf2").WithFlow("0.5 + t*y", "0.3 + sin(2*t)"), 2, 2);
        yield return Row("nonlinear flow", InTime("bdf2").WithFlow("u/2", "0.1 + u^2/8"), 2, 2);
        yield return Row("liu in 3D, full tensor", Trial.InSpace(solid, 1, 1).WithScheme("liu").With(
            "equation.capacity = 1", "equation.diffusion = [[2, 0.5, 0], [0.5, '1 + z', 0], [0, 0, 1]]"), 2, 2);

        var other = new ShuffledMesh("triangle", 6);
        yield return Row("flux mesh, in space", Trial.InSpace(plane, 2, 1) with { FluxMesh = other }, 3, 2);
        foreach ((string scheme, int order) in new[] { ("rui-1", 1), ("rui-2", 1), ("rui-3", 2) })
            yield return Row($"flux mesh, {scheme}", InTime(scheme) with { FluxMesh = other }, order, order);
        yield return Row("flux mesh, yang-2", InTime("yang-2").With(Trial.Nonlinear) with { FluxMesh = other }, 2, 2);
        yield return Row("flux mesh, bdf2", Flowing(InTime("bdf2")).With(Trial.Memory) with { FluxMesh = other }, 2, 2);
    }

    private static IEnumerable<KeyValuePair<string, OrderRow>> OnThreeRanks()
    {
        yield return Row("three ranks, tetrahedra, degree 2, index 0", Trial.InSpace(new ShuffledMesh("tetrahedron", 4), 2, 0), 3, 1, ranks: 3);
        yield return Row("three ranks, hexahedra, degree 3, index 2", Trial.InSpace(new ShuffledMesh("hexahedron", 2), 3, 2), 4, 3, ranks: 3);
        var curved = Trial.InSpace(new ShuffledMesh(SolidMixes.PrismsAndTetrahedra, 4) { Wave = 0.1 }, 2, 1) with { Steps = 1 };
        yield return Row("three ranks, curved prisms and tetrahedra", curved, 3, 2, ranks: 3);
        yield return Row("three ranks, bdm", Trial.InSpace(new ShuffledMesh("tetrahedron", 4), 1, 1).WithFamily("bdm"), 2, 2, ranks: 3);
        yield return Row("three ranks, tetrahedra, yang-1", Trial.InTime(new ShuffledMesh("tetrahedron", 2), "yang-1", 12).With(Trial.Nonlinear), 1, 1, ranks: 3);
        yield return Row("three ranks, hexahedra, bdf2", Flowing(Trial.InTime(new ShuffledMesh("hexahedron", 4), "bdf2", 16)).With(Trial.Memory), 2, 2, ranks: 3);
    }
}
