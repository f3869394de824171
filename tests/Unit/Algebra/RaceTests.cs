using SplitLsq.Algebra;

namespace SplitLsq.Unit.Algebra;

public class RaceTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheBestTimeWinsForGood(bool secondIsQuicker)
    {
        var race = new Race();

        // The quicker way is disturbed in all its heats but one.
        for (int heat = 0; heat < Race.Heats; heat++) race.Record(race.PicksSecond != secondIsQuicker ? 20 : heat / 2 == 3 ? 10 : 90);
        for (int run = 0; run < 3; run++)
        {
            Assert.Equal(secondIsQuicker, race.PicksSecond);
            race.Record(1);
        }
    }
}
