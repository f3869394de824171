#!/bin/bash
# Runs splitlsq on several machines that have no scheduler. Each must see the program, the case and the
# current folder at the same paths, and let you in by ssh without a password.
#
#   hostfile-launch.sh HOSTFILE run CASE [options]
#
# HOSTFILE has a line for each machine: "name", "name:RANKS" or "name slots=RANKS", whichever the MPI.
#
#   SPLITLSQ      the program; default: splitlsq on the PATH
#   MPIEXEC       MPICH's or Open MPI's; default: mpiexec
#   REMOTE_SHELL  default: ssh
#   INTERFACE     the network interface to use, such as eth1, where the machines have several
set -euo pipefail

refuse() {
    echo "$1" >&2
    exit 2
}

(($# >= 2)) || refuse "usage: hostfile-launch.sh HOSTFILE run CASE [options]"
hostfile=$1
shift
[[ -r $hostfile ]] || refuse "$hostfile: no such file."

hosts='' total=0 number=0
while IFS= read -r line || [[ -n $line ]]; do
    number=$((number + 1))
    read -r line <<<"${line%%[#$'\r']*}"
    [[ -n $line ]] || continue
    [[ $line =~ ^([[:alnum:]][[:alnum:]._-]*)((:|[[:space:]]+slots=)([1-9][0-9]*))?$ ]] ||
        refuse "$hostfile:$number: expected 'name', 'name:RANKS' or 'name slots=RANKS', but found '$line'."
    ranks=${BASH_REMATCH[4]:-1}
    hosts+=${hosts:+,}${BASH_REMATCH[1]}:$ranks
    total=$((total + ranks))
done <"$hostfile"
((total > 0)) || refuse "$hostfile names no machine."

# The other machines have a PATH of their own.
program=$(command -v "${SPLITLSQ:-splitlsq}") || refuse "splitlsq was not found. Put it on the PATH, or name it in SPLITLSQ."
program=$(realpath "$program")
mpiexec=$(command -v "${MPIEXEC:-mpiexec}") || refuse "mpiexec was not found. Put it on the PATH, or name it in MPIEXEC."

if [[ $("$mpiexec" --version) =~ Open\ ?(MPI|RTE) ]]; then
    options=(--host "$hosts" --mca plm_rsh_agent "${REMOTE_SHELL:-ssh}" --bind-to none)
    [[ -z ${INTERFACE:-} ]] || options+=(--mca oob_tcp_if_include "$INTERFACE" --mca btl_tcp_if_include "$INTERFACE")
    # Unlike MPICH, it passes on only the variables that are named.
    for name in LD_LIBRARY_PATH SPLITLSQ_MPI_LIBRARY SPLITLSQ_METIS_LIBRARY; do
        [[ -z ${!name:-} ]] || options+=(-x "$name")
    done
else
    options=(-hosts "$hosts" -launcher ssh -launcher-exec "$(command -v "${REMOTE_SHELL:-ssh}")")
    [[ -z ${INTERFACE:-} ]] || options+=(-iface "$INTERFACE")
fi

exec "$mpiexec" "${options[@]}" -n "$total" -wdir "$PWD" "$program" "$@"
