"""The four scenarios of Asensio-Cuesta et al. 2019: who proposes, with and without rotation."""

from dataclasses import dataclass, replace

from app.model import Line, Result
from app.solve import Options, solve
from app.solve.options import Progress
from app.solve.results import result_for


@dataclass(frozen=True)
class Scenario:
    title: str
    method: str
    rotation: bool


SCENARIOS = {
    "AP": Scenario("Wishes first, no rotation", "gs-preferences", False),
    "AC": Scenario("Skills first, no rotation", "gs-competence", False),
    "APR": Scenario("Wishes first, rotating", "gs-preferences", True),
    "ACR": Scenario("Skills first, rotating", "gs-competence", True),
}


def four_scenarios(line: Line, options: Options) -> dict[str, Result]:
    """Limits on stays and visits would force rotation, so the first two set them aside.

    All four are then checked against the whole line: one that breaks those limits is `invalid`.
    """
    unforced = line.changed(rules=line.rules.changed(max_stay_minutes=None, max_visits=None))
    results: dict[str, Result] = {}
    for name, scenario in SCENARIOS.items():
        options.on_progress(Progress(len(results) / len(SCENARIOS), scenario.title))
        settings = {"rotation": scenario.rotation}
        quiet = replace(
            options, method=scenario.method, parameters=settings, on_progress=lambda progress: None
        )
        matched = solve(line if scenario.rotation else unforced, quiet)
        checked = result_for(line, matched.plan or matched.draft or {}, scenario.method)
        results[name] = checked.changed(seconds=matched.seconds)
    return results
