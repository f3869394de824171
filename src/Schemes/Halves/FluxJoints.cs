using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// The joints of the flux half. Two cells share λ on such a face as on any other, and one of them sees u = λ plus the jump.
/// At a contact the jump is σ·n / h, which adds ⟨h⁻¹ σ·n, w·n⟩ to that cell's mass matrix. At a periodic face it is a load.
/// </summary>
internal sealed class FluxJoints
{
    private readonly Domain domain;
    private readonly bool solvesForChange;
    private readonly ContactPatch[] contacts;
    private readonly ILookup<int, ContactFace> resisting;
    private readonly ILookup<int, (MarkedFace Face, int Pair)> jumping;
    private readonly ContactFace[] all;

    private FluxJoints(Domain domain, bool solvesForChange)
    {
        this.domain = domain;
        this.solvesForChange = solvesForChange;
        contacts = ContactPatch.Cover(domain);
        int[] firsts = Array.ConvertAll(domain.Batches, batch => batch.First);
        int BatchOf(MarkedFace face) => Array.BinarySearch(firsts, face.Cell) is var found and >= 0 ? found : ~Array.BinarySearch(firsts, face.Cell) - 1;
        all = [.. contacts.SelectMany(patch => patch.Faces.Select(face => new ContactFace(face, domain.FaceElements[patch.Shape].Count)))];
        resisting = all.ToLookup(contact => BatchOf(contact.Face));
        jumping = domain.Joints.Given.Periods
            .SelectMany((period, pair) => Partition.PeriodicFaces.Select(domain.Mesh, period.Sides.Labels)
                .Select(face => (Face: face, Pair: pair)))
            .ToLookup(entry => BatchOf(entry.Face));
    }

    /// <summary>One for each period.</summary>
    public double[] Jumps { get; set; } = [];

    /// <summary>Whether <see cref="AddLoad"/> adds anything.</summary>
    public bool HasLoad => (jumping.Count > 0 && Array.Exists(Jumps, jump => jump != 0)) || (solvesForChange && all.Length > 0);

    /// <summary>Null if there are none.</summary>
    public static FluxJoints? Find(Domain domain, bool solvesForChange) =>
        domain.Joints.Given.IsEmpty ? null : new FluxJoints(domain, solvesForChange);

    /// <summary>Takes the data for a step. One that solves for a change of u needs those of the step before as well.</summary>
    public void Evaluate(Moment now, bool withMatrix)
    {
        Jumps = domain.Joints.JumpsAt(now.DataTime);
        if (withMatrix) Integrate(now.DataTime, contact => contact.Resistance);
        if (!solvesForChange) return;
        double before = Math.Max(0, now.T - now.Dt);
        Jumps = [.. Jumps.Zip(domain.Joints.JumpsAt(before), (later, earlier) => later - earlier)];
        if (withMatrix) Integrate(before, contact => contact.Before);
    }

    public void AddMatrix(Batch batch, Span<Lanes> mass)
    {
        var numbers = Lanes.Numbers(mass);
        foreach (var contact in resisting[batch.Index])
        {
            int first = domain.FluxElements[batch.Shape].FirstOn(contact.Face.Face), lane = contact.Face.Cell - batch.First;
            for (int i = 0, entry = 0; i < contact.Count; i++)
                for (int j = 0; j <= i; j++) numbers[Symmetric.At(first + i, first + j) * Lanes.Count + lane] += contact.Resistance[entry++];
        }
    }

    /// <param name="past">Its flux before the newest is read by a step that solves for a change.</param>
    /// <param name="g">(K⁻¹G, w).</param>
    public void AddLoad(Batch batch, Past past, Span<Lanes> g)
    {
        var numbers = Lanes.Numbers(g);
        var element = domain.FluxElements[batch.Shape];
        foreach ((var face, int pair) in jumping[batch.Index])
        {
            for (int i = 0; i < element.Faces[face.Face].Count; i++)
                numbers[(element.FirstOn(face.Face) + i) * Lanes.Count + face.Cell - batch.First] -= Jumps[pair];
        }

        foreach (var contact in solvesForChange ? resisting[batch.Index] : [])
        {
            int first = element.FirstOn(contact.Face.Face), lane = contact.Face.Cell - batch.First;
            var flux = past.Flux[1].Numbers.AsSpan(contact.Face.Cell * domain.FluxSpace.Stride + first);
            for (int i = 0; i < contact.Count; i++)
                for (int j = 0; j < contact.Count; j++) numbers[(first + i) * Lanes.Count + lane] += contact.Before[Symmetric.At(i, j)] * flux[j];
        }
    }

    // Unknown i of σ has the normal trace μᵢ / (mean of μᵢ × area).
    private void Integrate(double t, Func<ContactFace, double[]> target)
    {
        int index = 0;
        foreach (var patch in contacts)
        {
            var element = domain.FaceElements[patch.Shape];
            double[] areas = patch.Points.Areas;
            double[] resistance = [.. patch.ConductanceAt(t).Select((h, at) => 1 / (h * areas[at] * areas[at]))];
            for (int face = 0; face < patch.Faces.Length; face++)
            {
                double[] block = target(all[index++]);
                Array.Clear(block);
                patch.Points.AddMatrix(face, element.Basis, resistance, 1, block);
                for (int i = 0, entry = 0; i < element.Count; i++)
                    for (int j = 0; j <= i; j++) block[entry++] /= element.Means[i] * element.Means[j];
            }
        }
    }

    private sealed record ContactFace(MarkedFace Face, int Count)
    {
        public double[] Resistance { get; } = new double[Symmetric.Size(Count)];

        public double[] Before { get; } = new double[Symmetric.Size(Count)];
    }
}
