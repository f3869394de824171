#!/bin/bash
# Checks the repository's shell and Python source.
set -euo pipefail
cd "$(dirname "$0")/.."

mapfile -t shell < <(git grep --untracked -lE '^#!(/usr)?/bin/(env )?(ba)?sh' -- ':!*.md' ':!*.cs')
shellcheck "${shell[@]}"

mapfile -t python < <(git ls-files --cached --others --exclude-standard '*.py')
if ((${#python[@]} > 0)); then
    # Debian's own Python is the one that sees Debian's modules.
    /usr/bin/python3 -m flake8 --max-line-length 140 "${python[@]}"
    # Without site packages, the verdict does not depend on which of them a machine happens to have.
    /usr/bin/python3 -m mypy --disallow-untyped-defs --disallow-incomplete-defs --ignore-missing-imports --no-site-packages "${python[@]}"
fi
