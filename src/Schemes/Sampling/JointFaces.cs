using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>The contacts and periodic faces on one rank's part, and the numberings that follow them.</summary>
internal sealed class JointFaces
{
    // Of the most that flows through any face.
    private const double NotableLeak = 1e-3;

    private readonly Domain domain;
    private readonly CompiledCoefficient[] jumps;

    /// <summary>Collective.</summary>
    public JointFaces(Domain domain, Joints given)
    {
        this.domain = domain;
        Given = given;
        Pairs = [.. given.Periods.Select(period => new PeriodicFaces(domain.Part, period.Sides, domain.Summary.Repeats))];
        if (domain.Problem.IsAxisymmetric && Array.Find(Pairs, pair => !pair.KeepsX) is { } radial)
            throw new InputException($"{radial.Sides.Origin}: a body of revolution can repeat only along its axis, y.");
        jumps = [.. given.Periods.Select(period => new CompiledCoefficient(period.Jump, domain.Mesh.Dimension))];
    }

    public Joints Given { get; }

    /// <summary>One for each period.</summary>
    public PeriodicFaces[] Pairs { get; }

    /// <summary>Collective the first time. The nodes of u; null without contacts.</summary>
    public ContactCut? UCut => Given.Contacts.Count == 0 ? null
        : field ??= Cut(shape => Lagrange.Nodes(shape, domain.Problem.Degree), Given.Contacts.ContainsKey);

    /// <summary>One for each period.</summary>
    public double[] JumpsAt(double t)
    {
        var values = new double[jumps.Length];
        for (int pair = 0; pair < values.Length; pair++) jumps[pair].At([0], [0], [0], t, default, values.AsSpan(pair, 1));
        return values;
    }

    /// <summary>Collective. Numbers points so that periodic images are one, and those on either side of a crack are two.</summary>
    public CellUnknowns Number(Func<CellShape, Triple[]> points)
    {
        var nodes = Given.Contacts.Keys.Any(Given.IsCrack) ? Cut(points, Given.IsCrack).Nodes : NodeNumbering.Number(domain.Part, points);
        return Pairs.Length == 0 ? nodes : Fold(nodes, points, links: []).Inner;
    }

    /// <summary>Collective. Makes one of all the periodic images of each point.</summary>
    public Folding Fold(CellUnknowns nodes, Func<CellShape, Triple[]> points, long[][] links) =>
        new(nodes, new PeriodicNodes(Pairs, new CellNodes(domain.Part, nodes, points), isFixed: null).Leaders, links);

    /// <summary>Collective. Fluid that crossed a contact would arrive with another u than it left with, and so lose what it carries.</summary>
    public void RefuseCrossing(DarcyFlow darcy)
    {
        if (Given.Contacts.Count == 0) return;
        var elements = domain.ForEachShape(shape => new FluxElement(domain.Problem.Flow!.Problem.FluxOn(shape)));
        double most = domain.Ranks.Max(darcy.Numbers.Select(Math.Abs).DefaultIfEmpty().Max());
        foreach (var face in domain.Mesh.MarkedFaces.Where(face => Given.Contacts.ContainsKey(face.Label)))
        {
            foreach (double moment in elements[domain.Mesh.Shapes[face.Cell]].On(face.Face, darcy.Numbers.AsSpan(face.Cell * darcy.Space.Stride)))
            {
                if (Math.Abs(moment) <= NotableLeak * most) continue;
                throw new InputException(
                    $"{Given.Contacts[face.Label].Origin}: the [flow] crosses this contact, which would lose what it carries. "
                    + "Drop the contact here, or give it conductance = 0 in the flow's case.");
            }
        }
    }

    /// <summary>Collective. Numbers points apart on either side of the faces with some labels.</summary>
    public ContactCut Cut(Func<CellShape, Triple[]> points, Func<int, bool> isCut)
    {
        var whole = new CellNodes(domain.Part, NodeNumbering.Number(domain.Part, points), points);
        return new ContactCut(domain.Part, whole, Array.FindAll(domain.Mesh.MarkedFaces, face => isCut(face.Label)));
    }
}
