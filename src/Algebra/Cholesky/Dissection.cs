using SplitLsq.Memory;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>Rows that are eliminated together, after all the rows of its children, which do not touch each other.</summary>
internal sealed record Separator(int[] Rows, Separator[] Children);

/// <summary>
/// Nested dissection of a plane problem by straight cuts. On a mesh that is nearly as good as a graph partitioner's
/// ordering, and takes a small part of its time.
/// </summary>
internal sealed class Dissection
{
    private const int LeafRows = 16;
    private const int MergedRows = 16;

    private readonly SparseRows matrix;
    private readonly Place[] places;
    private readonly bool[] isGone;
    private readonly List<int> leftEdge = [], rightEdge = [];

    private Dissection(SparseRows matrix, Place[] places, bool[] isGone) => (this.matrix, this.places, this.isGone) = (matrix, places, isGone);

    /// <param name="isLeftOut">For each column; these belong to no separator.</param>
    public static Separator Of(SparseRows matrix, Place[] places, bool[] isLeftOut)
    {
        var items = Pages.Allocate<Item>(isLeftOut.AsSpan().Count(false), clear: false);
        for (int row = 0, next = 0; row < isLeftOut.Length; row++)
        {
            if (isLeftOut[row]) continue;
            Place here = places[row], reach = default;
            foreach (int column in matrix.ColumnsOf(row))
            {
                if (!isLeftOut[column])
                    reach = new Place(float.MaxNative(reach.X, Math.Abs(places[column].X - here.X)), float.MaxNative(reach.Y, Math.Abs(places[column].Y - here.Y)));
            }

            items[next++] = new Item(row, here, reach);
        }

        var root = new Dissection(matrix, places, [.. isLeftOut]).Cut(items);
        Pages.Release(items);
        return root;
    }

    private static Separator Leaf(Span<Item> items)
    {
        var rows = new int[items.Length];
        for (int i = 0; i < rows.Length; i++) rows[i] = items[i].Row;
        return new Separator(rows, []);
    }

    // Cuts through the middle, across the direction that has the most rows of cells.
    private static (bool AlongX, float Line) ChooseCut(Span<Item> items)
    {
        double x = 0, y = 0, xx = 0, yy = 0, reachX = 0, reachY = 0, count = 0;
        var origin = items[0].Place;
        for (int i = 0, step = 1 + items.Length / 2048; i < items.Length; i += step, count++)
        {
            double dx = items[i].Place.X - origin.X, dy = items[i].Place.Y - origin.Y;
            (x, y, xx, yy, reachX, reachY) = (x + dx, y + dy, xx + dx * dx, yy + dy * dy, reachX + items[i].Reach.X, reachY + items[i].Reach.Y);
        }

        bool alongX = (xx - x * x / count) * reachY * reachY >= (yy - y * y / count) * reachX * reachX;

        // The small shift keeps the line off a row of a grid, where round-off would scatter the row to both sides.
        return (alongX, (float)(alongX ? origin.X + (x + 0.01 * reachX) / count : origin.Y + (y + 0.01 * reachY) / count));
    }

    private Separator Cut(Span<Item> items)
    {
        if (items.Length <= LeafRows) return Leaf(items);
        (bool alongX, float line) = ChooseCut(items);
        leftEdge.Clear();
        rightEdge.Clear();
        int left = 0;
        for (int i = 0; i < items.Length; i++)
        {
            var item = items[i];
            float offset = item.Place.Along(alongX) - line;
            if (Math.Abs(offset) <= 1.01f * item.Reach.Along(alongX) && Crosses(item.Row, alongX, line, offset > 0)) (offset > 0 ? rightEdge : leftEdge).Add(item.Row);
            (items[i], items[left]) = (items[left], item);
            left += offset > 0 ? 0 : 1;
        }

        if (left == 0 || left == items.Length) return Leaf(items);
        bool onLeft = leftEdge.Count <= rightEdge.Count;
        int[] rows = [.. onLeft ? leftEdge : rightEdge];
        foreach (int row in rows) isGone[row] = true;
        return Join(rows, Cut(onLeft ? Remaining(items[..left]) : items[..left]), Cut(onLeft ? items[left..] : Remaining(items[left..])));
    }

    // Separators of a few rows would leave most of a vector empty, so small ones are merged with their parent.
    private static Separator Join(int[] rows, Separator first, Separator second) =>
        first.Children.Length > 0 && second.Children.Length > 0 && rows.Length + first.Rows.Length + second.Rows.Length <= MergedRows
            ? new Separator([.. first.Rows, .. second.Rows, .. rows], [.. first.Children, .. second.Children])
            : new Separator(rows, [first, second]);

    private bool Crosses(int row, bool alongX, float line, bool isRight)
    {
        foreach (int column in matrix.ColumnsOf(row))
            if (!isGone[column] && places[column].Along(alongX) > line != isRight) return true;
        return false;
    }

    private Span<Item> Remaining(Span<Item> items)
    {
        int kept = 0;
        foreach (var item in items)
            if (!isGone[item.Row]) items[kept++] = item;
        return items[..kept];
    }

    /// <param name="Reach">How far its neighbours lie, at most.</param>
    private readonly record struct Item(int Row, Place Place, Place Reach);
}

/// <summary>Roughly where an unknown lies in the plane.</summary>
internal readonly record struct Place(float X, float Y)
{
    public float Along(bool x) => x ? X : Y;
}
