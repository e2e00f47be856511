# Lets scripts/services use the servers of another Debian, whose file system is at $VPP_SERVICES_ROOT.
# shellcheck shell=bash

# Replaces the shell that calls it. The mounts are private to the command and its children, and end with them.
run_in_services_root() { # SCRIPTS-FOLDER DATA-FOLDER COMMAND...
  # shellcheck disable=SC2016 # the inner shell expands them
  exec unshare --mount --propagation private bash -euc '
    root=$VPP_SERVICES_ROOT
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    for shared in /tmp "$1" "$2"; do
      mkdir -p "$shared" "$root$shared"
      mount --bind "$shared" "$root$shared"
    done
    exec env -u VPP_SERVICES_ROOT -u PG_BIN -u MQ_BIN LC_ALL=C.UTF-8 chroot "$root" "${@:3}"' enter "$@"
}
