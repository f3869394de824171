using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// The boundary of the u half: τ⟨h u, v⟩ on the left, τ⟨h u∞, v⟩ − τ⟨q, v⟩ on the right, and u = g at the nodes.
/// Where two values meet at a node, the boundary with the higher label wins.
/// </summary>
internal sealed class UBoundary
{
    private readonly Domain domain;
    private readonly CellUnknowns nodes;
    private readonly PerShape<Basis> faceBases;
    private readonly PerShape<int[][]> faceNodes;
    private readonly Mesh mesh;
    private readonly BoundaryPatch[] natural;
    private readonly (BoundaryPatch Patch, int[] Nodes)[] essential;
    private readonly int[] fixedNodes;
    private readonly double[] shares;
    private readonly Exchanger<double> toOwners, toGhosts;
    private KeptEntries? constantLoad;
    private (Bounds Given, Bounds Reachable)? constantDrive;

    /// <summary>Collective.</summary>
    public UBoundary(Domain domain)
    {
        this.domain = domain;
        (nodes, mesh) = (domain.USpace.Shared!, domain.Mesh);
        (toOwners, toGhosts) = (new Exchanger<double>(nodes.Map.ToGhosts.Reversed), new Exchanger<double>(nodes.Map.ToGhosts));
        int degree = domain.Problem.Degree;
        faceBases = domain.ForEachFaceShape(shape => Lagrange.Basis(shape, degree));
        faceNodes = domain.ForEachShape(shape => NodesOnFaces(shape, degree));
        natural = BoundaryPatch.Cover(domain, kind => kind != BoundaryKind.Value);
        var atNodes = domain.ForEachFaceShape(shape => new PointSet(shape, Lagrange.Nodes(shape, degree), new double[faceBases[shape].Count]));
        essential = Array.ConvertAll(BoundaryPatch.Cover(domain, atNodes, kind => kind == BoundaryKind.Value), patch =>
            (patch, patch.Faces.SelectMany(face => NodesOf(face).Select(node => nodes.Of(face.Cell)[node])).ToArray()));

        shares = new double[nodes.Map.Local];
        KeepWinners();
        IsFixed = Array.ConvertAll(shares, share => share > 0);
        fixedNodes = [.. Enumerable.Range(0, shares.Length).Where(node => IsFixed[node])];
    }

    public bool[] IsFixed { get; }

    /// <summary>See <see cref="BoundaryPatch.Follow"/>.</summary>
    public void Follow(double[] u)
    {
        foreach (var patch in natural) patch.Follow(u);
    }

    public void AddMatrix(LinearSystem system, double tau, Moment now)
    {
        foreach (var patch in natural.Where(patch => patch.Kind == BoundaryKind.Transfer))
        {
            patch.Evaluate(now);
            var basis = faceBases[patch.FaceShape];
            var indices = new int[basis.Count];
            var block = new double[Symmetric.Size(basis.Count)];
            for (int face = 0; face < patch.Faces.Length; face++)
            {
                Array.Clear(block);
                patch.Points.AddMatrix(face, basis, patch.Transfer, tau, block);
                for (int i = 0; i < indices.Length; i++) indices[i] = nodes.Of(patch.Faces[face].Cell)[NodesOf(patch.Faces[face])[i]];
                system.Add(indices, block, 1);
            }
        }
    }

    public void AddLoad(double[] load, double tau, Moment now)
    {
        if (constantLoad is null)
        {
            var once = new double[natural.Any(patch => patch.IsConstant) ? load.Length : 0];
            AddLoad(natural.Where(patch => patch.IsConstant), once, tau: 1, now);
            constantLoad = new KeptEntries(once);
        }

        constantLoad.AddTo(load, tau);
        AddLoad(natural.Where(patch => !patch.IsConstant), load, tau, now);
    }

    private void AddLoad(IEnumerable<BoundaryPatch> patches, double[] load, double tau, Moment now)
    {
        foreach (var patch in patches)
        {
            patch.Evaluate(now);
            var points = patch.Points;
            double[][] values = points.Tabulate(faceBases[patch.FaceShape]);
            for (int face = 0; face < patch.Faces.Length; face++)
            {
                int[] onFace = NodesOf(patch.Faces[face]);
                var cell = nodes.Of(patch.Faces[face].Cell);
                for ((int at, int end) = points.Of(face); at < end; at++)
                {
                    double inflow = tau * points.Weights[at] * points.Areas[at] * patch.Inflow(at, datum: 0);
                    for (int i = 0; i < onFace.Length; i++) load[cell[onFace[i]]] += inflow * values[at][i];
                }
            }
        }
    }

    /// <summary>On this rank: the range of the values, and that to which the boundary can bring u. A flux can bring it anywhere.</summary>
    public (Bounds Given, Bounds Reachable) Drive(Moment now)
    {
        if (constantDrive is { } known) return known;
        Bounds given = Bounds.Nothing, reachable = Bounds.Nothing;
        foreach ((var patch, _) in essential)
        {
            patch.Evaluate(now);
            foreach (double g in patch.Data) given = given.With(g);
        }

        foreach (var patch in natural)
        {
            patch.Evaluate(now);
            for (int at = 0; at < patch.Data.Length; at++)
            {
                (var condition, double value) = (patch.Condition, patch.Data[at]);
                if (condition.TendsToAmbient && condition.Law is not null) reachable = reachable.With(value);
                else if (condition.Law?.DependsOn(Variable.U) == true) reachable = Bounds.Everything;
                else if (patch.Inflow(at, datum: value) is not 0 and var inflow) reachable = reachable.With(inflow * double.PositiveInfinity);
                if (patch.Kind == BoundaryKind.Transfer && patch.Transfer[at] > 0) reachable = reachable.With(value);
            }
        }

        if (natural.Concat(essential.Select(part => part.Patch)).All(patch => patch.IsConstant)) constantDrive = (given, reachable.With(given));
        return (given, reachable.With(given));
    }

    /// <summary>Collective.</summary>
    public void SetValues(double[] u, Moment now)
    {
        foreach ((var patch, _) in essential) patch.Evaluate(now);
        SetValues(u, patch => patch.Data);
    }

    /// <summary>Collective. Adds the load of other data, and sets their values.</summary>
    public void Apply(PlainData data, double[] load, double[] u)
    {
        void Add(MarkedFace[] faces, FacePoints points, Func<int, double> inflow)
        {
            for (int face = 0; face < faces.Length; face++)
                foreach ((int i, double moment) in points.Moments(face, faceBases[mesh.ShapeOf(faces[face])], inflow).Index())
                    load[nodes.Of(faces[face].Cell)[NodesOf(faces[face])[i]]] += moment;
        }

        foreach (var patch in natural.Where(patch => patch.Kind == BoundaryKind.Transfer))
            Add(patch.Faces, patch.Points, at => patch.Transfer[at] * data.Levels[patch.Faces[0].Label]);
        foreach ((var faces, var points, double inflow) in data.InflowsOn(domain)) Add(faces, points, _ => inflow);
        SetValues(u, patch => [.. Enumerable.Repeat(data.Levels[patch.Faces[0].Label], patch.Points.Count)]);
    }

    // A rank may hold a fixed node but none of its boundary faces, so the faces' values are averaged across ranks.
    private void SetValues(double[] u, Func<BoundaryPatch, double[]> values)
    {
        foreach (int node in fixedNodes) u[node] = 0;
        foreach ((var patch, int[] targets) in essential)
        {
            double[] g = values(patch);
            for (int at = 0; at < g.Length; at++)
                if (targets[at] >= 0) u[targets[at]] += g[at] / shares[targets[at]];
        }

        // The free ghosts hold guesses, which must not be added to their owners'.
        for (int ghost = nodes.Map.Owned; ghost < u.Length; ghost++)
            if (!IsFixed[ghost]) u[ghost] = 0;
        SumEverywhere(u);
    }

    // For each face, the cell's nodes that lie on it, in the order of the face's own basis.
    private static int[][] NodesOnFaces(CellShape shape, int degree)
    {
        var reference = ReferenceCell.Of(shape);
        var cellNodes = Lagrange.Nodes(shape, degree);
        return [.. reference.FaceShapes.Select((faceShape, face) => Array.ConvertAll(
            Lagrange.Nodes(faceShape, degree), node => Array.FindIndex(cellNodes, other => (other - reference.OnFace(face, node)).Length < 1e-9)))];
    }

    private int[] NodesOf(MarkedFace face) => faceNodes[mesh.Shapes[face.Cell]][face.Face];

    // Counts in shares the winning faces at each node, and strikes the other faces' nodes out.
    private void KeepWinners()
    {
        var counts = new double[shares.Length];
        for (int label = domain.Conditions.Count - 1; label >= 0; label--)
        {
            if (domain.Conditions[label].Kind != BoundaryKind.Value) continue;
            Array.Clear(counts);
            foreach ((var patch, int[] targets) in essential)
            {
                for (int at = 0; at < targets.Length; at++)
                {
                    if (patch.Faces[0].Label != label) break;
                    if (shares[targets[at]] > 0) targets[at] = -1;
                    else counts[targets[at]]++;
                }
            }

            SumEverywhere(counts);
            for (int node = 0; node < shares.Length; node++) shares[node] += counts[node];
        }
    }

    private void SumEverywhere(double[] values)
    {
        toOwners.Run(values, values, add: true);
        toGhosts.Run(values, values);
    }
}
