"""The tables' formulas in plain arithmetic, apart from the checks. The pins of pins.csv come from these."""

from math import hypot, pi, radians, sin

import numpy as np
from scipy.optimize import brentq

FY = 36_000


def punching(gamma, modifier):
    return min(modifier * FY / (0.6 * gamma), 0.4 * FY)


def q_beta(beta):
    return 0.25 / (beta * (1 - beta)) if beta > 0.5 else 1


def q_eta(eta):
    return 1.25 * (1 + min(eta, 1))


def tube_stress_ratio(gamma, beta, theta):
    sine = sin(radians(theta))

    def excess(u):
        return u * 0.6 * FY * 4 * sine / (3 + 1 / sine) - punching(gamma, q_beta(beta) * min(1, 1.22 - 0.5 * u))

    return min(1, brentq(excess, 0, 2))


def bracket_load_ratio(width, depth, pin_height, rated_load, chord_width, chord_thickness, load_type, weld_pattern):
    b, gamma = min(width, chord_width - 4 * chord_thickness), chord_width / (2 * chord_thickness)
    along = chord_thickness * punching(gamma, q_beta(b / chord_width))
    across = min(along, chord_thickness * punching(gamma, q_eta(depth / chord_width)))
    welds = {"across": (2 * b, b**2 / 3, across), "along": (2 * depth, b * depth, along)}
    chosen = [weld for name, weld in welds.items() if weld_pattern in (name, "all_around")]
    length, modulus = sum(weld[0] for weld in chosen), sum(weld[1] for weld in chosen)
    allowable = sum(weld[0] * weld[2] for weld in chosen) / length
    return min(1, allowable / (rated_load * hypot(1 / length, pin_height / modulus if load_type == "B" else 0)))


def weld_force_stepped(gamma, chord_thickness, beta):
    return chord_thickness * punching(gamma, q_beta(beta))


def weld_force_across(gamma, chord_thickness, eta):
    return chord_thickness * punching(gamma, q_eta(eta))


def end_plate_thickness(width, depth, load, plate_side):
    m, n = np.meshgrid(*[np.arange(1, 600, 2)] * 2)
    spread = np.sin(m * pi * width / (2 * plate_side)) * np.sin(n * pi * depth / (2 * plate_side))
    terms = 16 * load * plate_side**2 / (pi**4 * width * depth) * spread / (m * n * (m**2 + n**2) ** 2)
    moment = max((terms * (m**2 + 0.3 * n**2)).sum(), (terms * (n**2 + 0.3 * m**2)).sum())
    return float(np.sqrt(6 * moment / (0.75 * FY)))


def nut_bearing(span_walls, bolt_diameter, tube_width, tube_thickness, plate_thickness):
    hole = bolt_diameter + 1 / 8
    arm = (tube_width - span_walls * tube_thickness - hole - bolt_diameter / 4) / 2
    bending = 2 * 0.75 * FY * (tube_width - hole) * plate_thickness**2 / 6 / arm
    return min(bending, 0.4 * FY * 2 * tube_width * plate_thickness)


def value_of(file, cell):
    inputs = {name: value for name, value in cell.items() if not name.startswith(("table", "printed_", "verdict"))}
    return globals()[file](**inputs)
