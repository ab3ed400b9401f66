#!/usr/bin/env python3
"""Writes the made-up survey beside this script: meadows.csv, and meadows-new.csv with plots to predict.

No such meadows exist. The cover of eight plants follows just two gradients, wetness and richness, which six
measurements of each plot describe between them. So the true rank is 2.
"""
import random
from pathlib import Path

LABEL = "# Made up by make-meadows.py; no real survey. Soil and site measurements, then each plant's cover in %\n"
FEATURES = "moisture,drainage,nitrogen,phosphorus,ph,slope"
# Each plant's mean cover, and its response to wetness and to richness.
PLANTS = {"rush": (22, 5, 0), "sedge": (20, 4, -1.5), "buttercup": (21, 2.5, 2), "nettle": (20, 0.5, 4.5),
          "ryegrass": (28, -1, 4), "clover": (19, -2, 1), "fescue": (25, -3.5, -2.5), "thyme": (22, -4, -3)}


def plot(rng, name):
    z = [rng.gauss(0, 1) for _ in range(6)]
    z[1], z[3] = 0.8 * z[1] - 0.6 * z[0], 0.8 * z[3] + 0.6 * z[2]
    wetness, richness = 0.7 * z[0] - 0.35 * z[1] - 0.15 * z[5], 0.7 * z[2] + 0.4 * z[3]
    measured = (f"{name},{32 + 7 * z[0]:.1f},{14 + 3 * z[1]:.1f},{2400 + 500 * z[2]:.0f},{18 + 4 * z[3]:.1f},"
                f"{6.2 + 0.4 * z[4]:.2f},{9 + 2.5 * z[5]:.1f}")
    return measured, ",".join(f"{mean + wet * wetness + rich * richness + rng.gauss(0, 2):.1f}" for mean, wet, rich in PLANTS.values())


def write(name, header, lines):
    Path(__file__).with_name(name).write_text(LABEL + header + "\n" + "".join(line + "\n" for line in lines))


rng = random.Random(1)
write("meadows.csv", f"plot,{FEATURES},{','.join(PLANTS)}", (",".join(plot(rng, f"M{k}")) for k in range(1, 121)))
write("meadows-new.csv", f"plot,{FEATURES}", (plot(rng, f"N{k}")[0] for k in range(1, 4)))
