"""Runs rankfit and the NumPy baselines as processes of their own, and measures them."""
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORES = len(os.sched_getaffinity(0))
# Where these are set, they hold OpenBLAS back to the kernels of older processors.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}


@dataclass
class Finished:
    output: str
    seconds: float
    resident_mb: float


def measure(command, **variables):
    """The whole process: its output, wall time and peak resident memory."""
    began = time.perf_counter()
    process = start(command, **variables)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return Finished(output, time.perf_counter() - began, usage.ru_maxrss / 1024)


def rankfit(*arguments, **variables):
    return measure([ROOT / "bin/rankfit", *arguments], **variables)


def start(command, **variables):
    return subprocess.Popen([str(word) for word in command], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                            env=ENVIRONMENT | variables)


def java_command(flags, main, *arguments):
    launcher = Path(os.environ["JAVA_HOME"]) / "bin/java" if "JAVA_HOME" in os.environ else "java"
    return [launcher, *flags, "-cp", os.environ["BENCHMARK_CLASSPATH"], main, *arguments]


def start_java(main, *arguments):
    return start(java_command([f"@{ROOT}/src/dist/jvm.options"], main, *arguments))


def start_baseline(function, *arguments, threads=CORES):
    command = [sys.executable, "-B", ROOT / "benchmarks/baselines.py", function, json.dumps(arguments, default=str)]
    # glibc then keeps freed arrays, which spares NumPy a page fault on every temporary.
    return start(command, OPENBLAS_NUM_THREADS=str(threads), MALLOC_MMAP_MAX_="0", MALLOC_TRIM_THRESHOLD_=str(2**33))


def baseline(function, *arguments, copies=1):
    """Calls a function of baselines.py in `copies` processes at once, which share the cores equally."""
    running = [start_baseline(function, *arguments, threads=CORES // copies) for _ in range(copies)]
    return [json.loads(process.communicate()[0]) for process in running]


def take_turns(timers, rounds):
    """Each started timer's seconds in each round. Taking turns lets all of them meet the same drift of the machine."""
    seconds = {name: [] for name in timers}
    for _ in range(rounds):
        for name, timer in timers.items():
            print(file=timer.stdin, flush=True)
            seconds[name].append(float(timer.stdout.readline()))
            time.sleep(0.2)  # OpenBLAS's threads spin for a while after a call
    for timer in timers.values():
        timer.communicate()
    return seconds


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names):
    print()
    print_row(*names)
    print("|" + "---|" * len(names))
