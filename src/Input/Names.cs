namespace SplitLsq.Input;

/// <summary>The parts of a message about a name that was not found.</summary>
internal static class Names
{
    private const int MostListed = 30;
    private const int LongestShown = 60;

    /// <summary>The valid name that <paramref name="name"/> is most likely a slip for, or null when none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> valid)
    {
        if (name.Length > LongestShown)
            return null;
        string typed = name.ToUpperInvariant();
        string? nearest = null;
        int best = Math.Min((typed.Length + 1) / 3, 3) + 1;
        foreach (string candidate in valid)
        {
            string other = candidate.ToUpperInvariant();
            int distance = Math.Abs(other.Length - typed.Length) < best ? EditDistance(typed, other) : int.MaxValue;
            bool abbreviated = Math.Min(typed.Length, other.Length) >= 4
                && (other.StartsWith(typed, StringComparison.Ordinal) || typed.StartsWith(other, StringComparison.Ordinal));
            if (distance < best)
                (nearest, best) = (candidate, distance);
            else if (abbreviated)
                nearest ??= candidate;
        }

        return nearest;
    }

    /// <summary>"Did you mean 'a'? Valid choices: a, b.", without the question when no name is close.</summary>
    public static string Suggest(string name, IReadOnlyCollection<string> valid) =>
        (Nearest(name, valid) is { } nearest ? $"Did you mean {Quote(nearest)}? " : "")
        + (valid.Count == 0 ? "There are none." : $"Valid choices: {List(valid)}.");

    /// <summary>The names with commas between them, cut short when there are very many.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(name => Printable(name))) + (names.Count > MostListed ? ", …" : "");

    /// <summary>Users' text in quotes, fit for one line of a terminal.</summary>
    public static string Quote(string text) => $"'{Printable(text)}'";

    /// <summary>Users' text, cut short when long and without control characters.</summary>
    public static string Printable(string text, int longest = LongestShown)
    {
        char[] shown = text.ToCharArray(0, Math.Min(text.Length, longest));
        foreach (ref char c in shown.AsSpan())
            c = char.IsControl(c) ? ' ' : c;
        return new string(shown) + (text.Length > longest ? "…" : "");
    }

    /// <summary>Counts insertions, deletions, changes, and swaps of neighbours.</summary>
    private static int EditDistance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
