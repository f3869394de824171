using SplitLsq.Elements;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// Implicit convection with streamline upwinding (Brooks and Hughes): m u + τ d·∇u − F is tested by v + s·∇v. The vector s
/// lies along d. It is zero while diffusion smooths a cell faster than the flow crosses it, and tends to half a node's spacing.
/// </summary>
/// <param name="Upwind">s.</param>
internal readonly record struct Convection(Values Velocity, Values Upwind)
{
    /// <summary>The symmetric part, s dᵀ.</summary>
    public Values Diffusion => Upwind.IsZero ? default : Upwind.Outer(Velocity);

    public static Convection Of(SplitStep step, Points at, int degree)
    {
        var d = step.Flow?.Invoke(at) ?? default;
        if (d.IsZero) return default;
        var cells = at.Cells;
        var inCell = cells.Transform(d, piola: false, transposed: true) / cells.Determinant;
        Values speed = d.Dot(d), factor = cells.Workspace.New(ValueKind.Scalar);
        Span<double> squares = Lanes.Numbers(speed.All), along = Lanes.Numbers(d.Dot(step.K(at) * d).All), factors = Lanes.Numbers(factor.All);
        var components = Lanes.Numbers(inCell.All);
        int simplexAxes = cells.Points.Reference.SimplexAxes;
        for (int i = 0; i < factors.Length; i++)
        {
            // Over a simplex's axes the rate is half the sum of |d·∇λ|, which no order of its vertices changes.
            double sum = 0, sizes = 0, across = 0;
            for (int axis = 0; axis < cells.Workspace.Dimension; axis++)
            {
                double component = components[axis * factors.Length + i];
                if (axis < simplexAxes) (sum, sizes) = (sum + component, sizes + Math.Abs(component));
                else across += component * component;
            }

            sizes = (sizes + Math.Abs(sum)) / 2;
            double rate = 2 * degree * Math.Sqrt(sizes * sizes + across), peclet = squares[i] / rate * (squares[i] / along[i]);
            factors[i] = peclet > 1 ? (1 - 1 / peclet) / rate : 0;
        }

        return new Convection(d, factor * d);
    }

    /// <summary>(τ d·∇u, v) + (m u, s·∇v), by rows; empty where nothing flows.</summary>
    public Span<Lanes> UnsymmetricPart(CellMap cells, Basis basis, in Values m, double tau)
    {
        if (Velocity.IsZero) return default;
        int count = basis.Count;
        Span<Lanes> square = cells.Zeros(count * count), unit = cells.Zeros(count), column = cells.Zeros(count);
        Values function = cells.Workspace.New(ValueKind.Scalar), carried = tau * Velocity, stored = m * Upwind;
        for (int j = 0; j < count; j++)
        {
            unit.Clear();
            column.Clear();
            unit[j] = new Lanes(1);
            cells.Points.Tabulate(basis).ScalarAt.Apply(unit, function.All);
            cells.AddVectorLoad(basis, function * carried, square.Slice(j * count, count));
            cells.AddVectorLoad(basis, function * stored, column);
            for (int i = 0; i < count; i++) square[i * count + j] += column[i];
        }

        return square;
    }
}
