"""Times an installed cvfs beside pandas, in turns, and prints the medians.

    /usr/bin/python3 command.py CVFS TALL_CSV

The tall file is made if it is not there.
"""
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

ROWS, FEATURES = 1_000_000, 24
SMALL = Path(__file__).parent.parent / "CvFeatureSelection.TestSupport" / "data" / "paper-snr1.csv"
READ_CSV = "import pandas, sys, time; start = time.time(); pandas.read_csv(sys.argv[1]); print(time.time() - start)"


def make_tall_file(path):
    import numpy

    random = numpy.random.default_rng(0)
    x = random.standard_normal((ROWS, FEATURES))
    y = x[:, ::2].sum(axis=1) + 3 * random.standard_normal(ROWS) > 0
    header = ",".join([f"x{j}" for j in range(FEATURES)] + ["label"])
    numpy.savetxt(path, numpy.c_[x, y], fmt=["%.6f"] * FEATURES + ["%d"], delimiter=",", header=header, comments="")


def run(command):
    """The seconds, the peak memory in MB, and the output of one process."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, output


def in_turns(commands, times):
    rounds = [[run(command) for command in commands] for _ in range(times)]
    return list(zip(*rounds))


def show(name, runs):
    seconds, megabytes, _ = zip(*runs)
    print(f"{name}: {statistics.median(seconds):.3f} s, {statistics.median(megabytes):.0f} MB", flush=True)


cvfs, tall = sys.argv[1:]
show("cold fit", [run([cvfs, "fit", SMALL, "--fold-column", "fold"]) for _ in range(11)])

if not os.path.exists(tall):
    make_tall_file(tall)
whole, pandas = in_turns([[cvfs, "fit", tall], [sys.executable, "-c", READ_CSV, tall]], times=3)
show("tall fit", whole)
show("pandas", pandas)
print(f"read_csv alone: {statistics.median(float(output) for _, _, output in pandas):.3f} s")
