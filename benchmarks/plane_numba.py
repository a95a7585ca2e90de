"""The plane benchmark as a Python user would tune it: a Numba kernel and Heun's method.

Usage: plane_numba.py [CELLS [STEPS]]. Prints the mean of I2 and the solve time, compilation excluded.
"""
import json
import sys
import time
from typing import TypeAlias

import numba
import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

C, E, MU, NU, B_IMMUNE, D = 0.03, 0.002, 5.5e-5, 1e-4, 0.02, 1.0
MUV = np.array([0.12, 0.2, 0.22])
CURE = np.array([0.4 * 0.005 + 0.6 * 0.1, 0.005, 0])
EXIT = CURE + C + MU + NU
TO_HUMAN = 0.3 * 10 * 0.5 * np.exp(-10 * MUV)
TO_VECTOR = 0.3 * 0.5 * np.exp(-np.array([10, 8, 7]) * EXIT)


@numba.njit(fastmath=True)
def euler(u: Array, out: Array, dt: float, keep: float) -> None:
    """out = keep * out + (1 - keep) * (u + dt * f(u)), on 1 km cells with no-flux edges."""
    n = u.shape[2]
    f = np.empty((10, n))
    for j in range(n):
        q = u[j]
        for i in range(n):
            f[0, i] = MU * (1 - q[0, i]) + E * q[4, i]
            f[4, i] = B_IMMUNE * q[5, i] - (E + MU) * q[4, i]
            f[5, i] = -(B_IMMUNE + MU) * q[5, i]
            f[6, i] = 0
        for s in range(3):
            infected, vectors, d_infected, d_vectors = q[1 + s], q[7 + s], f[1 + s], f[7 + s]
            for i in range(n):
                bites = TO_HUMAN[s] * vectors[i]
                d_infected[i] = bites * q[0, i] - EXIT[s] * infected[i]
                f[0, i] += (CURE[s] + NU) * infected[i] - bites * q[0, i]
            for i in range(n):
                immune = 0.5 * TO_HUMAN[s] * vectors[i] * q[4, i]
                f[4, i] += C * infected[i] - immune
                f[5, i] += immune
            for i in range(n):
                d_vectors[i] = TO_VECTOR[s] * q[6, i] * infected[i] - MUV[s] * vectors[i]
                f[6, i] -= d_vectors[i]
        for k in range(6, 10):
            here, below, above, rate = q[k], u[max(j - 1, 0), k], u[min(j + 1, n - 1), k], f[k]
            for i in range(n):
                rate[i] += D * (below[i] + above[i] - 2 * here[i])
            for i in range(n - 2):
                rate[i + 1] += D * (here[i] + here[i + 2] - 2 * here[i + 1])
            rate[0] += D * (here[1] - here[0])
            rate[n - 1] += D * (here[n - 2] - here[n - 1])
        for k in range(10):
            for i in range(n):
                out[j, k, i] = keep * out[j, k, i] + (1 - keep) * (q[k, i] + dt * f[k, i])


def seed(cells: int) -> Array:
    wave = np.sin(np.pi * (np.arange(cells) + 0.5) / 64)
    u = np.empty((cells, 10, cells))
    u[:] = np.array([0.417, 0.032, 0, 0, 0.468, 0.083, 0.984, 0.016, 0, 0])[:, None]
    u[:, 2] = 0.01 * np.outer(wave, wave) ** 8
    u[:, 0] -= u[:, 2]
    return u


def main(cells: int = 512, steps: int = 1521) -> None:
    euler(seed(4), seed(4), 0.0, 0.0)
    u = seed(cells)
    stage = u.copy()
    start = time.perf_counter()
    for _ in range(steps):
        euler(u, stage, 365 / steps, 0.0)
        euler(stage, u, 365 / steps, 0.5)
    seconds = time.perf_counter() - start
    print(json.dumps({"mean_I2": u[:, 2].mean(), "steps": steps, "solve_seconds": round(seconds, 3)}))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
