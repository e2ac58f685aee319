#!/bin/sh
# Starts a node on a set of ports that no other container of this host has, so that replicas can
# share the host's network. The lock on the slot lasts as long as the process.
set -eu

for slot in 0 1 2 3 4 5 6 7 8 9; do
  exec 9>"slots/$slot"
  if flock --nonblock 9; then
    export TELEPRESENCE_CLUSTER_ADDRESS="127.0.0.1;$((5701 + slot))"
    TELEPRESENCE_CLUSTER_MEMBERS=$(seq -s ';' -f '127.0.0.1:%g' 5701 5710)
    export TELEPRESENCE_CLUSTER_MEMBERS
    export TELEPRESENCE_OPS_ADDRESS="127.0.0.1;$((20080 + slot))"
    export TELEPRESENCE_ICE_PORT="$((20070 + slot))"
    export TELEPRESENCE_RTP_PORT_RANGE="$((30000 + slot * 1000));$((30999 + slot * 1000))"
    echo "$((20080 + slot))" >/tmp/ops-port
    exec "$(dirname "$0")/telepresence" "$@"
  fi
done
echo "error: all 10 port slots of this host are taken" >&2
exit 1
