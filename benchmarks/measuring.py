"""Timing and printing that the benchmarks share."""

import os
import platform
import statistics
import subprocess
import sys
import time

import numpy as np


def timed(function, *arguments, **options):
    """The seconds that a call takes, and its result."""
    began = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - began, result


def median_seconds(function, repeats):
    return statistics.median(timed(function)[0] for _ in range(repeats))


def in_fresh_python(code):
    """Run code that prints numbers, and return them with the peak memory in MB."""
    peak = "print(next(l.split()[1] for l in open('/proc/self/status') if 'VmHWM' in l))"
    output = subprocess.check_output([sys.executable, "-c", f"{code}\n{peak}"], text=True)
    *numbers, kilobytes = map(float, output.split())
    return *numbers, kilobytes / 1000


def duration(seconds):
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def print_table(header, rows):
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def print_machine():
    system = f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}"
    print(f"{system}, Python {platform.python_version()}, numpy {np.__version__}\n")
