"""Every command: the question that it answers, its help, its example and its flags."""

from dataclasses import dataclass

from .flags import LIFE_TABLE, PLOT, PROJECTION, SCENARIO, Flag


@dataclass(frozen=True)
class Command:
    """A command. It calls the API function of its own name, unless `function` names another."""

    name: str
    group: str
    help: str
    example: str
    flags: tuple[Flag, ...]
    function: str = ""


_SOLVENT = "Is it solvent?"
_RATE = "What rate would finance it?"
_SURE = "How sure is that?"
_LIFE = "What does one life cost?"
_TRUST = "Where do the figures come from?"

_N = Flag("n", int, "Years of outgo in the reserve.", "1", "YEARS")
_END = Flag("end", int, "The last year shown.", metavar="YEAR")
_EVERY = Flag("every", int, "Show one year in this many.", "1", "YEARS")
_HORIZON = Flag("year", int, "The horizon. By default, the last year.", metavar="YEAR")
_WINDOW = "Years over which growth at the horizon is averaged."
_CONSTANT = Flag("constant_dollars", bool, "Amounts at the first year's prices.")
_MOVING = Flag("moving", bool, "Start a new term every year.", off="fixed")


def _force(name: str, what: str, default: str = "") -> Flag:
    return Flag(name, float, f"{what}, as a force.", default, "PERCENT")


COMMANDS = (
    Command(
        "project",
        _SOLVENT,
        "The fund's operations, year by year.",
        "--constant-dollars",
        (_CONSTANT, *PROJECTION, PLOT),
    ),
    Command(
        "solvency",
        _SOLVENT,
        "The Trustees' summary measures, and the tax rise or benefit cut for solvency.",
        "--start 2034",
        (
            Flag("years", str, "Valuation periods. By default 25,50,75, as they fit.", "", "YEARS"),
            Flag("start", int, "The first year of the rise or cut.", metavar="YEAR"),
            *PROJECTION,
        ),
    ),
    Command(
        "ffr",
        _SOLVENT,
        "The tax rise that lasts: flat fund ratio and infinite-horizon measures.",
        "--year 2075",
        (_HORIZON, Flag("growth_window", int, _WINDOW, "1", "YEARS"), *PROJECTION),
    ),
    Command(
        "policies",
        _SOLVENT,
        "Five tax policies, and the further rise that each leaves.",
        "--year 2075 --constant-dollars",
        (
            _HORIZON,
            Flag("growth_window", int, _WINDOW, "1", "YEARS"),
            _CONSTANT,
            Flag("by_year", bool, "The yearly tax, fund and fund ratio."),
            *PROJECTION,
            PLOT,
        ),
    ),
    Command(
        "score",
        _SOLVENT,
        "What reforms scored by SSA do, alone and as a package.",
        "E2.1 C1.4",
        (
            Flag("provisions", list[str], "Provision names.", metavar="[NAME]...", positional=True),
            Flag("all", bool, "List every provision."),
            *PROJECTION,
        ),
    ),
    Command(
        "rollforward",
        _RATE,
        "Required income and reserve under n-year roll-forward financing.",
        "--n 2 --every 4",
        (
            _N,
            Flag("start", int, "The first year shown.", "", "YEAR"),
            _END,
            _EVERY,
            *PROJECTION,
            PLOT,
        ),
    ),
    Command(
        "levelrate",
        _RATE,
        "Level rates over m-year terms that keep a roll-forward reserve.",
        "--m 16 --moving",
        (
            Flag("m", str, "The term, or several: 4,8,12,16.", "16", "YEARS"),
            _N,
            Flag("start", int, "The first term's first year.", metavar="YEAR"),
            _END,
            _MOVING,
            Flag("by_year", bool, "The rate in force in each year."),
            Flag("operation", bool, "The supplementary fund in each year."),
            *PROJECTION,
            PLOT,
        ),
    ),
    Command(
        "stepwise",
        _RATE,
        "Successive level rates, reviewed when the reserve leaves its corridor.",
        "--m 16 --actual low-fertility",
        (
            Flag("m", int, "The term.", "12", "YEARS"),
            Flag("target", float, "The fund at a term's end, in years of outgo.", "1.5", "YEARS"),
            Flag("actual", str, "Experience: a projection, scenario or alternative.", "", "NAME"),
            Flag("benefit_tax", bool, "Count the tax on benefits.", "on", off="no-benefit-tax"),
            Flag("review", bool, "End a term outside the corridor.", "on", off="no-review"),
            Flag("by_year", bool, "Each year's reserve against the corridor."),
            *PROJECTION,
            PLOT,
        ),
    ),
    Command(
        "fundratio",
        _RATE,
        "The income that holds a fund ratio, or moves it along a schedule.",
        "--ratio 2026:1.5,2040:2",
        (
            Flag(
                "ratio",
                str,
                "The fund as a multiple of the base, or year:ratio pairs.",
                "1",
                "RATIO",
            ),
            Flag("base", str, "outgo or payroll.", "outgo", "NAME"),
            Flag("timing", float, "The share of the year left at payment.", "1", "SHARE"),
            Flag(
                "n", int, "The roll-forward reserve to compare. By default, the ratio.", "", "YEARS"
            ),
            *PROJECTION,
        ),
    ),
    Command(
        "amortize",
        _RATE,
        "Pay off an obligation by a level percent of a growing payroll.",
        "--m 30 --moving --new-obligation 5",
        (
            Flag("m", int, "The term.", "16", "YEARS"),
            _MOVING,
            _force("interest", "Interest", "6.196"),
            _force("growth", "Payroll growth", "5"),
            Flag("obligation", float, "The obligation at the start.", "100", "AMOUNT"),
            Flag("payroll", float, "The first year's payroll.", "100", "AMOUNT"),
            Flag("years", int, "How many years to show.", metavar="YEARS"),
            Flag("new_obligation", float, "An obligation that arises every year.", "0", "AMOUNT"),
            _force("obligation_growth", "Its growth, by default payroll's"),
            SCENARIO,
        ),
    ),
    Command(
        "population",
        _SURE,
        "Age groups, the dependency ratio and life expectancy.",
        "--every 10",
        (_END, _EVERY, *PROJECTION, PLOT),
    ),
    Command(
        "sensitivity",
        _SURE,
        "What each assumption does to the actuarial balance.",
        "--scenario package",
        PROJECTION,
    ),
    Command(
        "simulate",
        _SURE,
        "Random futures of fertility, mortality, wages and interest.",
        "--paths 5000 --solvent-share 90",
        (
            Flag("paths", int, "How many futures.", "1000", "COUNT"),
            Flag("seed", int, "Fixes the random draws.", "2026", "NUMBER"),
            Flag("workers", int, "Threads. The result does not depend on it.", metavar="COUNT"),
            Flag("year", int, "The horizon. By default, the 75th year.", metavar="YEAR"),
            Flag("growth_window", int, _WINDOW, "5", "YEARS"),
            Flag("volatility", float, "Scales all randomness; 0 is none.", "1", "FACTOR"),
            Flag("depletion", bool, "The chance and date of depletion by tax rise."),
            Flag("rises", str, "The rises for that table, such as 0,2,4.", metavar="POINTS"),
            Flag("reassess", bool, "The further rise needed at the horizon."),
            Flag(
                "solvent_share",
                str,
                "The rise for solvency in this share of futures.",
                "",
                "PERCENT",
            ),
            Flag("fan", bool, "Percentiles of the fund ratio by year."),
            Flag("per_path", bool, "One row for each path."),
            *PROJECTION,
            PLOT,
        ),
    ),
    Command(
        "leecarter",
        _SURE,
        "Fit Lee-Carter mortality, or show the bundled fit.",
        "--male men.csv --female women.csv --start 1950",
        (
            Flag("male", str, "Men's rates by year and age.", metavar="FILE"),
            Flag("female", str, "Women's rates by year and age.", metavar="FILE"),
            Flag("start", int, "The first year to fit.", metavar="YEAR"),
            Flag("end", int, "The last year to fit.", metavar="YEAR"),
            Flag("max_age", int, "The highest age to fit.", "99", "AGE"),
        ),
    ),
    Command(
        "variance",
        _LIFE,
        "Means and variances of whole life insurance and annuity.",
        "--table sult --age 40-90:10 --interest 5",
        (
            Flag("age", str, "An age, a list, or a range: 60-70, 20-90:10.", "65", "AGES"),
            Flag("interest", float, "The effective yearly rate.", "6", "PERCENT"),
            Flag("continuous", bool, "Continuous timing.", off="discrete"),
            *LIFE_TABLE,
            PLOT,
        ),
    ),
    Command(
        "funding",
        _LIFE,
        "Pay-as-you-go against entry-age funding: Hickman's six cases.",
        "--table us2023-female --interest 4",
        (
            Flag("entry_age", int, "The age at which work starts.", "20", "AGE"),
            Flag("retirement_age", int, "The age at which it ends.", "65", "AGE"),
            _force("population_growth", "Growth in entrants, g", "1"),
            _force("wage_growth", "Real wage growth, h", "2"),
            _force("time_preference", "Time preference, δ", "1.5"),
            _force("interest", "Interest on a fund, δ′", "2.5"),
            *LIFE_TABLE,
        ),
    ),
    Command(
        "reproduce",
        _TRUST,
        "Recompute the published tables. Fails if any figure differs.",
        "3.4.1",
        (
            Flag("tables", list[str], "Papers or tables.", metavar="[NAME]...", positional=True),
            Flag("figures", bool, "Every figure, or one line a table.", off="summary"),
            Flag("replace", list[str], "Use your file for a bundled input.", metavar="NAME=FILE"),
        ),
    ),
    Command(
        "list",
        _TRUST,
        "The bundled projections, life tables and scenarios, with their sources.",
        "--format csv",
        (),
        function="list_bundled",
    ),
)
