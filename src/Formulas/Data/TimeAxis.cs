using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>Turns a table's dates or times into seconds, which count from the earliest row unless the case says otherwise.</summary>
internal sealed class TimeAxis
{
    private static readonly (DateOrder Order, string Word, string Name)[] Orders =
    [
        (DateOrder.DayFirst, "dmy", "day"), (DateOrder.MonthFirst, "mdy", "month"), (DateOrder.YearFirst, "ymd", "year"),
    ];

    private readonly TableBody body;
    private readonly TimeColumns columns;
    private readonly TableFindings findings;
    private readonly TimeStamp[] stamps;

    public TimeAxis(TableBody body, int count, TimeColumns columns, TableFindings findings)
    {
        this.body = body;
        this.columns = columns;
        this.findings = findings;
        stamps = new TimeStamp[count];
        int index = 0;
        foreach (var row in body.Rows)
        {
            string text = columns.TextIn(row);
            var stamp = stamps[index++] = TimeStamp.Read(text)
                ?? throw findings.Error(row.Line, $"{Names.Quote(text)} in column {columns.Columns[0] + 1} is not a date or a time.");
            bool lostClock = columns.Columns.Length > 1 && stamp.Seconds is null;
            if (lostClock || stamp.HasDate != First.HasDate || stamp.Zone.HasValue != First.Zone.HasValue)
                throw findings.Error(row.Line, $"{Names.Quote(text)} is not of the same form as {Quoted(0)} above it.");
        }
    }

    public static IEnumerable<string> OrderWords => Orders.Select(entry => entry.Word);

    private TimeStamp First => stamps[0];

    public double[] Knots(TableOptions options)
    {
        var order = ChooseOrder(options);
        int firstDay = First.DayNumber(order)!.Value;
        double[] knots = Array.ConvertAll(stamps, stamp => Seconds(stamp, order, firstDay));
        if (!First.HasDate)
        {
            DoubtHours();
            PassMidnights(knots);
        }

        int earliest = knots[^1] < knots[0] ? knots.Length - 1 : 0;
        double zero = options.Start is { } start ? GivenStart(start, order, firstDay) : knots[earliest];
        findings.CountsSeconds(
            options.Start is { } text ? Names.Quote(text) : $"the {(earliest == 0 ? "first" : "last")} row, {Quoted(earliest)}",
            options.Start is null ? zero + (First.HasDate ? firstDay - UnixTime.FirstDay : 0) * TimeStamp.Day : null);
        return Array.ConvertAll(knots, knot => Math.Round(knot - zero, 9));
    }

    private double Seconds(TimeStamp stamp, DateOrder order, int fromDay) =>
        (stamp.DayNumber(order)!.Value - fromDay) * TimeStamp.Day + (stamp.Seconds ?? 0) - 60 * (stamp.Zone ?? First.Zone ?? 0);

    /// <summary>The only order in which all the dates exist, or any of those that put the same days between the rows.</summary>
    private DateOrder ChooseOrder(TableOptions options)
    {
        if (!First.HasDate)
            return DateOrder.None;
        var allowed = Orders.Where(entry => First.Orders.HasFlag(entry.Order)).ToArray();
        if (Array.FindAll(allowed, entry => entry.Word == options.DateOrder) is [_] given)
            allowed = given;
        int FirstBad(DateOrder order) => Array.FindIndex(stamps, stamp => stamp.DayNumber(order) is null);
        var fitting = Array.FindAll(allowed, entry => FirstBad(entry.Order) < 0);
        if (fitting is [])
        {
            var (order, _, name) = allowed.MaxBy(entry => FirstBad(entry.Order));
            throw Error(FirstBad(order), $"is no date with the {name} first.");
        }

        int Days(TimeStamp stamp, DateOrder order) => stamp.DayNumber(order)!.Value - First.DayNumber(order)!.Value;
        int doubtful = Array.FindIndex(stamps, stamp => fitting.Any(entry => Days(stamp, entry.Order) != Days(stamp, fitting[0].Order)));
        bool sameFirstDay = fitting.All(entry => First.DayNumber(entry.Order) == First.DayNumber(fitting[0].Order));
        if (doubtful < 0 && (options.Start is null || sameFirstDay))
            return fitting[0].Order;
        throw Error(
            Math.Max(doubtful, 0),
            $"is ambiguous: the {string.Join(" or the ", fitting.Select(entry => entry.Name))} may come first, and no row settles it. "
            + $"Give the data's table {string.Join(" or ", fitting.Select(entry => $"dates = \"{entry.Word}\""))}.");
    }

    private double GivenStart(string text, DateOrder order, int firstDay)
    {
        if (TimeStamp.Read(text.Trim()) is { } start && start.HasDate == First.HasDate && (start.Zone is null || First.Zone is not null))
        {
            order = start.Orders == DateOrder.YearFirst ? start.Orders : order;
            if (start.DayNumber(order) is not null)
                return Seconds(start, order, firstDay);
        }

        throw Error(0, $"is not of the same form as start, {Names.Quote(text)}.");
    }

    private void DoubtHours()
    {
        bool likeStopwatch = (First.Seconds < 3600 && stamps.Any(stamp => stamp.Seconds % 3600 != 0))
            || stamps.Any(stamp => stamp.Seconds > TimeStamp.Day);
        if (likeStopwatch && stamps.All(stamp => stamp.LacksSeconds))
            findings.Warn(body.First.Line, $"times such as {Quoted(1)} are read as hours and minutes. Write hh:mm:ss to leave no doubt.");
    }

    /// <summary>A clock that steps back by over half a day has passed midnight, if the rows are then in order.</summary>
    private void PassMidnights(double[] knots)
    {
        if (stamps.Any(stamp => stamp.Seconds > TimeStamp.Day))
            return;
        foreach (int direction in new[] { 1, -1 })
        {
            double[] steps = [.. knots.Zip(knots.Skip(1), (before, after) => direction * (after - before))];
            if (steps.Any(step => step is < 0 and >= -TimeStamp.Day / 2))
                continue;
            int days = 0;
            for (int i = 1; i < knots.Length; i++)
            {
                days += steps[i - 1] < 0 ? 1 : 0;
                knots[i] += direction * days * TimeStamp.Day;
            }

            if (days > 0)
                findings.Notes.Add($"the clock passes midnight {(days == 1 ? "once" : $"{days} times")}");
            return;
        }
    }

    private string Quoted(int index) => Names.Quote(columns.TextIn(body.Rows.ElementAt(index)));

    private InputException Error(int index, string cause) => findings.Error(body.Rows.ElementAt(index).Line, $"{Quoted(index)} {cause}");
}
