namespace SplitLsq.Algebra;

/// <summary>The system's matrix in double precision, applied to vectors that are in a <see cref="RowOrder"/>.</summary>
internal interface IOperator
{
    /// <summary>Collective. y = A x.</summary>
    void Multiply(Span<double> x, Span<double> y);

    /// <summary>Collective. w = A z; it also adds this rank's share of the inner products that CG needs.</summary>
    void Multiply(Span<float> z, Span<double> w, Span<double> r, Span<double> s, ref InnerProducts products);

    /// <summary>Takes new values on the same pattern.</summary>
    void Fill(DistributedMatrix matrix);
}
