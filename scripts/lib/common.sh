# Shared by the scripts beside this folder. Source it; do not run it.
# shellcheck shell=bash

say() { printf '%s\n' "$*" >&2; }
fail() { say "${0##*/}: $*"; exit 1; }

docker_answers() { command -v docker >/dev/null && docker info >/dev/null 2>&1; }

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

can_install() { command -v apt-get >/dev/null && { ((EUID == 0)) || command -v sudo >/dev/null; }; }

# Runs a command, and shows what it printed only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) && return
  say "$output"
  return 1
}

refresh_package_lists() {
  [[ -n ${package_lists_fresh:-} ]] || quietly as_root apt-get update -qq
  package_lists_fresh=1
}

# Installs those of the named Debian or Ubuntu packages that are missing, and says so first.
install_packages() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  can_install || fail "install these packages, or their equivalents on this system, and run again: ${missing[*]}"
  say "Installing with apt-get: ${missing[*]}"
  refresh_package_lists
  quietly as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Reads the kernel's tables, so it connects to nobody.
port_in_state() { # PORT STATE-PATTERN
  grep -qsE "^ *[0-9]+: [0-9A-F]+:$(printf %04X "$1") [0-9A-F:]+ $2 " /proc/net/tcp /proc/net/tcp6
}
listening() { port_in_state "$1" 0A; }

# Prints COUNT unused ports. They lie below the range of outgoing connections, so none is taken while its server is down.
free_ports() {
  local port ports=()
  while ((${#ports[@]} < $1)); do
    port=$((15000 + RANDOM % 17000))
    port_in_state "$port" .. || [[ " ${ports[*]} " == *" $port "* ]] || ports+=("$port")
  done
  echo "${ports[*]}"
}

# Docker Compose, as a plugin or as the older program of its own.
compose() { if docker compose version >/dev/null 2>&1; then docker compose "$@"; else docker-compose "$@"; fi; }

# Waits for a compose service's own health check.
await_healthy() {
  local state
  for _ in {1..180}; do
    state=$(docker inspect --format '{{.State.Health.Status}}' "$(compose ps -q "$1")")
    [[ $state == healthy ]] && return
    sleep 1
  done
  compose logs --tail 30 "$1" >&2
  fail "$1 is $state"
}
