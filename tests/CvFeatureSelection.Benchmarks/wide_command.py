"""Times an installed cvfs on wide tables, as whole processes in turns.

    /usr/bin/python3 wide_command.py CVFS peers FOLDER [TABLE...]      beside R's glmnet
    /usr/bin/python3 wide_command.py CVFS plain FOLDER [TABLE...]      the plain recipe, which takes up to a minute a table
    /usr/bin/python3 wide_command.py CVFS estimate FOLDER [TABLE...]   with and without the estimate, up to 200 rows
    /usr/bin/python3 wide_command.py CVFS growth SCRATCH [COLUMNS...]  150 rows of ever more columns, which are made if need be

The folder's index.json lists each table's name, file, label, task and rows.
"""
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean

FEW_ROWS = 200
MADE_ROWS, MADE_COLUMNS, TRUE_COLUMNS = 150, [10_000, 20_000, 50_000, 100_000], 3


def run(command):
    """The seconds and the peak memory in MB of one process."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def select(table, *flags):
    return [cvfs, "select", table["path"], "--label", table["label"], "--task", table["task"], *flags]


def glmnet(table):
    return ["Rscript", Path(__file__).parent / "glmnet.R", table["path"], table["label"], table["task"]]


def listed():
    tables = json.loads((folder / "index.json").read_text())
    return [table | {"path": folder / table["file"]} for table in tables if not names or table["name"] in names]


def made(columns):
    path = folder / f"wide-{columns}.csv"
    if not path.exists():
        import numpy

        random = numpy.random.default_rng(0)
        x = random.standard_normal((MADE_ROWS, columns))
        y = x[:, :TRUE_COLUMNS].sum(axis=1) + 0.5 * random.standard_normal(MADE_ROWS) > 0
        header = ",".join([f"g{j}" for j in range(columns)] + ["label"])
        numpy.savetxt(path, numpy.c_[x, y], fmt=["%.3f"] * columns + ["%d"], delimiter=",", header=header, comments="")
    return {"name": f"{columns:,} columns", "path": path, "label": "label", "task": "binary"}


def compare(tables, commands):
    """Prints each command's time and memory, and the ratio of the first's time to the last's."""
    print(f"| table | {' | '.join(commands)} | ratio |\n|{'---|' * (len(commands) + 2)}")
    times = []
    for table in tables:
        runs = [run(command(table)) for command in commands.values()]
        times.append([seconds for seconds, _ in runs])
        cells = " | ".join(f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in runs)
        print(f"| {table['name']} | {cells} | {times[-1][0] / times[-1][-1]:.2f} |", flush=True)
    means = [geometric_mean(column) for column in zip(*times)]
    print(f"| geometric mean | {' | '.join(f'{mean:.2f} s' for mean in means)} | {means[0] / means[-1]:.2f} |")


cvfs, part, folder, names = sys.argv[1], sys.argv[2], Path(sys.argv[3]), sys.argv[4:]
quick = {"--auto --no-estimate": lambda table: select(table, "--auto", "--no-estimate")}
whole = {"--auto": lambda table: select(table, "--auto")}
if part == "peers":
    compare(listed(), quick | {"cv.glmnet": glmnet})
elif part == "plain":
    compare(listed(), {"--no-estimate": lambda table: select(table, "--no-estimate")} | quick)
elif part == "estimate":
    compare([table for table in listed() if table["rows"] <= FEW_ROWS], whole | quick)
elif part == "growth":
    compare([made(columns) for columns in map(int, names or MADE_COLUMNS)], whole | quick)
else:
    sys.exit(__doc__)
