using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>A region's coefficients, ready to evaluate.</summary>
internal sealed class CompiledMaterial(Material material, Domain domain)
{
    public Material Formulas => material;

    public CompiledCoefficient Capacity => field ??= Compile(material.Capacity, ValueKind.Scalar, Sign.Positive)!;

    public CompiledCoefficient Diffusion => field ??= Compile(material.Diffusion, ValueKind.Tensor, Sign.Positive)!;

    public CompiledCoefficient? Velocity => field ??= Compile(material.Velocity, ValueKind.Vector);

    public CompiledCoefficient? Memory => field ??= Compile(material.Memory, ValueKind.Tensor, Sign.NotNegative);

    public CompiledCoefficient? Relaxation => field ??= Compile(material.Relaxation, ValueKind.Tensor, Sign.NotNegative);

    public SourceSampler? Source => material.Source.Components[0].ConstantValue == 0 ? null : field ??= new(domain, material.Source);

    /// <summary>With the two below, null unless the coefficient depends on u.</summary>
    public StateAverage? MeanCapacity => Capacity.DependsOnU ? field ??= new(material.Capacity, Capacity) : null;

    public StateAverage? MeanDiffusion => Diffusion.DependsOnU ? field ??= new(material.Diffusion, Diffusion) : null;

    public StateFeatures? SourceFeatures => Source?.Slope is null ? null : field ??= new(material.Source);

    public CompiledCoefficient Initial => field ??= Compile(material.Initial, ValueKind.Scalar)!;

    /// <summary>The same, for its integrals.</summary>
    public ResolvedScalar ResolvedInitial => field ??= new(domain, material.Initial);

    public CompiledCoefficient InitialGradient => field ??= Derived(
        [.. Enumerable.Range(0, domain.Mesh.Dimension).Select(axis => material.Initial.Components[0].Derivative(Variable.X + axis))], $"The gradient of {material.Initial.Origin}", ValueKind.Vector);

    public CompiledCoefficient ExactU => field ??= Derived([material.Exact!.U], "The exact solution", ValueKind.Scalar);

    public CompiledCoefficient ExactGradient => field ??= Derived(material.Exact!.Gradient, "The exact solution's gradient", ValueKind.Vector);

    public CompiledCoefficient ExactFlux => field ??= Derived(material.Exact!.Flux, "The exact solution's flux", ValueKind.Vector);

    public CompiledCoefficient ExactDivergence => field ??= Derived([material.Exact!.Divergence], "The divergence of the exact solution's flux", ValueKind.Scalar);

    private CompiledCoefficient Derived(Formula[] components, string name, ValueKind kind) => Compile(new(components, name), kind)!;

    private CompiledCoefficient? Compile(Coefficient? coefficient, ValueKind kind, Sign sign = Sign.Any) =>
        coefficient is null ? null : new(coefficient, domain.Mesh.Dimension, kind, sign);
}
