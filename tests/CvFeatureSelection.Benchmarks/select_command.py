"""Times whole runs of cvfs select on public tables, two commands in turns.

    python3 select_command.py FIRST SECOND FOLDER... [-- TABLE...]

FIRST and SECOND are commands with any flags, such as "cvfs select --auto" and "cvfs select". A folder has an index.json that lists each
table's name, file and label, or else holds the files that this script names.
"""
import json
import shlex
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean

LABELS = {
    "adult.data": "target", "bank-additional.csv": "y", "breast_data.csv": "diagnosis", "Caravan.csv": "Purchase",
    "credit.csv": "default", "hr_attrition.csv": "Attrition", "ionosphere.csv": "label", "kidney_disease.csv": "classification",
    "mushrooms.csv": "type", "satellite2.csv": "label", "sonar.csv": "label", "spam.data": "x57", "telco.csv": "Churn",
    "vehicle2.csv": "label", "winequality-white.csv": "quality",
}


def tables(folder):
    index = folder / "index.json"
    if index.exists():
        return [(table["name"], folder / table["file"], table["label"]) for table in json.loads(index.read_text())]
    return [(Path(file).stem, folder / file, label) for file, label in LABELS.items()]


def run(command, path, label):
    """The seconds of one process, and its result."""
    start = time.perf_counter()
    words = [*shlex.split(command), path, "--label", label, "--json"]
    result = json.loads(subprocess.run(words, check=True, capture_output=True).stdout)
    return time.perf_counter() - start, result


def describe(seconds, result):
    return f"{seconds:.2f} s" + ("" if result["status"] == "Optimal" else f", gap {100 * result['gap']:.1f}%")


arguments = sys.argv[1:] + ["--"]
(first, second, *folders), names = arguments[: arguments.index("--")], arguments[arguments.index("--") + 1 : -1]
print(f"| table | {first} | {second} | ratio |\n|---|---|---|---|")
ratios = []
for name, path, label in (table for folder in folders for table in tables(Path(folder)) if not names or table[0] in names):
    runs = [run(command, path, label) for command in (first, second)]
    ratios.append(runs[0][0] / runs[1][0])
    print(f"| {name} | {' | '.join(describe(*one) for one in runs)} | {ratios[-1]:.2f} |", flush=True)
print(f"| geometric mean | | | {geometric_mean(ratios):.2f} |")
