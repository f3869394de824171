using SplitLsq.Elements;

namespace SplitLsq.Schemes.Sampling;

/// <summary>All that a scheme may read at the points of a batch of cells: coefficients, and the fields of earlier steps.</summary>
internal sealed class Points
{
    private readonly Domain domain;
    private readonly Past past;
    private readonly CellMap? sourceCells;
    private Values u1, u2, source;

    /// <param name="pointSets">The domain's quadrature rules, unless others are given.</param>
    public Points(Domain domain, Past past, PerShape<PointSet>? pointSets = null)
    {
        (this.domain, this.past) = (domain, past);
        Cells = new CellMap(domain.Mesh, pointSets ?? domain.Rules);
        if (domain.Problem.SourceQuadrature is int degree) sourceCells = new CellMap(domain.Mesh, domain.RulesOfDegree(degree));
    }

    public CellMap Cells { get; }

    public CompiledMaterial Material => domain.Materials[Cells.Batch.Label];

    /// <summary>The order of the backward difference in <see cref="Lead"/> and <see cref="Upstream"/>.</summary>
    public int DifferenceOrder { get; set; } = 1;

    /// <summary>The integral of every <see cref="Source"/> taken since this was last set, for the balance.</summary>
    public double SourceIntegral { get; set; }

    public bool IsNonlinear => domain.Traits.IsNonlinear;

    public bool HasMemory => Material.Memory is not null;

    public bool HasRelaxation => Material.Relaxation is not null;

    public Values One => Cells.Workspace.Constant(1);

    public Values U => past.U[0].Scalar(Cells);

    public Values U1 => u1.IsZero ? u1 = past.U[1].Scalar(Cells) : u1;

    public Values U2 => u2.IsZero ? u2 = past.U[2].Scalar(Cells) : u2;

    public Values U3 => past.U[3].Scalar(Cells);

    public Values GradU => past.Gradient[0].Vector(Cells);

    public Values GradU1 => past.Gradient[1].Vector(Cells);

    public Values GradU2 => past.Gradient[2].Vector(Cells);

    /// <summary>∫∇u dt over the earlier steps.</summary>
    public Values GradIntegral => HasMemory ? past.Integral.Vector(Cells) : default;

    public Values Flux => past.Flux[0].Vector(Cells);

    public Values DivFlux => past.Flux[0].Scalar(Cells);

    public Values Flux1 => past.Flux[1].Vector(Cells);

    public Values DivFlux1 => past.Flux[1].Scalar(Cells);

    public Values P1 => past.Cell[1].Scalar(Cells);

    public Values P2 => past.Cell[2].Scalar(Cells);

    /// <summary>See <see cref="Past.Lead"/>.</summary>
    public Values Lead => domain.Traits.HasVelocity ? past.Lead.Scalar(Cells) : Cells.Workspace.Constant(DifferenceOrder == 1 ? 1 : 1.5);

    public Values Upstream => domain.Traits.HasVelocity ? past.Upstream.Scalar(Cells) : DifferenceOrder == 1 ? U1 : 2 * U1 - U2 / 2;

    public void Load(Batch batch)
    {
        Cells.Load(batch);
        u1 = u2 = source = default;
    }

    public Values Capacity(double t, in Values u = default) => Material.Capacity.At(Cells, t, u);

    public Values Diffusion(double t, in Values u = default) => Material.Diffusion.At(Cells, t, u);

    public Values Velocity(double t, in Values u = default) => Material.Velocity?.At(Cells, t, u) ?? default;

    public Values Memory(double t, in Values u = default) => Material.Memory?.At(Cells, t, u) ?? default;

    public Values Relaxation(double t, in Values u = default) => Material.Relaxation?.At(Cells, t, u) ?? default;

    /// <summary>Both halves of a step have the same source, so it is evaluated once for each batch.</summary>
    public Values Source(double t, in Values u = default)
    {
        if (!source.IsZero || Material.Source is null) return source;
        source = UncountedSource(t, u);
        SourceIntegral += Cells.Integral(source);
        return source;
    }

    /// <summary>The source for a use that the balance must not count, such as a predictor.</summary>
    public Values UncountedSource(double t, in Values u) =>
        Material.Source is not { } f ? default : sourceCells is null ? f.At(Cells, t, u) : ByOwnRule(f, sourceCells, t, u);

    // The values here that have, against every test function, the integrals that the source has under its own rule.
    private Values ByOwnRule(CompiledCoefficient f, CellMap own, double t, in Values u)
    {
        own.Load(Cells.Batch);
        var fit = Cells.Points.FitTo(own.Points, domain.PolynomialDegree);
        var state = f.DependsOnU ? own.Workspace.New(ValueKind.Scalar) : default;
        if (f.DependsOnU) fit.Forward.Apply(u.All, state.All);
        var weighted = Cells.Workspace.New(ValueKind.Scalar);
        fit.Transposed.Apply((own.Volume * f.At(own, t, state)).All, weighted.All);
        return weighted / Cells.Volume;
    }
}
