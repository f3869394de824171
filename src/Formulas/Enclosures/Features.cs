namespace SplitLsq.Formulas.Enclosures;

/// <summary>The places along one variable between which a formula is smooth, and tame enough for a short Gauss rule.</summary>
internal sealed class Features
{
    private const int MostEvaluations = 20_000_000, MostCuts = 1_000_000;
    private const double Precision = 1e-15;

    private readonly IntervalProgram program;
    private readonly Variable variable;
    private readonly Bounds wanted;
    private readonly double finest;
    private int evaluations;

    /// <param name="whole">What is bisected. Searches with the same one agree wherever they overlap.</param>
    /// <param name="wanted">The part of it to search.</param>
    /// <param name="finest">Breaks are found to this width, or to round-off.</param>
    public Features(IntervalProgram program, Variable variable, Bounds whole, Bounds wanted, double finest)
    {
        this.program = program;
        this.variable = variable;
        this.wanted = wanted;
        this.finest = finest;
        Search(whole);
    }

    /// <summary>Rising. It includes the upper end of each break.</summary>
    public List<double> Cuts { get; } = [];

    /// <summary>Rising, and each as narrow as can be: jumps, bends and poles.</summary>
    public List<Bounds> Breaks { get; } = [];

    /// <summary>False if there were too many to find them all.</summary>
    public bool IsComplete => evaluations < MostEvaluations && Cuts.Count < MostCuts;

    private void Search(Bounds piece)
    {
        if (piece.High < wanted.Low || piece.Low > wanted.High || !IsComplete) return;
        evaluations++;
        var roughness = program.Along(variable, piece).Roughness;
        if (roughness == Roughness.None) return;
        if (piece.Width <= Math.Max(finest, Precision * piece.Magnitude))
        {
            AddBreak(piece);
            return;
        }

        double middle = piece.Low + piece.Width / 2;
        Search(piece with { High = middle });
        if (roughness.HasFlag(Roughness.Steep)) AddCut(middle);
        Search(piece with { Low = middle });
    }

    private void AddBreak(Bounds piece)
    {
        if (Breaks.Count > 0 && Breaks[^1].High >= piece.Low) Breaks[^1] = Breaks[^1].With(piece);
        else Breaks.Add(piece);
        AddCut(piece.High);
    }

    private void AddCut(double place)
    {
        if (Cuts.Count == 0 || Cuts[^1] < place) Cuts.Add(place);
    }
}
