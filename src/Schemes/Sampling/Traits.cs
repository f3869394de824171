using SplitLsq.Formulas;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>What holds of a problem in all its regions, and so on every rank alike.</summary>
internal sealed class Traits
{
    public Traits(Problem problem)
    {
        Material[] materials = [.. problem.Materials, .. problem.FluxMeshMaterials ?? []];
        BoundaryCondition[] conditions = [.. problem.Boundaries, .. problem.FluxMeshBoundaries ?? []];
        Coefficient?[] inMatrices = [.. materials.SelectMany(m => new[] { m.Capacity, m.Diffusion, m.Velocity, m.Memory, m.Relaxation })];
        HasVelocity = materials.Any(material => material.Velocity is not null);
        HasMemory = materials.Any(material => material.Memory is not null);
        IsNonlinear = inMatrices.Concat(materials.Select(material => material.Source)).Any(coefficient => Depends(coefficient, Variable.U));
        MatricesChange = inMatrices.Concat(conditions.Select(condition => condition.Transfer)).Any(Changes);
        FlowChanges = materials.Any(material => Changes(material.Capacity) || Changes(material.Velocity));
    }

    public bool HasVelocity { get; }

    public bool HasMemory { get; }

    public bool IsNonlinear { get; }

    public bool MatricesChange { get; }

    /// <summary>Whether the capacity or the velocity changes from step to step.</summary>
    public bool FlowChanges { get; }

    private static bool Depends(Coefficient? coefficient, Variable variable) => coefficient?.Components.Any(part => part.DependsOn(variable)) ?? false;

    private static bool Changes(Coefficient? coefficient) => Depends(coefficient, Variable.T) || Depends(coefficient, Variable.U);
}
