namespace SplitLsq.Shared;

/// <summary>
/// A case for verification, as lines "key = value" of which a later one replaces an earlier one with the same key.
/// Formulas say eta and zeta for y and z, which are zero where the mesh lacks them.
/// </summary>
internal sealed record Trial(ShuffledMesh Mesh)
{
    public static readonly string[] Nonlinear = ["equation.capacity = '1 + x/2 + u^2/10'", "equation.diffusion = '1 + x*eta/2 + u^2/8'", "equation.source = '-u^2/2'"];
    public static readonly string[] Memory = ["equation.memory = '2 + x'"];
    public static readonly string[] Relaxation = ["equation.relaxation = '0.1 + x/10'"];

    public ShuffledMesh? FluxMesh { get; init; }

    public int Steps { get; init; } = 2;

    private string[] Settings { get; init; } = [];

    /// <summary>Smooth, variable coefficients and all three kinds of boundary, with the data of an exact solution.</summary>
    public static Trial Manufactured(ShuffledMesh mesh, string exact) => new Trial(mesh).With(
        $"equation.exact = '{exact}'",
        "equation.capacity = '1 + x/2'",
        "equation.diffusion = '1 + x*eta/2'",
        mesh.Dimension == 1 ? "boundary.xmin = { value = 'exact' }" : "boundary.ymax = { flux = 'exact' }",
        "boundary.xmax = { transfer = '2 + eta', ambient = 'exact' }");

    /// <summary>Linear in time, which every scheme follows exactly, so that the error is that of the elements.</summary>
    public static Trial InSpace(ShuffledMesh mesh, int degree, int index) =>
        Manufactured(mesh, "(1 + t)*exp(0.9*x - 0.7*eta + 0.6*zeta)").WithElements(degree, index);

    /// <summary>So smooth in space that the error is that of the scheme.</summary>
    public static Trial InTime(ShuffledMesh mesh, string scheme, int steps) =>
        Manufactured(mesh, "1 + sin(1 + 3*t + (x + eta - zeta)/4)*(1 + x/2 - eta/4)").WithElements(2, 1).WithScheme(scheme) with { Steps = steps };

    /// <summary>A solution that is linear in each of two materials. Its flux is −(2, 1, 1) on the left and −(2, 4, 4) on the right.</summary>
    public static Trial TwoMaterials(ShuffledMesh mesh) => new Trial(mesh).With(
        "region.left = { capacity = 3, diffusion = 1, exact = '2*x + eta + zeta + t' }",
        "region.right = { diffusion = 4, exact = '0.75 + x/2 + eta + zeta + t' }",
        mesh.Dimension == 1 ? "boundary.xmin = { flux = 2 }" : "boundary.ymax = { flux = 'if(x < 0.5, -1, -4)' }",
        "boundary.xmax = { transfer = 4, ambient = '1.75 + eta + zeta + t' }");

    /// <summary>A plane that the flow carries in through the boundary. It is reproduced only if every foot is right.</summary>
    public static Trial CarriedPlane(ShuffledMesh mesh) => new Trial(mesh) { Steps = 3 }.WithFlow("1.3", "-0.7", "0.4").With(
        "equation.exact = '1 + x + 2*eta - zeta + t/10'", "equation.diffusion = 0.01", "time.end = 0.93");

    /// <summary>One long step, in which a foot that jumped the hole would bring u = 1 to where the hole has sent u = 0.</summary>
    public static Trial BehindAHole { get; } = new Trial(new ShuffledMesh("mixed", 16) { HasHole = true }) { Steps = 1 }.WithFlow("1", "0").With(
        "equation.diffusion = 1e-4",
        "equation.initial = 1",
        "time.end = 0.6",
        "boundary = { xmin.value = 1, xmax.flux = 0, ymin.flux = 0, ymax.flux = 0, rest.value = 0 }",
        "output.probes = { behind = [0.85, 0.5], beside = [0.85, 0.02] }");

    public Trial With(params string[] settings) => this with { Settings = [.. Settings, .. settings] };

    public Trial WithScheme(string scheme) => With($"time.scheme = '{scheme}'");

    public Trial WithElements(int degree, int index) => With($"elements.u = {degree}", $"elements.flux = {index}");

    public Trial WithFamily(string family) => With($"elements.flux_family = '{family}'");

    /// <summary>Components beyond the mesh's dimension are dropped.</summary>
    public Trial WithFlow(params string[] velocity) => With($"equation.velocity = ['{string.Join("', '", velocity.Take(Mesh.Dimension))}']");

    /// <summary>Halves h and the time step.</summary>
    public Trial Halved() => this with
    {
        Mesh = Mesh with { Divisions = 2 * Mesh.Divisions },
        FluxMesh = FluxMesh is null ? null : FluxMesh with { Divisions = 2 * FluxMesh.Divisions },
        Steps = 2 * Steps,
    };

    /// <summary>Writes the case and its meshes, and returns the case's path.</summary>
    public string WriteTo(string folder)
    {
        File.WriteAllText(Path.Combine(folder, "u.msh"), Mesh.ToGmsh());
        if (FluxMesh is not null) File.WriteAllText(Path.Combine(folder, "flux.msh"), FluxMesh.ToGmsh());
        string[] lines =
        [
            $"parameters.eta = '{(Mesh.Dimension > 1 ? "y" : "0")}'", $"parameters.zeta = '{(Mesh.Dimension > 2 ? "z" : "0")}'",
            "mesh = { file = 'u.msh' }", FluxMesh is null ? "" : "flux_mesh = { file = 'flux.msh' }",
            "time.end = 0.5", $"time.steps = {Steps}", "solver.tolerance = 1e-12", "output.fields = false", .. Settings,
        ];
        string path = Path.Combine(folder, "trial.toml");
        File.WriteAllLines(path, lines.GroupBy(line => line.Split(' ')[0], (_, same) => same.Last()));
        return path;
    }
}
