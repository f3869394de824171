using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads the laws of one [boundary] table that add up to σ·n: flux, power, transfer and emissivity.</summary>
internal sealed class BoundaryLawReader(CoefficientReader coefficients, Units units)
{
    /// <summary>In W/(m² K⁴).</summary>
    private const double StefanBoltzmann = 5.670374419e-8;

    private static readonly Formula U = Formula.Of(Variable.U);

    /// <summary>Null after an error.</summary>
    /// <param name="share">Spreads the table's power, if it has one.</param>
    public BoundaryCondition? Read(Setting table, Section section, GroupShare? share)
    {
        bool usesAmbient = (section["transfer"] ?? section["emissivity"] ?? section["ambient"]) is not null;
        if (usesAmbient) section.Require("transfer or emissivity, which goes with ambient,", "transfer", "emissivity");
        string needs = section["transfer"] is null ? "emissivity" : "transfer";
        var ambient = usesAmbient ? section.Require($"ambient, which goes with {needs},", "ambient") : null;
        int errors = table.Scope.Findings.ErrorCount;
        var outside = ambient is null ? null : coefficients.Scalar(ambient);
        var flux = section["flux"] is { } q ? coefficients.Scalar(q) : null;
        var transfer = section["transfer"] is { } h ? coefficients.Scalar(h, Sign.NotNegative) : null;
        var power = section["power"] is { } total ? coefficients.InTime(total) : null;
        var radiation = section["emissivity"] is { } emissivity && outside is not null ? Radiation(emissivity, ambient!, outside) : null;
        if (table.Scope.Findings.ErrorCount > errors || usesAmbient != (outside is not null && (transfer is not null || radiation is not null))) return null;

        var given = (flux?.Components[0] ?? 0) - (power is null ? 0 : power.Components[0] * share!.AsFormula());
        bool isPlainTransfer = transfer is not null && !transfer.DependsOn(Variable.U) && !outside!.DependsOn(Variable.U);
        var law = given + (radiation ?? 0) + (transfer is null || isPlainTransfer ? 0 : transfer.Components[0] * (U - outside!.Components[0]));
        if (!usesAmbient && power is null && !law.DependsOn(Variable.U)) return new BoundaryCondition(BoundaryKind.Flux, flux);

        var none = new Coefficient([0], table.Origin);
        bool hasLevel = outside is not null && !outside.DependsOn(Variable.U);
        return new BoundaryCondition(BoundaryKind.Transfer, hasLevel ? outside : none, isPlainTransfer ? transfer : none)
        {
            Law = law.ConstantValue == 0 ? null : new Coefficient([law], table.Origin),
            TendsToAmbient = hasLevel && given.ConstantValue == 0,
            AbsoluteZero = radiation is null ? null : -units.Temperature!.Value.Zero / units.Temperature.Value.Degree,
        };
    }

    // An iterate may stray below absolute zero, where the law must go on rising.
    private static Formula FourthPower(Formula kelvin) => kelvin * kelvin * kelvin * Formula.Apply(Operation.Abs, kelvin);

    private Formula? Radiation(Setting setting, Setting ambient, Coefficient outside)
    {
        if (coefficients.Scalar(setting) is not { } emissivity) return null;
        if (emissivity.Components[0].ConstantValue is (< 0 or > 1) and var value)
            return setting.Refuse<Formula>($"an emissivity lies from 0 to 1, not at {NumberText.Show(value)}.");
        if (units.Temperature is not { } scale)
            return setting.Refuse<Formula>("radiation needs the temperature in kelvin. Say what u is in: [units] u = \"K\", \"°C\" or \"°F\".");
        if (units.Length?.ToLowerInvariant() is not (null or "m" or "metre" or "meter") || !units.MayBeSeconds || units.Power is not (null or "W"))
            return setting.Refuse<Formula>("radiation is computed in metres, seconds and watts, and [units] names others. Use mesh.scale to reach metres.");
        if (scale.ToKelvin(outside.Components[0].ConstantValue ?? double.NaN) < 0)
            return ambient.Refuse<Formula>($"{NumberText.Show(outside.Components[0].ConstantValue!.Value)} {units.U} is below absolute zero.");

        // A formula that leaves the range has no value, which stops the run with the place and the time.
        Formula Kelvin(Formula u) => scale.Degree * u + scale.Zero;
        Formula Unless(Formula isWrong, Formula sound) => Formula.Apply(Operation.If, isWrong, double.NaN, sound);
        Formula share = emissivity.Components[0], around = Kelvin(outside.Components[0]);
        share = Unless(Formula.Apply(Operation.Floor, Formula.Apply(Operation.Abs, share - 0.5) * (2 - 1e-9)), share);
        return StefanBoltzmann * share * (FourthPower(Kelvin(U)) - FourthPower(Unless(Formula.Apply(Operation.Floor, Formula.Apply(Operation.Min, around, 0)), around)));
    }
}
