using SplitLsq.Elements;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Stages;

/// <summary>The discontinuous polynomials that the divergence of a flux lies in.</summary>
internal static class CellPolynomials
{
    /// <summary>Sets a batch's part of a field to the projection of a scalar.</summary>
    public static void Project(Domain domain, CellMap cells, in Values scalar, Field target)
    {
        var basis = domain.CellSpace.Bases[cells.Batch.Shape];
        Span<Lanes> mass = cells.Zeros(Symmetric.Size(basis.Count)), moments = cells.Zeros(basis.Count), projection = cells.Zeros(basis.Count);
        cells.AddScalarMatrix(basis, cells.Workspace.Constant(1), mass);
        cells.AddScalarLoad(basis, scalar, moments);
        Symmetric.Invert(mass, projection);
        Symmetric.Multiply(mass, moments, projection);
        domain.CellSpace.Assemble(cells.Batch, projection, target.Numbers);
    }
}
