using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>A region's coefficients, ready to evaluate.</summary>
internal sealed class CompiledMaterial(Material material, int dimension)
{
    public Material Formulas => material;

    public CompiledCoefficient Capacity { get; } = new(material.Capacity, dimension, sign: Sign.Positive);

    public CompiledCoefficient Diffusion { get; } = new(material.Diffusion, dimension, ValueKind.Tensor, Sign.Positive);

    public CompiledCoefficient? Velocity { get; } = material.Velocity is { } given ? new(given, dimension, ValueKind.Vector) : null;

    public CompiledCoefficient? Memory { get; } = material.Memory is { } given ? new(given, dimension, ValueKind.Tensor, Sign.NotNegative) : null;

    public CompiledCoefficient? Relaxation { get; } = material.Relaxation is { } given ? new(given, dimension, ValueKind.Tensor, Sign.NotNegative) : null;

    public CompiledCoefficient? Source { get; } = material.Source.Components[0].ConstantValue == 0 ? null : new(material.Source, dimension);

    public CompiledCoefficient Initial { get; } = new(material.Initial, dimension);

    public CompiledCoefficient InitialGradient => field ??= Derived(
        [.. Enumerable.Range(0, dimension).Select(axis => material.Initial.Components[0].Derivative(Variable.X + axis))], $"The gradient of {material.Initial.Origin}", ValueKind.Vector);

    public CompiledCoefficient ExactU => field ??= Derived([material.Exact!.U], "The exact solution", ValueKind.Scalar);

    public CompiledCoefficient ExactGradient => field ??= Derived(material.Exact!.Gradient, "The exact solution's gradient", ValueKind.Vector);

    public CompiledCoefficient ExactFlux => field ??= Derived(material.Exact!.Flux, "The exact solution's flux", ValueKind.Vector);

    public CompiledCoefficient ExactDivergence => field ??= Derived([material.Exact!.Divergence], "The divergence of the exact solution's flux", ValueKind.Scalar);

    private CompiledCoefficient Derived(Formula[] components, string name, ValueKind kind) => new(new Coefficient(components, name), dimension, kind);
}
