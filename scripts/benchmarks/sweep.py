"""The threshold sweep as a capable analyst would write it, in NumPy and in Numba, on one thread.

Usage: sweep.py numpy|numba PATHS FIRST_SEED SEEDS. Prints the seconds and the value at 1.2 % for each seed.
The work is the first case of tests/cases/value.json with all 201 thresholds. Both versions jump to
the first notice month, weight by survival and use one set of paths for all thresholds.
"""
import json, sys, time
import numba, numpy as np

L, C, PAY, R0 = 100_000.0, 0.042, 100_000 * 0.062 / 12, 0.039
PHI, DRIFT, SIGMA = 1 - 0.165 / 12, -0.541 / 12, 0.04
STEP, COUNT = 0.0005, 201
t = np.arange(120, 174)
TERM = 174 - t
BAL = L * (1 + C / 12) ** (t + 6) - PAY * ((1 + C / 12) ** (t + 6) - 1) / (C / 12)


def zero(years: np.ndarray | float) -> np.ndarray:
    return np.interp(years, [1, 5, 10, 20], [0.030, 0.034, 0.037, 0.040])


def residual(r: float) -> np.ndarray:
    return (BAL - PAY * 12 / r) * (1 + r / 12) ** TERM + PAY * 12 / r


OLD, AT_FLOOR = residual(C), residual(0.001)
DF = (1 + zero((180 - t) / 12)) ** (-(180 - t) / 12)
SPREAD, ALIVE = zero(TERM / 12) - zero(10), 0.995 ** (t / 12)
MEAN = PHI**120 * np.log(R0) + DRIFT * (1 - PHI**120) / (1 - PHI)
SD = SIGMA * np.sqrt((1 - PHI**240) / (1 - PHI**2))


def with_numpy(n: int, rng: np.random.Generator) -> np.ndarray:
    sums = np.zeros((2, COUNT + 1))
    for _ in range(n // 8192):
        x, reached = MEAN + SD * rng.standard_normal(8192), np.zeros(8192, int)
        for m in range(54):
            if m:
                x = PHI * x + DRIFT + SIGMA * rng.standard_normal(8192)
            r = np.maximum(np.exp(x) + SPREAD[m], 0.001)
            new = (BAL[m] - PAY * 12 / r) * (1 + r / 12) ** TERM[m] + PAY * 12 / r
            saving = (OLD[m] - new) * DF[m]
            level = np.where((new - AT_FLOOR[m]) * DF[m] < 250, COUNT, saving / BAL[m] / STEP + 1)
            level = np.where(saving > 0, np.minimum(level, COUNT), 0).astype(int)
            i = np.flatnonzero(level > reached)
            for row, w in enumerate((saving[i] * ALIVE[m], (saving[i] * ALIVE[m]) ** 2)):
                sums[row] += np.bincount(reached[i], w, COUNT + 1) - np.bincount(level[i], w, COUNT + 1)
            reached[i] = level[i]
    return sums


@numba.njit(fastmath=True)
def with_numba(n: int, rng: np.random.Generator) -> np.ndarray:
    sums = np.zeros((2, COUNT + 1))
    for _ in range(n):
        x, reached = MEAN + SD * rng.standard_normal(), 0
        for m in range(54):
            if m:
                x = PHI * x + DRIFT + SIGMA * rng.standard_normal()
            r = max(np.exp(x) + SPREAD[m], 0.001)
            if r >= C:
                continue
            new = (BAL[m] - PAY * 12 / r) * (1 + r / 12) ** TERM[m] + PAY * 12 / r
            saving = (OLD[m] - new) * DF[m]
            level = COUNT if (new - AT_FLOOR[m]) * DF[m] < 250 else min(int(saving / BAL[m] / STEP) + 1, COUNT)
            if level > reached:
                w = saving * ALIVE[m]
                sums[0, reached] += w; sums[0, level] -= w
                sums[1, reached] += w * w; sums[1, level] -= w * w
                reached = level
    return sums


run, paths, runs = {"numpy": with_numpy, "numba": with_numba}[sys.argv[1]], int(sys.argv[2]), []
run(8192, np.random.default_rng(0))
for seed in range(int(sys.argv[3]), int(sys.argv[3]) + int(sys.argv[4])):
    start = time.perf_counter()
    sums = run(paths, np.random.default_rng(seed))
    runs.append({"seconds": time.perf_counter() - start, "value": sums[0, :25].sum() / paths})
print(json.dumps(runs))
