"""Inputs that several test modules share, and a plain loop to check the ledger against."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import xlsxwriter
import xlwt
from hypothesis import strategies as st

from ssfund import Projection, inspect
from ssfund.commands.dialog.terminal import Dialog
from ssfund.demography.cohorts import Forecast, drivers_for
from ssfund.demography.model import Assumptions
from ssfund.demography.paths import BLOCK, draw
from ssfund.reading.models.populations import model_from, settings_of

ASKED = Path(__file__).parents[1] / "cases/asked"


@st.composite
def projections(draw, min_years=8):
    """Irregular projections whose last interest rate is above their last growth."""
    count = draw(st.integers(min_years, 40))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    payroll = 1000 * np.cumprod(1 + rng.uniform(-0.01, 0.03, count))
    outgo = 140 * np.cumprod(1 + rng.uniform(0, 0.04, count))
    benefit_tax = outgo * rng.uniform(0, 0.06, count)
    return Projection(
        2030,
        payroll,
        outgo,
        np.append(rng.uniform(-1, 9, count - 1), draw(st.floats(4.5, 9))),
        income=payroll * rng.uniform(0.11, 0.14, count) + benefit_tax,
        benefit_tax=benefit_tax,
        reserve=draw(st.floats(0, 600)),
        tax_timing=draw(st.floats(0.3, 0.7)),
        benefit_tax_timing=draw(st.floats(0.3, 0.7)),
    )


def steady(count=40, interest=5.0, growth=3.0, cost=15.0, income=13.0, reserve=300.0):
    payroll = 1000 * (1 + growth / 100) ** np.arange(count)
    return Projection(
        2030,
        payroll,
        cost / 100 * payroll,
        np.full(count, interest),
        income=income / 100 * payroll,
        reserve=reserve,
    )


def fund_by_loop(p, rise=0.0, cut=0.0):
    """Year-end balances, one year at a time. The rise is in points and the cut in percent."""
    rise, cut = np.broadcast_to(rise, len(p)), np.broadcast_to(cut, len(p))
    base = p.payroll if p.tax_base is None else p.tax_base
    other = np.zeros(len(p)) if p.other_income is None else p.other_income
    fund, balances = p.reserve, []
    for k in range(len(p)):
        g, kept, taxed = 1 + p.interest_rate[k] / 100, 1 - cut[k] / 100, p.tax_on_benefits[k]
        fund = (
            fund * g
            + (p.income[k] - taxed - other[k] + rise[k] / 100 * base[k]) * g**p.tax_timing
            + kept * taxed * g**p.benefit_tax_timing
            + (other[k] - kept * p.outgo[k]) * g**0.5
        )
        balances.append(fund)
    return np.array(balances)


@st.composite
def schemes(draw, first_year=2030):
    """Projections whose cost may rise, fall or peak, some with a wider base and a subsidy."""
    p = draw(projections(min_years=12))
    time = np.linspace(0, 1, len(p))
    peak = 1 + draw(st.floats(-0.2, 0.5)) * np.sin(np.pi * time)
    shape = peak * draw(st.floats(0.6, 1.1)) ** time
    other = draw(st.sampled_from([0, 0.015])) * p.payroll
    return replace(
        p,
        first_year=first_year,
        outgo=p.outgo * shape,
        income=p.income + other,
        other_income=other,
        tax_base=p.payroll * (1 + draw(st.sampled_from([0, 0.2])) * time),
        gdp=3 * p.payroll,
    )


# These cut so late that the fund is in debt from 2035, though by 2100 it runs large surpluses.
BORROWING = "provision: [B1.2, C1.4, A2, B4.2]"
# At most one provision for each lever, and changes that stack on anything.
scored_changes = st.builds(
    lambda *parts: [part for part in parts if part],
    *(
        st.sampled_from(["", *names.split(",")])
        for names in (
            "A2,A6",
            "B1.2",
            "C1.4,C1.2",
            "B7.5,B7.2",
            "E1.4",
            "E2.1,E3.1,E2.2",
            "F3",
            "H6,H2",
            "tax_rate: {2030: 1.5},tax_rate: {2060: 4}",
            "benefits: {2027: -20},benefits: {2050: -35}",
            "interest: {2040: 1}",
        )
    ),
)


def table_of(p):
    """A projection under the plain headers, with its fund at the start of each year."""
    series = {name: getattr(p, name) for name in ("payroll", "outgo", "income", "interest_rate")}
    return pd.DataFrame({"year": p.years, **series, "reserve": [p.reserve, *fund_by_loop(p)[:-1]]})


def answered(file, target, replies, take_defaults=True):
    """Run `inspect --save`, and return each question that it asked with its default.

    `replies` has, for some words of a question, the reply or the successive replies. With
    `take_defaults` they are used only where no default is offered.
    """
    asked = []
    waiting = {words: [r] if isinstance(r, str) else list(r) for words, r in replies.items()}

    def reply(dialog, question, default):
        asked.append((question, default))
        assert len(asked) < 60, asked
        queue = next((queue for words, queue in waiting.items() if words in question), None)
        if default and (take_defaults or queue is None):
            return ""
        assert queue, f"no reply to: {question}"
        return queue.pop(0) if queue[1:] else queue[0]

    with patch.object(Dialog, "_read", reply):
        inspect(file, save=target)
    return asked


def xlsx(sheets, formats=None, merged=()):
    """A workbook from {name: rows}. `formats` maps a column's position to its number format."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        styles = {c: book.add_format({"num_format": code}) for c, code in (formats or {}).items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, first, last in merged:
                sheet.merge_range(r, first, r, last, "")
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell, styles.get(c))
    return content.getvalue()


def one_path(p, index, seed=2026, random_interest=True):
    """A random future of the bundled population, by the plain float64 model and plain scaling."""
    model = read_population("us2026")
    central = drivers_for(model, Assumptions(), len(p))
    drivers, interest = draw(model, central, seed, index // BLOCK, volatility=1)
    own = {n: getattr(drivers, n)[..., index % BLOCK] for n in ("fertility", "k", "wage_level")}
    payroll, outgo = np.divide(
        Forecast(model, replace(drivers, **own)).flows(), Forecast(model, central).flows()
    )
    growth = (100 + p.interest_rate) * (interest[:, index % BLOCK] if random_interest else 1)
    return replace(
        p,
        payroll=p.payroll * payroll,
        outgo=p.outgo * outgo,
        benefit_tax=p.benefit_tax * outgo,
        income=(p.income - p.benefit_tax) * payroll + p.benefit_tax * outgo,
        interest_rate=growth - 100,
    )


def balance_by_loop(p):
    """The actuarial balance over the whole projection, from the plain loop."""
    worth, payroll = 1.0, 0.0
    for k in range(len(p)):
        g = 1 + p.interest_rate[k] / 100
        payroll, worth = payroll + worth * p.payroll[k] / g**0.5, worth / g
    return 100 * worth * (fund_by_loop(p)[-1] - p.outgo[-1] ** 2 / p.outgo[-2]) / payroll


def xls(rows, formats=None, merged=()):
    """An old Excel workbook. `merged` has (row, first column, last column) of merged cells."""
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("P", cell_overwrite_ok=True)
    styles = {c: xlwt.easyxf(num_format_str=code) for c, code in (formats or {}).items()}
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell, styles.get(c, xlwt.Style.default_style))
    for r, first, last in merged:
        sheet.write_merge(r, r, first, last, rows[r][first])
    book.save(content)
    return content.getvalue()


def ods(rows, percents=(), merged=(), extra=""):
    """An OpenDocument workbook. Numbers in the columns `percents` are shown as percents."""
    spans = {(r, first): last - first + 1 for r, first, last in merged}

    def cell(r, c, value):
        span = f' table:number-columns-spanned="{spans[r, c]}"' if (r, c) in spans else ""
        if value == "":
            return "<table:table-cell/>"
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string"{span}>{text}</table:table-cell>'
        kind = "percentage" if c in percents else "float"
        return f'<table:table-cell office:value-type="{kind}" office:value="{value}"/>'

    cells = ("".join(cell(r, c, v) for c, v in enumerate(row)) for r, row in enumerate(rows))
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells) + extra
    urn = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{n}="{urn}:{n}:1.0"' for n in ("office", "table", "text"))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", "<manifest/>")
        package.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="P">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def read_population(spec):
    """A whole model, bundled or in a file, with no projection to match."""
    return model_from(*settings_of(spec))
