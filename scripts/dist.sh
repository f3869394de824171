#!/bin/bash
# Packs the program for each system into artifacts/dist. None of the archives needs .NET.
#
#   dist.sh NATIVE SYSTEM...
#
# A native program can be linked only on its own system. If NATIVE is true on x86 Linux, that system's archive holds it, and has the
# build for the .NET runtime in portable/, for older processors and C libraries. Every other archive holds the latter alone.
set -euo pipefail
cd "$(dirname "$0")/.."

native=${1:?usage: dist.sh NATIVE SYSTEM...}
shift
dist=$PWD/artifacts/dist
export BUILD_FOLDER=$PWD/artifacts/dist-build
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$dist"

for system in "$@"; do
    name=splitlsq-$system
    if [[ $native == true && $system == linux-x64 && $(uname -sm) == "Linux x86_64" ]]; then
        cluster-scripts/publish.sh "$stage/$name/portable" "$system"
        dotnet publish src/Cli --configuration Release --disable-build-servers -p:Native=true -p:RunAnalyzers=false \
            --artifacts-path "$BUILD_FOLDER" --output "$stage/native"
        cp "$stage/native/SplitLsq.Cli" "$stage/$name/splitlsq"
    else
        cluster-scripts/publish.sh "$stage/$name" "$system"
    fi

    find "$stage/$name" \( -name '*.pdb' -o -name 'SplitLsq*.xml' \) -delete
    cp -R LICENSE README.md docs cluster-scripts "$stage/$name"
    if [[ $system == win-* ]]; then
        command -v zip >/dev/null || scripts/install-packages.sh zip
        archive=$name.zip
        (cd "$stage" && zip -qr "$archive" "$name")
    else
        archive=$name.tar.gz
        tar -C "$stage" -czf "$stage/$archive" "$name"
    fi

    mv -f "$stage/$archive" "$dist"
    echo "Packed artifacts/dist/$archive"
done
