namespace SplitLsq.Meshes;

/// <summary>A turn about the origin, followed by a shift.</summary>
internal readonly record struct RigidMotion(Jacobian Turn, Triple Shift)
{
    public static Jacobian NoTurn => new(new Triple(1, 0, 0), new Triple(0, 1, 0), new Triple(0, 0, 1));

    public RigidMotion Inverse
    {
        get
        {
            var back = new Jacobian(Turn.Solve(NoTurn.AlongX), Turn.Solve(NoTurn.AlongY), Turn.Solve(NoTurn.AlongZ));
            return new RigidMotion(back, -1 * back.Apply(Shift));
        }
    }

    /// <summary>Of the angle of the turn.</summary>
    public double Cosine => (Turn.AlongX.X + Turn.AlongY.Y + Turn.AlongZ.Z - 1) / 2;

    /// <summary>The unit vector that the turn keeps. Whatever the turn adds to a vector is normal to it.</summary>
    public Triple Axis
    {
        get
        {
            Triple x = Turn.AlongX - NoTurn.AlongX, y = Turn.AlongY - NoTurn.AlongY, z = Turn.AlongZ - NoTurn.AlongZ;
            var longest = new[] { x.Cross(y), y.Cross(z), z.Cross(x) }.MaxBy(normal => normal.Length);
            return 1 / longest.Length * longest;
        }
    }

    public Triple Apply(Triple point) => Turn.Apply(point) + Shift;
}
