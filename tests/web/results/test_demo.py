import re

from sqlalchemy import func, select

from app.demo import fill
from app.store.demo_accounts import a_workers_link, fill_demo
from app.store.plant import plant_today
from app.store.tables.lines import LineRow
from app.store.tables.published import PublishedDayRow
from tests.fixtures.clients import signed_in
from tests.web.results.pages import verdict


def test_the_demo_is_planned_and_published_and_every_tab_opens(app, database, nobody):
    with database.write() as db:
        fill_demo(db, fill)
        lines = db.scalars(select(LineRow).order_by(LineRow.id)).all()
        assert all(line.source for line in lines)
        assert all("made up" in line.name for line in lines[:2])
        today = db.scalars(select(PublishedDayRow).where(PublishedDayRow.date == plant_today(db))).all()
        assert len({day.shift_id for day in today}) == 3
        assert db.scalar(select(func.count()).where(PublishedDayRow.kind == "repaired")) == 1
        link = a_workers_link(db)
    assert link not in nobody.get("/sign-in").text  # only the demo may offer it
    assert "Where do you like to work?" in nobody.get(link).text
    planner = signed_in(app, "planner")
    assert verdict(planner.get("/plans/1")).startswith("All rules are kept; fatigue is")
    assert "Pump assembly" in planner.get("/plans/1").text  # the addresses under "Where to begin"
    assert "Casting finishing" in planner.get("/lines/2/crew").text
    assert "Pump assembly" in signed_in(app, "supervisor").get("/today").text

    waiting, seen = ["/lines/1", "/plans/1"], set()
    while waiting:
        address = waiting.pop()
        if address not in seen:
            seen.add(address)
            page = planner.get(address)
            assert page.status_code == 200, address
            for navigation in re.findall("<nav.*?</nav>", page.text, re.DOTALL):
                waiting += re.findall(r'href="(/[\w/-]*)"', navigation)
    assert {"/plans/1/scores", "/lines/1/rankings", "/lines/1/training"} <= seen
