using SplitLsq.Unit.Formulas;
using static SplitLsq.Unit.Cases.SampleCases;

namespace SplitLsq.Unit.Cases;

public class MaterialWordTests
{
    private const string Cube = "mesh = { box = [[0, 0, 0], [1, 1, 1]], cells = 1 }\ntime = { end = 1, steps = 1 }\n";

    [Fact]
    public void TheWordsOfHeatStandForTheGeneralKeys()
    {
        var problem = Bind(Part + """
            equation = { conductivity = 3, density = 10, specific_heat = '2 + u' }
            region.copper = { diffusion = 400, density = 100 }
            region.2.capacity = 7
            boundary.hot.temperature = 80
            """).Problem;
        Assert.Equal([300, 7], problem.Materials.Skip(1).Take(2).Select(material => material.Capacity.Components[0].At(u: 1)));
        Assert.Equal([400, 3], problem.Materials.Skip(1).Take(2).Select(material => material.Diffusion.Components[0].At()));
        Assert.Equal(Bind(Part + "boundary.hot.value = 80").Problem.Boundaries[1].Kind, problem.Boundaries[1].Kind);
        Assert.Equal(80, problem.Boundaries[1].Data!.Components[0].At());
    }

    [Fact]
    public void AnOverrideDropsTheWordsThatItReplaces()
    {
        const string Case = Part + "region.2 = { conductivity = 3, density = 10, specific_heat = 2 }";
        var material = Bind(Case, "region.2.diffusion=5", "region.2.capacity=6").Problem.Materials[2];
        Assert.Equal((5, 6), (material.Diffusion.Components[0].At(), material.Capacity.Components[0].At()));
    }

    // Along n the tensor is a n nᵀ, and the tensors of the three axes add.
    [Theory]
    [InlineData(Square, "diffusion = [4, 2], angle = 45", new[] { 3.0, 1, 1, 3 })]
    [InlineData(Square, "diffusion = [4, 2], angle = '90 * x'", new[] { 3.0, 1, 1, 3 })]
    [InlineData(Square, "conductivity = [50, 25], axes = [3, 4]", new[] { 34.0, 12, 12, 41 })]
    [InlineData(Square, "diffusion = [[3, 1], [1, 5]], axes = [[0, 2], [1, 0]]", new[] { 5.0, 1, 1, 3 })]
    [InlineData(Cube, "diffusion = [4, 2, 9], angle = -45", new[] { 3.0, -1, 0, -1, 3, 0, 0, 0, 9 })]
    [InlineData(Cube, "diffusion = [9, 18, 27], axes = [[1, 2, 2], [2, 1, -2]]", new[] { 21.0, -6, 0, -6, 18, -6, 0, -6, 15 })]
    public void TensorsAreGivenAlongTheMaterialsAxes(string start, string keys, double[] expected)
    {
        var definition = Bind($"{start}equation = {{ {keys} }}");
        var tensor = definition.Problem.Materials[0].Diffusion.Components;
        Assert.Equal(expected, tensor.Select(entry => Math.Round(entry.At(x: 0.5), 10)));
        Assert.Empty(definition.Warnings);
    }

    [Theory]
    [InlineData("equation = { conductivity = 1, diffusion = 2 }", "cannot be given together with conductivity")]
    [InlineData("equation = { capacity = 1, density = 2 }", "cannot be given together with capacity")]
    [InlineData("equation.density = 2", "equation.density: specific_heat is missing")]
    [InlineData("equation.conductivity = -1", "equation.conductivity: this must be positive")]
    [InlineData("boundary.xmin = { temperature = 1, value = 2 }", "cannot be given together with temperature")]
    [InlineData("equation.axes = [[1, 1], [2, 2]]", "parallel")]
    [InlineData("equation.axes = [0, 0]", "length 0")]
    [InlineData("equation.angle = 'u'", "not on u")]
    [InlineData("units.u = ''", "a unit is a label")]
    [InlineData("units.time = 60", "expected text")]
    public void ASlipIsRefused(string line, string cause) => Assert.Contains(cause, Assert.Single(Errors(Square + line)));

    [Theory]
    [InlineData("region.copper = { diffusion = 400, capacity = 3 }", "no diffusion or capacity is given for 'Stahlträger 1'")]
    [InlineData("region = { 1.diffusion = 4, 2 = { diffusion = 5, capacity = 2 } }", "no capacity is given for 'copper'")]
    [InlineData("region = { core.conductivity = 4, 2.conductivity = 5 }", "no diffusion is given for a part of 'copper'")]
    [InlineData("equation = { diffusion = [1, 2], angle = 'pi / 6' }", "looks like radians")]
    [InlineData("equation = { diffusion = [1, 2], axes = [[1, 0], [1, 1]] }", "45° apart")]
    [InlineData("region.copper.diffusion = 400\nequation.diffusion = 1", null)]
    [InlineData("region = { 1.diffusion = 4, 2.diffusion = 5, core.source = 1 }", null)]
    public void WhatIsProbablyASlipDrawsAWarning(string lines, string? warning)
    {
        var warnings = Bind(Part + lines).Warnings;
        if (warning is null) Assert.Empty(warnings);
        else Assert.Contains(warning, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("K", 373.15)]
    [InlineData("C", 100)]
    [InlineData("°C", 100)]
    [InlineData("F", 212)]
    [InlineData("°F", 212)]
    public void WaterBoilsAtOneTemperatureInEveryUnit(string unit, double boiling) =>
        Assert.Equal(373.15, Bind($"{Square}units.u = '{unit}'").Units.Temperature!.Value.ToKelvin(boiling), 1e-12);

    [Fact]
    public void OtherUnitsAreLabels()
    {
        var units = Bind(Square + "units = { u = 'mg/l', length = 'ft', time = 'd', power = 'g/d' }").Units;
        Assert.Equal(("mg/l", "ft", "d", "g/d", null), (units.U, units.Length, units.Time, units.Power, units.Temperature));
    }
}
