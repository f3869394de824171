using SplitLsq.Input;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

internal static class InputAgreement
{
    /// <summary>
    /// Collective. If the work finds bad input on any rank, the lowest one's errors are thrown on all. Checking a case goes on
    /// after an error, and the ranks must stay in step.
    /// </summary>
    public static void AgreeOnInput(this Communicator ranks, Action work)
    {
        string? errors = null;
        try
        {
            work();
        }
        catch (InputException exception)
        {
            errors = exception.Message;
        }

        int first = (int)ranks.Min(errors is null ? ranks.Size : ranks.Rank);
        if (first < ranks.Size)
            throw new InputException(new string(ranks.Broadcast(errors?.ToCharArray() ?? [], first)).Split('\n'));
    }
}
