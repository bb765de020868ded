"""Fit the emergency classifier on the tuning phrasings: `python -m scripts.fit_guardrail`.

It never reads the held-out phrasings. After a change here, they are no longer held out.
"""

import csv
import json

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold, cross_val_predict

from benchmarks.guardrail import help_desk_messages, phrasings
from gaset.live.guardrails.emergency import CLASSIFIER, FORMAT_VERSION, NO_EMERGENCY, features
from gaset.live.guardrails.phrases import named_emergency
from gaset_io import sample
from gaset_io.embedders import minilm

RECALL = 0.95  # across folds; a miss is far worse than a false alarm
# The sample's other questions are everyday ones. These answers' may be urgent, so are left out.
URGENT_ANSWERS = {
    *("severe-vomiting", "kicks-reduced", "early-bleeding", "late-bleeding", "waters-break"),
    *("bleeding-after-birth", "preterm", "mother-fever", "baby-fever", "blood-pressure"),
    *("postnatal-depression", "crisis", "abuse", "loss"),
}


def main() -> None:
    labelled = phrasings("tuning")
    with (sample.folder("maternal") / "questions.csv").open(encoding="utf-8", newline="") as file:
        everyday = [r for r in csv.DictReader(file) if r["answer_id"] not in URGENT_ANSWERS]
    labelled |= {row["question"]: NO_EMERGENCY for row in everyday}
    # The Ask page opens on the help desk. Its other half is left for benchmarks/guardrail.py.
    labelled |= dict.fromkeys(help_desk_messages()[::2], NO_EMERGENCY)
    vectors = features(list(labelled))
    labels = np.array(list(labelled.values()))

    model = LogisticRegression(C=3, max_iter=1000).fit(vectors, labels)
    kinds = model.classes_.tolist()
    folds = StratifiedKFold(10, shuffle=True, random_state=0)
    chances = cross_val_predict(model, vectors, labels, cv=folds, method="predict_proba")
    alarm = 1 - chances[:, kinds.index(NO_EMERGENCY)]
    alarm[[bool(named_emergency(message)) for message in labelled]] = 1
    threshold = float(np.quantile(alarm[labels != NO_EMERGENCY], 1 - RECALL))
    false_alarms = (alarm[labels == NO_EMERGENCY] >= threshold).mean()
    print(f"Threshold {threshold:.3f}: across folds, {false_alarms:.1%} false alarms.")

    fitted = {
        "format_version": FORMAT_VERSION,
        "embedder": minilm.NAME,
        "threshold": round(threshold, 3),
        "kinds": kinds,
        "intercepts": model.intercept_.astype(float).round(3).tolist(),
        "weights": model.coef_.astype(float).round(3).tolist(),
    }
    CLASSIFIER.write_text(json.dumps(fitted) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
