"""Named settings for the Playground."""

import math
from dataclasses import replace

from gaset.settings import Settings

# What a link with no parameter opens on. The defaults of `Settings` belong to released links.
OPENING = Settings(source="helpdesk", cost=0.5, alpha=0.1)

# The paper's proof sets α = (1 + C_J √log(12 T² / δ)) ‖W‖. Here ‖W‖ is 1, and we take the noise's σ
# for the constant C_J, and 0.01 for δ.
THEOREMS_ALPHA = round(1 + Settings.noise * math.sqrt(math.log(12 * Settings.length**2 / 0.01)), 2)

PRESETS = {
    "The opening: a help desk": OPENING,
    "Cheap answers": replace(OPENING, cost=0.2),
    "Costly answers": replace(OPENING, cost=3.0),
    "The paper’s agent against the best threshold": replace(OPENING, baseline="best"),
    "Look-ahead against the best threshold": replace(OPENING, rule="lookahead", baseline="best"),
    "At most 5% wrong, with no feedback": replace(OPENING, rule="budget", feedback=0.0),
    "Feedback on one reuse in ten": replace(OPENING, feedback=0.1),
    "A harder log: maternal health": Settings(),
    "Adverts for visitors": Settings(source="ads"),
    "See the decision": Settings(source="synthetic", cost=0.3, length=500),
    "The paper’s synthetic stream": Settings(source="synthetic", cost=1.0),
    "The paper’s own estimator, on text": replace(OPENING, estimator="squared_linear_literal"),
    "The α of the paper’s theorem": Settings(source="synthetic", cost=1.0, alpha=THEOREMS_ALPHA),
    "Too much caution": Settings(source="synthetic", cost=1.0, alpha=1.0),
    "Topics that shift": replace(OPENING, order="shift", starters=0),
}
