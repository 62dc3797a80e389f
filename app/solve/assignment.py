"""Assignment problems, solved exactly, and with noise for the search."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from app.measures.arrays import Floats, Ints

NOISE_VALUES = 1 << 18


def assign(prices: Floats) -> Ints:
    """The cheapest way to give each row a column of its own."""
    columns: Ints = linear_sum_assignment(prices)[1]
    return columns


def fill_places(prices: Floats, need: Ints, room: Ints, shaker: "Shaker | None" = None) -> Ints:
    """The cheapest station for each row of `prices[row, station]`, where the last station is being free.

    Each station gets at least `need` and at most `room` rows, as far as there are rows.
    """
    rows, stations = len(prices), np.arange(len(need))
    spare = max(0, rows - int(need.sum()))
    optional = [np.repeat(stations, np.clip(room - need, 0, spare)), np.full(spare, len(need))]
    places = np.concatenate([np.repeat(stations, need), *optional])
    prices = prices.take(places, axis=1)
    if shaker:
        shaker.shake(prices)
    if len(places) > rows:
        prices[:, : need.sum()] -= rows * np.ptp(prices) + 1
    return places.take(assign(prices))


class Shaker:
    """Adds noise to prices. Drawing it afresh would cost as much as the prices, so it is cut from a stock."""

    def __init__(self, random: np.random.Generator) -> None:
        self.random, self.size = random, 0.0
        self._stock = np.empty(0)

    def shake(self, prices: Floats) -> None:
        if not self.size:
            return
        if len(self._stock) < 4 * prices.size:
            self._stock = self.random.random(max(NOISE_VALUES, 4 * prices.size))
        first = int(self.random.random() * (len(self._stock) - prices.size))
        prices += self.size * self._stock[first : first + prices.size].reshape(prices.shape)

    def assign(self, prices: Floats) -> Ints:
        self.shake(prices)
        return assign(prices)
