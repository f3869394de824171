using System.Globalization;
using System.Text;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>Reads the motions that $Periodic names. Its pairs of nodes are not needed, as faces are matched by their places.</summary>
internal static class PeriodicSection
{
    private const int Entries = 16;

    /// <summary>Reads up to and with the end marker. Versions lay the section out differently, but a matrix has a line to itself.</summary>
    public static List<RigidMotion> ReadText(MshScanner scanner)
    {
        var motions = new List<RigidMotion>();
        for (string word = scanner.Word(); word != "$EndPeriodic"; word = scanner.Word())
        {
            if (word.Length == 0) throw scanner.Error("$Periodic has no $EndPeriodic. The file is cut short.");
            string[] rest = Encoding.ASCII.GetString(scanner.RestOfLine()).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (rest.Length != Entries) continue;
            motions.Add(Motion(Array.ConvertAll(rest, text => double.TryParse(text, CultureInfo.InvariantCulture, out double x) ? x : 0)));
        }

        return motions;
    }

    /// <summary>The same for binary files of version 4.1.</summary>
    public static List<RigidMotion> ReadBinary(MshScanner scanner)
    {
        var motions = new List<RigidMotion>();
        scanner.EndLine();
        for (int links = scanner.Bounded(scanner.Size(), 3, "periodic links"); links > 0; links--)
        {
            for (int tag = 0; tag < 3; tag++) scanner.Int();
            var matrix = new double[scanner.Bounded(scanner.Size(), 1, "entries of a matrix")];
            for (int i = 0; i < matrix.Length; i++) matrix[i] = scanner.Real();
            if (matrix.Length == Entries) motions.Add(Motion(matrix));
            for (long nodes = 2L * scanner.Bounded(scanner.Size(), 2, "periodic nodes"); nodes > 0; nodes--) scanner.Size();
        }

        scanner.Expect("$EndPeriodic");
        return motions;
    }

    private static RigidMotion Motion(double[] rows)
    {
        Triple Column(int column) => new(rows[column], rows[4 + column], rows[8 + column]);
        return new RigidMotion(new Jacobian(Column(0), Column(1), Column(2)), Column(3));
    }
}
