using SplitLsq.Input;

namespace SplitLsq.Meshes;

/// <summary>
/// Finds the motion that lays the other side's faces back to back with those of a periodic side: one that the mesh's file names,
/// or else the shift, or else the least turn.
/// </summary>
internal sealed class PeriodicMatch
{
    // A share of the shortest edge, or an angle.
    private const double Slack = 1e-3;
    private const double GridTolerances = 16;

    private readonly FaceOutline[] here, there;
    private readonly Triple middleHere, middleThere;
    private readonly Dictionary<(long, long, long), int> lastInBox = [];
    private readonly int[] earlierInBox;

    /// <exception cref="InputException">There is no such motion.</exception>
    public PeriodicMatch(PeriodicSides sides, FaceOutline[] here, FaceOutline[] there, int dimension, RigidMotion[] named)
    {
        if (here.Length != there.Length || here.Length == 0)
            throw Mismatch(sides, $"one has {here.Length} faces and the other {there.Length}");
        this.here = here;
        this.there = there;
        middleHere = Middle(here);
        middleThere = Middle(there);
        Tolerance = Slack * (dimension == 1 ? (middleHere - middleThere).Length : here.Min(face => face.ShortestEdge()));
        Partners = new int[there.Length];
        earlierInBox = new int[here.Length];
        for (int face = 0; face < here.Length; face++)
        {
            var box = BoxOf(here[face].Centre);
            earlierInBox[face] = lastInBox.GetValueOrDefault(box, -1);
            lastInBox[box] = face;
        }

        var given = named.Where(motion => Math.Abs(Math.Abs(motion.Turn.Determinant) - 1) < Slack)
            .SelectMany(motion => new[] { motion, motion.Inverse });
        foreach (var motion in given.Append(With(RigidMotion.NoTurn)).Concat(Turns(dimension).OrderByDescending(turn => turn.Cosine)))
        {
            Motion = motion;
            if (Array.TrueForAll(there, face => Find(face) >= 0))
            {
                Partners = Array.ConvertAll(there, Find);
                return;
            }
        }

        Motion = With(RigidMotion.NoTurn);
        string place = there.First(face => Find(face) < 0).Centre.Describe(dimension);
        throw Mismatch(sides, $"no shift or turn lays one on the other (under a shift, the face at {place} has no partner)");
    }

    /// <summary>From the other side to this one.</summary>
    public RigidMotion Motion { get; }

    /// <summary>For each face of the other side, its partner on this one.</summary>
    public int[] Partners { get; }

    /// <summary>How far the motion lays the centre of a face from that of its partner, at most.</summary>
    public double Gap => there.Select((face, index) => (Motion.Apply(face.Centre) - here[Partners[index]].Centre).Length).Max();

    /// <summary>Points that are closer than this are one.</summary>
    public double Tolerance { get; }

    public static InputException Mismatch(PeriodicSides sides, string cause) => new(
        $"{sides.Origin}: the periodic faces of {Names.Quote(sides.Name)} and {Names.Quote(sides.OtherName)} do not match: {cause}. "
        + "They need the same shape and the same mesh; in Gmsh, use Periodic Curve or Periodic Surface.");

    private static Triple Middle(FaceOutline[] faces) =>
        1.0 / faces.Length * faces.Aggregate(default(Triple), (sum, face) => sum + face.Centre);

    private static Jacobian Frame(Triple normal, Triple along)
    {
        var tangent = along - along.Dot(normal) * normal;
        tangent = 1 / tangent.Length * tangent;
        return new Jacobian(normal, tangent, normal.Cross(tangent));
    }

    private RigidMotion With(Jacobian turn) => new(turn, middleHere - turn.Apply(middleThere));

    // The outermost face can only go to one that is as far from the middle.
    private IEnumerable<RigidMotion> Turns(int dimension)
    {
        var anchor = there.MaxBy(face => (face.Centre - middleThere).Length);
        double reach = (anchor.Centre - middleThere).Length;
        bool isFlat = Array.TrueForAll(there, face => (face.Normal - anchor.Normal).Length < Slack);
        Jacobian FrameAt(FaceOutline face, Triple normal, int corner) =>
            Frame(normal, dimension == 2 ? new Triple(0, 0, 1) : face[corner] - face.Centre);

        foreach (var face in here.Where(face => dimension > 1 && Math.Abs((face.Centre - middleHere).Length - reach) <= Tolerance))
        {
            for (int corner = 0; corner < (dimension == 2 ? 1 : face.Count); corner++)
            {
                var back = new RigidMotion(FrameAt(anchor, -1 * anchor.Normal, 0), default).Inverse.Turn;
                var frame = FrameAt(face, face.Normal, corner);
                var motion = With(new Jacobian(frame.Apply(back.AlongX), frame.Apply(back.AlongY), frame.Apply(back.AlongZ)));

                // Meshes that differ may still fit when one is spun in its own plane, which would twist the body.
                bool isTwisted = Math.Abs(motion.Axis.Dot(motion.Shift)) > Tolerance
                    || (isFlat && Math.Abs(motion.Axis.Dot(anchor.Normal)) > Slack);
                if (motion.Cosine < 1 - Slack * Slack * Slack && !isTwisted) yield return motion;
            }
        }
    }

    private (long, long, long) BoxOf(Triple point)
    {
        var scaled = 1 / (GridTolerances * Tolerance) * (point - middleHere);
        return ((long)Math.Round(scaled.X), (long)Math.Round(scaled.Y), (long)Math.Round(scaled.Z));
    }

    private int Find(FaceOutline other)
    {
        var centre = Motion.Apply(other.Centre);
        for (int corner = 0; corner < 8; corner++)
        {
            var near = centre + Tolerance * new Triple(2 * (corner & 1) - 1, (corner & 2) - 1, (corner & 4) / 2 - 1);
            for (int face = lastInBox.GetValueOrDefault(BoxOf(near), -1); face >= 0; face = earlierInBox[face])
                if (Fits(other, here[face])) return face;
        }

        return -1;
    }

    private bool Fits(FaceOutline other, FaceOutline face)
    {
        for (int corner = 0; corner < other.Count; corner++)
            if (!face.HasCornerAt(Motion.Apply(other[corner]), Tolerance)) return false;
        return other.Count == face.Count && Motion.Turn.Apply(other.Normal).Dot(face.Normal) < 0;
    }
}
