using SplitLsq.Formulas;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>What holds of a problem in all its regions, and so on every rank alike.</summary>
internal sealed class Traits
{
    public Traits(Problem problem)
    {
        Material[] materials = [.. problem.AllMaterials.Distinct()];
        Coefficient?[] conduction = [.. materials.SelectMany(material => new[] { material.Diffusion, material.Memory, material.Relaxation })];
        Coefficient?[] capacities = [.. materials.Select(material => material.Capacity)];
        Coefficient?[] velocities = [.. materials.Select(material => material.Velocity)];
        Coefficient?[] sinks = [.. materials.Select(material => material.Source).Where(source => source.DependsOn(Variable.U))];
        Coefficient?[] laws = [.. problem.AllConditions.Select(condition => condition.Law).Where(DependsOnU)];
        HasDelegates = FormulaWalk.Nodes(problem.Coefficients().SelectMany(coefficient => coefficient.Components))
            .Any(node => node.Function is DelegateFunction);
        HasNonlinearLaws = laws.Length > 0;
        HasVelocity = problem.Flow is not null || velocities.Any(velocity => velocity is not null);
        IsAnisotropic = problem.Flow is { Along: > 0 } || conduction.Any(tensor => tensor?.Components.Length > 1);
        HasMemory = materials.Any(material => material.Memory is not null);
        HasRelaxation = materials.Any(material => material.Relaxation is not null);
        HasEnthalpy = capacities.Any(DependsOnU);
        HasStiffTerms = sinks.Length > 0 || HasEnthalpy || problem.Flow is not null;
        NeedsAnchors = HasEnthalpy || materials.Any(material => material.Source.DependsOn(Variable.U) && !material.HasLinearSource);
        HasLaggedTerms = conduction.Concat(velocities).Any(DependsOnU);
        ConductionChanges = HasNonlinearLaws
            || conduction.Concat(problem.AllConditions.Select(condition => condition.Transfer)).Any(Changes);
        ConductionChanges |= problem.Joints.Contacts.Values.Any(Changes);
        FlowChanges = capacities.Concat(velocities).Any(Changes);
        SinksChange = sinks.Any(sink => Changes(sink! with { Components = [sink.Components[0].Derivative(Variable.U)] }));
    }

    /// <summary>Whether a program supplies some coefficient, and so may change it between steps.</summary>
    public bool HasDelegates { get; }

    public bool HasVelocity { get; }

    public bool IsAnisotropic { get; }

    public bool HasMemory { get; }

    public bool HasRelaxation { get; }

    /// <summary>Whether the capacity depends on u.</summary>
    public bool HasEnthalpy { get; }

    /// <summary>Whether the capacity or the source depends on u. An iteration linearizes these.</summary>
    public bool HasStiffTerms { get; }

    /// <summary>Whether that is not exact.</summary>
    public bool NeedsAnchors { get; }

    /// <summary>Whether any other coefficient does. An iteration takes these at its last u.</summary>
    public bool HasLaggedTerms { get; }

    /// <summary>Whether a boundary's law does.</summary>
    public bool HasNonlinearLaws { get; }

    public bool IsNonlinear => HasStiffTerms || HasLaggedTerms || HasNonlinearLaws;

    public bool NeedsIteration => NeedsAnchors || HasLaggedTerms || HasNonlinearLaws;

    /// <summary>Whether any coefficient of the flux's law, or of a boundary's, changes from step to step.</summary>
    public bool ConductionChanges { get; }

    /// <summary>Whether the capacity or the velocity does.</summary>
    public bool FlowChanges { get; }

    /// <summary>Whether ∂f/∂u does.</summary>
    public bool SinksChange { get; }

    public bool MatricesChange => ConductionChanges || FlowChanges;

    private static bool DependsOnU(Coefficient? coefficient) => coefficient?.DependsOn(Variable.U) ?? false;

    private static bool Changes(Coefficient? coefficient) => DependsOnU(coefficient) || (coefficient?.DependsOn(Variable.T) ?? false);
}
