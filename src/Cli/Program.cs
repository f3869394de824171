using System.CommandLine;
using SplitLsq.Cli;
using SplitLsq.Cli.Commands;
using SplitLsq.Memory;

Heap.TakeCharge();
return CommandLine.Run(
    new ExampledCommand(
        "splitlsq",
        "Solves heat conduction, porous flow and transport for a field u and its flux, in parallel.",
        "splitlsq new heat-sink",
        "splitlsq run heat-sink.toml -n 2")
    {
        new RunCommand(),
        new CheckCommand(),
        new MeshCommand(),
        new ConvergeCommand(),
        new SweepCommand(),
        new PapersCommand(),
        new ScaleCommand(),
        new NewCommand(),
        new DoctorCommand(),
        new VersionOption(),
    },
    args);
