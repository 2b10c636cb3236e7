"""The fair premium of Caspari's base case in vectorised NumPy, on one thread.

Usage: premium.py PATHS SEEDS. Prints the seconds and the premium in basis points for each seed.
The loan is interest-only, so its profit is linear in the premium and one pass gives the root.
"""
import json
import sys
import time

import numpy as np

RATE, KAPPA, THETA, SIGMA, ZETA, DIFFERENTIAL, MONTHS = 0.03, 0.01, 0.04, 0.00645, 0.03, 0.006, 360
month = np.arange(MONTHS)
DISCOUNT = np.array([5, 15, 30, 60, 100, 100])[month // 60] / 1e4
THRESHOLD = RATE - DIFFERENTIAL * np.sqrt(1 - (month / MONTHS) ** 2) + DISCOUNT
ANNUITY = np.cumsum((1 + RATE / 12) ** -(month[::-1] + 1.0))[::-1] / 12
BATCH = 8192


def premium(paths: int, rng: np.random.Generator) -> float:
    loss = 0.0
    for _ in range(paths // BATCH):
        rates = np.full(BATCH, RATE, np.float32)
        for t in range(1, MONTHS - 1):
            rates += KAPPA * (THETA - rates) + SIGMA * np.sqrt(np.maximum(rates, ZETA)) * rng.standard_normal(rates.size, np.float32)
            goes = rates <= THRESHOLD[t]
            loss += float((RATE + DISCOUNT[t] - rates[goes]).sum()) * ANNUITY[t + 1]
            rates = rates[~goes]
    return 1e4 * loss / paths / ANNUITY[0]


runs = []
for seed in range(int(sys.argv[2])):
    start = time.perf_counter()
    value = premium(int(sys.argv[1]), np.random.default_rng(seed))
    runs.append({"seconds": time.perf_counter() - start, "value": value})
print(json.dumps(runs))
