# shellcheck shell=bash
# Shared by run, test and bench: installs system packages, and builds when the build is stale.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
distribution=$root/deploy/launcher/target/telepresence/telepresence
build_stamp=$root/deploy/launcher/target/built

# Prints the packages of the given lists in deploy/packages that this machine lacks.
# A line is a package, then optionally a command that makes it unnecessary.
missing_packages() {
  local installed list package command
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' 2>/dev/null || true)$'\n'
  for list; do
    while read -r package command; do
      case $package in '' | '#'*) continue ;; esac
      if [[ -n $command ]] && command -v "$command" >/dev/null; then continue; fi
      [[ $'\n'$installed == *$'\n'"installed $package"$'\n'* ]] || echo "$package"
    done <"$root/deploy/packages/$list"
  done
}

# Installs what is missing of the given lists. Where it cannot, it names the packages and goes on:
# the product says at start-up what it has to do without.
install_packages() {
  local missing as_root=()
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  if command -v apt-get >/dev/null; then
    echo "Installing ${missing[*]}" >&2
    # Packages such as Kamailio and coturn would otherwise start as services, on every address.
    local policy=/usr/sbin/policy-rc.d own_policy=
    if [[ ! -e $policy ]] && printf '#!/bin/sh\nexit 101\n' |
      "${as_root[@]}" install -m 755 /dev/stdin $policy; then
      own_policy=yes
    fi
    local status=0
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 || status=$?
    [[ -z $own_policy ]] || "${as_root[@]}" rm -f $policy
    ((status)) || return 0
  fi
  echo "warning: install these (Debian's names) if they are absent: ${missing[*]}" >&2
}

maven() {
  mvn --batch-mode --no-transfer-progress --file "$root/pom.xml" "$@"
}

build_is_stale() {
  [[ -f $build_stamp ]] || return 0
  # Folders count too, so that a deleted file is noticed.
  [[ -n $(cd "$root" && find pom.xml config ./*/pom.xml ./*/src/main deploy/launcher/pom.xml \
    deploy/launcher/src/main -name node_modules -prune -o -name web -type d -o \
    -newer "$build_stamp" -print -quit) ]]
}

# Builds the distribution with the given Maven arguments.
build() {
  # Jars of an earlier build would stay on the class path.
  rm -rf "$build_stamp" "$distribution"
  maven "$@" || return
  "$distribution/bin/speed-up-start" || true
  touch "$build_stamp"
}

build_if_stale() {
  if build_is_stale; then
    echo "Building Telepresence" >&2
    build --quiet -Dmaven.test.skip --projects deploy/launcher --also-make package >&2
  fi
}

# Runs a command in a network namespace that has only loopback, where the system allows one.
isolated() {
  if unshare --net true 2>/dev/null; then
    unshare --net sh -c 'ip link set lo up && exec "$@"' - "$@"
  else
    "$@"
  fi
}
