"""Assignment problems, solved exactly, and with noise for the search."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from app.measures.arrays import Floats, Ints

NOISE_VALUES = 1 << 17
FEW, MANY = 24, 80  # rows from which each way of guessing the columns' worth pays


def assign(prices: Floats) -> Ints:
    """The cheapest way to give each row a column of its own."""
    columns: Ints = linear_sum_assignment(prices)[1]
    return columns


def fill_places(prices: Floats, need: Ints, room: Ints, shaker: "Shaker | None" = None) -> Ints:
    """The cheapest station for each row of `prices[row, station]`, where the last station is being free.

    Each station gets at least `need` and at most `room` rows, as far as there are rows.
    """
    rows, stations = len(prices), np.arange(len(need))
    if not rows:
        return stations[:0]
    spare = max(0, rows - int(need.sum()))
    optional = [np.repeat(stations, np.clip(room - need, 0, spare)), np.full(spare, len(need))]
    places = np.concatenate([np.repeat(stations, need), *optional])
    prices = prices.take(places, axis=1)
    if shaker:
        shaker.shake(prices)
    if len(places) == rows:
        prices -= (prices - prices.min(axis=1, keepdims=True)).min(axis=0)  # SciPy is quicker so
    elif len(places) > rows:
        prices[:, : need.sum()] -= rows * np.ptp(prices) + 1
    return places.take(assign(prices))


class Shaker:
    """Adds noise to prices. Drawing it afresh would cost as much as the prices, so it is cut from a stock."""

    def __init__(self, random: np.random.Generator) -> None:
        self.random, self.size = random, 0.0
        self._stock = np.empty(0)
        self._most_size = 0.0

    def shake(self, prices: Floats) -> None:
        if not self.size:
            return
        if len(self._stock) < 2 * prices.size:
            self._stock = self.random.random(max(NOISE_VALUES, 2 * prices.size))
        first = int(self.random.random() * (len(self._stock) - prices.size))
        prices += self.size * self._stock[first : first + prices.size].reshape(prices.shape)

    def assign(self, prices: Floats) -> Ints:
        """For square prices whose diagonal is the present assignment. Overwrites them."""
        self.shake(prices)
        self._most_size = max(self._most_size, self.size)
        if len(prices) > FEW:
            # Two rounds of Bellman-Ford guess each column's worth. Without it SciPy takes three times as long.
            prices -= prices.diagonal().copy()[:, None]
            prices -= (prices + prices.min(axis=0)[:, None]).min(axis=0)
        if len(prices) > MANY and self.size:
            # As the noise dies away, the guess must not grow so sharp that it never settles.
            _balance(prices, max(self.size, self._most_size / 4) * 0.15)
        return assign(prices)


def _balance(prices: Floats, temperature: float) -> None:
    """A few rounds of Sinkhorn's method better the guess. A constant per row or column changes no assignment."""
    prices -= prices.min(axis=1, keepdims=True)
    weights = np.exp(np.maximum(prices * (-1 / temperature), -30), dtype=np.float32)
    worth = np.ones_like(weights[0])
    for _ in range(8):
        worth = 1 / ((1 / (weights @ worth)) @ weights)
    prices -= temperature * np.log(np.clip(worth, 1e-30, 1e30))
