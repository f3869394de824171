using System.Globalization;
using System.Text.RegularExpressions;

namespace SplitLsq.Formulas.Data;

/// <summary>The order of a date's three numbers.</summary>
[Flags]
internal enum DateOrder : byte
{
    /// <summary>There is no date.</summary>
    None = 0,
    DayFirst = 1,
    MonthFirst = 2,
    YearFirst = 4,
}

/// <summary>A date, a time or both, as a logger writes them. The numbers of the date stay as written until their order is known.</summary>
/// <param name="Orders">Those that the form of the date allows.</param>
/// <param name="Seconds">Since midnight, or on a stopwatch; null for a date alone.</param>
/// <param name="Zone">Minutes ahead of UTC, if the text says.</param>
/// <param name="LacksSeconds">Whether the time has two parts, which are taken for hours and minutes.</param>
internal readonly partial record struct TimeStamp(
    short First, short Second, short Third, DateOrder Orders, double? Seconds, short? Zone, bool LacksSeconds)
{
    public const double Day = 86_400;

    private const int Longest = 60;

    public bool HasDate => Orders != DateOrder.None;

    public static bool IsTime(string text) => Read(text) is not null;

    /// <summary>Null for text that has the form of neither a date nor a time.</summary>
    public static TimeStamp? Read(string text)
    {
        if (text.Length is < 4 or > Longest || Pattern().Match(text) is not { Success: true } match)
            return null;
        var stamp = match.Groups["c"].Success ? ReadDate(match) : default(TimeStamp);
        return stamp is { } dated && match.Groups["h"].Success ? dated.WithClock(match) : stamp;
    }

    /// <summary>The count of days since the year 1, or null if there is no such date in this order.</summary>
    public int? DayNumber(DateOrder order)
    {
        if (!HasDate)
            return 0;
        var (year, month, day) = order switch
        {
            DateOrder.DayFirst => (Third, Second, First),
            DateOrder.MonthFirst => (Third, First, Second),
            _ => (First, Second, Third),
        };
        int fullYear = year < 100 ? CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year) : year;
        return Orders.HasFlag(order) && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(fullYear, month)
            ? new DateOnly(fullYear, month, day).DayNumber
            : null;
    }

    private static short Whole(Group digits) => digits.Success ? short.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : (short)0;

    private static TimeStamp? ReadDate(Match match)
    {
        Group a = match.Groups["a"], c = match.Groups["c"];
        if (match.Groups["month"] is { Success: true, Value: var name })
        {
            string[] months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
            int month = 1 + Array.FindIndex(months, full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase));
            return month == 0 ? null : new(Whole(a), (short)month, Whole(c), DateOrder.DayFirst, null, null, false);
        }

        var orders = (a.Length, c.Length) switch
        {
            (4, <= 2) => DateOrder.YearFirst,
            (2, 2) when match.Groups["mark"].ValueSpan is not "." => DateOrder.DayFirst | DateOrder.MonthFirst | DateOrder.YearFirst,
            ( <= 2, 2 or 4) => DateOrder.DayFirst | DateOrder.MonthFirst,
            _ => DateOrder.None,
        };
        return orders == DateOrder.None ? null : new(Whole(a), Whole(match.Groups["b"]), Whole(c), orders, null, null, false);
    }

    [GeneratedRegex(
        """
        ^(?=[0-9a-z])
        ( ( (?<a>[0-9]{1,4}) (?<mark>[-/.])\ ? (?<b>[0-9]{1,2}) \k<mark>\ ? (?<c>[0-9]{1,4})
          | (?<a>[0-9]{1,2}) [-./\ ]+ (?<month>[a-z]{3,9}) [-./,\ ]+ (?<c>[0-9]{4}|[0-9]{2})
          | (?<month>[a-z]{3,9}) \.?\ (?<a>[0-9]{1,2}) ,?\ (?<c>[0-9]{4}) )
          ( $ | (T|_|,?\s+) (?=[0-9]) ) )?
        ( (?<h>[0-9]{1,4}) : (?<m>[0-5][0-9]) (: (?<s>[0-5][0-9]|60))? ([.,] (?<fraction>[0-9]{1,12}))?
          (\s* (?<half>[ap]) \.?m\.?)?
          (\s* (?<zone> z|utc|gmt | (?<sign>[-+]) (?<zh>[01][0-9]) (:? (?<zm>[0-5][0-9]))? ))? )?
        $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();

    private TimeStamp? WithClock(Match match)
    {
        int hours = Whole(match.Groups["h"]), minutes = Whole(match.Groups["m"]);
        Group seconds = match.Groups["s"], fraction = match.Groups["fraction"], half = match.Groups["half"];
        if (hours > (half.Success ? 12 : HasDate ? 24 : int.MaxValue))
            return null;
        if (half.Success)
            hours = hours % 12 + (half.ValueSpan is "p" or "P" ? 12 : 0);

        // A spreadsheet shows minutes and seconds as 12:34.5.
        double whole = fraction.Success && !seconds.Success ? 60 * hours + minutes : 3600 * hours + 60 * minutes + Whole(seconds);
        double part = fraction.Success ? long.Parse(fraction.ValueSpan, CultureInfo.InvariantCulture) / Math.Pow(10, fraction.Length) : 0;
        int zone = (60 * Whole(match.Groups["zh"]) + Whole(match.Groups["zm"])) * (match.Groups["sign"].ValueSpan is "-" ? -1 : 1);
        return this with
        {
            Seconds = whole + part,
            Zone = match.Groups["zone"].Success ? (short)zone : null,
            LacksSeconds = !seconds.Success && !fraction.Success && !half.Success,
        };
    }
}
