"""Ways to predict an entry's mismatch, one a file."""

from gaset_core.estimators.base import Estimator
from gaset_core.estimators.calibrated import Calibrated
from gaset_core.estimators.quadratic import Quadratic

ESTIMATORS: dict[str, type[Estimator]] = {"calibrated": Calibrated, "quadratic": Quadratic}
