"""What the model's keys are called in a workbook. A key that is not here is called by its own name."""

from typing import NamedTuple


class Term(NamedTuple):
    title: str
    hint: str = ""
    aliases: str = ""  # other headings that mean the same, separated by |
    refers: str = ""  # "station" or "worker", where the values name one


LIST = "Separate several with semicolons."
BADGES = (
    "id|badge number|badge no|badge id|employee id|employee number|employee no|staff number|staff no|staff id|"
    "personnel number|personnel no|worker id|clock number|payroll number|personalnummer|matricule"
)
LEVELS = {0: "none", 1: "low", 2: "high", 3: "unable"}

TERMS: dict[str, dict[str, Term]] = {
    "Line": {
        "name": Term("Line name", "What the plant calls this line.", "line"),
        "source": Term("Source", "Where the figures come from, if you want to say."),
        "redacted": Term("Redacted", "Yes: medical data was left out, so this file cannot be planned from."),
        "date": Term("Date", "The day to plan, where something has dates. Today if blank."),
        "time_zone": Term("Time zone", "Such as Europe/Berlin. It matters on nights when clocks change."),
    },
    "Rules": {
        "rotation": Term("Rotation", "free: anyone may go anywhere. cyclic: groups move round a ring."),
        "ring_size": Term("Places in a ring", "For cyclic rotation. As many as there are periods if blank."),
        "max_stay_minutes": Term("Longest stay", "Most minutes in a row at one station."),
        "max_visits": Term("Most visits", "Most periods a day that one worker spends at one station."),
        "unable_bars_station": Term(
            "Unable bars a station", "Level 3 bars every station with that movement."
        ),
        "high_bars_high": Term("High bars high", "Level 2 bars stations where that movement's demand is 3."),
        "everyone_works": Term("Everyone works", "Yes: nobody is free in any period."),
        "no_repeated_strain": Term("No repeated strain", "Yes: no two very demanding periods in a row."),
    },
    "FatigueSettings": {
        "threshold": Term("Threshold", "Only effort above this carries over to later periods."),
        "divisor": Term("Divisor", "The higher, the less fatigue carries over."),
        "weights": Term("Weight", "How much this movement counts. 1 if not listed."),
    },
    "Period": {
        "start": Term("Start", "Such as 08:00.", "from|begin|start time"),
        "end": Term("End", "Such as 10:00. A gap before the next period is a break.", "to|until|end time"),
        "continues": Term("Continues", "Yes for the later part of a period that a repair split."),
    },
    "Station": {
        "name": Term("Station", "", "station name|job|workstation|post"),
        "id": Term("Code", "Needed only where two stations share a name.", "station id|station code"),
        "crew": Term(
            "Crew", "People needed in each period. 1 if blank; 0 closes it.", "people needed|people"
        ),
        "max_crew": Term("Most people", "The most allowed at once. Same as the crew if blank."),
        "requires": Term("Required skills", f"Only holders work here. {LIST}", "required skill|required"),
        "skills": Term("Helpful skills", f"These count towards competence. {LIST}", "helpful skill"),
        "closed": Term("Closed in periods", f"Period numbers, from 1. {LIST}"),
        "fixed_post": Term("Redesign first", "Yes keeps it out of the rotation. Its holder's doses count."),
        "position": Term("Position", "Metres from a corner of the floor."),
        "movements": Term("Movement", "Demand, from 0 (none) to 3 (high)."),
        "frequencies": Term("Frequency", "Times a minute."),
        "demands": Term("Item demand", "1, 2, 3 or 6."),
        "risk": Term("Risk", "low, medium or high."),
        "competence_order": Term("Competence order", "Workers, best first.", refers="worker"),
        "exposure": Term("Exposure", "", "measurement"),
    },
    "Worker": {
        "name": Term(
            "Name", "", "worker|worker name|employee|employee name|full name|person|operator|nombre|nom"
        ),
        "id": Term("Badge", "Tells namesakes apart, and finds the same person in a later upload.", BADGES),
        "skills": Term("Skills", LIST, "skill|qualifications"),
        "away": Term("Away in periods", f"Period numbers, from 1. {LIST}"),
        "barred": Term("Barred stations", f"Never assigned here. {LIST}", "barred station", "station"),
        "ranking": Term("Ranking", "Stations, favourite first. Join a tie with =.", "wishes", "station"),
        "doses": Term("Dose brought", "From other work that day."),
        "cannot": Term("Abilities lacking", f"Bars every station that lists one as a skill. {LIST}"),
        "limitations": Term("Limitation", "0 none, 1 low, 2 high, 3 unable."),
        "max_minutes": Term("Most minutes at", "In a day.", refers="station"),
        "max_work_minutes": Term("Most working minutes", "In a day, at all stations together."),
        "limits": Term(
            "Limit", "A personal daily dose: for noise, 1 is 100 %. The lowest limit holds.", "personal limit"
        ),
        "capacities": Term("Item capacity", "1, 2, 3 or 6."),
        "hazard_capacity": Term("Capacity"),
    },
    "History": {"station_minutes": Term("Minutes at", refers="station"), "scores": Term("Score")},
    "Hazard": {
        "kind": Term("Kind", "", "type"),
        "limit": Term("Limit", "The most dose a day: for noise, 1 is 100 %. The kind's own if blank."),
        "enforce": Term("Enforce", "No turns the limit into a warning. Yes if blank."),
        "when_free": Term("When free", "The value during free periods. Nothing if blank."),
    },
    "Pin": {
        "worker": Term("Worker", "Badge, or name.", "name|badge", "worker"),
        "period": Term("Period", "From 1."),
        "station": Term("Station", "Blank keeps the worker free.", refers="station"),
    },
    "HourRule": {
        "stations": Term("Stations", f"Their time counts together. {LIST}", "station", "station"),
        "workers": Term("Workers", f"Everyone if blank. {LIST}", "worker", "worker"),
        "min_minutes": Term("Least minutes"),
        "max_minutes": Term("Most minutes"),
    },
    "DatedChange": {
        "first": Term("From", "The first day on which it holds.", "start|starts|start date"),
        "last": Term("Until", "The last day on which it holds.", "to|end|ends|end date"),
        "worker": Term("Worker", "Badge, or name.", refers="worker"),
        "station": Term("Station", refers="station"),
    },
    "Dates": {
        "first": Term(
            "From", "The first day. Already in force if blank.", "start|starts|start date|valid from"
        ),
        "last": Term("Until", "The last day. Open-ended if blank.", "to|end|ends|end date|valid until"),
        "review": Term("Review", "A reminder. Passing it lifts nothing.", "review date|review on"),
        "steps": Term("Return step"),
    },
    "ReturnStep": {"first": Term("From"), "minutes": Term("Minutes a day")},
}
