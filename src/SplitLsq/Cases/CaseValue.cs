using SplitLsq.Formulas;
using SplitLsq.Input;

namespace SplitLsq.Cases;

/// <summary>A value of a case as it was typed. None is changed once its document is made.</summary>
/// <param name="Place">Where it came from, such as "case.toml:12".</param>
internal abstract record CaseValue(string Place)
{
    /// <summary>Completes "expected a number, but found …".</summary>
    public string Description => this switch
    {
        TextValue text => $"the text {Names.Quote(text.Text)}",
        NumberValue number => $"the number {NumberText.Show(number.Number)}",
        SwitchValue flag => flag.IsOn ? "true" : "false",
        ListValue list => $"a list of {list.Items.Count}",
        TableValue => "a table",
        FormulaValue => "a function",
        _ => "a date or time",
    };
}

internal sealed record TextValue(string Place, string Text) : CaseValue(Place);

internal sealed record NumberValue(string Place, double Number) : CaseValue(Place);

internal sealed record SwitchValue(string Place, bool IsOn) : CaseValue(Place);

internal sealed record DateValue(string Place) : CaseValue(Place);

/// <summary>A formula given by a program.</summary>
internal sealed record FormulaValue(string Place, Formula Formula) : CaseValue(Place);

internal sealed record ListValue(string Place, List<CaseValue> Items) : CaseValue(Place);

internal sealed record TableValue(string Place, OrderedDictionary<string, CaseValue> Entries) : CaseValue(Place);
