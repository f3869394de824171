using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Memory;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// The flux equation on each cell alone, solved in terms of λ, the value of u on the cell's faces. With M the mass matrix
/// weighted by K⁻¹, B the divergence tested by the cell polynomials, N their mass matrix and W = N⁻¹ (ψ/m, ψ) N⁻¹:
///   M σ − Bᵀ p = g − λ,   W⁻¹ p + τ B σ = ℓ,   where ℓ = W⁻¹ N⁻¹ (F/m, ψ).
/// Its solution is σ = S (g − λ) + E ℓ and p = U ℓ − τ Eᵀ (g − λ). Keeping p, rather than inverting M + τ BᵀWB, loses no
/// digits however large τ is, and allows m = 0, for which W⁻¹ = 0 and ℓ = (F, ψ).
/// </summary>
internal sealed class CondensedCells
{
    private readonly Domain domain;
    private readonly PerShape<LaneMap> divergence;
    private readonly Lanes[][] storage;
    private readonly int perBatch;
    private double tau;

    public CondensedCells(Domain domain)
    {
        this.domain = domain;
        divergence = domain.ForEachShape(Divergence);
        (int n, int k) = (domain.FluxSpace.Stride, domain.CellSpace.Stride);
        perBatch = Symmetric.Size(n) + n * k + Symmetric.Size(k) + k * k + k;
        int batchesPerArray = BatchesPerArray;
        storage = [.. domain.Batches.Chunk(batchesPerArray).Select(batches => Pages.Allocate<Lanes>(batches.Length * perBatch, clear: false))];
    }

    // At high order, all batches together would overflow one array.
    private int BatchesPerArray => Math.Max(1, (1 << 20) / perBatch);

    /// <summary>Eliminates a batch's unknowns, and returns its S, whose leading block couples the faces.</summary>
    public Span<Lanes> Factor(CellMap cells, scoped in Values m, double stepTau, scoped in Values diffusion, FluxJoints? joints)
    {
        tau = stepTau;
        var block = new Block(this, cells.Batch);
        int n = block.FluxCount, k = block.CellCount;
        var polynomials = domain.CellSpace.Bases[cells.Batch.Shape];
        Span<Lanes> mass = cells.Zeros(Symmetric.Size(k)), weighted = cells.Zeros(Symmetric.Size(k)), y = cells.Zeros(k * n), column = cells.Zeros(n), small = cells.Zeros(k);

        block.S.Clear();
        cells.AddVectorMatrix(domain.FluxSpace.Bases[cells.Batch.Shape], diffusion.Inverse(), block.S);
        joints?.AddMatrix(cells.Batch, block.S);
        bool definite = Symmetric.Invert(block.S, column);
        if (!m.IsZero)
        {
            cells.AddScalarMatrix(polynomials, cells.Workspace.Constant(1), mass);
            cells.AddScalarMatrix(polynomials, m.Inverse(), weighted);
            definite &= Symmetric.Invert(weighted, small);
        }

        // Y = M⁻¹ Bᵀ, and L = N (ψ/m, ψ)⁻¹ turns (F/m, ψ) into ℓ.
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++) column[j] = block.S[Symmetric.At(i, j)];
            divergence[cells.Batch.Shape].Apply(column, y.Slice(i * k, k));
        }

        var by = cells.Zeros(k);
        for (int a = 0; a < k; a++)
        {
            for (int b = 0; b < k; b++) small[b] = mass[Symmetric.At(a, b)];
            Symmetric.Multiply(weighted, small, block.L.Slice(a * k, k));
            if (m.IsZero) block.L[a * k + a] = new Lanes(1);
            for (int i = 0; i < n; i++) column[i] = y[i * k + a];
            divergence[cells.Batch.Shape].Apply(column, by);
            for (int b = 0; b <= a; b++) block.U[Symmetric.At(a, b)] = Symmetric.Dot(block.L.Slice(b * k, k), small) + tau * by[b];
        }

        definite &= Symmetric.Invert(block.U, small);
        for (int i = 0; i < n; i++)
        {
            Symmetric.Multiply(block.U, y.Slice(i * k, k), block.E.Slice(i * k, k));
            for (int j = 0; j <= i; j++) block.S[Symmetric.At(i, j)] -= tau * Symmetric.Dot(block.E.Slice(i * k, k), y.Slice(j * k, k));
        }

        return definite ? block.S : throw new SolveException(
            $"The flux matrix of a cell near {domain.Mesh.Centre(cells.Batch.First).Describe(domain.Mesh.Dimension)} is singular to round-off: the cell is too flat, or the coefficients too unequal.");
    }

    /// <summary>Keeps ℓ for <see cref="Recover"/>, and writes the leading entries of the σ that λ = 0 would give.</summary>
    /// <param name="moments">(F/m, ψ).</param>
    /// <param name="g">(K⁻¹G, w), or empty for zero.</param>
    public void Load(Batch batch, ReadOnlySpan<Lanes> moments, ReadOnlySpan<Lanes> g, Span<Lanes> flux)
    {
        var block = new Block(this, batch, loadOnly: g.IsEmpty);
        for (int a = 0, k = block.CellCount; a < k; a++) block.Load[a] = Symmetric.Dot(block.L.Slice(a * k, k), moments);
        Flux(block, g, flux);
    }

    /// <param name="drive">g − λ; entries left off its end are zero.</param>
    /// <param name="p">Empty if it is not wanted.</param>
    public void Recover(Batch batch, ReadOnlySpan<Lanes> drive, Span<Lanes> flux, Span<Lanes> p)
    {
        var block = new Block(this, batch);
        Flux(block, drive, flux);
        Symmetric.Multiply(block.U, block.Load, p);
        for (int a = 0; a < p.Length; a++)
            for (int i = 0; i < drive.Length; i++) p[a] -= tau * (block.E[i * p.Length + a] * drive[i]);
    }

    private static void Flux(in Block block, ReadOnlySpan<Lanes> drive, Span<Lanes> flux)
    {
        Symmetric.Multiply(block.S, drive, flux);
        for (int i = 0, k = block.CellCount; i < flux.Length; i++) flux[i] += Symmetric.Dot(block.E.Slice(i * k, k), block.Load);
    }

    // Piola's map makes B the same on every cell.
    private LaneMap Divergence(CellShape shape)
    {
        var rule = domain.Rules[shape];
        double[][] tests = domain.CellSpace.Bases[shape].Tabulate(0, rule.Points), divergences = domain.FluxSpace.Bases[shape].Tabulate(0, rule.Points);
        return new LaneMap(tests[0].Length, divergences[0].Length, (a, i) => rule.Weights.Select((weight, point) => weight * tests[point][a] * divergences[point][i]).Sum());
    }

    /// <summary>One batch's matrices. E and L are stored by rows.</summary>
    private readonly ref struct Block
    {
        public readonly int FluxCount, CellCount;
        public readonly Span<Lanes> S, E, U, L, Load;

        public Block(CondensedCells owner, Batch batch, bool loadOnly = false)
        {
            int n = FluxCount = owner.domain.FluxSpace.Bases[batch.Shape].Count, k = CellCount = owner.domain.CellSpace.Bases[batch.Shape].Count;
            (int array, int place) = Math.DivRem(batch.Index, owner.BatchesPerArray);
            var rest = owner.storage[array].AsSpan(place * owner.perBatch, owner.perBatch);

            // A block is read out of order, which the processor does not see as a stream.
            Lanes.Prefetch(rest[..(loadOnly ? k + k * k + n * k : rest.Length)], owner.perBatch);
            Load = Cut(ref rest, k);
            L = Cut(ref rest, k * k);
            E = Cut(ref rest, n * k);
            U = Cut(ref rest, Symmetric.Size(k));
            S = Cut(ref rest, Symmetric.Size(n));
        }

        private static Span<Lanes> Cut(scoped ref Span<Lanes> rest, int length)
        {
            var head = rest[..length];
            rest = rest[length..];
            return head;
        }
    }
}
