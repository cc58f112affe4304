"""Counts the real and the planted columns that cvfs, Boruta and the lasso find.

Usage: planted_columns.py FOLDER [METHOD...]
FOLDER holds tables and an index.json that lists each one's name, file, label and task. Each table gets 20 shuffled copies of its
own columns. The methods are cvfs, boruta and lasso. CVFS and RSCRIPT name the programs, and TABLES some of the tables.
"""
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

PLANTED, FOLDS, MOST_ROWS_FOR_ALL_FOLDS = 20, 5, 500
CVFS = shlex.split(os.environ.get("CVFS", "cvfs"))
RSCRIPT = os.environ.get("RSCRIPT", "Rscript")
SELECT = ["--auto", "--no-estimate", "--no-interaction-check", "--threads", "1", "--time-limit", "4", "--json"]


def run(*command):
    return subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout


def plant(table, label):
    random = np.random.default_rng(0)
    sources = random.permutation(table.columns.drop(label))
    copies = {f"planted{k}": random.permutation(table[sources[k % len(sources)]].to_numpy()) for k in range(PLANTED)}
    return table.assign(**copies)


def splits(table, entry):
    """Deals the rows to the folds in the order of their labels. A long table is tested on the first two."""
    labels = table[entry["label"]].astype(float if entry["task"] == "regression" else str)
    fold = np.argsort(np.argsort(labels.to_numpy(), kind="stable")) % FOLDS
    for held_out in range(FOLDS if len(table) <= MOST_ROWS_FOR_ALL_FOLDS else 2):
        yield table[fold != held_out], table[fold == held_out]


def select(folder, entry, *flags):
    """Returns the result, and its model's score on the test rows."""
    model = folder / "model.json"
    result = json.loads(run(*CVFS, "select", folder / "train.csv", "--label", entry["label"], "--out", model, *SELECT, *flags))
    return result, json.loads(run(*CVFS, "evaluate", model, folder / "test.csv", "--json"))["score"]


def find(method, folder, entry):
    """Yields the name of each way of selecting, its columns, and its score if it has one."""
    if method == "cvfs":
        for name, flags in ("kept", []), ("confirmed", ["--confirmed-only"]):
            result, score = select(folder, entry, "--no-verdicts", *flags)
            yield name, result["selectedColumns"], score
    else:
        script = Path(__file__).with_suffix(".R")
        yield method, run(RSCRIPT, script, method, folder / "train.csv", entry["label"], entry["task"]).splitlines(), np.nan


def main(source, methods):
    rows = []
    for entry in json.loads((source / "index.json").read_text()):
        if entry["name"] not in os.environ.get("TABLES", entry["name"]).split():
            continue
        table = plant(pd.read_csv(source / entry["file"], dtype=str, keep_default_na=False), entry["label"])
        for fold, (train, test) in enumerate(splits(table, entry)):
            with tempfile.TemporaryDirectory() as name:
                folder = Path(name)
                train.to_csv(folder / "train.csv", index=False)
                test.to_csv(folder / "test.csv", index=False)
                # Columns are counted on the first fold, since Boruta is slow.
                for method in methods if fold == 0 else {"cvfs"} & set(methods):
                    for way, columns, score in find(method, folder, entry):
                        planted = sum(column.startswith("planted") for column in columns)
                        counts = (len(columns) - planted, planted) if fold == 0 else (np.nan, np.nan)
                        rows.append((entry["name"], way, *counts, score))
    by_table = pd.DataFrame(rows, columns=["table", "way", "real", "planted", "score"]).groupby(["way", "table"]).mean()
    print(by_table.round(4).to_string(), by_table.groupby("way").mean().round(4).to_string(), sep="\n\n")


main(Path(sys.argv[1]), sys.argv[2:] or ["cvfs", "boruta", "lasso"])
