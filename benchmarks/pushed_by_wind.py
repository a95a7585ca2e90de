"""Measures the front of `partial` at the defaults and wind_x = 2, with no code from resfront.

It uses linear differences of fifth order for the wind and of fourth for diffusion, classical Runge-Kutta steps, and a
straight line through the positions. The linear speed is 0.712620.
"""
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

WIND, C, E, MU, NU, B_IMMUNE = 2, 0.03, 0.002, 5.5e-5, 1e-4, 0.02
MUV = np.array([[0.12], [0.2]])
EXIT = np.array([[0.4 * 0.005 + 0.6 * 0.1], [0.005]]) + C + MU + NU
TO_HUMAN = 0.3 * 10 * 0.5 * np.exp(-MUV * 10)
TO_VECTOR = 0.3 * 0.5 * np.exp(-EXIT * np.array([[10], [8]]))
SLOPE = np.array([-2, 15, -60, 20, 30, -3, 0]) / 60
BEND = np.array([0, -1, 16, -30, 16, -1, 0]) / 12


def rates(u: Array, spacing: float) -> Array:
    """The rows are I1, I2, R, J, Iv1, Iv2."""
    hosts, r, j, vectors = u[:2], u[2], u[3], u[4:]
    bites = TO_HUMAN * vectors
    immune = 0.5 * bites.sum(0) * r
    stencil = BEND / spacing**2 - WIND * SLOPE / spacing
    moved = np.array([np.correlate(np.pad(row, 3, "edge"), stencil) for row in vectors])
    return np.vstack([bites * (1 - u[:4].sum(0)) - EXIT * hosts,
                      C * hosts.sum(0) - (E + MU) * r - immune + B_IMMUNE * j, immune - (B_IMMUNE + MU) * j,
                      TO_VECTOR * (1 - vectors.sum(0)) * hosts - MUV * vectors + moved])


def advance(u: Array, spacing: float, days: int) -> Array:
    step = 0.5
    for _ in range(int(days / step)):
        k1 = rates(u, spacing)
        k2 = rates(u + step / 2 * k1, spacing)
        k3 = rates(u + step / 2 * k2, spacing)
        u = u + step / 6 * (k1 + 2 * k2 + 2 * k3 + rates(u + step * k3, spacing))
    return u


def position(infected: Array, spacing: float) -> float:
    level = 0.02
    last = np.flatnonzero(infected > level)[-1]
    return float(spacing * (last + np.log(infected[last] / level) / np.log(infected[last] / infected[last + 1])))


def speed(spacing: float) -> float:
    alone = advance(np.array([[0.1, 0], [0, 0.1], [0, 0], [0, 0], [0, 0], [0, 0]]), 1e100, 5000)
    before = advance(np.where(np.arange(0, 13000, spacing) < 100, alone[:, 1:], alone[:, :1]), spacing, 11000)
    return (position(advance(before, spacing, 4000)[1], spacing) - position(before[1], spacing)) / 4000


if __name__ == "__main__":
    for width in (4, 2):
        print(f"{speed(width):.6f} km/day at a spacing of {width} km")
