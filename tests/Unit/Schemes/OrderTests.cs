using SplitLsq.Shared;
using Xunit.Abstractions;

namespace SplitLsq.Unit.Schemes;

public class OrderTests(ITestOutputHelper output)
{
    public static TheoryData<string> Rows => OrderTable.Names(row => row.Ranks == 1);

    [Theory]
    [MemberData(nameof(Rows))]
    public void ErrorsFallAtTheOrderOfTheory(string row) => OrderTable.Rows[row].Check(ErrorsOf, output.WriteLine);

    private static (double, double) ErrorsOf(Trial trial)
    {
        var errors = Solving.Finish(trial).Errors;
        return (errors.UL2, errors.FluxL2);
    }
}
