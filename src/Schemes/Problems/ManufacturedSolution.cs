using SplitLsq.Formulas;

namespace SplitLsq.Schemes.Problems;

/// <summary>Changes a material so that a chosen function solves its equation.</summary>
internal static class ManufacturedSolution
{
    /// <summary>The material with the flux, the source and the initial value that belong to <paramref name="exact"/>, a formula without u.</summary>
    public static Material Apply(Material material, Coefficient exact, int dimension, bool isAxisymmetric)
    {
        var u = exact.Components[0];
        var axes = Enumerable.Range(0, dimension).ToArray();
        Formula AtExact(Formula formula) => formula.Substitute(Variable.U, u);
        Formula[] Gradient(Formula formula) => Array.ConvertAll(axes, axis => formula.Derivative((Variable)axis));
        Formula Sum(Func<int, Formula> term) => axes.Aggregate(Formula.Constant(0), (sum, axis) => sum + term(axis));
        Formula[] TimesGradient(Coefficient? tensor, Func<Formula> of)
        {
            var gradient = Gradient(tensor is null ? 0 : of());
            return Array.ConvertAll(axes, row => Sum(column => AtExact(Entry(tensor, row, column, dimension)) * gradient[column]));
        }

        // σ = −(A∇u + B ∫∇u + R∇u_t)
        var rate = u.Derivative(Variable.T);
        var diffusive = TimesGradient(material.Diffusion, () => u);
        var remembered = TimesGradient(material.Memory, u.IntegralOverTime);
        var relaxing = TimesGradient(material.Relaxation, () => rate);
        var flux = Array.ConvertAll(axes, axis => -(diffusive[axis] + remembered[axis] + relaxing[axis]));

        // f = c u_t + d·∇u + div σ. What the given source does as u strays from the exact one is kept.
        var gradient = Gradient(u);
        var divergence = Sum(axis => flux[axis].Derivative((Variable)axis)) + (isAxisymmetric ? flux[0] / Formula.Of(Variable.X) : 0);
        var convection = Sum(axis => AtExact(material.Velocity?.Components[axis] ?? 0) * gradient[axis]);
        var given = material.Source.Components[0];
        var source = AtExact(material.Capacity.Components[0]) * rate + convection + divergence + (given - AtExact(given));

        return material with
        {
            Source = new Coefficient([source], given.DependsOn(Variable.U) ? material.Source.Origin : $"{exact.Origin} (its source)"),
            Initial = exact with { Components = [u.Substitute(Variable.T, 0)] },
            Exact = new ExactSolution(u, gradient, flux, divergence),
        };
    }

    private static Formula Entry(Coefficient? tensor, int row, int column, int dimension) => tensor?.Components switch
    {
        null => 0,
        { Length: var length } full when length > dimension => full[row * dimension + column],
        _ when row != column => 0,
        [var scalar] => scalar,
        var diagonal => diagonal[row],
    };
}
