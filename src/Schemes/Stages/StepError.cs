using SplitLsq.Elements;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>The error of an implicit step, and what the later steps make of it. Every call is collective.</summary>
internal sealed class StepError(Side side, Scheme scheme, UHalf half)
{
    private readonly LocalError local = new(side.Domain.Ranks, side.Domain.USpace, half.IsFixed);
    private readonly Field next = new(side.Domain.USpace);

    // Whether the error is that at the step's end already, rather than before the step has damped it.
    private bool isDamped;

    /// <summary>Finds the error of the step just solved, from the differences of the newest levels, and returns its largest size.</summary>
    /// <param name="isAhead">Those levels lie beyond the step, so it has damped them.</param>
    public double Find(Moment now, Differences weights, bool isAhead = false)
    {
        isDamped = isAhead;
        if (!side.Domain.Traits.HasEnthalpy || isAhead) return local.Set(side.Past.U, weights);

        // u turns sharply at the ends of a melting range, but the enthalpy, which is what the scheme differences, does not.
        isDamped = true;
        Array.Clear(local.Values.Numbers);
        half.Respond(Response(now, at => now.Lead * Difference(at, now.DataTime, weights)), local.Values);
        return local.Largest(local.Values);
    }

    /// <summary>The rate at which that error fades, by Rayleigh's quotient, times the step.</summary>
    public double Fading(Moment now)
    {
        double storage = 0;
        foreach (var batch in side.Domain.Batches)
        {
            side.At.Load(batch);
            var error = local.Values.Scalar(side.At.Cells);
            storage += side.At.Cells.Integral(side.At.Capacity(now.DataTime, side.At.HasStiffTerms ? side.At.Anchor : default) * error * error);
        }

        return now.Lead * local.Fading(now.Lead * storage, half.Energy(local.Values.Numbers));
    }

    /// <summary>
    /// The share of that error that is left after the step and a further wait. It holds no net energy, so diffusion spreads
    /// it away no slower than 1/t.
    /// </summary>
    public double Survival(Moment now, double fading, double wait) => 1 / (1 + fading * ((isDamped ? 0 : 1 / now.Lead) + wait / now.Dt));

    /// <summary>Carries the error so far through the step, as the step carries u, adds the step's own, and returns the largest size.</summary>
    public double Carry(Moment now)
    {
        (var errors, double t) = (side.Past.Error, now.DataTime);
        Values Kept(Points at, Field error, in Values u) => at.Capacity(t, u) * error.Scalar(at.Cells);
        Values Earlier(Points at) =>
            (now.Lead + now.Old) * Kept(at, errors[0], at.U1) - (now.Order == 1 ? default : now.Old * Kept(at, errors[1], at.U2));

        double[] newest = errors[0].Numbers, older = errors[1].Numbers, made = local.Values.Numbers, result = next.Numbers;
        for (int node = 0; node < made.Length; node++)
        {
            result[node] = newest[node] + (isDamped ? 0 : made[node]);
            if (!side.Domain.Traits.HasEnthalpy) older[node] = now.Lead * result[node] + now.Old * (newest[node] - older[node]);
        }

        var step = side.Domain.Traits.HasEnthalpy ? Response(now, Earlier) : Response(now, at => Kept(at, errors[1], default)) with
        {
            G = at => at.HasRelaxation ? at.Relaxation(t, at.State) * errors[1].Vector(at.Cells) / now.Dt : default,
        };
        half.Respond(step, next);
        errors[1].CopyFrom(errors[0]);
        errors[0].CopyFrom(next);
        if (isDamped) errors[0].Add(1, local.Values);
        return local.Largest(errors[0]);
    }

    private static Values Difference(Points at, double t, Differences weights) =>
        (weights.First == 0 ? default : weights.First * at.Enthalpy(t, at.U1, at.U))
        + (weights.Second == 0 ? default : weights.Second * at.Enthalpy(t, at.U2, at.U1))
        + (weights.Third == 0 ? default : weights.Third * at.Enthalpy(t, at.U3, at.U2));

    private SplitStep Response(Moment now, Term load) => scheme.ForU(now, side.Domain.Traits) with { F = load, G = _ => default };
}
