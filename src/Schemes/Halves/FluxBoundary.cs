using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// The boundary of the flux half, in terms of the multipliers. A value fixes λ to the projection of g. A flux sets the
/// face's unknowns of σ to the moments of q. Transfer ties them by σ = H⁻¹ (λ − u∞), where H = ⟨h⁻¹ w·n, w·n⟩, or where
/// h is uneven on a face, to the moments of h (λ − u∞).
/// </summary>
internal sealed class FluxBoundary
{
    // H holds 1/h, so the weakest part of a face would rule all of it.
    private const double EvenRatio = 1.5;

    private readonly Domain domain;
    private readonly CellUnknowns faces;
    private readonly BoundaryPatch[] patches;
    private readonly MarkedFace[] prescribed;
    private readonly double[][] transfers;
    private readonly int[] fixedIndices;
    private (double Datum, KeptEntries Load, KeptEntries Values)? kept;

    public FluxBoundary(Domain domain, CellUnknowns faces, bool unconstrained)
    {
        (this.domain, this.faces) = (domain, faces);
        patches = BoundaryPatch.Cover(domain, _ => !unconstrained);
        prescribed = Array.FindAll(domain.Mesh.MarkedFaces, face =>
            !face.IsInner && !unconstrained && domain.ConditionOf(face).Kind == BoundaryKind.Flux);
        prescribed = Array.FindAll(prescribed, face => !domain.Joints.Given.IsPeriodic(face.Label));
        transfers = Array.ConvertAll(patches, patch => new double[patch.Kind == BoundaryKind.Transfer ? patch.Faces.Length * BlockSize(patch) : 0]);

        // A boundary face has one cell, so its multipliers are on no other rank.
        IsFixed = new bool[faces.Map.Local];
        foreach (var face in domain.Mesh.MarkedFaces)
        {
            if (face.IsInner || !(unconstrained || domain.ConditionOf(face).Kind == BoundaryKind.Value)) continue;
            foreach (int index in Multipliers(face)) IsFixed[index] = true;
        }

        fixedIndices = [.. Enumerable.Range(0, IsFixed.Length).Where(index => IsFixed[index])];
    }

    public bool[] IsFixed { get; }

    /// <summary>See <see cref="BoundaryPatch.Follow"/>.</summary>
    public void Follow(double[] u)
    {
        foreach (var patch in patches) patch.Follow(u);
    }

    /// <summary>Collective. The middle of all g and u∞, or 0 if there are none.</summary>
    public double Middle(Moment now)
    {
        var range = Bounds.Nothing;
        foreach (var patch in patches.Where(patch => patch.Kind != BoundaryKind.Flux && (patch.Condition.Law is null || patch.Condition.TendsToAmbient)))
        {
            patch.Evaluate(now);
            foreach (double value in patch.Data) range = range.With(value);
        }

        (double low, double high) = (domain.Ranks.Min(range.Low), domain.Ranks.Max(range.High));
        return low <= high ? (low + high) / 2 : 0;
    }

    public void AddMatrix(LinearSystem system, Moment now)
    {
        for (int index = 0; index < patches.Length; index++)
        {
            var patch = patches[index];
            if (patch.Kind != BoundaryKind.Transfer) continue;
            patch.Evaluate(now);
            var element = domain.FaceElements[patch.FaceShape];
            Lanes[] room = new Lanes[BlockSize(patch)], scratch = new Lanes[element.Count];
            Array.Clear(transfers[index]);
            for (int face = 0; face < patch.Faces.Length; face++)
            {
                var block = transfers[index].AsSpan(face * room.Length, room.Length);
                if (IsEven(patch, face)) InvertTransfer(patch, face, room, scratch, block);
                else patch.Points.AddMatrix(face, element.Basis, patch.Transfer, 1, block);
                system.Add(Multipliers(patch.Faces[face]), block, 1);
            }
        }
    }

    /// <summary>Adds to the load, and sets the fixed multipliers.</summary>
    /// <param name="datum">What to take from g and u∞ everywhere.</param>
    /// <param name="trace">What to take from them on each face, for a step that solves for a change.</param>
    public void AddLoad(double[] load, double[] multipliers, Moment now, double datum, double[]? trace)
    {
        bool IsKept(BoundaryPatch patch) => patch.IsConstant && trace is null;
        if (kept?.Datum != datum)
        {
            int length = patches.Any(IsKept) ? load.Length : 0;
            double[] once = new double[length], values = new double[length];
            AddLoad(IsKept, once, values, now, datum, trace: null);
            kept = (datum, new KeptEntries(once), new KeptEntries(values));
        }

        foreach (int index in fixedIndices) multipliers[index] = 0;
        kept.Value.Load.AddTo(load);
        kept.Value.Values.AddTo(multipliers);
        AddLoad(patch => !IsKept(patch), load, multipliers, now, datum, trace);
    }

    private void AddLoad(Func<BoundaryPatch, bool> isWanted, double[] load, double[] multipliers, Moment now, double datum, double[]? trace)
    {
        Span<double> room = stackalloc double[domain.FaceElements.Max(element => element.Count)];
        for (int index = 0; index < patches.Length; index++)
        {
            var patch = patches[index];
            if (!isWanted(patch)) continue;
            patch.Evaluate(now);
            var moments = room[..domain.FaceElements[patch.FaceShape].Count];
            for (int face = 0; face < patch.Faces.Length; face++)
            {
                var unknowns = Multipliers(patch.Faces[face]);
                bool isProjected = patch.Kind == BoundaryKind.Value || (patch.Kind == BoundaryKind.Transfer && IsEven(patch, face));
                Integrate(patch, face, isProjected, datum, moments);
                for (int i = 0; i < moments.Length; i++)
                {
                    if (!isProjected) load[unknowns[i]] += moments[i];
                    moments[i] = (isProjected ? moments[i] : 0) - (trace?[InTrace(patch.Faces[face]) + i] ?? 0);
                    if (patch.Kind == BoundaryKind.Value) multipliers[unknowns[i]] = moments[i];
                }

                if (patch.Kind != BoundaryKind.Transfer) continue;
                var block = transfers[index].AsSpan(face * Symmetric.Size(moments.Length));
                for (int i = 0; i < moments.Length; i++)
                    for (int j = 0; j < moments.Length; j++) load[unknowns[i]] += block[Symmetric.At(i, j)] * moments[j];
            }
        }
    }

    /// <summary>The same for other data.</summary>
    public void Apply(PlainData data, double[] load, double[] multipliers)
    {
        foreach ((int index, var patch) in patches.Index())
        {
            double level = data.Levels[patch.Faces[0].Label];
            for (int face = 0; face < patch.Faces.Length; face++)
            {
                var unknowns = Multipliers(patch.Faces[face]);
                for (int i = 0; i < unknowns.Length; i++)
                {
                    if (patch.Kind == BoundaryKind.Value) multipliers[unknowns[i]] = level;
                    for (int j = 0; patch.Kind == BoundaryKind.Transfer && j < unknowns.Length; j++)
                        load[unknowns[i]] += transfers[index][face * BlockSize(patch) + Symmetric.At(i, j)] * level;
                }
            }
        }

        foreach ((var fed, var points, double inflow) in data.InflowsOn(domain))
        {
            for (int face = 0; face < fed.Length; face++)
                foreach ((int i, double moment) in points.Moments(face, domain.FaceElements[domain.Mesh.ShapeOf(fed[face])].Basis, _ => inflow).Index())
                    load[Multipliers(fed[face])[i]] += moment;
        }
    }

    /// <summary>Gives σ its given moments exactly. The solve leaves round-off there, which a long step would make a leak of.</summary>
    public void Impose(double[] flux)
    {
        foreach (var face in prescribed) flux.AsSpan(InTrace(face), Multipliers(face).Length).Clear();
        foreach (var patch in patches)
        {
            for (int face = 0; patch.Kind == BoundaryKind.Flux && face < patch.Faces.Length; face++)
            {
                var moments = flux.AsSpan(InTrace(patch.Faces[face]), domain.FaceElements[patch.FaceShape].Count);
                Integrate(patch, face, isProjected: false, datum: 0, moments);
                foreach (ref double moment in moments) moment = -moment;
            }
        }
    }

    /// <summary>Adds the multipliers to a trace, on the faces where it is ever read.</summary>
    public void AddTo(double[] trace, double[] multipliers, double datum)
    {
        foreach (var patch in patches)
        {
            foreach (var face in patch.Kind == BoundaryKind.Flux ? [] : patch.Faces)
                for (int i = 0; i < Multipliers(face).Length; i++) trace[InTrace(face) + i] += multipliers[Multipliers(face)[i]] + datum;
        }
    }

    private static bool IsEven(BoundaryPatch patch, int face)
    {
        (int first, int end) = patch.Points.Of(face);
        var range = Bounds.Nothing;
        foreach (double h in patch.Transfer.AsSpan(first..end)) range = range.With(h);
        return patch.Condition.Law is null && !patch.Points.HasOwnRule(face) && range.High < EvenRatio * range.Low;
    }

    private int BlockSize(BoundaryPatch patch) => Symmetric.Size(domain.FaceElements[patch.FaceShape].Count);

    private ReadOnlySpan<int> Multipliers(MarkedFace face) => ElementAt(face).On(face.Face, faces.Of(face.Cell));

    private FluxElement ElementAt(MarkedFace face) => domain.FluxElements[domain.Mesh.Shapes[face.Cell]];

    private int InTrace(MarkedFace face) => face.Cell * domain.FluxSpace.Stride + ElementAt(face).FirstOn(face.Face);

    // The projection of g or u∞, or else the moments of what flows in at λ = 0.
    private void Integrate(BoundaryPatch patch, int face, bool isProjected, double datum, Span<double> moments)
    {
        (var points, var element) = (patch.Points, domain.FaceElements[patch.FaceShape]);
        double[][] tests = points.Tabulate(element.Basis);
        moments.Clear();
        for ((int at, int end) = points.Of(face); at < end; at++)
        {
            double value = isProjected ? patch.Data[at] - datum : points.Areas[at] * patch.Inflow(at, datum);
            for (int i = 0; i < moments.Length; i++) moments[i] += points.Weights[at] * value * tests[at][i] / (isProjected ? element.Means[i] : 1);
        }
    }

    // Unknown i of σ has the normal trace μᵢ / (mean of μᵢ × area).
    private void InvertTransfer(BoundaryPatch patch, int face, Lanes[] room, Lanes[] scratch, Span<double> inverse)
    {
        (var points, var element) = (patch.Points, domain.FaceElements[patch.FaceShape]);
        double[][] tests = points.Tabulate(element.Basis);
        for (int i = 0; i < element.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double sum = 0;
                for ((int at, int end) = points.Of(face); at < end; at++)
                    sum += points.Weights[at] * tests[at][i] * tests[at][j] / (points.Areas[at] * patch.Transfer[at]);
                room[Symmetric.At(i, j)] = new Lanes(sum / (element.Means[i] * element.Means[j]));
            }
        }

        Symmetric.Invert(room, scratch);
        for (int i = 0; i < inverse.Length; i++) inverse[i] = Lanes.Numbers(room)[i * Lanes.Count];
    }
}
