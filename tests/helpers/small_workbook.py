"""A small workbook of the Trustees' shape."""

BLOCKS = {"Intermediate:": 0, "Low-cost:": -1, "High-cost:": 1}


def stacked(title, headers, row, first=2027):
    rows = [[title], [], *headers, ["Historical data:"], [2026, *row(2026, 0)]]
    for label, shift in BLOCKS.items():
        rows += [
            [label],
            *([f"{y}b" if y == 2033 else y, *row(y, shift)] for y in range(first, 2047)),
        ]
    return [*rows, [], ["a A footnote."]]


def small_workbook(factor=("Compound effective trust fund", "interest factorc"), base=1.02):
    rates = [
        ["", "DI", "", "OASDI", ""],
        ["", "Income", "Cost", "Cost", "Income"],
        ["Calendar year", "rateb", "ratec", "ratec", "rateb"],
    ]
    return {
        "Z.9": stacked(
            "Table Z.9.—Selected Economic Variables,",
            [
                ["", factor[0], "Ratio of taxable", "Taxable"],
                ["Calendar year", factor[1], "payroll to GDP", "payrollb"],
            ],
            lambda y, shift: [base * 1.04 ** (y - 2027), 0.3, f"d{1000 + y:,}"],
            first=2026,
        ),
        "A.1": stacked(
            "Annual Income Rates, Cost Rates, and Balances (as a percentage of GDP)",
            rates,
            lambda y, shift: [9, 9, 9, 9],
        ),
        "A.2": stacked(
            "Annual Income Rates, Cost Rates, and Balances",
            rates,
            lambda y, shift: [1.8, 1.5, 15 + shift, 13],
        ),
        "A.3": stacked(
            "Components of Annual Income Rates",
            [
                ["", "DI", "OASDI"],
                ["Calendar year", "Taxation of benefitsa", "Taxation of benefitsa"],
            ],
            lambda y, shift: [" d", 0.6],
        ),
        "A.4": stacked(
            "Operations of the Combined OASI and DI Trust Funds, in Current Dollars",
            [["", "", "Reserves at"], ["Calendar year", "Costa", "end of yeara"]],
            lambda y, shift: [1, 500 if y == 2026 else 7],
        ),
    }
