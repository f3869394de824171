using System.Globalization;
using System.Runtime.CompilerServices;
using SplitLsq.Input;

namespace SplitLsq.Cli.Launching;

/// <summary>.NET documents its heap limits as hexadecimal with or without "0x", but a native program ignores those that have it.</summary>
internal static class HeapLimits
{
    public static void ApplyPrefixed()
    {
        if (RuntimeFeature.IsDynamicCodeSupported) return;
        foreach (string name in (ReadOnlySpan<string>)["GCHeapHardLimit", "GCHeapHardLimitPercent"])
        {
            if (Environment.GetEnvironmentVariable($"DOTNET_{name}") is not ['0', 'x' or 'X', .. var digits]) continue;
            if (!ulong.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ulong limit)) continue;
            AppContext.SetData(name, limit);
            try
            {
                GC.RefreshMemoryLimit();
            }
            catch (InvalidOperationException)
            {
                throw new InputException($"The program cannot run within DOTNET_{name}=0x{digits}. Raise that limit, or unset it.");
            }
        }
    }
}
