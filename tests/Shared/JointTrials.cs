namespace SplitLsq.Shared;

/// <summary>Cases with contacts and periodic faces whose solutions are known.</summary>
internal static class JointTrials
{
    /// <summary>Linear in each of two materials. σ·n = −2 on the seam, so u rises there by 2 over the conductance.</summary>
    public static Trial LinearContact(ShuffledMesh mesh) => new Trial(mesh) { Steps = 3 }.With(
        "region.left = { capacity = 3, diffusion = 1, exact = '2*x + eta + zeta + t' }",
        "region.right = { diffusion = 4, exact = '0.75 + x/2 + (1 + t)/2 + eta + zeta + t' }",
        "contact.seam = { conductance = '4/(1 + t)' }",
        "boundary.xmax = { transfer = 4, ambient = 'exact' }");

    /// <summary>Smooth on either side of a seam whose resistance varies along it.</summary>
    public static Trial SmoothContact(ShuffledMesh mesh) => new Trial(mesh).With(
        "region.left = { exact = '(1 + t)*exp(0.6*zeta - 0.7*eta)*exp(x)' }",
        "region.right = { exact = '(1 + t)*exp(0.6*zeta - 0.7*eta)*(exp(x) + exp(0.5)*(0.5 + eta/4))' }",
        "contact.seam = { resistance = '0.5 + eta/4' }");

    /// <summary>A plane that repeats along every axis, with a jump that grows along x.</summary>
    public static Trial PeriodicPlane(ShuffledMesh mesh) => Wrapped(mesh, "'2*(1 + t)'", "1", "-1").With(
        "equation.exact = '2*(1 + t)*x + eta - zeta + t'", "equation.diffusion = 0.5");

    public static Trial PeriodicWave(ShuffledMesh mesh) => Wrapped(mesh, "'1 + t'", "0", "0").With(
        "equation.exact = '(1 + t)*(x + sin(2*pi*x + 1) + cos(2*pi*eta + 2) + sin(2*pi*zeta + 3))'");

    /// <summary>A quarter of a body that repeats about the z axis, and is no mirror image of itself.</summary>
    public static Trial Turned(ShuffledMesh mesh) => new Trial(mesh).With(
        "equation.exact = '(1 + t)*(x^3*y - x*y^3 + x^2 + y^2)*exp(zeta/2)'", "boundary.xmin = { periodic = 'ymin' }");

    /// <summary>A steady plane that the flow carries round the box more than once in a step.</summary>
    public static Trial CarriedRound(ShuffledMesh mesh) => Wrapped(mesh, "1", "2", "-1").WithFlow("7.3", "-2.7", "0.4").With(
        "equation.exact = '1 + x + 2*eta - zeta + t/10'", "equation.diffusion = 0.01");

    private static Trial Wrapped(ShuffledMesh mesh, params string[] jumps) => new Trial(mesh) { Steps = 3 }.With(
        [.. "xyz".Take(mesh.Dimension).Select((axis, i) => $"boundary.{axis}max = {{ periodic = '{axis}min', jump = {jumps[i]} }}")]);
}
