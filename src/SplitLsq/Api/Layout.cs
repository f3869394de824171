namespace SplitLsq;

/// <summary>How the ranks of a job share the two halves of a time step.</summary>
public enum Layout
{
    /// <summary>One group of ranks solves u while another solves σ.</summary>
    Split,

    /// <summary>Every rank solves u, then σ.</summary>
    Shared,
}
