"""Each kind of medical record holds a word or number of its own. Every feature is used, and every link followed."""

import datetime as dt
import html
import io
import logging
import re
import zipfile
from collections import Counter
from urllib.parse import unquote, urljoin

from sqlalchemy import select

from app.store.api_tokens import make_token
from app.store.tables.base import now
from app.store.tables.limitations import LimitationRow
from app.store.tables.runs import PlanRow, RunRow
from tests.daily.plant import stored
from tests.support import make_line

SECRETS = re.compile(
    r"zyx|(?<![\w.,#-])(437|233|2[, ]?317|0\.873|87\.3|2\.713|2[, ]?14[89]|23\.71|19\.37|1[, ]?158\.5)(?![\w-])",
    re.IGNORECASE,
)
DRAWING = re.compile(r' (d|points|viewBox|transform|c?[xy][12]?|width|height|action|href|src)="[^"]*"')
LINK = re.compile(r'(?:href|hx-get)="([^"#]+)')
EACH_KIND_OF_ADDRESS = 2


def lifting(weight):
    return {"lifts": [{"zone": "floor_knuckle", "weight": weight, "rate": 1, "distance": 30}]}


def line_with_secrets():
    stations = [
        {"name": name, "movements": {"arm flexion": demand}, "skills": [skill], "risk": {"back": "high"}}
        | {"exposure": {"noise": noise, "energy": energy, "lifting": lifting(weight)}}
        for name, demand, skill, noise, energy, weight in [
            ("Press", 3, "pressing", 91, 300, 15),
            ("Pack", 1, "packing", 80, 200, 8),
        ]
    ]
    capacity = {"lifting": {"floor_knuckle": 23.71, "knuckle_shoulder": 19.37, "shoulder_overhead": 19.37}}
    workers = [
        {"name": "Ana", "limitations": {"zyxtwist": 2, "arm flexion": 1}, "max_minutes": {"Press": 233}},
        {"name": "Ben", "cannot": ["zyxhearing"], "max_work_minutes": 437, "limits": {"noise": 0.873}},
        {"name": "Cy", "limits": {"energy": 2317}, "ranking": ["Pack"]},
        {"name": "Dee", "hazard_capacity": capacity | {"energy": {"oxygen_uptake": 2.713}}},
    ]
    hazards = {
        "noise": {"kind": "noise", "standard": "osha"},
        "energy": {"kind": "sum", "unit": "kcal", "limit": 2600},
        "lifting": {"kind": "jsi"},
    }
    return make_line(stations, [{"hazard_capacity": capacity} | w for w in workers], 4, hazards=hazards)


def text_of(answer):
    body = answer.text
    if answer.content.startswith(b"PK"):
        book = zipfile.ZipFile(io.BytesIO(answer.content))
        body = " ".join(book.read(n).decode() for n in book.namelist() if re.search("sheet|Strings", n))
    cookies = (unquote(step.headers.get("set-cookie", "")) for step in (*answer.history, answer))
    return " ".join([DRAWING.sub("", body), *cookies])


def crawl(client, addresses):
    """Every page that can be reached from these, with two examples of each kind of link."""
    waiting, seen, kinds = list(addresses), set(addresses), Counter()
    while waiting:
        answer = client.get(waiting.pop())
        yield answer
        for link in LINK.findall(answer.text) if "html" in answer.headers.get("content-type", "") else ():
            address = urljoin(answer.url.path, html.unescape(link))
            kind = re.sub(r"\d+|=[^&]*", "", address)
            if address[0] == "/" and address not in seen and not address.startswith("/static"):
                seen.add(address)
                kinds[kind] += 1
                waiting += [address] * (kinds[kind] <= EACH_KIND_OF_ADDRESS)


def leaks(answers):
    return {
        f"{answer.url.path}: {text[max(0, found.start() - 90) : found.end() + 20]}"
        for answer in answers
        for text in [text_of(answer)]
        if (found := SECRETS.search(text))
    }


def test_no_medical_word_or_number_reaches_anyone_without_access(
    database, planner, nurse, admin, supervisor, nobody, finish_runs, caplog
):
    caplog.set_level(logging.INFO, "ergorota")
    line, answers = stored(database, line_with_secrets()), []
    here, tomorrow = f"/lines/{line.line_id}", now().date() + dt.timedelta(1)
    supervisor.supervise(line.line_id)

    def run(address, client=planner, **fields):
        answers.append(client.post(address, data=fields))
        assert answers[-1].url.path.startswith("/runs/"), address
        with database.write() as db:
            for queued in db.scalars(select(RunRow).where(RunRow.state == "queued")):
                queued.options = queued.options | {"iterations": 10, "seconds": None}
        finish_runs()
        answers.append(client.get(answers[-1].url.path))
        assert answers[-1].status_code == 200

    free = (None,) * 4
    good = {"Ana": ("Pack",) * 4, "Ben": free, "Cy": ("Press", "Press", None, None)}
    good["Dee"] = (None, None, "Press", "Press")
    line.publish(good, [tomorrow - dt.timedelta(2), tomorrow], now() - dt.timedelta(3))
    plan = line.draft(good)
    for heavy in good:
        line.draft(dict.fromkeys(good, free) | {heavy: ("Press",) * 4})
    asked = {"date": tomorrow, "aim": "fatigue", "rotation": "free"}
    for method in ("auto", "gs-preferences", "crew-heuristic"):
        run(f"{here}/plan", method=method, **asked)
    run(f"{here}/pool", count=3, within=50)
    run(f"{here}/front", first="fatigue", second="peak", points=2)
    run(f"{here}/week", first=tomorrow, last=tomorrow, weekdays=tomorrow.weekday())
    run(f"{here}/scenarios", hazard="lifting")
    run(f"/plans/{plan}/redesign")
    for page in ("matchings", "crew", "training"):
        run(f"{here}/{page}")
    run(f"{line.url(tomorrow)}/absent", supervisor, worker=line.workers["Cy"], when="day")
    # Now only people with medical records are left, and they cannot cover the line.
    line.edit_station("Press", crew=2, exposure={"noise": 93, "energy": 420, "lifting": lifting(30)})
    line.add(LimitationRow(worker_id=line.workers["Dee"], limitations={"zyxgrip": 3}, max_work_minutes=233))
    run(f"{here}/plan", **asked)
    run(f"{line.url(tomorrow)}/repair", supervisor)
    for page in ("crew", "training"):
        run(f"{here}/{page}", date=tomorrow)

    with database.write() as db:
        assert set(db.scalars(select(RunRow.state))) == {"done"}
        plans, runs = db.scalars(select(PlanRow.id)).all(), db.scalars(select(RunRow.id)).all()
        token = make_token(db, planner.viewer.id, "Test", may_write=False, medical=True)
    tabs = [f"/plans/{id_}{tab}" for id_ in plans for tab in ("", "/report")]
    inputs = [f"/runs/{id_}{page}" for id_ in runs for page in ("", "/input")]
    exports = [f"/workers/{id_}/export" for id_ in line.workers.values()]
    answers += crawl(planner, ["/lines", f"/plans/{plan + 1}/edit?cell=0.0", *tabs, *inputs, *exports])
    answers += [*crawl(supervisor, ["/today", "/published"]), admin.get("/audit")]
    answers += crawl(nobody, [line.personal_link(name) for name in good])
    days = f"?first={tomorrow - dt.timedelta(2)}&last={tomorrow}"
    for address in ("workers", "runs", f"published{days}", f"exposure{days}", *(f"plans/{i}" for i in plans)):
        answers.append(planner.get(f"/api/v1/{address}", headers={"Authorization": f"Bearer {token}"}))
        assert answers[-1].status_code == 200, address

    assert not leaks(answers), "\n".join(sorted(leaks(answers)))
    assert len(answers) > 150
    assert not SECRETS.search("".join(record.getMessage() for record in caplog.records))
    entitled = nurse.get(f"{here}/export.xlsx"), nurse.get(f"/plans/{plan + 1}")
    assert len(leaks(entitled)) == 2, "the search finds them where they may be"
