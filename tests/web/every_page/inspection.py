"""What is wrong with the page that a browser shows."""

from axe_playwright_python.base import AXE_SCRIPT

WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
# Of axe-core's advice beyond WCAG, these keep the headings and landmarks fit to navigate by.
STRUCTURE = ["page-has-heading-one", "heading-order", "landmark-unique", "empty-heading", "tabindex"]
DEPEND_ON_WIDTH = ["target-size", "scrollable-region-focusable"]
DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 390, "height": 800}

RUN_AXE = """async (options) => {
  const { violations } = await axe.run({ ...options, resultTypes: ["violations"], preload: false });
  return violations.map(({ id, nodes }) => `${id}, ${nodes.length} times, first at ${nodes[0].html}`);
}"""
SETTLED = "document.fonts.ready.then(() => new Promise((go) => requestAnimationFrame(() => setTimeout(go))))"
TOO_WIDE = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


def with_axe(page):
    page.add_init_script(AXE_SCRIPT)
    return page


def faults_of(page):
    """The page must have been given to `with_axe`."""
    also = {rule: {"enabled": True} for rule in STRUCTURE}
    looks = [
        ("", DESKTOP, {"runOnly": WCAG, "rules": also}),
        ("on a phone, ", PHONE, {"runOnly": DEPEND_ON_WIDTH}),
    ]
    if page.viewport_size["width"] == PHONE["width"]:
        looks.reverse()  # resizing is slow, so start at the width that the last page left
    return [where + fault for where, size, options in looks for fault in _at(page, size, options)]


def _at(page, size, options):
    page.set_viewport_size(size)
    page.evaluate(SETTLED)
    beyond = page.evaluate(TOO_WIDE)
    faults = page.evaluate(RUN_AXE, options)
    if any(fault.startswith("target-size") for fault in faults):
        # A sticky bar covers whatever is scrolled under it, so look again with the whole page in view.
        page.set_viewport_size(size | {"height": page.evaluate("document.documentElement.scrollHeight")})
        faults = page.evaluate(RUN_AXE, options)
    return faults + ([f"scrolls sideways by {beyond} px"] if beyond > 0 else [])
