#!/bin/sh
# Debian's DOLFINx is installed for the system's Python, whichever one comes first on the path.
exec /usr/bin/python3 "$(dirname "$0")/compare.py" "$@"
