#!/usr/bin/env python3
"""Writes the made-up logs beside this script: plant.csv, plant-day2.csv and plant-plan.csv.

No such plant exists. A heater warms a tank's jacket, the jacket warms the water, and cold inflow cools it.
The heater's effect starts a minute late, and the jacket's thick wall is a state that nobody measures.
"""
import random
from datetime import datetime, timedelta
from pathlib import Path

STEP = timedelta(seconds=30)
DELAY = 2
LABEL = "# Made up by make-plant.py; no real plant. heater: %, flow: L/min, jacket and outlet: degrees C\n"


def switching(rng, rows, levels, shortest, longest):
    values = []
    while len(values) < rows:
        values += [rng.choice(levels)] * rng.randint(shortest, longest)
    return values[:rows]


def log(seed, start, rows):
    rng = random.Random(seed)
    heater, flow = switching(rng, rows, [30, 40, 50, 60, 70], 3, 25), switching(rng, rows, [8, 10, 12], 5, 40)
    wall = jacket = water = 0.0  # above the operating point
    for t in range(rows):
        yield start + t * STEP, heater[t], flow[t], 70 + jacket + rng.gauss(0, 0.15), 45 + water + rng.gauss(0, 0.05)
        wall, jacket, water = (
            0.6 * wall + 0.2 * (heater[max(0, t - DELAY)] - 50),
            0.8 * jacket + 0.2 * wall + rng.gauss(0, 0.03),
            0.9 * water + 0.05 * jacket - 0.15 * (flow[t] - 10) + rng.gauss(0, 0.02),
        )


def write(name, header, lines):
    Path(__file__).with_name(name).write_text(LABEL + header + "\n" + "".join(line + "\n" for line in lines))


def write_log(name, rows):
    write(name, "time,heater,flow,jacket,outlet", (f"{t},{h},{f},{j:.2f},{o:.2f}" for t, h, f, j, o in rows))


second = list(log(2, datetime(2025, 3, 4, 8), 300))
write_log("plant.csv", log(1, datetime(2025, 3, 3, 8), 720))
write_log("plant-day2.csv", second)
_, heater_now, flow_now, _, _ = second[-1]
write("plant-plan.csv", "heater,flow", [f"{heater_now},{flow_now}"] + ["65,10"] * 39)
