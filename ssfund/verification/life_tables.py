"""The standard life tables."""

from ssfund.commands.variance import variance

from .figures import Figures, Projections


def figures(_: Projections) -> Figures:
    """ä, A and ²A on the two standard tables."""
    found: Figures = {}
    for table, interest, ages in (("ilt", 6, (20, 65)), ("sult", 5, (40, 90))):
        for row in variance(table, age=ages, interest=interest).to_dict("records"):
            found[table, f"age {row['age']}", row["benefit"]] = row["mean"]
            if row["benefit"] == "insurance":
                second = row["variance_lifetime"] + row["mean"] ** 2
                found[table, f"age {row['age']}", "second_moment"] = second
    return found
