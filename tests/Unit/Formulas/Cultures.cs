using System.Globalization;

namespace SplitLsq.Unit.Formulas;

internal static class Cultures
{
    public static void Run(string culture, Action test)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            // Without culture data every culture acts as the invariant one, and the test would show nothing.
            Assert.Equal(culture == "en-US" ? "." : ",", CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator);
            test();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
