# A private PostGIS under $DIR/postgres, for scripts/services.
# shellcheck shell=bash

# The newest installed server that has PostGIS.
find_postgres() {
  [[ -z ${PG_BIN:-} ]] || return 0
  local version
  for version in $(find /usr/lib/postgresql -mindepth 1 -maxdepth 1 -printf '%f\n' 2>/dev/null | sort -rV); do
    if [[ -x /usr/lib/postgresql/$version/bin/initdb ]] && compgen -G "/usr/share/postgresql/$version/extension/postgis*.control" >/dev/null; then
      PG_BIN=/usr/lib/postgresql/$version/bin
      return 0
    fi
  done
  return 1
}

postgis_package() {
  apt-cache search --names-only '^postgresql-[0-9]+-postgis-3$' | cut -d' ' -f1 | sort -V | tail -1
}

# PostgreSQL refuses to run as root.
as_postgres() { if ((EUID == 0)); then (cd / && runuser -u postgres -- "$@"); else "$@"; fi; }

pg_control() { as_postgres "$PG_BIN/pg_ctl" -D "$DIR/postgres/data" "$@" >/dev/null; }

postgres_running() { [[ -f $DIR/postgres/data/postmaster.pid ]] && pg_control status; }

postgres_client() { PGHOST=127.0.0.1 PGPORT=$1 PGUSER=vpp PGPASSWORD=$PASSWORD "$PG_BIN/$2" "${@:3}"; } # PORT PROGRAM ARGUMENT...

make_postgres_home() {
  local home=$DIR/postgres
  mkdir -p "$home"
  chmod 700 "$home"
  echo "$PASSWORD" >"$home/password"
  if ((EUID == 0)); then
    chown -R postgres "$home"
    chmod o+x "$DIR"
    as_postgres test -w "$home" || fail "the user postgres cannot reach $DIR; choose a folder under /tmp"
  fi
}

create_postgres() {
  local home=$DIR/postgres
  make_postgres_home
  as_postgres "$PG_BIN/initdb" -D "$home/data" -U vpp --pwfile "$home/password" -A scram-sha-256 -E UTF8 --locale=C.UTF-8 --no-sync >/dev/null
  echo 'create database vpp' | as_postgres "$PG_BIN/postgres" --single -F -D "$home/data" postgres >"$DIR/postgres/create.log" 2>&1
}

launch_postgres() {
  postgres_running && return
  [[ -d $DIR/postgres/data ]] || create_postgres
  pg_control -l "$DIR/postgres/log" -w -t 120 start \
    -o "-p $PG_PORT -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c max_connections=300" ||
    fail "PostgreSQL did not start: $(tail -5 "$DIR/postgres/log")"
}

# Returns once the primary in $OTHER commits nothing that this standby does not have.
join_postgres() {
  local data=$DIR/postgres/data primary
  primary=$(setting_of "$OTHER" PG_PORT)
  kill_postgres
  rm -rf "$data"
  make_postgres_home
  postgres_client "$primary" pg_basebackup --pgdata "$data" --write-recovery-conf --checkpoint fast --no-sync
  # Once promoted, it must not wait for a standby of its own.
  sed -i '/^synchronous_standby_names/d' "$data/postgresql.auto.conf"
  ((EUID != 0)) || chown -R postgres "$data"
  launch_postgres

  postgres_client "$primary" psql -qX postgres -c "ALTER SYSTEM SET synchronous_standby_names = '*'" -c 'SELECT pg_reload_conf()' >/dev/null
  for _ in {1..300}; do
    [[ $(postgres_client "$primary" psql -AtX postgres -c "SELECT count(*) FROM pg_stat_replication WHERE sync_state = 'sync'") == 1 ]] && return
    sleep 0.2
  done
  fail "the standby did not catch up: $(tail -5 "$DIR/postgres/log")"
}

await_postgres() { :; } # pg_ctl has waited

postmaster_id() { head -1 "$DIR/postgres/data/postmaster.pid"; }

# The postmaster is halted first, so that it starts no process that would be missed.
signal_postgres() { # SIGNAL
  local postmaster children
  postmaster=$(postmaster_id)
  kill -STOP "$postmaster"
  mapfile -t children < <(grep -lsx "PPid:.$postmaster" /proc/[0-9]*/status | cut -d/ -f3)
  kill "-$1" "${children[@]}" "$postmaster"
}

end_postgres() { # MODE
  postgres_running || return 0
  if grep -q '^State:.T' "/proc/$(postmaster_id)/status"; then
    # It is frozen. Once woken, it would wait for the clients that have queued up meanwhile.
    signal_postgres KILL
    for _ in {1..300}; do postgres_running || break; sleep 0.1; done
  else
    pg_control -m "$1" -w stop
  fi
}

freeze_postgres() { if postgres_running; then signal_postgres STOP; fi; }
stop_postgres() { end_postgres fast; }
kill_postgres() { end_postgres immediate; }
