"""The page as a Shiny application: one input, which is the whole form, and its answer."""

from collections.abc import Iterator
from pathlib import Path

from shiny import App, Inputs, render, ui

from ssfund.output.page import as_html
from ssfund.pages.report import memo
from ssfund.pages.report.runs import Draws

from . import view
from .design import Design
from .saved import as_yaml

_FILE = "reform.yaml"
_MADE = f"ssfund explore, as by ssfund report --scenario {_FILE}"


def application(design: Design) -> App:
    """Each open page has its own form, and they share nothing else but the start."""
    tags = ui.tags
    head = tags.head(
        tags.meta(name="viewport", content="width=device-width, initial-scale=1"),
        tags.title("Design a reform"),
        tags.link(rel="icon", href="data:,"),
        tags.script(src="static/explore.js"),
    )
    style = tags.link(rel="stylesheet", href="static/explore.css")
    page = tags.html(head, tags.body(ui.HTML(view.form(design)), style), lang="en")

    def server(input: Inputs) -> None:
        @render.ui
        def answer() -> ui.Tag:
            form = input.form()
            return tags.div(ui.HTML(view.answer(design, form["values"])), data_edit=form["edit"])

        @render.download_button(filename=_FILE)
        def scenario() -> Iterator[str]:
            yield as_yaml(design.scenario(input.form()["values"]), design.data)

        @render.download_button(filename="report.html")
        def report() -> Iterator[bytes]:
            with design.reading() as files:
                runs = design.runs(design.scenario(input.form()["values"]), Draws())
                content = as_html(memo.page(runs, _MADE, files))
            yield content

    return App(page, server, static_assets={"/static": Path(__file__).parent / "static"})
