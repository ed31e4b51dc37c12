"""A table as CSV, Markdown or LaTeX, in which every name stays text."""

import re
import unicodedata

import pandas as pd

from .. import naming
from ..model import csv_text
from .sheets import Entry, Sheet

LATEX = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    # After the \\ that ends a row, these would be read as its options.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "†": r"\dag{}",
    "–": r"\textendash{}",
    "−": "$-$",
    "×": r"$\times$",
    "∞": r"$\infty$",
}
GREEK = "alpha beta gamma delta epsilon zeta eta theta kappa lamda mu nu xi pi rho sigma tau phi psi omega"
LATEX |= {
    unicodedata.lookup(f"greek small letter {name}"): f"$\\{name.replace('lamda', 'lambda')}$"
    for name in GREEK.split()
}


def csv(table: pd.DataFrame) -> str:
    """The exact data. A name that a spreadsheet would take for a formula gets a leading apostrophe."""
    data = table.astype(object).map(lambda cell: csv_text(cell) if isinstance(cell, str) and cell else cell)
    return data.to_csv(index=False, header=[csv_text(name) for name in data.columns], lineterminator="\r\n")


def markdown(sheet: Sheet) -> str:
    rule = ["---:" if entry.kind == "number" else "---" for entry in sheet.header]
    header, *rows = ([_markdown(entry.text) for entry in row] for row in (sheet.header, *sheet.rows))
    table = "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))
    return "\n\n".join(filter(None, [f"## {_markdown(sheet.title)}", table, _markdown(sheet.caption)])) + "\n"


def latex(sheet: Sheet) -> str:
    """A longtable to \\input. It needs the packages booktabs and longtable."""
    prose = sum(entry.kind == "prose" for entry in sheet.header)
    columns = {"number": "r", "name": "l", "prose": f"p{{{min(0.4, 0.75 / max(prose, 1)):.2f}\\linewidth}}"}
    header, *rows = (" & ".join(map(_latex_entry, row)) + r" \\" for row in (sheet.header, *sheet.rows))
    size = r"\small" if len(sheet.header) <= 6 else r"\scriptsize" if len(sheet.header) <= 12 else r"\tiny"
    return "\n".join(
        [
            r"% Needs \usepackage{booktabs,longtable}",
            rf"\begingroup{size}\setlength{{\tabcolsep}}{{3pt}}",
            rf"\begin{{longtable}}{{{''.join(columns[entry.kind] for entry in sheet.header)}}}",
            rf"\caption{{{_latex(f'{sheet.title}. {sheet.caption}'.strip())}}} \\",
            *(r"\toprule", header, r"\midrule \endfirsthead"),
            *(r"\toprule", header, r"\midrule \endhead"),
            *rows,
            *(r"\bottomrule", r"\end{longtable}", r"\endgroup", ""),
        ]
    )


def _markdown(text: str) -> str:
    # Besides markup: $ opens mathematics, and a colon or an @ can start a link or an emoji.
    return re.sub(r"[\\`*_\[\]<>|&~$#@]|:(?=\S)|(?<=www)\.", r"\\\g<0>", naming.one_line(text))


def _latex(text: str) -> str:
    escaped = "".join(LATEX.get(sign, sign) for sign in naming.one_line(text))
    return re.sub("-(?=-)", "-{}", escaped)


def _latex_entry(entry: Entry) -> str:
    negative = entry.kind == "number" and entry.text.startswith("-")
    return _latex("−" + entry.text[1:] if negative else entry.text)
