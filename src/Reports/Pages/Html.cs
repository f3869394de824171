using System.Globalization;
using System.Net;
using System.Text;

namespace SplitLsq.Reports.Pages;

/// <summary>
/// Markup under construction. Users' text enters a page only through this class and never a script: the scripts
/// read names and numbers from the document.
/// </summary>
internal sealed class Html
{
    private readonly StringBuilder markup = new();

    /// <summary>A figure for people to read: about five significant digits.</summary>
    public static string Figure(double value) =>
        value.ToString(value != 0 && Math.Abs(value) is < 1e-3 or >= 1e6 ? "0.####e0" : Math.Abs(value) >= 1e4 ? "0" : "G5", CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>Shortens text of any length to a bounded one.</summary>
    public static string Clip(string text, int length) => text.Length <= length ? text : string.Concat(text.AsSpan(0, length - 1), "…");

    /// <summary>Markup of our own, taken as it is.</summary>
    public Html Raw(string trusted)
    {
        markup.Append(trusted);
        return this;
    }

    public Html Text(string text) => Raw(WebUtility.HtmlEncode(text));

    public Html Element(string tag, string text) => Raw($"<{tag}>").Text(text).Raw($"</{tag}>");

    public Html Attribute(string name, string value) => Raw($" {name}=\"").Text(value).Raw("\"");

    /// <summary>An attribute that holds numbers for a script, separated by spaces.</summary>
    public Html Numbers(string name, IReadOnlyList<double> values)
    {
        Raw($" {name}=\"");
        for (int i = 0; i < values.Count; i++) Raw(i > 0 ? " " : "").Raw(values[i].ToString("G10", CultureInfo.InvariantCulture));
        return Raw("\"");
    }

    public override string ToString() => markup.ToString();
}
