# A private RabbitMQ under $DIR/rabbitmq, for scripts/services.
# shellcheck shell=bash

# Not /usr/sbin: those wrappers switch to the system's user.
find_rabbitmq() { [[ -x ${MQ_BIN:=/usr/lib/rabbitmq/bin}/rabbitmq-server ]]; }

# True only for a live process that was started for this folder, so a reused process id is never signalled.
started_here() { grep -qszxF "VPP_SERVICES_DIR=$DIR" "/proc/$1/environ"; }
pid_file_live() { [[ -s $1 ]] && started_here "$(<"$1")"; }

end_process() { # PID-FILE SIGNAL
  if pid_file_live "$1"; then
    local pid
    pid=$(<"$1") # read once: RabbitMQ deletes the file before it has exited
    kill "-$2" "$pid"
    kill -CONT "$pid" 2>/dev/null || true # it may be frozen
    for _ in {1..300}; do started_here "$pid" || break; sleep 0.1; done
    if started_here "$pid"; then kill -KILL "$pid"; fi
  fi
  rm -f "$1"
}

configure_rabbitmq() {
  local home=$DIR/rabbitmq
  mkdir -p "$home"
  chmod 700 "$home"
  printf '%s\n' "listeners.tcp.1 = 127.0.0.1:$AMQP_PORT" "default_user = vpp" "default_pass = $PASSWORD" \
    "management.tcp.ip = 127.0.0.1" "management.tcp.port = $MANAGEMENT_PORT" \
    "management_agent.disable_metrics_collector = true" >"$home/rabbitmq.conf"
  if [[ -f $DIR/tls/certificate.pem ]]; then
    printf '%s\n' "listeners.ssl.1 = 127.0.0.1:$AMQPS_PORT" "ssl_options.certfile = $DIR/tls/certificate.pem" \
      "ssl_options.keyfile = $DIR/tls/key.pem" >>"$home/rabbitmq.conf"
  fi
  [[ ! -f $home/cluster.conf ]] || cat "$home/cluster.conf" >>"$home/rabbitmq.conf"
  echo '[rabbitmq_management].' >"$home/enabled_plugins"
  printf '%s\n' '{lookup,[file,native]}.' '{host,{127,0,0,1},["localhost"]}.' >"$home/inetrc"
}

with_rabbitmq_environment() {
  local home=$DIR/rabbitmq
  # Erlang's own ports stay on loopback, and its schedulers do not spin while idle.
  local erlang='-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none'
  # A cluster gives up on a silent node after this many seconds, by default 60. The nodes and rabbitmqctl must agree on it.
  erlang+=" -kernel net_ticktime ${VPP_SERVICES_TICK_SECONDS:-60}"
  cd "$home" && exec env VPP_SERVICES_DIR="$DIR" HOME="$home" LANG=C.UTF-8 \
    ERL_EPMD_ADDRESS=127.0.0.1 ERL_EPMD_PORT="$EPMD_PORT" ERL_INETRC="$home/inetrc" \
    RABBITMQ_NODENAME="$NODE" RABBITMQ_DIST_PORT="$DIST_PORT" \
    RABBITMQ_CONF_ENV_FILE="$home/none" RABBITMQ_CONFIG_FILE="$home/rabbitmq.conf" \
    RABBITMQ_ADVANCED_CONFIG_FILE="$home/advanced.config" RABBITMQ_ENABLED_PLUGINS_FILE="$home/enabled_plugins" \
    RABBITMQ_PID_FILE="$home/beam.pid" RABBITMQ_MNESIA_BASE="$home/data" RABBITMQ_LOG_BASE="$home/log" \
    RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS="$erlang" RABBITMQ_CTL_ERL_ARGS="$erlang" "$@"
}

launch_rabbitmq() {
  local home=$DIR/rabbitmq
  pid_file_live "$home/beam.pid" && return
  configure_rabbitmq
  if ! listening "$EPMD_PORT"; then
    with_rabbitmq_environment setsid epmd -address 127.0.0.1 -port "$EPMD_PORT" </dev/null >"$home/epmd.log" 2>&1 &
    echo $! >"$home/epmd.pid"
  fi
  with_rabbitmq_environment setsid "$MQ_BIN/rabbitmq-server" </dev/null >"$home/out.log" 2>&1 &
  echo $! >"$home/launcher.pid"
}

join_rabbitmq() {
  local home=$DIR/rabbitmq
  mkdir -p "$home"
  cp -pf "$OTHER/rabbitmq/.erlang.cookie" "$home/"
  printf '%s\n' "cluster_formation.peer_discovery_backend = classic_config" \
    "cluster_formation.classic_config.nodes.1 = $(setting_of "$OTHER" NODE)" \
    "cluster_formation.classic_config.nodes.2 = $NODE" >"$home/cluster.conf"
  launch_rabbitmq
}

await_rabbitmq() {
  for _ in {1..900}; do
    listening "$AMQP_PORT" && listening "$MANAGEMENT_PORT" && return
    kill -0 "$(<"$DIR/rabbitmq/launcher.pid")" 2>/dev/null || break
    sleep 0.2
  done
  fail "RabbitMQ did not start: $(tail -20 "$DIR/rabbitmq/out.log")"
}

end_rabbitmq() { # SIGNAL
  local home=$DIR/rabbitmq
  # A broker that is still booting has not written its process id yet.
  for _ in {1..300}; do
    if pid_file_live "$home/beam.pid" || ! pid_file_live "$home/launcher.pid"; then break; fi
    sleep 0.1
  done
  end_process "$home/beam.pid" "$1"
  # The other nodes of a cluster still need the port mapper.
  if pid_file_live "$home/epmd.pid" && ! epmd -port "$EPMD_PORT" -names | grep -v "^name ${NODE%@*} " | grep -q '^name rabbit'; then
    end_process "$home/epmd.pid" TERM
  fi
}

freeze_rabbitmq() { if pid_file_live "$DIR/rabbitmq/beam.pid"; then kill -STOP "$(<"$DIR/rabbitmq/beam.pid")"; fi; }
stop_rabbitmq() { end_rabbitmq TERM; }
kill_rabbitmq() { end_rabbitmq KILL; }
