#!/usr/bin/env python3
"""Runs release 1.0 on the files in input/, and writes what it stored and answered to recorded/.

    tests/Integration.Tests/Pins/release-1/record.py VPP

VPP is the published executable of commit 5661ccd.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from recorder import recording

with recording(__file__, __doc__) as recorder:
    recorder.vpp("network import network.csv --name valley")
    recorder.dispatch(recorder.batches[:6], "Window:MaxSeconds=0.1")
    recorder.vpp("replay --batch first --max-platoon-size 2")
    recorder.leave_unfinished(recorder.batches[6:])
    recorder.record_answers()
    recorder.record_views({"current_assignments": "id", "platoon_stretches": "starts_at", "savings_per_day": "day, trips"})
    recorder.record_dump()
    recorder.record_flags(["sample", "plan", "network convert", "run", "migrate", "network import", "network list", "submit", "cancel",
                           "plans", "show", "replay", "republish", "status", "retry"])
    recorder.record_plan("plan")
