import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.reading.bundled import scenario_files

SAVED = Path(__file__).parents[2] / "formats"


def test_version_1_files_open_whole():
    """Files in formats/ are as users saved them. Add to them; never edit them."""
    p = load_projection(scenario=SAVED / "v1/own-data.yaml")
    assert (p.reserve, p.tax_timing, p.benefit_tax_timing) == (250, 0.518, 0.625)
    assert 100 * p.outgo / p.payroll == approx([15, 14, 12.5])
    assert 100 * p.income / p.payroll == approx([14, 15, 15.45])
    assert 100 * p.benefit_tax / p.payroll == approx([0.5, 0.6, 0.55])
    assert (p.interest_rate.tolist(), p.gdp[2], p.cpi[2]) == ([4, 3.5, 3.5], 3200, 104)
    assert ssfund.levelrate(scenario=SAVED / "v1/own-data.yaml")["m"].tolist() == [2]
    last = ssfund.population(scenario=SAVED / "v1/bundled-data.yaml").iloc[-1]
    assert (last["life_expectancy_65_male"], last["life_expectancy_65_female"]) == approx((24, 26))


# Each key, and whether it raises the 75-year balance. The workbook's keys are tested with it.
@pytest.mark.parametrize(
    ("line", "raises"),
    [
        ("reserve: 3000", True),
        ("data: plain.csv\nreserve: 2561.3", True),
        ("timing: {payroll_tax: 0.6}", True),
        ("timing: {benefit_tax: 0.1}", False),
        ("changes: [tax_rate: {2030: 1}]", True),
        ("changes: [benefits: {2030: 1}]", False),
        ("changes: [interest: {2030: -1}]", False),
        ("changes: [provision: B7.5]", False),
        ("changes: [rates: rates.csv]", True),
        ("assumptions: {fertility: {2030: 2}}", True),
        ("assumptions: {net_immigration: {2030: 500}}", False),
        ("assumptions: {life_expectancy_65: {male: {2030: 25}}}", False),
        ("assumptions: {life_expectancy_65: {female: {2030: 20}}}", True),
        ("assumptions: {wage_growth_change: {2026: -0.5}}", False),
        ("assumptions: {mortality: lee-carter}", False),
        ("options: {solvency: {years: 25}}", True),
    ],
)
def test_every_key_moves_the_result(write, line, raises):
    write("rates.csv", "year,cost_rate_change,income_rate_change\n2030,-0.5,-0.02\n")
    rows = "".join(f"{year},1000,14,14,3\n" for year in (2026, 2027))
    write("plain.csv", "year,payroll,cost_rate,income_rate,interest_rate\n" + rows)
    moved = ssfund.solvency(scenario=write("s.yaml", line))["actuarial_balance"].iloc[-1]
    change = moved - ssfund.solvency()["actuarial_balance"].iloc[-1]
    assert change > 0.005 if raises else change < -0.005


def test_a_schedule_is_zero_then_linear_then_held(write, tr2026):
    p = load_projection(scenario=write("s.yaml", "changes:\n- tax_rate: {2030: 2, 2028: 1}"))
    assert (100 * (p.income - tr2026.income) / p.payroll)[:7] == approx([0, 0, 1, 1.5, 2, 2, 2])


def test_the_tax_on_benefits_moves_with_benefits(write, tr2026):
    p = load_projection(scenario=write("s.yaml", "changes:\n- benefits: {2026: -10}"))
    assert p.benefit_tax == approx(0.9 * tr2026.benefit_tax)
    assert p.income == approx(tr2026.income - 0.1 * tr2026.benefit_tax)


@pytest.mark.parametrize(
    ("schedule", "points"),
    [
        ("{2030: 1e-3}", 0.001),
        ("{2030:0.5}", 0.5),
        ("{2030:-0.5, 2040:-0.5}", -0.5),
        ("{2030:30}", 30),
        ("{'2030': '−0.5%'}", -0.5),
        ("{2030: 010}", 10),
        ("\n    2030: 0,5\t# a decimal comma", 0.5),
    ],
)
def test_numbers(write, tr2026, schedule, points):
    p = load_projection(scenario=write("s.yaml", f"changes:\n- interest: {schedule}\n"))
    assert p.interest_rate - tr2026.interest_rate == approx(np.where(p.years >= 2030, points, 0))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("title: x\nreserv: 1", "line 2: unknown key 'reserv'; did you mean 'reserve'?"),
        (
            "changes:\n- taxrate: {2030: 1}",
            "line 2: unknown key 'taxrate'; did you mean 'tax_rate'?",
        ),
        (
            "assumptions:\n  life_expectancy_65:\n    mail: {}",
            "line 3: unknown key 'mail'; did you mean 'male'?",
        ),
        (
            "options:\n  levelrat: {m: 4}",
            "line 2: unknown key 'levelrat'; did you mean 'levelrate'?",
        ),
        ("options:\n  ffr: {yaer: 4}", "line 2: unknown key 'yaer'; did you mean 'year'?"),
        ("options:\n  ffr: {output: x.csv}", "line 2: unknown key 'output'"),
        ("options:\n  ffr: {year: soon}", "line 2: options.ffr.year must be a valid integer"),
        ("options:\n  solvency: {start: 2200}", "line 2: start must be from 2026 to 2100"),
        ("reserve: 1\nreserve: 2", "line 2: the key 'reserve' is repeated"),
        ("changes:\n- interest: {2030: 1, '2030': 2}", "line 2: the key '2030' is repeated"),
        ("changes:\n- interest: {2030: 0,5}", "line 2: changes.interest.5 has no value"),
        ("changes:\n- interest: 1", "line 2: changes.interest must be a schedule"),
        ("changes:\n- interest: {2030: yes}", "line 2: changes.interest.2030 must be a number"),
        ("changes:\n- interest: {2030: .nan}", "line 2: changes.interest.2030 must be a number"),
        ("changes:\n- interest: {30: 1}", "line 2: the change starts in the year 30"),
        ("changes:\n- interest: {2200: 1}", "line 2: the change starts in 2200"),
        (
            "changes:\n- benefits: {2030: -100}",
            "line 2: changes.benefits.2030 must be greater than -100",
        ),
        ("changes:\n- provision: A2\n- provision: A3", "line 3: A2 and A3 both set"),
        ("data: tr1994\nchanges:\n- provision: A2", "line 3: A2 was scored for tr2026"),
        ("reserve: 2,561", "line 1: reserve '2,561' is ambiguous"),
        ("title: x\nfund: oas", "line 2: fund 'oas' is unknown"),
        ("version: 2", "line 1: this ssfund reads scenario version 1"),
        ("reserve: !!python/object/apply:os.getpid []", "line 1: the tag"),
        ("reserve: 1\n---\nreserve: 2", "line 3: a second YAML document"),
        ("changes:\n\t- x", "line 2: indent with spaces"),
        ("- reserve", "line 1: expected lines"),
    ],
)
def test_refusals_give_the_line(write, content, message):
    file = write("s.yaml", content)
    with pytest.raises(SsfundError, match=f"^{re.escape(f'{file}, {message}')}"):
        ssfund.solvency(scenario=file)


def test_a_misspelt_rates_column_is_refused(write):
    write("r.csv", "year,cost_rate_change,income_rate_chnge\n2030,-1,1\n")
    with pytest.raises(SsfundError, match="income_rate_chnge"):
        load_projection(scenario=write("s.yaml", "changes: [rates: r.csv]"))


def test_flags_override_the_scenario(write):
    file = write("s.yaml", "data: tr1994\noptions:\n  levelrate: {m: '4,8', by-year: true}")
    assert "year" in ssfund.levelrate(scenario=file)
    moving = ssfund.levelrate("tr2026", scenario=file, m=16, moving=True)
    assert (set(moving["m"]), moving["start_year"][0], "year" in moving) == ({16}, 2026, False)


def test_a_scenarios_reserve_is_the_opening_fund_unless_it_cannot_be(write):
    opening = write("a.yaml", "reserve: 2561.3\noptions: {levelrate: {start: 2032}}")
    assert ssfund.levelrate(scenario=opening).equals(ssfund.levelrate(start=2032))
    at_start = write(
        "b.yaml", "data: tr1994\nreserve: 951.806\noptions: {levelrate: {start: 2002, n: 2}}"
    )
    assert ssfund.levelrate(scenario=at_start)["shortfall"][0] == approx(19.39, abs=2)


@pytest.mark.parametrize("name", scenario_files())
def test_each_bundled_scenario_runs_its_own_example(cli, name):
    (example,) = re.findall(r"#   ssfund (.*)", scenario_files()[name].read_text(encoding="utf-8"))
    outcome = cli(example)
    assert (outcome.status, name in example, len(outcome.rows) > 2) == (0, True, True)


def test_the_bundled_scenarios_give_their_sources_results():
    def first(name, column):
        return ssfund.levelrate(scenario=f"nesbitt-table-{name}")[column][0]

    rates = [first(name, "level_rate") for name in ("3.2.1", "3.3.1", "3.4.1", "3.5.1")]
    assert rates == approx([11.48, 11.88, 14.27, 14.27], abs=0.035)
    # The Trustees' sizes leave nothing more to do, to within 0.01 and the share of administration.
    assert ssfund.solvency(scenario="tax-rise")["tax_increase"][2] == approx(0, abs=0.01)
    assert ssfund.solvency(scenario="benefit-cut")["benefit_cut"][2] == approx(0, abs=0.3)
    balance = ssfund.solvency(scenario="package")["actuarial_balance"][2]
    # The two benefit provisions compound: C1.4 takes about 9% off the outgo that A3 cuts.
    assert balance == approx(-4.42 + 2.55 + 1.42 + 0.65 * (1 - 0.09), abs=0.02)


def test_ffr_tells_whether_a_passing_package_is_sustainable(write):
    file = write("s.yaml", "changes: [tax_rate: {2026: 4.43}]")
    verdict = ssfund.ffr(scenario=file).attrs["findings"]
    assert verdict[0].endswith("passes the actuarial balance test.")
    assert verdict[2].startswith("The reformed system is not sustainable.")


@pytest.mark.parametrize(
    ("line", "flag", "cause"),
    [
        ("first_year: 1900", "--first-year 1900", "must be from 2024"),
        ("fund: di", "--fund di", "di needs tr2026"),
        ("alternative: low", "--alternative low", "low needs tr2026"),
        ("growth: 3", "--growth 3", "is for a table of rates alone"),
    ],
)
def test_a_key_that_does_not_suit_the_data_is_refused_at_its_line(cli, write, line, flag, cause):
    file = write("s.yaml", f"data: jp2024\n{line}")
    assert f"s.yaml, line 2: {line.split(':')[0]} {cause}" in cli("solvency --scenario", file).err
    typed = cli(f"solvency {flag} --scenario", file).err
    assert typed.startswith(f"error: {flag.split()[0]} {cause}")
