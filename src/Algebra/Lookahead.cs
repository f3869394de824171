using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>
/// What a pass over sliced rows should fetch of its vector at each slice. Most neighbours of a row lie near it, and arrive in a
/// stream. The few far ones would each stall the pass for as long as many slices take, so they are listed beforehand.
/// </summary>
internal static unsafe class Lookahead
{
    private const int PerSlice = 2;
    private const int PerLine = Simd.CacheLine / sizeof(float);

    // In rows: how far ahead the stream runs, how early a far entry is fetched at least, and how long a line stays in cache.
    private const int StreamLead = 4096;
    private const int Lead = 256;
    private const int Lifetime = 16384;

    /// <summary>The entries to fetch, for a pass that reads all these matrices together.</summary>
    /// <param name="length">Of the vector.</param>
    /// <param name="direction">Of the pass, 1 or −1.</param>
    public static int[] Plan<T>(int length, int direction, params ReadOnlySpan<SlicedMatrix<T>> matrices)
        where T : unmanaged
    {
        int slices = matrices[0].Slices, lifetime = Lifetime / Simd.Width;
        int[] plan = Pages.Allocate<int>(PerSlice * slices), lastUse = new int[length / PerLine + 1];
        Array.Fill(lastUse, -lifetime - 1);
        var misses = new List<(int Time, int Column)>();
        for (int time = 0; time < slices; time++)
        {
            int slice = SliceAt(time), streamed = slice * Simd.Width + direction * StreamLead;
            if ((uint)streamed < (uint)length) lastUse[streamed / PerLine] = time;
            foreach (var matrix in matrices)
            {
                foreach (int column in matrix.Columns.AsSpan(matrix.Starts[slice]..matrix.Starts[slice + 1]))
                {
                    ref int last = ref lastUse[(uint)column / PerLine];
                    if (time - last > lifetime) misses.Add((time, column));
                    last = time;
                }
            }
        }

        // Misses come in bursts, so each takes the latest place that is still free, unless its line would not stay until then.
        for (int i = misses.Count - 1, taken = plan.Length; i >= 0; i--)
        {
            int place = Math.Min(taken - 1, PerSlice * (misses[i].Time - Lead / Simd.Width));
            if (place < PerSlice * Math.Max(misses[i].Time - lifetime, 0)) continue;
            (plan[PerSlice * SliceAt(place / PerSlice) + place % PerSlice], taken) = (misses[i].Column, place);
        }

        return plan;

        int SliceAt(int time) => direction > 0 ? time : slices - 1 - time;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch<T>(int* plan, nint slice, nint direction, T* vector)
        where T : unmanaged
    {
        Simd.Prefetch(vector + slice * Simd.Width, direction * StreamLead * sizeof(T));
        Simd.Prefetch(vector + (uint)plan[PerSlice * slice], 0);
        Simd.Prefetch(vector + (uint)plan[PerSlice * slice + 1], 0);
    }
}
