"""Lee and Yamagata 2000."""

from ssfund.fund.accounts import sustainable_tax

from .figures import Figures, Projections, example_inputs


def figures(_: Projections) -> Figures:
    """Equation A.14 on the printed funds of Tables 2 and 3, and the example before Figure 1."""
    given = example_inputs("lee-yamagata-2000")

    def tax(table: str, fund: float) -> float:
        note = given["tables"][table]
        growth, interest = 1 + note["growth"] / 100, 1 + given["interest"] / 100
        # The printed fund is A.14's own F, in continuous time; this is its year-end equivalent.
        rate = sustainable_tax(
            fund * growth * interest**0.5,
            payroll=note["payroll"],
            outgo=note["cost_rate"] / 100 * note["payroll"],
            benefit_tax=given["benefit_tax_rate"] / 100 * note["payroll"],
            growth=growth,
            interest=interest,
        )
        return float(rate)

    found: Figures = {}
    for table, note in given["tables"].items():
        for policy, (before, fund) in note["policies"].items():
            found[table, policy, "sustainable_tax"] = tax(table, fund)
            found[table, policy, "increase_after"] = tax(table, fund) - before
    gap, cost = tax("2", 0) - given["balancing_tax"], given["tables"]["2"]["cost_rate"]
    example = {
        "payable": 100 * (1 - gap / cost),
        "paygo_tax": tax("2", 0),
        "further_rise": gap,
        "years_left": cost / gap,
    }
    return found | {("text", "after a rise of 1.89", name): v for name, v in example.items()}
