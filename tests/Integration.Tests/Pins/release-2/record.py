#!/usr/bin/env python3
"""Runs release 1.1 on the files in input/, and writes what it stored and answered to recorded/.

    tests/Integration.Tests/Pins/release-2/record.py VPP

VPP is the published executable of commit 45c3cab.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from recorder import recording

with recording(__file__, __doc__) as recorder:
    recorder.use_clock_of_batches()
    recorder.vpp("network import network.csv --name coast --preset eu")
    recorder.dispatch(recorder.batches[:13], "Planning:Preset=eu", "Window:MaxSeconds=0")
    recorder.vpp("replay --batch long-haul --leader-eta 0.98")
    recorder.leave_unfinished(recorder.batches[13:], "Planning:Preset=eu")
    recorder.record_answers("settle --json")
    recorder.record_views({
        "current_assignments": "id", "platoon_stretches": "starts_at, platoon_id", "trip_waits": "trip_id, route_index",
        "trip_progress": "id", "trip_delays": "trip_id, route_index", "stops": "node_id", "fleet_settlements": "pool, day, fleet_id",
        "savings_per_day": "pool, day"})
    recorder.record_dump()
    recorder.record_flags(["sample", "plan", "simulate", "network convert", "run", "migrate", "network import", "network list", "submit",
                           "cancel", "replan", "plans", "show", "replay", "republish", "settle", "status", "retry"])
    recorder.record_plan("plan")
    recorder.record_plan("simulate")
