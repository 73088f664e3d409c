"""Schemes of each kind that several test modules share, and ways to read what is said of them."""

import html
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import ssfund

KOREA = {"country": "KOR", "pension_age": 65, "indexation": "prices"}
# Made up. Income falls short by 2.0% of GDP in 2026, 5.3% in 2048 and 4.6% in 2055.
NO_FUND = {
    "data": Path(__file__).parents[1] / "cases/results/pay-as-you-go.csv",
    "interest": 4,
    "reserve": 0,
}


def scheme(cost, income, reserve, interest=4.0, growth=3.0):
    """A scheme from 2030, with a payroll of 1,000 at first and these rates in each year."""
    payroll = 1000 * (1 + growth / 100) ** np.arange(len(cost))
    outgo, paid = (payroll * np.asarray(rates) / 100 for rates in (cost, income))
    yields = np.full(len(cost), interest)
    return ssfund.Projection(2030, payroll, outgo, yields, income=paid, reserve=reserve)


def large_fund():
    """It opens with 20 years' outgo, and runs out as its cost rises."""
    return scheme(np.linspace(6, 34, 60), 9, reserve=1200)


def funded_plan():
    """A plan that is a quarter funded, and whose contributions build its assets up."""
    plan = scheme(np.linspace(75, 65, 30), 84, reserve=3000, interest=6.75)
    return replace(plan, funded_ratios=((2020, 40.0), (2029, 25.0), (2040, 50.0), (2059, 90.0)))


def chicago_fire(samples):
    """Chicago's fire fund from 2026, with the funded ratios of its own columns."""
    own = pd.read_csv(samples / "chicago-fire.csv")
    flows = {
        "year": own["fy"],
        "payroll": own["payroll"],
        "income": own["employerContribution"] + own["employeeContribution"],
        "outgo": own["benefitPayments"] + own["adminExpenses"],
    }
    p = ssfund.load_projection(pd.DataFrame(flows)[1:], interest=6.75, reserve=own["mva"][0])
    ratios = zip(own["fy"].tolist(), (100 * own["mva"] / own["aal"]).tolist(), strict=True)
    return replace(p, funded_ratios=tuple(ratios))


def said(table, *kinds):
    """A result's remarks of those kinds, or else of all three."""
    return " ".join(text for kind in kinds or table.attrs for text in table.attrs[kind])


def words_of(markup):
    """The text that a reader of some HTML sees."""
    markup = re.sub(r"(?s)<(style|title).*?</\1>", "", markup)
    markup = re.sub(r"</t[dh]>", " ", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", markup)).split())


def report_text(folder, **inputs):
    """The words of a report's first page and of the rest, and the table that it returns."""
    table = ssfund.report(**inputs, output=folder / "report.html", paths=20)
    first, _, rest = (folder / "report.html").read_text("utf-8").partition("</header>")
    return words_of(first), words_of(rest), table
