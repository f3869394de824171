using SplitLsq.Parallel;
using SplitLsq.Partition;

namespace SplitLsq.Elements;

/// <summary>Carries fields of one space, point to point, to the ranks that need them. A rank passes null for an end that it is not at.</summary>
internal sealed class FieldLink
{
    private readonly Exchanger<double> exchanger;
    private readonly Func<double[], double[]> prepare;

    /// <summary>Copies unknowns to another partition of the same mesh.</summary>
    public FieldLink(ExchangePlan plan, int width)
    {
        exchanger = new Exchanger<double>(plan, Activity.Transfer, width);
        prepare = numbers => numbers;
    }

    /// <summary>Evaluates fields at the points of a plan.</summary>
    /// <param name="width">1 for the scalar part alone, or 1 + the dimension for the vector part too.</param>
    public FieldLink(PointPlan points, Space? space, int width, Activity activity)
    {
        exchanger = new Exchanger<double>(points.Plan, activity, width);
        var sites = points.Sites;
        var samples = new double[sites.Length * width];
        prepare = width == 1 ? Scalars : WithVectors;

        double[] Scalars(double[] numbers)
        {
            space?.ScalarsAt(sites, numbers, samples);
            return samples;
        }

        double[] WithVectors(double[] numbers)
        {
            for (int site = 0; site < sites.Length; site++)
            {
                samples[site * width] = space!.ScalarAt(sites[site], numbers);
                var vector = space.VectorAt(sites[site], numbers);
                for (int axis = 1; axis < width; axis++) samples[site * width + axis] = vector[axis - 1];
            }

            return samples;
        }
    }

    /// <summary>Collective over the plan's ranks.</summary>
    public void Begin(double[]? source) => exchanger.Begin(source is null ? null : prepare(source));

    public void End(double[]? target) => exchanger.End(target);

    public void Run(double[]? source, double[]? target)
    {
        Begin(source);
        End(target);
    }
}
