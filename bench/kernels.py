"""Runs the benchmarks of the inner loops, with the same rock for spe10 as compare.py."""
import argparse
import pathlib
import subprocess
import sys
import tempfile

from compare import HERE, rock_settings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--spe10", type=pathlib.Path, metavar="FOLDER", help="holds kh* and kv*; without it the rock is synthetic")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rock = rock_settings(arguments.spe10, pathlib.Path(folder))
        command = ["dotnet", "run", "--project", str(HERE / "Kernels"), "--configuration", "Release", "--", *rock]
        sys.exit(subprocess.run(command).returncode)


if __name__ == "__main__":
    main()
