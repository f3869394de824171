#!/bin/sh
# Installs those of the named Debian packages that are missing. Where it cannot, it says so and exits with 1.
set -u

give_up() {
    echo "Could not install $1: $2" >&2
    exit 1
}

command -v apt-get >/dev/null || give_up "$*" "this system has no apt-get."

missing=
for package in "$@"; do
    [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing="${missing:+$missing }$package"
done
[ -n "$missing" ] || exit 0

if [ "$(id -u)" -eq 0 ]; then
    as_root=
elif ! command -v sudo >/dev/null; then
    give_up "$missing" "that needs root, and there is no sudo."
elif [ -t 0 ]; then
    as_root=sudo
else
    as_root="sudo --non-interactive"
fi

echo "Installing $missing"
# One broken package source fails the update, though the others may hold all that is needed.
$as_root apt-get update -qq
# shellcheck disable=SC2086 # one word for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends -o DPkg::Lock::Timeout=120 $missing >/dev/null ||
    give_up "$missing" "apt-get failed."
