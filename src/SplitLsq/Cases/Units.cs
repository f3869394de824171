using SplitLsq.Input;

namespace SplitLsq.Cases;

/// <summary>A scale of temperature: kelvin = <paramref name="Degree"/> × u + <paramref name="Zero"/>.</summary>
internal readonly record struct TemperatureScale(double Degree, double Zero)
{
    public double ToKelvin(double u) => Degree * u + Zero;
}

/// <summary>The labels of [units]; null where none is given. They convert no number.</summary>
internal sealed record Units(string? U = null, string? Length = null, string? Time = null, string? Power = null)
{
    public const int LongestLabel = 30;

    public static Units None { get; } = new();

    /// <summary>Null unless u is in kelvin, or in degrees Celsius or Fahrenheit.</summary>
    public TemperatureScale? Temperature => U switch
    {
        "K" => new(1, 0),
        "°C" => new(1, 273.15),
        "°F" => new(5.0 / 9, 459.67 * 5 / 9),
        _ => null,
    };

    /// <summary>False only if the case names another unit of time.</summary>
    public bool MayBeSeconds => Time?.ToLowerInvariant() is null or "s" or "sec" or "secs" or "second" or "seconds";

    public static Units Read(Setting? table)
    {
        var section = new Section(table, CaseKeys.Units);
        return new Units(Standard(Label(section["u"])), Label(section["length"]), Label(section["time"]), Label(section["power"]));
    }

    private static string? Label(Setting? setting) => setting?.Text()?.Trim() switch
    {
        null => null,
        { Length: > 0 and <= LongestLabel } text when !text.Any(char.IsControl) => text,
        var text => setting.Refuse<string>($"a unit is a label of 1 to {LongestLabel} characters on one line, not {Names.Quote(text)}."),
    };

    // The ordinal sign º and the ring ˚ are often typed for the degree sign.
    private static string? Standard(string? label) => label?.Replace(" ", "").TrimStart('°', 'º', '˚').ToUpperInvariant() switch
    {
        "K" or "\u212A" or "KELVIN" => "K",
        "C" or "℃" or "DEGC" or "CELSIUS" => "°C",
        "F" or "℉" or "DEGF" or "FAHRENHEIT" => "°F",
        _ => label,
    };
}
