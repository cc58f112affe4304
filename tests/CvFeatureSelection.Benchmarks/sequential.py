"""Forward selection by scikit-learn on the library's criterion. Prints the seconds of a warm fit, then the subset.

Usage: sequential.py FILE hinge|squared True|False (whether to standardise)
"""
import sys
import time

try:
    import numpy as np
    from sklearn.feature_selection import SequentialFeatureSelector
    from sklearn.linear_model import RidgeClassifier
    from sklearn.model_selection import PredefinedSplit
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler
except ImportError:
    sys.exit()

GAMMA = 100
path, loss, standardize = sys.argv[1:]
table = np.loadtxt(path, delimiter=",", skiprows=1)
x, y, folds = table[:, :-2], table[:, -2], table[:, -1]


def negative_loss(model, rows, labels):
    shortfalls = 1 - labels * model.decision_function(rows)
    return -(np.maximum(shortfalls, 0) if loss == "hinge" else shortfalls**2).sum()


ridge = RidgeClassifier(alpha=1 / GAMMA)
selector = SequentialFeatureSelector(
    make_pipeline(StandardScaler(), ridge) if standardize == "True" else ridge,
    n_features_to_select="auto", tol=1e-9, scoring=negative_loss, cv=PredefinedSplit(folds))
selector.fit(x, y)
start = time.perf_counter()
selector.fit(x, y)
print(time.perf_counter() - start, *selector.get_support(indices=True))
