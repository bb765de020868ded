"""Ways to predict an entry's mismatch, one a file."""

from gaset_core.estimators.base import Estimator
from gaset_core.estimators.calibrated import Calibrated
from gaset_core.estimators.neural import Neural
from gaset_core.estimators.quadratic import Quadratic
from gaset_core.estimators.squared_linear import LiteralSquaredLinear, SquaredLinear

ESTIMATORS: dict[str, type[Estimator]] = {
    "calibrated": Calibrated,
    "quadratic": Quadratic,
    "squared_linear": SquaredLinear,
    "squared_linear_literal": LiteralSquaredLinear,
    "neural": Neural,
}
