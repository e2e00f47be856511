#!/usr/bin/env python3
"""Runs release 1 on the files in input/, on private servers, and writes what it stored and answered to recorded/.

    tests/Integration.Tests/Pins/release-1/record.py VPP

VPP is the published executable of commit 5661ccd. Needs psql and pg_dump. The recording is history: never make it again to get a test to
pass. For a later release, copy this folder.
"""

import base64
import json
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
from pathlib import Path

HERE = Path(__file__).resolve().parent
INPUT = HERE / "input"
RECORDED = HERE / "recorded"
SERVICES = HERE.parents[3] / "scripts" / "services"

COMMANDS = ["sample", "plan", "network convert", "run", "migrate", "network import", "network list", "submit", "cancel", "plans", "show",
            "replay", "republish", "status", "retry"]

# Each gives one JSON value. The last holds the views' columns to their places and types.
VIEW_QUERIES = [
    "SELECT jsonb_agg(to_jsonb(v) || jsonb_build_object('geom', ST_AsEWKT(geom)) ORDER BY id) FROM current_assignments v",
    "SELECT jsonb_agg(to_jsonb(v) || jsonb_build_object('geom', ST_AsEWKT(geom)) ORDER BY starts_at) FROM platoon_stretches v",
    "SELECT jsonb_agg(to_jsonb(v) ORDER BY day, trips) FROM savings_per_day v",
    "SELECT jsonb_object_agg(table_name || '.' || column_name, ordinal_position || ' ' || udt_name) FROM information_schema.columns"
    " WHERE table_name IN ('current_assignments', 'platoon_stretches', 'savings_per_day')",
]

SETTLED = """SELECT NOT EXISTS (SELECT FROM windows WHERE planned_at IS NULL) AND NOT EXISTS (SELECT FROM outbox WHERE sent_at IS NULL)"""


def run(*command: str | Path, folder: Path | None = None) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, cwd=folder).stdout


def save(name: str, value: object) -> None:
    (RECORDED / name).write_text(json.dumps(value, indent=1, ensure_ascii=False) + "\n")


class Recorder:
    def __init__(self, vpp: str, servers: Path) -> None:
        self.vpp = vpp
        self.servers = servers
        run(SERVICES, "start", servers)
        self.settings = dict(line.split("=") for line in (servers / "settings").read_text().split())
        password = self.settings["PASSWORD"]
        os.environ.update(
            ConnectionStrings__Postgres=f"Host=127.0.0.1;Port={self.settings['PG_PORT']};Database=vpp;Username=vpp;Password={password}",
            ConnectionStrings__RabbitMq=f"amqp://vpp:{password}@127.0.0.1:{self.settings['AMQP_PORT']}/",
            PGHOST="127.0.0.1", PGPORT=self.settings["PG_PORT"], PGUSER="vpp", PGPASSWORD=password, PGDATABASE="vpp", PGTZ="UTC")

    def sql(self, query: str) -> str:
        return run("psql", "--no-psqlrc", "--tuples-only", "--no-align", "--command", query).strip()

    def wait_until(self, query: str) -> None:
        deadline = time.monotonic() + 120
        while self.sql(query) != "t":
            if time.monotonic() > deadline:
                sys.exit(f"Gave up waiting for: {query}")
            time.sleep(0.1)

    def publish(self, batch: Path) -> None:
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
        with log.open("w") as output, subprocess.Popen([self.vpp, "run", *settings], stderr=output) as process:
            try:
                while "Worker is ready" not in log.read_text():
                    if process.poll() is not None:
                        sys.exit(log.read_text())
                    time.sleep(0.1)
                yield
            finally:
                process.kill()

    def dispatch(self, batches: list[Path]) -> None:
        """Sends the batches one by one, and records the events that each caused."""
        events = {}
        with self.worker("Window:MaxSeconds=0.1"):
            for batch in batches:
                last = self.sql("SELECT coalesce(max(id), 0) FROM outbox")
                self.publish(batch)
                self.wait_until(f"{SETTLED} AND EXISTS (SELECT FROM outbox WHERE id > {last})")
                events[batch.name] = self.events(f"id > {last}")
        save("events.json", events)

    def leave_unfinished(self, batches: list[Path]) -> None:
        """Under a memory alarm the broker still delivers but accepts nothing, so plan commands and events stay in the outbox."""
        for batch in batches:
            self.publish(batch)
        run(SERVICES, "rabbitmqctl", self.servers, "set_vm_memory_high_watermark", "0")
        with self.worker("Window:MaxSeconds=30", "Window:MaxTrips=2", "Broker:IntakeConcurrency=1"):
            self.wait_until("SELECT EXISTS (SELECT FROM batches WHERE batch_id = 'open-window')")
        save("unsent-events.json", self.events("sent_at IS NULL"))

    def events(self, condition: str) -> object:
        return json.loads(self.sql(
            f"SELECT json_agg(convert_from(body, 'UTF8')::json ORDER BY id) FROM outbox WHERE destination = 'vpp.events' AND {condition}"))

    def record_answers(self) -> None:
        plans = json.loads(run(self.vpp, "plans", "--json"))
        commands = ["plans --json", "network list --json", *(f"show {plan['planId']}" for plan in plans)]
        save("commands.json", {command: json.loads(run(self.vpp, *command.split())) for command in commands})
        save("views.json", {query: json.loads(self.sql(query)) for query in VIEW_QUERIES})

    def record_dump(self) -> None:
        """As plain statements, which any driver can run: no COPY, and none of psql's own commands."""
        dump = run("pg_dump", "--inserts", "--no-owner", "--no-privileges", "--no-comments")
        lines = [line for line in dump.splitlines() if line and not line.startswith(("--", "\\restrict", "\\unrestrict"))]
        (RECORDED / "database.sql").write_text("\n".join(lines) + "\n")

    def record_flags(self) -> None:
        helps = {command: run(self.vpp, *command.split(), "--help") for command in COMMANDS}
        save("flags.json", {command: re.findall(r"^  (?:-\S+, )*(--[a-z-]+)", text, re.MULTILINE) for command, text in helps.items()})
        save("plan-with-flags.json", json.loads(run(self.vpp, "plan", *(INPUT / "plan-flags.txt").read_text().split(), folder=INPUT)))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    RECORDED.mkdir(exist_ok=True)
    servers = Path(tempfile.mkdtemp(prefix="vpp-record-"))
    try:
        recorder = Recorder(str(Path(sys.argv[1]).resolve()), servers)
        batches = sorted(INPUT.glob("0*.json"))
        run(recorder.vpp, "network", "import", "network.csv", "--name", "valley", folder=INPUT)
        recorder.dispatch(batches[:6])
        run(recorder.vpp, "replay", "--batch", "first", "--max-platoon-size", "2")
        recorder.leave_unfinished(batches[6:])
        recorder.record_answers()
        recorder.record_dump()
        recorder.record_flags()
    finally:
        run(SERVICES, "remove", servers)
        shutil.rmtree(servers, ignore_errors=True)


if __name__ == "__main__":
    main()
