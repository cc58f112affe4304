"""Times and scores scikit-learn's cross-validated SVC, or SVR for a number, on the files that `interactions public` wrote.

Usage: svc_peer.py FILE.tsv...
It takes the first deal of the outer folds, all columns and one thread. C and gamma are chosen from 3 x 3 values on 5 inner folds.
"""
import os
import sys
import time

import numpy as np
import pandas as pd
from sklearn.impute import SimpleImputer
from sklearn.metrics import get_scorer
from sklearn.model_selection import GridSearchCV, KFold, StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC, SVR

REPEATS, FOLDS = 3, 5
MEASURES = {"Binary": "roc_auc", "Multiclass": "accuracy", "Regression": "r2"}


def tuned(task, width):
    machine, folds = (SVR(), KFold) if task == "Regression" else (SVC(), StratifiedKFold)
    grid = {"C": [1, 10, 100], "gamma": np.array([0.125, 0.5, 2]) / width}
    search = GridSearchCV(machine, grid, scoring=MEASURES[task], cv=folds(FOLDS, shuffle=True, random_state=0))
    return make_pipeline(SimpleImputer(add_indicator=True), StandardScaler(), search)


def assess(path):
    name, task, _ = os.path.basename(path).split(".")
    table = pd.read_csv(path, sep="\t", header=None, na_values=["?"])
    x = pd.get_dummies(table.iloc[:, :-REPEATS - 1]).to_numpy(float)
    y = table.iloc[:, -REPEATS - 1].to_numpy()
    scores, seconds = [], []
    for fold in range(FOLDS):
        held_out = table.iloc[:, -REPEATS].to_numpy() == fold
        started = time.process_time()
        model = tuned(task, x.shape[1]).fit(x[~held_out], y[~held_out])
        seconds.append(time.process_time() - started)
        scores.append(get_scorer(MEASURES[task])(model, x[held_out], y[held_out]))
    print(f"| {name} | {np.mean(scores):.4f} | {np.mean(seconds):.2f} s |", flush=True)


print("| table | SVC | processor time of a fit |\n|---|---|---|")
for argument in sys.argv[1:]:
    assess(argument)
