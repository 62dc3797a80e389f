"""The substances for which OSHA forbids rotation as the way to meet the exposure limit."""

import re

from app.model.base import without_accents

# Substance → its paragraph of 29 CFR, and its spellings as a pattern over lower-case words.
_FORBIDDEN = {
    "asbestos": (
        "1910.1001(f)(2)(iv)",
        r"asbest|amiant|chrysotile|amosite|crocidolite|tremolite|anthophyllite|actinolite|1332 21 4",
    ),
    "beryllium": ("1910.1024(f)(3)", r"ber[yi]l+i(um|a|o)|^be( (dust|fumes?|metal))?$|\bbeo\b|7440 41 7"),
    "chromium VI": (
        "1910.1026(f)(2)",
        r"\b(chrom(ium|e|o)?|cromo|cr) ?(vi|6|six)\b|\bhex(avalent)? ?(chrom|cr\b)|(chrom\w*|\bcr) hexavalent"
        r"|chromates?\b|chromic acid|chromium trioxide|18540 29 9",
    ),
    "cadmium": ("1910.1027(f)(1)(v)", r"[ck]admi(um|o)|\bcdo?\b|7440 43 9"),
    "ethylene oxide": (
        "1910.1047(f)(2)(iv)",
        r"\bethylene? ?oxide?|\beto\b|^eo$|\boxirane?|epoxy ?ethane|\b75 21 8",
    ),
    "methylenedianiline": (
        "1910.1050(g)(3)",
        r"methylene? ?di ?anilin|diamino ?diphenyl ?methan|\bmda\b|101 77 9",
    ),
    "butadiene": ("1910.1051(f)(2)(iv)", r"\bbutadien|\bbuta 1 3 diene|\b1 3 bd\b|106 99 0"),
    "methylene chloride": (
        "1910.1052(f)(2)",
        r"methylene? ?(di)?chlorid|di ?chloro? ?methan|\bdcm\b|\bch ?2 ?cl ?2\b|\bmecl|\b75 09 2",
    ),
}

NOTICE = (
    f"OSHA forbids rotation as the way to meet the limit for {', '.join(list(_FORBIDDEN)[:-1])} and "
    f"{list(_FORBIDDEN)[-1]}, and Ergorota refuses them. The list may be incomplete: rotation exposes more "
    "people, so never use it against a substance that causes cancer."
)


def refusal(text: str) -> str | None:
    """Why rotation must not be planned against the substance that a text names, if it names one."""
    plain = without_accents(text)
    words = " ".join(re.findall(r"[a-z]+|[0-9]+", plain.casefold()))
    for substance, (paragraph, spellings) in _FORBIDDEN.items():
        if re.search(spellings, words):
            return (
                f"OSHA forbids rotation as the way to meet the limit for {substance} (29 CFR {paragraph}). "
                "Control it at the source."
            )
    return None
