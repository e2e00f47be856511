"""Runs a release of vpp on private servers, and writes down what it stored and answered. Each release's record.py says what to run.

Needs psql and pg_dump. A recording is history: never make it again to get a test to pass.
"""

import base64
import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

SERVICES = Path(__file__).resolve().parents[3] / "scripts" / "services"

SETTLED = """SELECT NOT EXISTS (SELECT FROM windows WHERE planned_at IS NULL) AND NOT EXISTS (SELECT FROM outbox WHERE sent_at IS NULL)"""


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


class Recorder:
    def __init__(self, release: Path, vpp: Path, servers: Path) -> None:
        self.input = release / "input"
        self.recorded = release / "recorded"
        self.recorded.mkdir(exist_ok=True)
        self.batches = sorted(self.input.glob("[0-9]*.json"))
        self.program: list[str | Path] = [vpp]
        self.clock: Path | None = None
        self.seconds_ahead = 0
        self.servers = servers
        run(SERVICES, "start", servers)
        self.settings = dict(line.split("=") for line in (servers / "settings").read_text().split())
        password = self.settings["PASSWORD"]
        os.environ.update(
            ConnectionStrings__Postgres=f"Host=127.0.0.1;Port={self.settings['PG_PORT']};Database=vpp;Username=vpp;Password={password}",
            ConnectionStrings__RabbitMq=f"amqp://vpp:{password}@127.0.0.1:{self.settings['AMQP_PORT']}/",
            PGHOST="127.0.0.1", PGPORT=self.settings["PG_PORT"], PGUSER="vpp", PGPASSWORD=password, PGDATABASE="vpp", PGTZ="UTC")

    def use_clock_of_batches(self) -> None:
        """From now on vpp's clock jumps ahead to the sentAt of each batch that is published. Needs libfaketime."""
        library = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"), None) or sys.exit("Install the package libfaketime.")
        self.clock = self.servers / "clock"
        self.program = ["env", f"LD_PRELOAD={library}", f"FAKETIME_TIMESTAMP_FILE={self.clock}", "FAKETIME_NO_CACHE=1",
                        "FAKETIME_DONT_FAKE_MONOTONIC=1", "FAKETIME_FORCE_MONOTONIC_FIX=0", "NO_FAKE_STAT=1", *self.program]
        self.set_clock(self.batches[0])

    def set_clock(self, batch: Path) -> None:
        if self.clock:
            sent_at = datetime.fromisoformat(json.loads(batch.read_text())["sentAt"])
            self.seconds_ahead = max(self.seconds_ahead, math.ceil(sent_at.timestamp() - time.time()))
            # A rename, so that vpp never reads half a number.
            draft = self.clock.with_suffix(".new")
            draft.write_text(f"+{self.seconds_ahead}")
            draft.replace(self.clock)

    def vpp(self, command: str) -> str:
        return subprocess.run([*self.program, *command.split()], check=True, stdout=subprocess.PIPE, text=True, cwd=self.input).stdout

    def save(self, name: str, value: object) -> None:
        (self.recorded / name).write_text(json.dumps(value, indent=1, ensure_ascii=False) + "\n")

    def sql(self, query: str) -> str:
        return run("psql", "--no-psqlrc", "--tuples-only", "--no-align", "--command", query).strip()

    def wait_until(self, query: str) -> None:
        deadline = time.monotonic() + 120
        while self.sql(query) != "t":
            if time.monotonic() > deadline:
                sys.exit(f"Gave up waiting for: {query}")
            time.sleep(0.1)

    def publish(self, batch: Path) -> None:
        self.set_clock(batch)
        login = base64.b64encode(f"vpp:{self.settings['PASSWORD']}".encode()).decode()
        message = {"properties": {"delivery_mode": 2}, "routing_key": "", "payload": batch.read_text(), "payload_encoding": "string"}
        request = urllib.request.Request(
            f"http://127.0.0.1:{self.settings['MANAGEMENT_PORT']}/api/exchanges/%2F/vpp.trip-requests/publish",
            json.dumps(message).encode(), {"Authorization": f"Basic {login}", "Content-Type": "application/json"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
            if not json.load(response)["routed"]:
                sys.exit(f"No queue took {batch.name}")

    @contextmanager
    def worker(self, *settings: str) -> Iterator[None]:
        """A worker that ends as in a power cut."""
        log = self.servers / "worker.log"
        with log.open("w") as output, subprocess.Popen([*self.program, "run", *settings], stderr=output) as process:
            try:
                while "Worker is ready" not in log.read_text():
                    if process.poll() is not None:
                        sys.exit(log.read_text())
                    time.sleep(0.1)
                yield
            finally:
                process.kill()

    def dispatch(self, batches: list[Path], *settings: str) -> None:
        """Sends the batches one by one, and records the events that each caused."""
        events = {}
        with self.worker(*settings):
            for batch in batches:
                last = self.sql("SELECT coalesce(max(id), 0) FROM outbox")
                self.publish(batch)
                self.wait_until(f"{SETTLED} AND EXISTS (SELECT FROM outbox WHERE id > {last})")
                events[batch.name] = self.events(f"id > {last}")
        self.save("events.json", events)

    def leave_unfinished(self, batches: list[Path], *settings: str) -> None:
        """Under a memory alarm the broker still delivers but accepts nothing, so plan commands and events stay in the outbox."""
        for batch in batches:
            self.publish(batch)
        run(SERVICES, "rabbitmqctl", self.servers, "set_vm_memory_high_watermark", "0")
        with self.worker("Window:MaxSeconds=30", "Window:MaxTrips=2", "Broker:IntakeConcurrency=1", *settings):
            self.wait_until("SELECT EXISTS (SELECT FROM batches WHERE batch_id = 'open-window')")
        self.save("unsent-events.json", self.events("sent_at IS NULL"))

    def events(self, condition: str) -> object:
        return json.loads(self.sql(
            f"SELECT json_agg(convert_from(body, 'UTF8')::json ORDER BY id) FROM outbox WHERE destination = 'vpp.events' AND {condition}"))

    def record_answers(self, *commands: str) -> None:
        """The given commands, and those that show the plans and the networks."""
        shows = [f"show {plan['planId']}" for plan in json.loads(self.vpp("plans --json"))]
        commands = ("plans --json", "network list --json", *commands, *shows)
        self.save("commands.json", {command: json.loads(self.vpp(command)) for command in commands})

    def record_views(self, order_of_rows: dict[str, str]) -> None:
        """Each query gives one JSON value. The last holds the views' columns to their places and types."""
        queries = []
        for view, order in order_of_rows.items():
            has_shape = self.sql(f"SELECT 1 FROM information_schema.columns WHERE table_name = '{view}' AND column_name = 'geom'")
            shape = " || jsonb_build_object('geom', ST_AsEWKT(geom))" if has_shape else ""
            queries.append(f"SELECT jsonb_agg(to_jsonb(v){shape} ORDER BY {order}) FROM {view} v")
        names = ", ".join(f"'{view}'" for view in order_of_rows)
        queries.append("SELECT jsonb_object_agg(table_name || '.' || column_name, ordinal_position || ' ' || udt_name)"
                       f" FROM information_schema.columns WHERE table_name IN ({names})")
        self.save("views.json", {query: json.loads(self.sql(query)) for query in queries})

    def record_dump(self) -> None:
        """As plain statements, which any driver can run: no COPY, and none of psql's own commands."""
        dump = run("pg_dump", "--inserts", "--no-owner", "--no-privileges", "--no-comments")
        lines = [line for line in dump.splitlines() if line and not line.startswith(("--", "\\restrict", "\\unrestrict"))]
        (self.recorded / "database.sql").write_text("\n".join(lines) + "\n")

    def record_flags(self, commands: list[str]) -> None:
        helps = {command: self.vpp(f"{command} --help") for command in commands}
        self.save("flags.json", {name: re.findall(r"^  (?:-\S+, )*(--[a-z-]+)", text, re.MULTILINE) for name, text in helps.items()})

    def record_plan(self, command: str) -> None:
        flags = (self.input / f"{command}-flags.txt").read_text()
        self.save(f"{command}-with-flags.json", json.loads(self.vpp(f"{command} {flags}")))


@contextmanager
def recording(script: str, usage: str) -> Iterator[Recorder]:
    """A recorder for the release in the script's folder, on servers that are removed afterwards."""
    if len(sys.argv) != 2:
        sys.exit(usage)
    servers = Path(tempfile.mkdtemp(prefix="vpp-record-"))
    try:
        yield Recorder(Path(script).resolve().parent, Path(sys.argv[1]).resolve(), servers)
    finally:
        run(SERVICES, "remove", servers)
        shutil.rmtree(servers, ignore_errors=True)
