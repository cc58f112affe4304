"""Scores scikit-learn's models on the rows and outer folds that the benchmark `tables` wrote.

Usage: table_peers.py FILE.tsv...
Numbers get the mean and an indicator where they are missing, text is one-hot, and all columns are standardised.
"""
import os
import sys
import warnings

import numpy as np
import pandas as pd
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LassoCV, LogisticRegressionCV
from sklearn.metrics import accuracy_score, r2_score, roc_auc_score
from sklearn.preprocessing import StandardScaler

REPEATS, FOLDS = 3, 5
warnings.simplefilter("ignore")


def encode(columns):
    """Returns the matrix, with NaN for a missing number, and the table's column of each of its own."""
    parts = [
        pd.get_dummies(values.fillna("missing")).to_numpy(float) if values.dtype == object else values.to_numpy(float)[:, None]
        for _, values in columns.items()
    ]
    return np.hstack(parts), np.repeat(np.arange(len(parts)), [part.shape[1] for part in parts])


def linear(task):
    if task == "Regression":
        return LassoCV(cv=FOLDS)
    solver = "liblinear" if task == "Binary" else "saga"
    return LogisticRegressionCV(
        Cs=np.logspace(-2.5, 1, 8), cv=FOLDS, penalty="l1", solver=solver, scoring="neg_log_loss", tol=1e-3, max_iter=300, random_state=0)


def boosting(task):
    kind = HistGradientBoostingRegressor if task == "Regression" else HistGradientBoostingClassifier
    return kind(learning_rate=0.08, max_depth=4, max_iter=300, min_samples_leaf=10, early_stopping=True, n_iter_no_change=20, random_state=0)


def score(task, model, x, y):
    if task == "Binary":
        return roc_auc_score(y, model.predict_proba(x)[:, 1])
    return (r2_score if task == "Regression" else accuracy_score)(y, model.predict(x))


def assess(path):
    name, task, _ = os.path.basename(path).split(".")
    table = pd.read_csv(path, sep="\t", header=None, na_values=["?"])
    x, source = encode(table.iloc[:, :-REPEATS - 1])
    y = table.iloc[:, -REPEATS - 1].to_numpy()
    outcomes = []
    for held_out in (table.iloc[:, -repeat].to_numpy() == fold for repeat in range(1, REPEATS + 1) for fold in range(FOLDS)):
        imputer = SimpleImputer(add_indicator=True).fit(x[~held_out])
        z = imputer.transform(x)
        z = StandardScaler().fit(z[~held_out]).transform(z)
        l1, trees = (model(task).fit(z[~held_out], y[~held_out]) for model in (linear, boosting))
        sources = np.concatenate([source, source[imputer.indicator_.features_]])
        used = len(set(sources[np.atleast_2d(l1.coef_).any(axis=0)]))
        outcomes.append([score(task, l1, z[held_out], y[held_out]), used, score(task, trees, z[held_out], y[held_out])])
    print("| {} | {:.4f} | {:.1f} | {:.4f} |".format(name, *np.mean(outcomes, axis=0)), flush=True)


print("| table | tuned L1 | its columns | boosting |\n|---|---|---|---|")
for argument in sys.argv[1:]:
    assess(argument)
