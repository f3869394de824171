using System.Globalization;
using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Partition;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Halves;

/// <summary>The joints of the u half: τ⟨h [u], [v]⟩ on contacts, and one unknown for all the periodic images of a node.</summary>
internal sealed class UJoints
{
    private const double RoundOff = 1e-9;

    private readonly Domain domain;
    private readonly ContactPatch[] contacts;
    private readonly PerShape<Basis> faceBases;
    private readonly PeriodicNodes images;

    private UJoints(Domain domain, bool[]? isFixed)
    {
        this.domain = domain;
        int degree = domain.Problem.Degree;
        var nodes = new CellNodes(domain.Part, domain.USpace.Shared!, shape => Lagrange.Nodes(shape, degree));
        contacts = ContactPatch.Cover(domain);
        faceBases = domain.ForEachFaceShape(shape => Lagrange.Basis(shape, degree));
        images = new PeriodicNodes(domain.Joints.Pairs, nodes, isFixed);
        var onFace = domain.ForEachFaceShape(shape => Lagrange.Nodes(shape, degree));
        long[][] links = [.. contacts.SelectMany(patch => patch.Faces.Select(face => Link(nodes, face, onFace[patch.Shape])))];
        Folding = new Folding(nodes.Unknowns, images.Leaders, links);
    }

    public Folding Folding { get; }

    /// <summary>The last matrix's contacts as a network, between the system's unknowns.</summary>
    public List<(int From, int To, double Conductance)> Edges { get; } = [];

    /// <summary>Collective. Null if there are none.</summary>
    public static UJoints? Find(Domain domain, bool[]? isFixed) => domain.Joints.Given.IsEmpty ? null : new UJoints(domain, isFixed);

    /// <summary>See <see cref="UBoundary.Drive"/>. A jump drives a flux, which can bring u anywhere.</summary>
    public (Bounds Given, Bounds Reachable) Widen((Bounds Given, Bounds Reachable) drive) =>
        domain.Joints.Given.HasJump ? (drive.Given, Bounds.Everything) : drive;

    public void AddMatrix(LinearSystem system, double tau, Moment now)
    {
        int link = 0;
        Edges.Clear();
        foreach (var patch in contacts)
        {
            var basis = faceBases[patch.Shape];
            int count = basis.Count;
            double[] conductance = patch.ConductanceAt(now.DataTime);
            double[] mass = new double[Symmetric.Size(count)], block = new double[Symmetric.Size(2 * count)];
            for (int face = 0; face < patch.Faces.Length; face++)
            {
                Array.Clear(mass);
                patch.Points.AddMatrix(face, basis, conductance, tau, mass);
                if (domain.Problem.Degree == 1) Lump(mass, count);
                for (int i = 0, entry = 0; i < 2 * count; i++)
                    for (int j = 0; j <= i; j++) block[entry++] = (i / count == j / count ? 1 : -1) * mass[Symmetric.At(i % count, j % count)];
                int[] nodes = Folding.Links[link++];
                system.AddWithoutSums(nodes, block, 1);
                for (int i = 0; i < count; i++)
                    Edges.Add((Folding.InnerOf(nodes[i]), Folding.InnerOf(nodes[count + i]), mass[Symmetric.At(i, i)]));
            }
        }
    }

    /// <summary>A way round which these jumps of the periods do not add up to 0, if there is one.</summary>
    public int[]? UnbalancedLoop(double[] jumps) => images.Loops.Find(loop => Math.Abs(Along(loop, jumps)) > RoundOff * jumps.Max(Math.Abs));

    /// <summary>Sets the offsets of <see cref="Folding"/>.</summary>
    public void SetJumps(double[] jumps)
    {
        if (UnbalancedLoop(jumps) is { } loop)
        {
            var period = domain.Joints.Given.Periods.Where((_, pair) => loop[pair] != 0 && jumps[pair] != 0).First();
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture,
                $"{period.Jump.Origin}: where the periodic faces meet, a point is its own image, so the jumps around it must add up to 0, "
                + $"but they add up to {Math.Abs(Along(loop, jumps)):G6}."));
        }

        foreach ((int local, long global) in Folding.Followers) Folding.Offsets[local] = Along(images.Crossings(global), jumps);
    }

    /// <summary>Collective. For each face of <see cref="ContactPatch.Cover"/>, how far the last solved u falls across it at its nodes.</summary>
    public double[][] AcrossContacts(double[] u)
    {
        var inner = new double[Folding.Inner.Map.Local];
        Folding.Restrict(u, inner);
        double At(int node) => inner[Folding.InnerOf(node)] + Folding.Offsets[node];
        return Array.ConvertAll(Folding.Links, link => link[..(link.Length / 2)].Select((node, i) => At(node) - At(link[link.Length / 2 + i])).ToArray());
    }

    private static double Along(int[] crossings, double[] jumps)
    {
        double sum = 0;
        for (int pair = 0; pair < jumps.Length; pair++) sum += crossings[pair] * jumps[pair];
        return sum;
    }

    // It keeps the order, and spares a good contact the positive couplings that make u wiggle and multigrid slow.
    private static void Lump(double[] mass, int count)
    {
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                mass[Symmetric.At(i, i)] += mass[Symmetric.At(i, j)];
                mass[Symmetric.At(j, j)] += mass[Symmetric.At(i, j)];
                mass[Symmetric.At(i, j)] = 0;
            }
        }
    }

    // The nodes of a face in the order of its basis, and then their copies on its far side.
    private long[] Link(CellNodes nodes, MarkedFace face, Triple[] onFace)
    {
        var reference = domain.Mesh.Reference(face.Cell);
        int[] own = Array.ConvertAll(onFace, point =>
            nodes.On(face.Cell, face.Face).MinBy(node => (nodes.PointsOf(face.Cell)[node] - reference.OnFace(face.Face, point)).Length));
        return [.. own.Select(node => nodes.GlobalIndex(face.Cell, node)), .. own.Select(node => domain.Joints.UCut!.Opposite(face, node))];
    }
}
