"""A figure that a notebook shows by itself."""

import io

from matplotlib.figure import Figure


class ShownFigure(Figure):
    """Matplotlib's figure. Jupyter shows a plain one only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        content = io.BytesIO()
        self.savefig(content, format="png")
        return content.getvalue()
