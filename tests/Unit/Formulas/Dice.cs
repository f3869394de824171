using CsCheck;
using SplitLsq.Input;

namespace SplitLsq.Unit.Formulas;

/// <summary>Draws for property tests. Every round has a fixed seed; SPLITLSQ_FUZZ_ROUNDS asks for more rounds.</summary>
internal sealed class Dice(PCG random)
{
    private static readonly string[] Fragments =
    [
        "\n", " ", "\t", ",", ";", ".", "\"", "'", "\"\"\"", "#", "\\", "=", "[", "]", "[]", "{", "}", "{}", "(", ")", "*", "^", "/", "-", "--", "−", "²",
        "0", "1", "-1", "9999999999", "1e308", "1e-320", "nan", "inf", "true", "1979-05-27", "x", "u", "t", "exact", "rest", "\0", "\uD800", "\uFFFF", "😀", "\\u", "İ",
    ];

    public static void Repeat(int rounds, Action<Dice> check)
    {
        rounds = int.TryParse(Environment.GetEnvironmentVariable("SPLITLSQ_FUZZ_ROUNDS"), out int asked) ? asked : rounds;
        for (ulong seed = 0; seed < (ulong)rounds; seed++)
            check(new Dice(new PCG(1, seed * 0x9E3779B97F4A7C15)));
    }

    /// <summary>Reading must end in a result, or in errors of one short line each, and must allocate little.</summary>
    public static void AssertResultOrRefusal(string input, Action read)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        var failure = Record.Exception(read);
        Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 20_000_000, $"Too much was allocated for:\n{input}");
        Assert.True(
            failure is null || (failure is InputException { Errors: [_, ..] errors } && errors.All(error => error.Length < 1000 && !error.Any(char.IsControl))),
            $"{failure}\nfor:\n{input}");
    }

    public int Below(int count) => (int)random.Next((uint)count);

    public double Between(double least, double most) => double.Lerp(least, most, random.Next() / (double)uint.MaxValue);

    public T Pick<T>(params T[] choices) => choices[Below(choices.Length)];

    /// <summary>The text cut short, or with a few stretches dropped, copied or replaced.</summary>
    public string Mutate(string text)
    {
        for (int edits = 1 + Below(3); edits > 0; edits--)
        {
            int start = Below(text.Length + 1), end = Math.Min(text.Length, start + Below(Pick(2, 4, 40)));
            text = Below(10) switch
            {
                0 => text[..start],
                1 or 2 => text[..start] + text[end..],
                3 => text.Insert(Below(text.Length + 1), text[start..end]),
                _ => text[..start] + Pick(Fragments) + text[Pick(start, end)..],
            };
        }

        return text;
    }
}
