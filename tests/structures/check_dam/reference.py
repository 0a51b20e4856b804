"""A second method: the pressure on the dam's outline, integrated by Simpson's rule. No load table."""

import math


def sums(h, b, n, m, load_type, overflow, water, concrete=23.0, sediment=18.0, phi=30.0):
    """ΣV, ΣH and the net moment about the toe."""
    sealed = {1: 0, 2: 0, 3: h / 3, 4: h / 2, 5: h}[load_type]
    c = math.tan(math.radians(45 - phi / 2)) ** 2

    def in_water(z):
        grains = (sediment - water) * (h - z) if load_type == 1 else 0
        head = water * (overflow + h - z)
        return head + grains, head + c * grains

    def in_sediment(z):
        vertical = water * (overflow + h - sealed) + sediment * (sealed - z)
        return vertical, c * vertical

    vertical = water * overflow * b
    horizontal, moment = 0.0, vertical * (n * h + b / 2)
    for low, high, stresses in ((0, sealed, in_sediment), (sealed, h, in_water)):
        for z, weight in ((low, 1), ((low + high) / 2, 4), (high, 1)):
            dz = weight * (high - low) / 6
            front, back = n * z, n * h + b + m * (h - z)
            down, push = stresses(z)
            vertical += dz * (concrete * (back - front) + down * m)
            horizontal += dz * push
            moment += dz * (concrete * (back**2 - front**2) / 2 + down * m * back - push * z)
    return vertical, horizontal, moment


def passes(h, b, n, m, load_type, overflow, water, friction, bearing):
    vertical, horizontal, moment = sums(h, b, n, m, load_type, overflow, water)
    base = b + (n + m) * h
    e = abs(base / 2 - moment / vertical)
    peak = vertical / base * (1 + 6 * e / base)
    slack = 1 + 1e-9
    return (
        e <= base / 6 * slack
        and horizontal <= friction * vertical * slack
        and peak <= min(bearing, 4500) * slack
    )


def standard_section(h, b, types, *site):
    """The manual's procedure, step by step. None if nothing passes."""
    trials = [(0.2, 0.0), (0.25, 0.0)] if h < 6 else []
    trials += [(0.3 if h < 6 else 0.2, step / 20) for step in range(41)]
    return next(((n, m) for n, m in trials if all(passes(h, b, n, m, each, *site) for each in types)), None)
