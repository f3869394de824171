#!/bin/bash
# Builds a folder that holds splitlsq and its own .NET, for nodes that have none. Copy the whole folder to them.
#
#   publish.sh FOLDER [RUNTIME]
#
# RUNTIME is .NET's name for the nodes' system, such as linux-x64 or linux-arm64; default: this machine's.
# MPI and METIS are not included: the program loads the cluster's own.
set -euo pipefail

folder=${1:?usage: publish.sh FOLDER [RUNTIME]}
target=(--use-current-runtime)
[[ -z ${2:-} ]] || target=(--runtime "$2" -p:UseCurrentRuntimeIdentifier=false)

# A scratch folder keeps this build apart from the checkout's own. BUILD_FOLDER names one that several builds can share.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
dotnet publish "$(dirname "$0")/../src/Cli" --configuration Release --self-contained "${target[@]}" --disable-build-servers \
    -p:Native=false -p:RunAnalyzers=false --artifacts-path "${BUILD_FOLDER:-$scratch/build}" --output "$scratch/program"
suffix=
[[ ${2:-} != win-* ]] || suffix=.exe
mv "$scratch/program/SplitLsq.Cli$suffix" "$scratch/program/splitlsq$suffix"

mkdir -p "$folder"
cp -R "$scratch/program/." "$folder"
echo "Run $folder/splitlsq$suffix doctor on its system to check it."
