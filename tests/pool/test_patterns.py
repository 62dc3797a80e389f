import numpy as np

from app.insight.patterns import OPEN, frequency_table, sequence_tree, templates
from app.insight.pool_filter import Condition, condition_in_words, matching_plans, times_of_day
from tests.support import make_line

DAYS = np.array([[0, 1], [0, 1], [0, 2], [1, 0]])


def test_the_frequency_table_counts_each_distinct_day_once():
    assert frequency_table(DAYS, 2).tolist() == [[2, 1, 0], [1, 1, 1]]


def test_the_tree_puts_the_branch_with_most_options_first():
    tree = [(b.station, b.days, [then.station for then in b.then]) for b in sequence_tree(DAYS)]
    assert tree == [(0, 2, [1, 2]), (1, 1, [0])]


def test_a_template_is_what_its_plans_share_and_at_least_a_third_of_the_cells():
    plans = np.array([[[0, 0, 0], [1, 1, 1]], [[1, 1, 1], [0, 0, 0]], [[0, 1, 1], [1, 0, 0]]])
    (template,) = templates(plans)
    assert (template.plans, template.cells.tolist()) == ([0, 2], [[0, OPEN, OPEN], [1, OPEN, OPEN]])


def test_ana_on_packing_after_lunch():
    line = make_line(["Press", "Packing"], ["Ana", "Ben"], 4)
    after_lunch = Condition(0, 1, times_of_day(line)["after-break"][1])
    assert condition_in_words(line, after_lunch) == "Ana is at Packing after the 12:00 break"
    plans = np.array([[[1, 1, 0, 0], [0, 0, 1, 1]], [[0, 0, 0, 1], [1, 1, 1, 0]]])

    def found(twins, *conditions):
        return {
            number: days[0].tolist() for number, days in matching_plans(plans, np.array(twins), conditions)
        }

    assert found([0, 1], after_lunch) == {1: [0, 0, 0, 1]}
    assert found([0, 0], after_lunch) == {0: [0, 0, 1, 1], 1: [0, 0, 0, 1]}  # Ana may take her twin's day
    assert found([0, 0], after_lunch, Condition(1, 1, (2, 3))) == {1: [0, 0, 0, 1]}
    assert found([0, 1], Condition(0, 1, (2, 3), wanted=False)) == {0: [1, 1, 0, 0]}
