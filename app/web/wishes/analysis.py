"""How well a plan meets the workers' wishes and the stations' need for skill."""

from fastapi import APIRouter, Request, Response

from app.insight.aims import informative_scores
from app.insight.wishes import PlaceFigures, analyse_wishes
from app.web.access import Db, Planner
from app.web.paging import page_of
from app.web.rendering import redirect, render
from app.web.run_access import load_plan

router = APIRouter()
CHOICES_SHOWN = 20
ORDINAL_ENDINGS = {1: "st", 2: "nd", 3: "rd"}


def choice_rows(figures: PlaceFigures, last: int, unlisted: str) -> list[tuple[str, int]]:
    """(label, periods) for each choice up to `last`; then for all later ones, and for those not listed."""
    shown = range(1, min(last, CHOICES_SHOWN) + 1)
    rows = [(f"{n}{ORDINAL_ENDINGS.get(n, 'th')}", figures.counts.get(n, 0)) for n in shown]
    later = sum(count for choice, count in figures.counts.items() if choice > CHOICES_SHOWN)
    return rows + [row for row in (("Lower", later), (unlisted, figures.unlisted)) if row[1]]


@router.get("/plans/{plan_id}/wishes")
def wishes(request: Request, db: Db, viewer: Planner, plan_id: int) -> Response:
    view = load_plan(db, viewer, plan_id, medical=False)
    plan = view.plan or view.true_result.draft
    if plan is None:
        return redirect(request, f"/plans/{plan_id}")
    # Medical data only decides which pairs could be matched, as the plan's own verdict already tells.
    analysis, line = analyse_wishes(view.true_line, plan), view.line
    wished, suited = analysis.preference, analysis.competence
    return render(
        request,
        "wishes/analysis.html",
        view=view,
        analysis=analysis,
        known=informative_scores(line),
        wish_rows=choice_rows(wished, max(wished.counts, default=0), "Not ranked"),
        skill_rows=choice_rows(suited, max(suited.counts, default=0), "Not listed"),
        page=page_of(request, max(len(line.workers), len(line.stations))),
    )
