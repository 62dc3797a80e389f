"""A QR code as SVG."""

import segno
from markupsafe import Markup


def qr_code(address: str) -> Markup:
    # A fixed mask saves scoring all eight, which is most of the work for a long list of slips.
    code = segno.make_qr(address, error="m", mask=2)
    return Markup(code.svg_inline(omitsize=True, svgclass="qr", lineclass=None, light="#fff"))
