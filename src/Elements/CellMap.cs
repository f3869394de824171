using System.Numerics.Tensors;
using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>The geometry of a batch of cells at a set of reference points. One object is loaded with batch after batch.</summary>
internal sealed class CellMap(Mesh mesh, PerShape<PointSet> pointSets)
{
    private readonly Lanes[] vertices = new Lanes[mesh.Dimension * mesh.Stride];
    private readonly int dimension = mesh.Dimension;
    private Values position, jacobian, cofactors, determinant, volume;
    private bool hasVertices;

    public Mesh Mesh => mesh;

    public Workspace Workspace { get; } = new(mesh.Dimension);

    public Batch Batch { get; private set; }

    public PointSet Points { get; private set; } = null!;

    /// <summary>Whether the Jacobian is the same throughout each cell, by its kind.</summary>
    public bool IsAffine { get; private set; }

    private int JacobianCount => IsAffine ? 1 : Points.Count;

    public Values Position => position.IsZero ? position = Locate() : position;

    /// <summary>det ∂x/∂ξ.</summary>
    public Values Determinant
    {
        get
        {
            if (determinant.IsZero) Differentiate();
            return determinant;
        }
    }

    /// <summary>The measure that each quadrature point stands for.</summary>
    public Values Volume => volume.IsZero ? volume = Weigh(Determinant) : volume;

    public void Load(Batch batch)
    {
        (Batch, Points, hasVertices) = (batch, pointSets[batch.Shape], false);
        IsAffine = Points.Reference.IsSimplex && !batch.IsCurved && !mesh.IsRevolved;
        Workspace.Reset(Points.Count);
        position = determinant = volume = default;
    }

    /// <summary>Multiplies a scalar by the reference rule's weights.</summary>
    public Values Weigh(in Values scalar)
    {
        var weighed = Workspace.New(ValueKind.Scalar);
        Span<Lanes> source = scalar[0], target = weighed[0];
        double[] weights = Points.Weights;
        for (int point = 0; point < weights.Length; point++) target[point] = weights[point] * source[point];
        return weighed;
    }

    /// <summary>The integral of a scalar over each cell.</summary>
    public Span<double> CellIntegrals(in Values scalar)
    {
        var sums = Workspace.Take(1);
        sums[0] = scalar.IsZero ? default : Symmetric.Dot(scalar[0], Volume[0]);
        return Lanes.Numbers(sums)[..Batch.Count];
    }

    public double Integral(in Values scalar) => TensorPrimitives.Sum<double>(CellIntegrals(scalar));

    /// <summary>
    /// The map from reference vectors to real ones is M / det J, with M = J for fluxes (Piola's map) and the cofactors of J
    /// for gradients. This is M v, or Mᵀ v.
    /// </summary>
    public Values Transform(in Values vector, bool piola, bool transposed)
    {
        var result = Workspace.New(ValueKind.Vector);
        Span<Lanes> matrix = MapFor(piola), source = vector.All, target = result.All;
        int points = Points.Count, maps = JacobianCount;
        int down = transposed ? maps : dimension * maps, along = transposed ? dimension * maps : maps;
        for (int row = 0; row < dimension; row++)
        {
            for (int point = 0; point < points; point++)
            {
                Lanes sum = default;
                for (int column = 0, at = row * down + (maps == 1 ? 0 : point); column < dimension; column++, at += along)
                    sum = Lanes.MultiplyAdd(matrix[at], source[column * points + point], sum);
                target[row * points + point] = sum;
            }
        }

        return result;
    }

    /// <summary>Mᵀ K M, with M as in <see cref="Transform"/>.</summary>
    public Values PullBack(in Values tensor, bool piola)
    {
        var result = Workspace.New(ValueKind.Tensor);
        Span<Lanes> matrix = MapFor(piola), source = tensor.All, target = result.All, image = Workspace.Take(dimension);
        int points = Points.Count, maps = JacobianCount;
        for (int point = 0; point < points; point++)
        {
            var map = matrix[(maps == 1 ? 0 : point)..];
            for (int row = 0; row < dimension; row++)
            {
                for (int i = 0; i < dimension; i++)
                {
                    Lanes sum = default;
                    if (tensor.Kind == ValueKind.Scalar) sum = source[point] * map[(i * dimension + row) * maps];
                    else for (int j = 0; j < dimension; j++) sum = Lanes.MultiplyAdd(source[Symmetric.At(i, j) * points + point], map[(j * dimension + row) * maps], sum);
                    image[i] = sum;
                }

                for (int column = 0; column <= row; column++)
                {
                    Lanes sum = default;
                    for (int i = 0; i < dimension; i++) sum = Lanes.MultiplyAdd(map[(i * dimension + column) * maps], image[i], sum);
                    target[Symmetric.At(row, column) * points + point] = sum;
                }
            }
        }

        return result;
    }

    private Span<Lanes> Coordinates(int axis)
    {
        int count = Points.Reference.Vertices.Length;
        if (!hasVertices) Batch.Gather(mesh.Coordinates, mesh.CellVertices, mesh.Stride, vertices.AsSpan(0, dimension * count), dimension);
        hasVertices = true;
        return vertices.AsSpan(axis * count, count);
    }

    private Span<Lanes> Bends(int axis)
    {
        var bends = Workspace.Take(mesh.Bends![Batch.First]!.Length);
        var numbers = Lanes.Numbers(bends);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var own = mesh.Bends[Batch.First + Math.Min(lane, Batch.Count - 1)]!;
            for (int node = 0; node < own.Length; node++) numbers[node * Lanes.Count + lane] = own[node][axis];
        }

        return bends;
    }

    private Values Locate()
    {
        var located = Workspace.New(ValueKind.Vector);
        for (int axis = 0; axis < dimension; axis++) Points.Positions.Apply(Coordinates(axis), located[axis]);
        for (int axis = 0; axis < dimension && Batch.IsCurved; axis++) Points.BentPositions.Apply(Bends(axis), located[axis], add: true);
        return located;
    }

    // Entry (i, j) at point q is at (i * dimension + j) * JacobianCount + q.
    private Span<Lanes> MapFor(bool piola)
    {
        if (determinant.IsZero) Differentiate();
        return piola ? jacobian.All : cofactors.All;
    }

    private void Differentiate()
    {
        (jacobian, cofactors, determinant) = (Workspace.New(ValueKind.Matrix), Workspace.New(ValueKind.Matrix), Workspace.New(ValueKind.Scalar));
        int maps = JacobianCount;
        for (int axis = 0; axis < dimension; axis++)
        {
            var row = jacobian.All[(axis * dimension * maps)..];
            (IsAffine ? Points.ConstantSlopes : Points.Slopes).Apply(Coordinates(axis), row);
            if (Batch.IsCurved) Points.BentSlopes.Apply(Bends(axis), row, add: true);
        }

        var determinants = determinant[0];
        for (int point = 0; point < maps; point++)
        {
            Span<Lanes> j = jacobian.All[point..], c = cofactors.All[point..];
            if (dimension == 1) c[0] = new Lanes(1);
            else if (dimension == 2) (c[0], c[maps], c[2 * maps], c[3 * maps]) = (j[3 * maps], -j[2 * maps], -j[maps], j[0]);
            else Cofactors(j, c, maps);

            Lanes sum = default;
            for (int column = 0; column < dimension; column++) sum = Lanes.MultiplyAdd(j[column * maps], c[column * maps], sum);
            determinants[point] = sum;
        }

        for (int point = maps; point < determinants.Length; point++) determinants[point] = determinants[0];
        if (mesh.IsRevolved) Revolve();
    }

    // The map gains a third axis round the turn, of length 2πr. Volumes, gradients and Piola's map then all follow.
    private void Revolve()
    {
        Span<Lanes> radii = Position[0], entries = cofactors.All;
        for (int point = 0; point < radii.Length; point++)
        {
            var turn = Math.Tau * radii[point];
            determinant[0][point] *= turn;
            for (int entry = point; entry < dimension * dimension * radii.Length; entry += radii.Length) entries[entry] *= turn;
        }
    }

    private static void Cofactors(Span<Lanes> j, Span<Lanes> c, int step)
    {
        ReadOnlySpan<int> cyclic = [1, 2, 0, 1];
        for (int row = 0; row < 3; row++)
        {
            Span<Lanes> next = j[(3 * cyclic[row] * step)..], last = j[(3 * cyclic[row + 1] * step)..];
            for (int column = 0; column < 3; column++)
            {
                int a = cyclic[column] * step, b = cyclic[column + 1] * step;
                c[(3 * row + column) * step] = next[a] * last[b] - next[b] * last[a];
            }
        }
    }
}
