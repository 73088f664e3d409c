"""Several tables in one file. The second is always the clean one."""

import pandas as pd
import pytest

from ssfund import SsfundError, load_projection
from tests.helpers.builders import xlsx
from tests.helpers.cases import CASES
from tests.helpers.layouts import CLEAN, same

LOW = CLEAN.assign(outgo=0.9 * CLEAN["outgo"])
BOTH = pd.concat([LOW.assign(case="Low"), CLEAN.assign(case="High")])


def text(table, **how):
    return table.to_csv(index=False, **how)


def across(table):
    return table.set_index("year").T.to_csv()


HEADER, REORDERED = text(CLEAN[:0]), CLEAN.iloc[:, [0, 2, 1, 3, 4, 5]]
LAYOUTS = {
    "headings": f"{HEADER}Low:\n{text(LOW, header=False)}High:\n{text(CLEAN, header=False)}",
    "own headers": f"Low\n{text(LOW)}\nHigh\n(millions)\n{text(REORDERED)}",
    "across": f"Low\n{across(LOW)}\nHigh\n{across(CLEAN)}",
    "labels": text(BOTH.sort_values("year", kind="stable")),
    "long": text(BOTH.melt(["year", "case"])),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_block_is_offered_and_picked_by_its_name_or_number(write, layout):
    file = write("a.csv", LAYOUTS[layout])
    with pytest.raises(SsfundError, match=r"tables named 'Low', 'High': pick one.*a\.csv#NAME"):
        load_projection(file)
    assert not same(f"{file}#high") + same(f"{file}#2")
    with pytest.raises(SsfundError, match="no table 'Hihg'; did you mean 'High'"):
        load_projection(f"{file}#Hihg")


def test_a_block_of_a_sheet(write):
    rows = [list(BOTH.columns), *BOTH.to_numpy().tolist()]
    file = write("a.xlsx", xlsx({"Notes": [["About"]], "Run #1": rows}))
    with pytest.raises(SsfundError, match="'Run #1#Low', 'Run #1#High'"):
        load_projection(file)
    assert not same(f"{file}#Run #1#High")


def test_one_repeated_year_is_a_slip_and_no_second_table(write):
    file = write("a.csv", text(CLEAN).replace("2031,", "\n2030,"))
    with pytest.raises(SsfundError, match=r"the year is repeated; it is also on line 6$"):
        load_projection(file)
    with pytest.raises(SsfundError, match="this holds only one"):
        load_projection(f"{file}#2")


@pytest.mark.parametrize(
    ("file", "tables"),
    [
        ("contents-first.xlsx", "a table named 'Table1'"),
        ("hint-wrong-sheet.xlsx", "tables named 'Hipoteses', 'Resultados'"),
        ("long-two-labels.csv", "tables named 'Civil service', 'TOTAL'"),
    ],
)
def test_a_refusal_lists_the_tables_and_picks_none(file, tables):
    with pytest.raises(SsfundError, match=f"{tables}: pick one, as in '[^']*#NAME'"):
        load_projection(CASES / "reading" / file)
