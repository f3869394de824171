using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stages;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq.Schemes.Measuring;

/// <summary>Finds the places of the least and the greatest u, among its nodes.</summary>
internal static class ExtremeFinder
{
    /// <summary>Collective.</summary>
    public static Extremes Find(Sides sides, Progress progress)
    {
        double[] places = [.. Enumerable.Repeat(double.NaN, 2 * sides.Problem.Dimension)];
        if (sides.U is { } side && sides.Problem.SolvesU)
        {
            double[] u = sides.USpace!.Padded(side.Past.U[0].Numbers);
            var lowest = NodePlaces.Largest(side.Domain, sides.USpace, Array.ConvertAll(u, value => -value)).Place;
            var highest = NodePlaces.Largest(side.Domain, sides.USpace, u).Place;
            places = [.. lowest.ToArray(sides.Problem.Dimension), .. highest.ToArray(sides.Problem.Dimension)];
        }

        places = sides.World.Broadcast(places);
        return new Extremes(progress.Range, places[..(places.Length / 2)], places[(places.Length / 2)..], progress.Extremes);
    }
}
