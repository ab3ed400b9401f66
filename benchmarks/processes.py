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
    start = time.perf_counter()
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE, text=True,
                               env=ENVIRONMENT | variables)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return Finished(output, time.perf_counter() - start, usage.ru_maxrss / 1024)


def rankfit(*arguments, **variables):
    return measure([ROOT / "bin/rankfit", *arguments], **variables)


def java(main, *arguments):
    launcher = Path(os.environ["JAVA_HOME"]) / "bin/java" if "JAVA_HOME" in os.environ else "java"
    return measure([launcher, f"@{ROOT}/src/dist/jvm.options", "-cp", os.environ["BENCHMARK_CLASSPATH"], main, *arguments])


def baseline(function, *arguments, copies=1):
    """Calls a function of baselines.py in `copies` processes at once, which share the cores equally."""
    variables = {"OPENBLAS_NUM_THREADS": str(CORES // copies),
                 # glibc then keeps freed arrays, which spares NumPy a page fault on every temporary.
                 "MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": str(2**33)}
    command = [sys.executable, "-B", ROOT / "benchmarks/baselines.py", function, json.dumps(arguments, default=str)]
    running = [subprocess.Popen(command, stdout=subprocess.PIPE, env=ENVIRONMENT | variables) for _ in range(copies)]
    return [json.loads(process.communicate()[0]) for process in running]


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names):
    print()
    print_row(*names)
    print("|" + "---|" * len(names))
