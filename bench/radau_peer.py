"""The paper's way of making data: SciPy's Radau at tolerance 1e-9 on the pseudospectral right-hand side.

Reads one problem as JSON on standard input, and writes the core-seconds of the solve and its last frame as float64.
"""

import json
import sys
import time

import numpy as np
from scipy.fftpack import diff
from scipy.integrate import solve_ivp

TOLERANCE = 1e-9


def right_side(terms: list, length: float):
    orders = {order for term in terms for order, power in enumerate(term["powers"]) if power}

    def rate(_time: float, u: np.ndarray) -> np.ndarray:
        derivatives = {order: diff(u, order, period=length) for order in orders}
        total = 0.0
        for term in terms:
            product = term["coefficient"]
            for order, power in enumerate(term["powers"]):
                for _ in range(power):
                    product = product * derivatives[order]
            total = total + product
        return total

    return rate


def main() -> None:
    problem = json.load(sys.stdin)
    times = problem["dt"] * np.arange(problem["frames"])
    rate = right_side(problem["terms"], problem["length"])
    start = time.process_time()
    solution = solve_ivp(
        rate, (0, times[-1]), problem["initial"], method="Radau", t_eval=times, rtol=TOLERANCE, atol=TOLERANCE
    )
    seconds = time.process_time() - start
    if not solution.success:
        sys.exit(solution.message)
    sys.stdout.buffer.write(np.append(seconds, solution.y[:, -1]).tobytes())


if __name__ == "__main__":
    main()
