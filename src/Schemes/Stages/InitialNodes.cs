using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// The nodal values of u₀. Each cell has its own: those that u₀ tends to from inside it, or its mean if it is rough there.
/// A node between cells that disagree takes the value that keeps their energy, and so do the periodic images of a node.
/// </summary>
internal sealed class InitialNodes
{
    // How far towards the middle of its cell a node looks for its own side of a jump.
    private const double Inset = 1e-8;

    // Some nodes of higher degree stand for no volume at all.
    private const double LeastShare = 1e-9;

    private const int Halvings = 50;

    private readonly Domain domain;
    private readonly Space space, cellwise;
    private readonly CellMap cells, nodes, insetNodes;
    private readonly Exchanger<double> toOwners;
    private readonly Folding? images;

    private InitialNodes(Domain domain)
    {
        (this.domain, space) = (domain, domain.USpace);
        cellwise = new Space(domain.Part, space.Bases);
        CellMap AtNodes(double inset) => new(domain.Mesh, domain.ForEachShape(shape => new PointSet(
            shape, Array.ConvertAll(Lagrange.Nodes(shape, domain.Problem.Degree), node => node + inset * (ReferenceCell.Of(shape).Centre - node)))));
        (cells, nodes, insetNodes) = (new CellMap(domain.Mesh, domain.Rules), AtNodes(0), AtNodes(Inset));
        toOwners = new Exchanger<double>(space.Shared!.Map.ToGhosts.Reversed);
        var joints = domain.Joints.Pairs.Length > 0 ? UJoints.Find(domain, isFixed: null) : null;
        joints?.SetJumps(domain.Joints.JumpsAt(0));
        images = joints?.Folding;
    }

    /// <summary>Collective.</summary>
    public static void Set(Domain domain, Field u)
    {
        var formulas = domain.Problem.Materials.Select(material => material.Initial.Components[0]).Distinct().ToList();
        bool hasJump = domain.Joints.Given.HasJump && !domain.Problem.Time.IsSteady;
        if (formulas is [{ ConstantValue: { } constant }] && !hasJump) Array.Fill(u.Numbers, constant);
        else new InitialNodes(domain).Blend(u.Numbers);
    }

    private static bool MayJump(Formula formula) => FormulaWalk.Nodes(formula).Exists(node =>
        node.Operation is Operation.Less or Operation.LessOrEqual or Operation.Floor || node.Function is MeasuredData);

    private void Blend(double[] u)
    {
        var jumps = Array.ConvertAll(domain.Materials, material => MayJump(material.Formulas.Initial.Components[0]));
        double[] weights = new double[u.Length], spread = new double[u.Length];
        double[] own = new double[domain.Mesh.CellCount * space.Stride];
        foreach (var batch in domain.Batches)
        {
            (var at, var capacity) = (jumps[batch.Label] ? insetNodes : nodes, domain.Materials[batch.Label].Capacity);
            var values = OwnValues(batch, at);
            batch.Scatter(values.All, own, space.Stride);
            var shares = Shares(batch, capacity.DependsOnU ? default : capacity.At(cells, 0), at);
            space.Assemble(batch, shares.All, weights);
            space.Assemble(batch, (shares * values).All, u);
        }

        for (int node = 0; images is not null && node < u.Length; node++) u[node] -= weights[node] * images.Offsets[node];
        Sum(weights);
        Sum(u);
        for (int node = 0; node < u.Length; node++) u[node] = u[node] / weights[node] + (images?.Offsets[node] ?? 0);
        if (!domain.Problem.Materials.Any(material => material.Capacity.DependsOn(Variable.U))) return;
        for (int at = 0; at < own.Length; at++)
            if (space.Shared!.Indices[at] is >= 0 and var node) spread[node] += Math.Abs(own[at] - u[node]);
        Sum(spread);
        BalanceEnthalpy(u, own, spread);
    }

    // By bisection, since a capacity may have a narrow peak between the cells' values.
    private void BalanceEnthalpy(double[] u, double[] own, double[] reach)
    {
        var used = own.Where((_, at) => space.Shared!.Indices[at] >= 0);
        double low = domain.Ranks.Min(used.Append(double.MaxValue).Min()), high = domain.Ranks.Max(used.Append(double.MinValue).Max());
        for (int node = 0; node < u.Length; node++) reach[node] = reach[node] > 100 * Inset * (high - low) ? reach[node] : 0;
        if (!domain.Ranks.Any(Array.Exists(reach, distance => distance > 0))) return;
        Batch[] disputed = Array.FindAll(domain.Batches, batch =>
            space.Shared!.Indices.Skip(batch.First * space.Stride).Take(batch.Count * space.Stride).Any(node => node >= 0 && reach[node] > 0));
        var surplus = new double[u.Length];
        for (int halving = 1; halving <= Halvings; halving++)
        {
            Array.Clear(surplus);
            foreach (var batch in disputed)
            {
                cells.Load(batch);
                var gain = Gain(batch, insetNodes, u, own);
                space.Assemble(batch, (Shares(batch, default, insetNodes) * gain).All, surplus);
            }

            Sum(surplus);
            for (int node = 0; node < u.Length; node++) u[node] = Moved(node, surplus[node], halving);
        }

        // Between the nodes the enthalpy is not linear. All that this adds or takes is made up by moving them together.
        for (int halving = 1; halving <= Halvings; halving++)
        {
            double total = domain.Ranks.Sum(disputed.Sum(batch => cells.Integral(Gain(batch, cells, u, own))));
            for (int node = 0; node < u.Length; node++) u[node] = Moved(node, total, halving);
        }

        double Moved(int node, double excess, int halving) =>
            reach[node] == 0 ? u[node] : Math.Clamp(u[node] - Math.Sign(excess) * Math.ScaleB(reach[node], -halving), low, high);
    }

    // The enthalpy of u less that of the cells' own values.
    private Values Gain(Batch batch, CellMap at, double[] u, double[] own)
    {
        at.Load(batch);
        var material = domain.Materials[batch.Label];
        Values from = cellwise.Scalar(at, own), to = space.Scalar(at, u);
        return (material.MeanCapacity?.Between(at, 0, from, to) ?? material.Capacity.At(at, 0)) * (to - from);
    }

    private Values OwnValues(Batch batch, CellMap at)
    {
        var material = domain.Materials[batch.Label];
        at.Load(batch);
        cells.Load(batch);
        var values = material.Initial.At(at, 0);
        if (!material.ResolvedInitial.MayBeRough(batch, 0)) return values;

        var capacity = material.Capacity.DependsOnU ? cells.Workspace.Constant(1) : material.Capacity.At(cells, 0);
        Span<double> energies = cells.CellIntegrals(capacity * material.ResolvedInitial.At(cells, 0)), masses = cells.CellIntegrals(capacity);
        for (int lane = 0; lane < batch.Count; lane++)
        {
            if (!material.ResolvedInitial.IsRough(batch.First + lane, 0)) continue;
            for (int i = lane; i < Lanes.Numbers(values.All).Length; i += Lanes.Count) Lanes.Numbers(values.All)[i] = energies[lane] / masses[lane];
        }

        return values;
    }

    // |∫c φ| for each function φ of each cell, laid out as values at the nodes.
    private Values Shares(Batch batch, in Values capacity, CellMap at)
    {
        var shares = at.Workspace.New(ValueKind.Scalar);
        shares.All.Clear();
        cells.AddScalarLoad(space.Bases[batch.Shape], capacity.IsZero ? cells.Workspace.Constant(1) : capacity, shares.All);
        var whole = default(Lanes);
        foreach (var share in shares.All) whole += share;
        foreach (ref double share in Lanes.Numbers(shares.All)) share = Math.Abs(share);
        foreach (ref var share in shares.All) share += LeastShare * whole;
        return shares;
    }

    private void Sum(double[] values)
    {
        images?.SumEverywhere(values);
        if (images is not null) return;
        toOwners.Run(values, values, add: true);
        space.Shared!.Map.Spread(values);
    }
}
