"""The same work in NumPy, pynamicalsys and SciPy. Prints milliseconds for each, as JSON."""

import csv
import json
import statistics
import sys
import time
from collections.abc import Callable

import numba
import numpy as np
from numpy.typing import NDArray
from pynamicalsys import DiscreteDynamicalSystem
from scipy.optimize import brentq, minimize

Array = NDArray[np.float64]
B, C_EL, C_EA, MU_L, MU_A = 10.45, 0.01731, 0.0131, 0.2, 0.96


def median_time(work: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


def numpy_diagram() -> Array:
    c_pa = np.linspace(0, 1, 2048)
    larvae, pupae, adults = (np.full(2048, count) for count in (250.0, 5.0, 100.0))
    visits = np.zeros((768, 2048))
    columns = np.arange(2048)
    for step in range(2000):
        larvae, pupae, adults = (
            B * adults * np.exp(-C_EL * larvae - C_EA * adults),
            (1 - MU_L) * larvae,
            pupae * np.exp(-c_pa * adults) + (1 - MU_A) * adults,
        )
        if step >= 1500:
            rows = np.minimum((larvae + pupae + adults) * (768 / 320), 767).astype(np.intp)
            visits[rows, columns] += 1
    return visits


@numba.njit
def lpa(state: Array, parameters: Array) -> Array:
    larvae, pupae, adults = state
    recruits = B * adults * np.exp(-C_EL * larvae - C_EA * adults)
    emerging = pupae * np.exp(-parameters[0] * adults)
    return np.array([recruits, (1 - MU_L) * larvae, emerging + (1 - MU_A) * adults])


def pynamicalsys_diagram() -> object:
    system = DiscreteDynamicalSystem(mapping=lpa, system_dimension=3, number_of_parameters=1)
    return system.bifurcation_diagram(
        [250.0, 5.0, 100.0], 0, (0.0, 1.0, 2048), 2000, transient_time=1500
    )


def hunt_cost(path: str) -> Callable[[Array], float]:
    """Minus the log-likelihood, less its constant, of the logs of the five parameters."""
    with open(path) as file:
        rows = list(csv.DictReader(file))
    counts = np.maximum([[float(row[stage]) for stage in "LPA"] for row in rows], 0.5)
    steps = np.array([i for i in range(len(rows) - 1) if rows[i]["rep"] == rows[i + 1]["rep"]])
    fixed = np.array([float(rows[i]["cpa"].replace("NA", "nan")) for i in steps])
    control = np.isnan(fixed)
    (larvae, pupae, adults), target = counts[steps].T, np.log(counts[steps + 1]).T
    survivors = np.where(control, 1 - 300 / 39325, 0.04) * adults

    def cost(logs: Array) -> float:
        b, c_el, c_ea, mu_l, c_pa = np.exp(logs)
        emerging = pupae * np.exp(-np.where(control, c_pa, fixed) * adults)
        recruits = b * adults * np.exp(-c_el * larvae - c_ea * adults)
        errors = target - np.log([recruits, abs(1 - mu_l) * larvae, emerging + survivors])
        groups = (errors[:, control], errors[:, ~control])
        return float(sum(e.shape[1] / 2 * np.linalg.slogdet(e @ e.T)[1] for e in groups))

    return cost


def scipy_fit(cost: Callable[[Array], float]) -> list[float]:
    best = minimize(cost, np.log([8, 0.01, 0.01, 0.3, 0.01]), method="Nelder-Mead")

    def excess(value: float, index: int) -> float:
        def held(rest: Array) -> float:
            return cost(np.insert(rest, index, value))

        refit = minimize(held, np.delete(best.x, index), method="Nelder-Mead")
        return float(2 * (refit.fun - best.fun) - 3.841)

    return [
        float(np.exp(brentq(excess, at, at + side, args=(index,), xtol=1e-4)))
        for index, at in enumerate(best.x)
        for side in (-0.3, 0.3)
    ]


def main() -> None:
    if len(sys.argv) > 1:
        cost = hunt_cost(sys.argv[1])
        times = {
            "scipy_b_high": scipy_fit(cost)[1],
            "scipy": median_time(lambda: scipy_fit(cost), 1),
        }
    else:
        times = {
            "numpy": median_time(numpy_diagram, 11),
            "pynamicalsys": median_time(pynamicalsys_diagram, 11),
        }
    print(json.dumps(times))


if __name__ == "__main__":
    main()
