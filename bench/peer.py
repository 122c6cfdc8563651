"""Times sequence-jacobian (Auclert, Bardoczy, Rognlie and Straub, 2021) on one of its examples.

Usage: python3 bench/peer.py krusell_smith|one_asset_hank|two_asset_hank, with that package on
PYTHONPATH. Prints each task and its median seconds. Parameters are those of the examples, on the
grids of the package's notebooks. Its compiled kernels are warm before anything is timed.
"""

import importlib
import statistics
import sys
import time
from typing import Callable

import numpy as np
from sequence_jacobian import estimation

DATES = 300
PERIODS = 200
TIMES = np.arange(DATES)

ECONOMIES = {
    "krusell_smith": dict(
        module="krusell_smith", grids=dict(nS=7, nA=500),
        free=dict(beta=(0.98 / 1.01, 0.999 / 1.01)), targets=dict(asset_mkt=0.0), solver="brentq",
        inputs=["r", "w"], outputs=["A", "C"], path=dict(Z=0.01 * 0.88 * 0.8**TIMES),
        persistence=dict(Z=0.8), observed=["Y"], rule=None,
    ),
    "one_asset_hank": dict(
        module="hank", grids=dict(nS=7, nA=500),
        free=dict(beta=0.986, vphi=0.8), targets=dict(asset_mkt=0.0, NE=1.0),
        solver="broyden_custom", inputs=["r", "w", "Div"], outputs=["A", "C", "N", "NE"],
        path=dict(rstar=-0.0025 * 0.61**TIMES), persistence=dict(rstar=0.61, Z=0.8),
        observed=["Y", "pi"], rule="phi",
    ),
    "two_asset_hank": dict(
        module="two_asset", grids=dict(nZ=3, nB=50, nA=70, nK=50),
        free=dict(beta=0.976, chi1=6.5), targets=dict(asset_mkt=0.0, B="Bh"),
        solver="broyden_custom", inputs=["rb", "ra", "w"], outputs=["A", "B", "C", "CHI"],
        path=dict(rstar=-0.0025 * 0.6**TIMES), persistence=dict(rstar=0.6, Z=0.8, G=0.8),
        observed=["Y", "pi", "I"], rule="phi",
    ),
}


def report(task: str, work: Callable[[], object]) -> None:
    work()
    seconds = []
    while len(seconds) < 3 and sum(seconds) < 3:
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    print(f"{task},{statistics.median(seconds)}", flush=True)


def main(case: dict) -> None:
    example = importlib.import_module("sequence_jacobian.examples." + case["module"])
    steady_model, small, model, unknowns, targets, _ = example.dag()
    produced = set(steady_model.outputs)
    given = {**{k: v for k, v in small.toplevel.items() if k not in produced}, **case["grids"]}

    def calibrate():
        return steady_model.solve_steady_state(
            given, case["free"], case["targets"], solver=case["solver"]
        )

    report("Calibration", calibrate)
    steady = model.steady_state(calibrate())
    households = model["hh"]
    report("Jacobians", lambda: households.jacobian(
        steady, inputs=case["inputs"], outputs=case["outputs"], T=DATES
    ))
    system = (steady, unknowns, targets)
    report("Impulse response", lambda: model.solve_impulse_linear(*system, case["path"]))
    report("Transition", lambda: model.solve_impulse_nonlinear(*system, case["path"], verbose=False))
    shocks = list(case["persistence"])
    report("Aggregate risk", lambda: model.solve_jacobian(*system, shocks, T=DATES))

    known = model.partial_jacobians(steady, unknowns + shocks, T=DATES)
    known = {"hh": known["hh"]}
    data = np.random.default_rng(1).normal(size=(PERIODS, len(case["observed"])))

    def general_equilibrium(at):
        return model.solve_jacobian(
            at, unknowns, targets, shocks, outputs=case["observed"], T=DATES, Js=known
        )

    def likelihood(responses) -> float:
        weights = np.stack([
            np.stack([responses[y][z] @ rho**TIMES for y in case["observed"]], axis=1)
            for z, rho in case["persistence"].items()
        ], axis=2)
        return estimation.log_likelihood(
            data, estimation.all_covariances(weights, np.ones(len(shocks)))
        )

    responses = general_equilibrium(steady)
    report("Likelihood: new shocks", lambda: likelihood(responses))
    if case["rule"] is not None:
        other = steady.copy()
        other[case["rule"]] = 1.6
        report("Likelihood: new rule", lambda: likelihood(general_equilibrium(other)))


main(ECONOMIES[sys.argv[1]])
