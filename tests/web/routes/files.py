from tests.fixtures.routes import PLANNERS

ROUTES = {
    "GET /import": PLANNERS,
    "POST /import": PLANNERS,
    "GET /import/{upload_key}": PLANNERS,
    "POST /import/{upload_key}/choices": PLANNERS,
    "POST /import/{upload_key}/confirm": PLANNERS,
    "POST /import/{upload_key}/cancel": PLANNERS,
    "GET /template.xlsx": PLANNERS,
    "GET /lines/{line_id}/export": PLANNERS,
    "GET /lines/{line_id}/export.xlsx": PLANNERS,
    "GET /lines/{line_id}/export.json": PLANNERS,
}


def examples(db, known):
    return {"upload_key": "0123456789abcdef"}
