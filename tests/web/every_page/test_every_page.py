"""Every page in a browser, against WCAG 2.2 AA. `open_page` adds script errors and breaches of the CSP."""

from urllib.parse import urlsplit

import pytest
from starlette.routing import compile_path

from app.discovery import modules_in
from app.resources import TEMPLATES
from app.web.rendering import environment
from tests.fixtures.browsers import serving
from tests.fixtures.clients import signed_in
from tests.web.every_page.inspection import faults_of, with_axe
from tests.web.every_page.tour import stops_in_an_empty_plant, stops_in_the_demo

NOT_PAGES = {  # redirects, data and downloads
    *("/", "/runs/{run_id}/redesign", "/healthz", "/published/flags"),
    *("/runs/{run_id}/input", "/template.xlsx", "/exposure/export", "/workers/{worker_id}/export"),
    *("/lines/{line_id}/export.xlsx", "/lines/{line_id}/export.json"),
    *("/published/{shift_id}/{date}/workbook", "/my/{token}/calendar.ics"),
}


@pytest.fixture
def templates_used(monkeypatch):
    used, load = set(), environment().get_template
    monkeypatch.setattr(
        environment(), "get_template", lambda name, *more: used.add(name) or load(name, *more)
    )
    return used


def test_every_page_is_accessible_and_fits_a_phone(app, database, open_page, templates_used):
    pages, paths, templates, faults = {}, set(), set(), []

    def visit(stop):
        if stop.role not in pages:
            while pages:  # an open progress page would go on polling, even after the server has stopped
                pages.popitem()[1].close()
            pages[stop.role] = with_axe(open_page(address, stop.role and signed_in(app, stop.role)))
        page = pages[stop.role]
        templates_used.clear()
        status = page.goto(stop.address).status
        if stop.press:
            for name, text in stop.typed:
                page.fill(f"[name={name}]", text)
            with page.expect_response(lambda response: response.request.method == "POST"):
                page.get_by_role("button", name=stop.press).first.click()
            page.wait_for_load_state("networkidle")
        if status == 200:
            paths.add(urlsplit(page.url).path)
        templates.update(templates_used)
        faults.extend(f"{stop.address}: {fault}" for fault in faults_of(page))

    with serving(app) as address:
        for stop in stops_in_an_empty_plant(database):
            visit(stop)
        for stop in stops_in_the_demo(app, database):
            visit(stop)
        pages.popitem()[1].close()

    for route in _page_routes():
        if not any(map(compile_path(route)[0].match, paths)):
            faults.append(f"{route} was not shown: add it to tour.py")
    faults += [f"{name} was not shown: add it to tour.py" for name in sorted(_page_templates() - templates)]
    assert not faults, "\n".join(faults)


def test_the_inspection_finds_faults(browser):
    page = with_axe(browser.new_page())
    page.goto('data:text/html,<input><p style="width: 500px; color: silver">Pale and wide</p>')
    faults = "\n".join(faults_of(page))
    page.close()
    for expected in ("label,", "color-contrast,", "page-has-heading-one,", "on a phone, scrolls sideways"):
        assert expected in faults


def _page_routes():
    listed = (route.split() for area in modules_in("tests.web.routes") for route in area.ROUTES)
    paths = {path for method, path in listed if method == "GET" and not path.startswith("/api/")}
    return sorted(paths - NOT_PAGES)


def _page_templates():
    pages = (path for path in TEMPLATES.rglob("*.html") if "{% extends" in path.read_text("utf-8"))
    return {path.relative_to(TEMPLATES).as_posix() for path in pages}
