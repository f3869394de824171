namespace SplitLsq.Schemes.Halves;

/// <summary>The entries of a vector that are not zero. They stand for boundary data that no step changes.</summary>
internal sealed class KeptEntries
{
    private readonly int[] indices;
    private readonly double[] values;

    public KeptEntries(double[] vector)
    {
        indices = [.. Enumerable.Range(0, vector.Length).Where(index => vector[index] != 0)];
        values = Array.ConvertAll(indices, index => vector[index]);
    }

    public void AddTo(double[] vector, double factor = 1)
    {
        for (int i = 0; i < indices.Length; i++) vector[indices[i]] += factor * values[i];
    }
}
