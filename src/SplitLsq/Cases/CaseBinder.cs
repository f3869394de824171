using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>
/// Reads a case's tables in the order in which they need each other. After an error it goes on with a stand-in, so that
/// one pass finds them all.
/// </summary>
internal static class CaseBinder
{
    public const int MaxQuadrature = 20;

    public static CaseDefinition Bind(TableValue document, string name, string folder, Func<MeshSource, MeshSummary> describeMesh)
    {
        var findings = new CaseFindings();
        var scope = new NameScope(findings);
        var root = new Setting("", "", document, scope);
        var top = new Section(root, CaseKeys.Top);
        string title = top["title"]?.Text() ?? name;

        var dataTables = top["data"]?.Entries() ?? [];
        scope.Declare(top["parameters"]?.Entries() ?? [], dataTables);
        var meshes = ReadMeshes(top, folder, PickReader.SidesNamedIn(document), describeMesh);
        var domain = meshes.FirstOrDefault()?.Summary;
        var units = Units.Read(top["units"]);
        var data = new DataReader(top, folder, meshes.FirstOrDefault(), describeMesh).Read(dataTables, units);
        scope.ReportCycles();
        meshes = PickReader.AddGroups(top, meshes, describeMesh);

        var time = new Section(top["time"], CaseKeys.Time);
        double? end = time.Require("end", "end")?.Positive();
        bool isSteady = top["time"] is null, isAxisymmetric = PhysicsReader.IsAxisymmetric(meshes);
        var given = isSteady ? Timing.Steady : new Timing(end ?? 1, TimeReader.ReadSteps(time, end));
        var coefficients = new CoefficientReader(domain, end ?? 1);
        var materials = new MaterialReader(root, top, coefficients, meshes, isAxisymmetric);
        var boundaries = new BoundaryReader(coefficients, materials.HasExact, units).Read(root, top, meshes);
        var output = new Section(top["output"], CaseKeys.Output);
        var problem = WithDiscretization(top, meshes.LastOrDefault()?.Summary, new Problem
        {
            Dimension = domain?.Dimension ?? 0,
            Materials = materials.ByMesh.FirstOrDefault() ?? [],
            Boundaries = boundaries.FirstOrDefault() ?? [],
            FluxMeshMaterials = materials.ByMesh.ElementAtOrDefault(1),
            FluxMeshBoundaries = boundaries.ElementAtOrDefault(1),
            Scheme = TimeReader.ReadScheme(top, time, materials, boundaries.SelectMany(conditions => conditions)),
            IsAxisymmetric = isAxisymmetric,
            StartsSteady = materials.SteadyStart is not null,
            Points = PhysicsReader.ReadPoints(top["point"], coefficients, at => ReadProbe(at, domain)),
            Time = given,
            InitialFlux = time["initial_flux"]?.Word(CaseKeys.InitialFluxes) == "interpolated" ? InitialFlux.Interpolated : InitialFlux.Projected,
            Probes = [.. (output["probes"]?.Entries() ?? []).Select(probe => ReadProbe(probe, domain)).OfType<Probe>()],
        });
        problem = new JointReader(top, coefficients).AddTo(problem, meshes);
        problem = problem with { Goal = GoalReader.Read(top, meshes.FirstOrDefault()?.Summary, problem.Probes) };
        var scheme = SchemeCatalog.Named(problem.Scheme);
        problem = isSteady
            ? PhysicsReader.AsSteady(problem, top, output, findings)
            : problem with { Time = TimingReader.Read(time, output, given, scheme, TimeReader.IsAuto(time), problem.Degree) };
        if (isAxisymmetric) problem = PhysicsReader.AsRevolved(problem, top, domain!);
        if (isAxisymmetric && scheme.Scheme.SolvesForGradient) time["scheme"]!.Error($"the scheme {scheme.Name} does not take a body of revolution. Use auto.");
        var flow = FlowReader.Read(top, folder, materials.All);
        int? every = output["every"]?.Whole(1) ?? (given.Steps + OutputOptions.Frames - 1) / OutputOptions.Frames;
        var options = new OutputOptions(output["fields"]?.Switch() ?? true, every, output["checkpoint_every"]?.Whole(1))
        {
            Lines = LineReader.Read(output["lines"], point => ReadProbe(point, domain)?.Point),
        };

        findings.ThrowIfAnyError();
        scope.WarnOfIdleOverrides();
        return new CaseDefinition(title, problem, meshes[0].Source, meshes.ElementAtOrDefault(1)?.Source, options, findings.Warnings)
        {
            Data = data,
            Units = units,
            Inputs = [.. CaseInput.AllOf(document, folder)],
            Flow = flow,
        };
    }

    /// <summary>u's mesh and then the flux mesh, as far as they are good.</summary>
    private static CaseMesh[] ReadMeshes(Section top, string folder, int sides, Func<MeshSource, MeshSummary> describeMesh)
    {
        var mesh = MeshReader.Read(top.Require("[mesh]", "mesh"), folder, sides, describeMesh);
        var fluxMesh = MeshReader.Read(top["flux_mesh"], folder, sides, describeMesh);
        return mesh is null ? [] : fluxMesh is not null && MeshReader.CheckSameDomain(mesh, fluxMesh) ? [mesh, fluxMesh] : [mesh];
    }

    private static Problem WithDiscretization(Section top, MeshSummary? fluxMesh, Problem standard)
    {
        Section elements = new(top["elements"], CaseKeys.Elements), solver = new(top["solver"], CaseKeys.Solver);
        var problem = FluxElementReader.Read(elements, fluxMesh, standard) with
        {
            Degree = elements["u"]?.Whole(1, 3) ?? standard.Degree,
            Quadrature = elements["quadrature"]?.Whole(1, MaxQuadrature),
            SourceQuadrature = elements["source_quadrature"]?.Whole(1, MaxQuadrature),
            Tolerance = solver["tolerance"]?.Positive() ?? standard.Tolerance,
            MaxIterations = solver["max_iterations"]?.Whole(1) ?? standard.MaxIterations,
            AlwaysMultigrid = solver["preconditioner"]?.Word(CaseKeys.Preconditioners) == "multigrid",
        };
        if (problem.Tolerance >= 1)
            solver["tolerance"]!.Error($"this is a relative accuracy, so it must be below 1, not {NumberText.Show(problem.Tolerance)}.");
        int exact = 2 * Math.Max(problem.Degree, problem.FluxIndex + 1);
        if (problem.Quadrature < exact)
            elements["quadrature"]!.Warn($"below {exact} the cell matrices of these elements could be singular, so degree {exact} is used.");
        return problem;
    }

    private static Probe? ReadProbe(Setting probe, MeshSummary? mesh)
    {
        if (probe.Each(item => item.Number()) is not { } point || mesh is null)
            return null;
        if (point.Length != mesh.Dimension)
            return probe.Expected<Probe>($"a point with {mesh.Dimension} coordinate{(mesh.Dimension > 1 ? "s" : "")}");
        for (int axis = 0; axis < point.Length; axis++)
        {
            double inside = Math.Clamp(point[axis], mesh.Lower[axis], mesh.Upper[axis]);
            if (Math.Abs(point[axis] - inside) > 1e-9 * (mesh.Upper[axis] - mesh.Lower[axis]))
                return probe.Refuse<Probe>($"{MeshReader.Show(point)} lies outside the mesh, which spans {MeshReader.Span(mesh)}.");
        }

        return new Probe(probe.Name, point, probe.Origin);
    }
}
