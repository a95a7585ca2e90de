"""Measures one pushed front of the resistance model with no code from resfront: NumPy, Heun steps, a straight line.

The invader's mosquitoes are short-lived and the resident's long-lived; docs/validation.md has the matching command.
"""
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

C, E, MU, NU, B_IMMUNE = 0.03, 0.02, 5.5e-5, 1e-4, 0.02
MUV = np.array([[0.02], [0.5]])
CURE = np.array([[0.1], [0.005]])
EXIT = CURE + C + MU + NU
TO_HUMAN = 0.3 * 10 * 0.5 * np.exp(-MUV * np.array([[10], [0]]))
TO_VECTOR = 0.3 * 0.5 * np.exp(-EXIT * np.array([[14], [0]]))


def rates(u: Array, spacing: float) -> Array:
    """The rows are S, I1, I2, R, J, Sv, Iv1, Iv2."""
    s, hosts, r, j, sv, vectors = u[0], u[1:3], u[3], u[4], u[5], u[6:]
    bites = TO_HUMAN * vectors
    immune, uptake = 0.5 * bites.sum(0) * r, TO_VECTOR * sv * hosts - MUV * vectors
    f: Array = np.vstack([MU * (1 - s) + ((CURE + NU) * hosts - bites * s).sum(0) + E * r, bites * s - EXIT * hosts,
                          C * hosts.sum(0) - (E + MU) * r - immune + B_IMMUNE * j, immune - (B_IMMUNE + MU) * j,
                          -uptake.sum(0), uptake])
    flux = np.diff(u[5:]) / spacing**2
    f[5:, :-1] += flux
    f[5:, 1:] -= flux
    return f


def advance(u: Array, spacing: float, days: float) -> Array:
    steps = int(days * (2.2 / spacing**2 + 1))
    for _ in range(steps):
        guess = u + days / steps * rates(u, spacing)
        u = (u + guess + days / steps * rates(guess, spacing)) / 2
    return u


def speed(spacing: float) -> float:
    alone = advance(np.array([[0.9, 0.9], [0.1, 0], [0, 0.1], [0, 0], [0, 0], [1, 1], [0, 0], [0, 0]]), 1e100, 5000)
    u = np.where(np.arange(0, 480, spacing) < 40, alone[:, 1:], alone[:, :1])
    u = advance(u, spacing, 8000)
    before, after = (np.interp(-alone[2, 1] / 2, -np.minimum.accumulate(state[2]), np.arange(u.shape[1]))
                     for state in (u, advance(u, spacing, 2000)))
    return float((after - before) * spacing / 2000)


if __name__ == "__main__":
    coarse, fine = speed(0.8), speed(0.4)
    print(f"{fine + (fine - coarse) / 3:.5f} km/day")
