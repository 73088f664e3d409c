import ssfund
from ssfund.inputs.command import command_of
from ssfund.output import figure


def test_the_assumptions_are_ranked_by_the_range_of_their_effect():
    found = command_of(ssfund.sensitivity).run()
    (ax,) = figure.build(found, found.chart).axes
    effects = found.table.groupby("assumption")["balance_change"]
    order = (effects.max() - effects.min()).sort_values().index
    words = [name.replace("_65", "").replace("_", " ") for name in order]
    labels = [label.get_text().lower() for label in ax.get_yticklabels()]
    assert all(word in label for word, label in zip(words, labels, strict=True))
    for bars, sign in zip(ax.containers, (-1, 1), strict=True):
        rows = found.table[sign * found.table["change"] > 0].set_index("assumption")
        assert [bar.get_width() for bar in bars] == list(rows["balance_change"][order])
        assert ("lower" in bars.get_label()) == (sign < 0)
