using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Goals;

/// <summary>The same for A, with the inverse of a constant tensor that lies below it throughout the cell.</summary>
internal sealed class BoundedDiffusion
{
    private readonly (int Row, int Column, BoundedCoefficient Entry)[] entries;
    private readonly int dimension;
    private Jacobian resistance;

    public BoundedDiffusion(Domain domain, Coefficient diffusion)
    {
        dimension = domain.Mesh.Dimension;
        int width = diffusion.Components.Length > dimension ? dimension : 0;
        entries = [.. diffusion.Components.Select((formula, i) =>
            (width > 0 ? i / width : i, width > 0 ? i % width : i, new BoundedCoefficient(domain, formula, diffusion.Origin)))];
    }

    /// <summary>One over the root of the least eigenvalue.</summary>
    public double Softness { get; private set; }

    /// <summary>See <see cref="BoundedCoefficient.Doubt"/>.</summary>
    public double Doubt { get; private set; }

    private bool IsScalar => entries.Length == 1;

    public int Judge(Hull corners)
    {
        int degree = 0;
        foreach (var (_, _, entry) in entries) degree = Math.Max(degree, entry.Judge(corners));
        return degree;
    }

    public void Sample(PointSampler sampler, Ledger ledger)
    {
        foreach (var (_, _, entry) in entries) entry.Sample(sampler, ledger);
        if (!FindResistance(spread: 1))
        {
            ledger.Note(Flaw.UnboundedData);
            foreach (var (_, _, entry) in entries) entry.TrustSamples(sampler);
            FindResistance(spread: 0);
        }

        Doubt = 0;
        foreach (var (_, _, entry) in entries) Doubt = double.Hypot(Doubt, entry.Doubt);
    }

    /// <summary>A v.</summary>
    public Triple Times(int point, Triple vector)
    {
        if (IsScalar) return entries[0].Entry[point] * vector;
        Span<double> product = [0, 0, 0];
        foreach (var (row, column, entry) in entries) product[row] += entry[point] * vector[column];
        return Triple.From(product);
    }

    /// <summary>A tensor above A⁻¹, times v.</summary>
    public Triple Resist(Triple vector) => IsScalar ? Softness * Softness * vector : resistance.Apply(vector);

    // The middle of each range, less on the diagonal all that its row can stray. By Gershgorin's circles, A lies above that.
    private bool FindResistance(double spread)
    {
        if (IsScalar)
        {
            var range = entries[0].Entry.Range;
            Softness = 1 / Math.Sqrt(range.Low + (1 - spread) * range.Width / 2);
            return double.IsFinite(Softness);
        }

        Span<double> lower = [0, 0, 0, 0, 0, 0, 0, 0, dimension < 3 ? 1 : 0];
        foreach (var (row, column, entry) in entries)
        {
            lower[3 * row + column] += entry.Range.Low + entry.Range.Width / 2;
            lower[4 * row] -= spread * entry.Range.Width / 2;
        }

        var matrix = new Jacobian(Triple.From(lower[..3]), Triple.From(lower[3..6]), Triple.From(lower[6..]));
        resistance = matrix.InverseTransposed();
        static double Sum(Triple row) => Math.Abs(row.X) + Math.Abs(row.Y) + Math.Abs(row.Z);
        Softness = Math.Sqrt(Math.Max(Math.Max(Sum(resistance.AlongX), Sum(resistance.AlongY)), dimension < 3 ? 0 : Sum(resistance.AlongZ)));
        return lower[0] > 0 && lower[0] * lower[4] > lower[1] * lower[3] && matrix.Determinant > 0;
    }
}
