namespace SplitLsq.Algebra;

/// <summary>
/// ILU(0) of one rank's rows, taken downstream. Where convection leads, a row hangs mostly on those upstream, so the
/// factor is nearly exact.
/// </summary>
internal sealed class IncompleteLU
{
    // No pivot may fall below this share of its row's largest entry.
    private const double SmallestPivot = 0.05;

    private readonly int[] order, starts, diagonals, columns;
    private readonly double[] values, work;

    public IncompleteLU(SparseRows matrix, int rows)
    {
        order = Downstream(matrix, rows);
        var places = new int[rows];
        for (int place = 0; place < rows; place++) places[order[place]] = place;
        starts = new int[rows + 1];
        diagonals = new int[rows];
        columns = new int[matrix.Starts[rows]];
        values = new double[columns.Length];
        work = new double[rows];
        for (int place = 0, filled = 0; place < rows; starts[++place] = filled)
        {
            for (int at = matrix.Starts[order[place]]; at < matrix.Starts[order[place] + 1]; at++)
            {
                if (matrix.Columns[at] >= rows) continue;
                columns[filled] = places[matrix.Columns[at]];
                values[filled++] = matrix.Values[at];
            }

            Array.Sort(columns, values, starts[place], filled - starts[place]);
            diagonals[place] = Array.IndexOf(columns, place, starts[place]);
        }

        Factor();
    }

    /// <summary>Adds the approximate solution for <paramref name="load"/> to <paramref name="x"/>.</summary>
    public void Improve(double[] load, double[] x)
    {
        for (int row = 0; row < order.Length; row++)
        {
            double sum = load[order[row]];
            for (int at = starts[row]; at < diagonals[row]; at++) sum -= values[at] * work[columns[at]];
            work[row] = sum;
        }

        for (int row = order.Length - 1; row >= 0; row--)
        {
            double sum = work[row];
            for (int at = diagonals[row] + 1; at < starts[row + 1]; at++) sum -= values[at] * work[columns[at]];
            x[order[row]] += work[row] = sum / values[diagonals[row]];
        }
    }

    // Each row follows the rows that it hangs on more than they hang on it. A closed loop of flow is cut where it is met.
    private static int[] Downstream(SparseRows matrix, int rows)
    {
        var order = new List<int>(rows);
        var next = new int[rows];
        var path = new Stack<int>();
        for (int first = 0; first < rows; first++)
        {
            if (next[first] > 0) continue;
            next[first] = matrix.Starts[first] + 1;
            for (path.Push(first); path.TryPeek(out int row);)
            {
                int at = next[row]++;
                if (at == matrix.Starts[row + 1])
                {
                    order.Add(path.Pop());
                    continue;
                }

                int column = matrix.Columns[at];
                if (column >= rows || next[column] > 0 || matrix.Values[at] >= matrix.Values[matrix.Find(column, row)]) continue;
                next[column] = matrix.Starts[column] + 1;
                path.Push(column);
            }
        }

        return [.. order];
    }

    private void Factor()
    {
        var placeInRow = new int[order.Length];
        Array.Fill(placeInRow, -1);
        for (int row = 0; row < order.Length; row++)
        {
            double largest = 0;
            for (int at = starts[row]; at < starts[row + 1]; at++)
            {
                placeInRow[columns[at]] = at;
                largest = Math.Max(largest, Math.Abs(values[at]));
            }

            for (int at = starts[row]; at < diagonals[row]; at++)
            {
                int earlier = columns[at];
                values[at] /= values[diagonals[earlier]];
                for (int above = diagonals[earlier] + 1; above < starts[earlier + 1]; above++)
                    if (placeInRow[columns[above]] is var place && place >= starts[row]) values[place] -= values[at] * values[above];
            }

            values[diagonals[row]] = Math.Max(values[diagonals[row]], SmallestPivot * largest);
        }
    }
}
