# shellcheck shell=bash
# Arguments: a scratch folder, the names of two pipes, and LibreOffice's command line.
# Runs LibreOffice until standard input ends, which it does even when the JVM is killed.
scratch=$1 pipe=$2 instance_pipe=$3
shift 3

# The pipe has no authentication, so only this user may open it.
umask 077
# No core dumps, at most 3 GiB of memory, and no file above 2 GiB.
ulimit -c 0
ulimit -d 3145728
ulimit -f 2097152

# Each job gets a process group: the office's is killed whole, and the watcher's outlives ours.
set -m
"$@" </dev/null &
office=$!
(
  trap '' HUP INT TERM
  read -r _
  kill -KILL -- "-$office"
  sleep 0.2
  rm -rf -- "$scratch" {/tmp,/var/tmp}/OSL_PIPE_*_{"$pipe","$instance_pipe"}
) &
wait "$office"
