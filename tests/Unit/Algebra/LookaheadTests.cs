using SplitLsq.Algebra;

namespace SplitLsq.Unit.Algebra;

public class LookaheadTests
{
    private const int Rows = 200_000;

    // Each row reads itself, and one in a thousand also reads a row half the matrix away.
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void FarEntriesAreFetchedShortlyBeforeTheirRowsAndNearOnesAreNot(int direction)
    {
        int[] readers = [.. Enumerable.Range(10, 80).Concat(Enumerable.Range(110, 80)).Select(thousands => 1000 * thousands)];
        static int Far(int row) => (row + Rows / 2 + 500) % Rows;
        var matrix = new SlicedMatrix<float>([.. Enumerable.Repeat(2, Rows)]);
        for (int row = 0; row < Rows; row++)
        {
            int place = matrix.FirstOf(row);
            matrix.Put(ref place, row, 1);
            matrix.Put(ref place, readers.Contains(row) ? Far(row) : row, 1);
        }

        int[] plan = Lookahead.Plan(Rows, direction, matrix);

        // The stream has not yet reached the entries at the end where the pass starts.
        Assert.Equal(readers.Select(Far).Order(), plan.Where(column => column is > 5000 and < Rows - 5000).Order());
        Assert.All(readers, row => Assert.InRange(direction * (row - (long)Array.IndexOf(plan, Far(row)) * Rows / plan.Length), 100, 1000));
    }
}
