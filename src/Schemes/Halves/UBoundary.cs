using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// The boundary of the u half: τ⟨h u, v⟩ on the left, τ⟨h u∞, v⟩ − τ⟨q, v⟩ on the right, and u = g at the nodes.
/// Where two values meet at a node, the boundary with the higher label wins.
/// </summary>
internal sealed class UBoundary
{
    private readonly CellUnknowns nodes;
    private readonly PerShape<PointSet> rules;
    private readonly PerShape<FaceTable[]> tables;
    private readonly BoundaryPatch[] natural;
    private readonly (BoundaryPatch Patch, int[] Nodes)[] essential;
    private readonly int[] fixedNodes;
    private readonly double[] shares;
    private readonly Exchanger<double> toOwners, toGhosts;

    /// <summary>Collective.</summary>
    public UBoundary(Domain domain)
    {
        (nodes, rules) = (domain.USpace.Shared!, BoundaryPatch.Rules(domain));
        (toOwners, toGhosts) = (new Exchanger<double>(nodes.Map.ToGhosts.Reversed), new Exchanger<double>(nodes.Map.ToGhosts));
        Func<CellShape, Triple[]> faceNodes = shape => Lagrange.Nodes(shape, domain.Problem.Degree);
        tables = domain.ForEachShape(shape => Tabulate(domain, shape, faceNodes));
        natural = BoundaryPatch.Cover(domain, shape => rules[shape].Points, kind => kind != BoundaryKind.Value);
        essential = Array.ConvertAll(BoundaryPatch.Cover(domain, faceNodes, kind => kind == BoundaryKind.Value), patch =>
            (patch, patch.Faces.SelectMany(face => tables[patch.Shape][face.Face].Nodes.Select(node => nodes.Of(face.Cell)[node])).ToArray()));

        shares = new double[nodes.Map.Local];
        KeepWinners(domain);
        IsFixed = Array.ConvertAll(shares, share => share > 0);
        fixedNodes = [.. Enumerable.Range(0, shares.Length).Where(node => IsFixed[node])];
    }

    public bool[] IsFixed { get; }

    public void AddMatrix(LinearSystem system, double tau, double t)
    {
        foreach (var patch in natural.Where(patch => patch.Kind == BoundaryKind.Transfer))
        {
            double[] h = patch.Transfer(t);
            var rule = rules[patch.FaceShape];
            var indices = new int[tables[patch.Shape][patch.Faces[0].Face].Nodes.Length];
            var block = new double[Symmetric.Size(indices.Length)];
            for (int face = 0, at = 0; face < patch.Faces.Length; face++)
            {
                var table = tables[patch.Shape][patch.Faces[face].Face];
                Array.Clear(block);
                for (int point = 0; point < rule.Count; point++, at++)
                {
                    double weight = tau * rule.Weights[point] * patch.Areas[at] * h[at];
                    for (int i = 0; i < indices.Length; i++)
                        for (int j = 0; j <= i; j++) block[Symmetric.At(i, j)] += weight * table.Values[point][i] * table.Values[point][j];
                }

                for (int i = 0; i < indices.Length; i++) indices[i] = nodes.Of(patch.Faces[face].Cell)[table.Nodes[i]];
                system.Add(indices, block, 1);
            }
        }
    }

    public void AddLoad(double[] load, double tau, double t)
    {
        foreach (var patch in natural)
        {
            double[] data = patch.Data(t), h = patch.Transfer(t);
            var rule = rules[patch.FaceShape];
            for (int face = 0, at = 0; face < patch.Faces.Length; face++)
            {
                var table = tables[patch.Shape][patch.Faces[face].Face];
                var cell = nodes.Of(patch.Faces[face].Cell);
                for (int point = 0; point < rule.Count; point++, at++)
                {
                    double inflow = tau * rule.Weights[point] * patch.Areas[at] * (patch.Kind == BoundaryKind.Flux ? -data[at] : h[at] * data[at]);
                    for (int i = 0; i < table.Nodes.Length; i++) load[cell[table.Nodes[i]]] += inflow * table.Values[point][i];
                }
            }
        }
    }

    /// <summary>Collective. A rank may hold a fixed node but none of its boundary faces, so the faces' values are averaged across ranks.</summary>
    public void SetValues(double[] u, double t)
    {
        foreach (int node in fixedNodes) u[node] = 0;
        foreach ((var patch, int[] targets) in essential)
        {
            double[] g = patch.Data(t);
            for (int at = 0; at < g.Length; at++)
                if (targets[at] >= 0) u[targets[at]] += g[at] / shares[targets[at]];
        }

        // The free ghosts hold guesses, which must not be added to their owners'.
        for (int ghost = nodes.Map.Owned; ghost < u.Length; ghost++)
            if (!IsFixed[ghost]) u[ghost] = 0;
        SumEverywhere(u);
    }

    private FaceTable[] Tabulate(Domain domain, CellShape shape, Func<CellShape, Triple[]> nodesOf)
    {
        var reference = ReferenceCell.Of(shape);
        var cellNodes = Lagrange.Nodes(shape, domain.Problem.Degree);
        return [.. Enumerable.Range(0, reference.Faces.Length).Select(face =>
        {
            var faceNodes = nodesOf(reference.FaceShapes[face]);
            var rule = rules[reference.FaceShapes[face]];
            int[] onFace = Array.ConvertAll(faceNodes, node => Array.FindIndex(cellNodes, other => (other - reference.OnFace(face, node)).Length < 1e-9));
            double[][] values = domain.USpace.Bases[shape].Tabulate(0, Array.ConvertAll(rule.Points, point => reference.OnFace(face, point)));
            return new FaceTable(onFace, Array.ConvertAll(values, all => Array.ConvertAll(onFace, node => all[node])));
        })];
    }

    // Counts in shares the winning faces at each node, and strikes the other faces' nodes out.
    private void KeepWinners(Domain domain)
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

    /// <summary>The cell's nodes that lie on one face, and their functions' values at each point of the rule.</summary>
    private sealed record FaceTable(int[] Nodes, double[][] Values);
}
