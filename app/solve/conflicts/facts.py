"""A line's hard rules, taken apart into facts that a planner would recognise and that can be lifted one by one."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from app.measures import registry
from app.measures.arrays import Problem
from app.measures.rules.cyclic import wanted_ring_size
from app.measures.rules.eligibility import eligible
from app.measures.rules.exposure import restrict_to_limit
from app.measures.rules.pins import pin_in_words
from app.model import Line, Station, Worker
from app.solve.problem import blank_problem
from app.wording import listed, plural


@dataclass(frozen=True)
class Remedy:
    text: str
    applied: Callable[[], Line]


@dataclass(frozen=True, eq=False)
class Fact:
    """`kind` is "staffed", "eligible", "limit" or "other". Limits and medical bars have no `remedy`: they stay."""

    kind: str
    text: str
    impose: Callable[[Problem], None]
    workers: tuple[str, ...] = ()
    stations: tuple[str, ...] = ()
    hazard: str | None = None
    public_text: str | None = None
    remedy: Remedy | None = field(default=None, repr=False)


def problem_of(line: Line, facts: Iterable[Fact]) -> Problem:
    """With no facts, stations only have their room. With all, it allows the same plans as the line."""
    problem = replace(blank_problem(line), goal=[], share_free_periods=False)
    _rule("staffing")(line, problem)
    for index, station in enumerate(line.stations):
        if not _always_staffed(line, station):
            problem.need[:, index] = 0
    for fact in facts:
        fact.impose(problem)
    return problem


def facts_of(line: Line) -> list[Fact]:
    """Earlier facts are the likelier to be named."""
    kinds = (_pins, _absences, _eligibility, _line_rules, _fixed_posts, _personal_minutes, _hazards, _crews)
    return [fact for kind in kinds for fact in kind(line)]


def who_may_work(names: list[str], where: str) -> str:
    return f"only {listed(names)} may work {where}" if names else f"nobody may work {where}"


def _rule(name: str) -> Callable[[Line, Problem], None]:
    return next(rule.restrict for rule in registry.rules() if rule.name == name)


def _imposing(rule: str, line: Line) -> Callable[[Problem], None]:
    """One rule, as it applies to a line that has been cut down to one fact."""
    return lambda problem: _rule(rule)(line, problem)


def _always_staffed(line: Line, station: Station) -> bool:
    """An empty fixed post would change the number of people in rings, so lifting it would be no relaxation."""
    return station.fixed_post and line.rules.rotation == "cyclic"


def _crews(line: Line) -> Iterator[Fact]:
    def fact(index: int, station: Station) -> Fact:
        def impose(problem: Problem) -> None:
            problem.need[:, index] = [station.places(period)[0] for period in range(problem.periods)]

        return Fact("staffed", line.label(station), impose, stations=(station.key,))

    return (fact(n, s) for n, s in enumerate(line.stations) if s.crew and not _always_staffed(line, s))


def _eligibility(line: Line) -> Iterator[Fact]:
    may = eligible(line)

    def fact(index: int, station: Station) -> Fact:
        def impose(problem: Problem) -> None:
            problem.allowed[~may[:, index], :, index] = False

        allowed, barred = (
            [w for w, ok in zip(line.workers, may[:, index], strict=True) if ok == side] for side in (1, 0)
        )
        named, where = min(allowed, barred, key=len), f"at {line.label(station)}"
        names = [line.label(worker) for worker in named]
        text = who_may_work(names, where) if named is allowed else f"{listed(names)} may not work {where}"
        return Fact("eligible", text, impose, tuple(worker.key for worker in named), (station.key,))

    return (fact(index, station) for index, station in enumerate(line.stations) if not may[:, index].all())


def _pins(line: Line) -> Iterator[Fact]:
    for pin in line.pins:
        others, who = tuple(other for other in line.pins if other != pin), line.label(line.worker(pin.worker))
        is_closed = pin.station is not None and not line.station(pin.station).places(pin.period - 1)[1]
        yield Fact(
            "other",
            pin_in_words(line, pin) + ", when it is closed" * is_closed,
            _imposing("pins", line.changed(pins=(pin,))),
            (pin.worker,),
            () if pin.station is None else (pin.station,),
            remedy=Remedy(
                f"Remove the pin on {who} in period {pin.period}.", partial(line.changed, pins=others)
            ),
        )


def _absences(line: Line) -> Iterator[Fact]:
    def fact(index: int, worker: Worker) -> Fact:
        def impose(problem: Problem) -> None:
            problem.allowed[index, ~problem.present[index], :-1] = False

        away = sorted(set(worker.away))
        when = "all day" if len(away) == len(line.periods) else f"in {periods_in_words(away)}"
        return Fact("other", f"{line.label(worker)} is away {when}", impose, (worker.key,))

    return (fact(index, worker) for index, worker in enumerate(line.workers) if worker.away)


def periods_in_words(periods: list[int]) -> str:
    return f"period{'s' * (len(periods) > 1)} {listed(map(str, periods))}"


def _line_rules(line: Line) -> Iterator[Fact]:
    rules = line.rules

    def changed(**keys: object) -> Line:
        return line.changed(rules=rules.changed(**keys))

    def fact(impose: Callable[[Problem], None], text: str, advice: str, **lifted: object) -> Fact:
        return Fact("other", text, impose, remedy=Remedy(advice, lambda: changed(**lifted)))

    def everyone_works(problem: Problem) -> None:
        problem.allowed[:, :, -1] &= ~problem.present

    if rules.rotation == "cyclic":
        text = f"everyone rotates in rings of about {wanted_ring_size(line)} places, the same all day"
        if closing := [line.label(station) for station in line.stations if station.crew and station.closed]:
            text += f", so {listed(closing)} cannot be closed for a part of it"
        yield fact(
            _imposing("rotation", line), text, "Plan with free rotation.", rotation="free", ring_size=None
        )
    if most := rules.max_stay_minutes:
        text = f"nobody may stay at a station for more than {most:g} minutes in a row"
        yield fact(_imposing("max_stay_minutes", line), text, "Allow longer stays.", max_stay_minutes=None)
    if most := rules.max_visits:
        text = f"nobody may spend more than {plural(most, 'period')} at one station"
        yield fact(_imposing("max_visits", line), text, "Allow more periods at one station.", max_visits=None)
    if rules.everyone_works:
        yield fact(
            everyone_works, "everyone must work in every period", "Allow free periods.", everyone_works=False
        )
    if rules.no_repeated_strain:
        text, advice = "no very demanding movement may come twice in a row", "Allow repeated strain."
        yield fact(_imposing("no_repeated_strain", line), text, advice, no_repeated_strain=False)
    for rule in rules.hours:
        where = listed((line.label(line.station(key)) for key in rule.stations), "or")
        ends = {"at least": rule.min_minutes, "at most": rule.max_minutes}
        minutes = " and ".join(f"{word} {value:g}" for word, value in ends.items() if value is not None)
        who = (
            "everyone"
            if rule.workers is None
            else listed(line.label(line.worker(key)) for key in rule.workers)
        )
        text, others = (
            f"{who} must spend {minutes} minutes at {where}",
            tuple(r for r in rules.hours if r != rule),
        )
        found = fact(
            _imposing("hours", changed(hours=(rule,))), text, f"Drop the hour rule for {where}.", hours=others
        )
        yield replace(found, workers=rule.workers or (), stations=rule.stations)


def _fixed_posts(line: Line) -> Iterator[Fact]:
    if posts := [station for station in line.stations if station.fixed_post]:
        text = f"whoever starts at {listed(map(line.label, posts), 'or')} stays there, as it is a fixed post"
        yield Fact("other", text, _imposing("fixed_post", line), stations=tuple(post.key for post in posts))


def _personal_minutes(line: Line) -> Iterator[Fact]:
    limited = [worker for worker in line.workers if worker.max_minutes or worker.max_work_minutes is not None]
    lifted = tuple(w.changed(max_minutes={}, max_work_minutes=None) for w in line.workers) if limited else ()
    for worker in limited:
        alone = line.changed(workers=tuple(worker if other.key == worker.key else other for other in lifted))
        limits = [
            f"{most:g} minutes at {line.label(line.station(key))}" for key, most in worker.max_minutes.items()
        ]
        limits += [] if worker.max_work_minutes is None else [f"{worker.max_work_minutes:g} minutes in all"]
        who = line.label(worker)
        text, public = (
            f"{who} may work at most {listed(limits)}",
            f"there are some days that {who} may not be given",
        )
        yield Fact("other", text, _imposing("max_minutes", alone), (worker.key,), public_text=public)


def _hazards(line: Line) -> Iterator[Fact]:
    for name, hazard in registry.hazards_of(line).items():
        if hazard.hazard.enforce:
            impose = partial(restrict_to_limit, line, hazard)
            yield Fact("limit", f'nobody may go over the limit for "{name}"', impose, hazard=name)
