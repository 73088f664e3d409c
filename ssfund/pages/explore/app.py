"""The page as a Shiny application: the whole form as one input, its answer, and its buttons."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from pathlib import Path

from shiny import App, Inputs, Outputs, Session, reactive, render, ui

from ssfund.output.page import as_html
from ssfund.pages.report import memo
from ssfund.pages.report.runs import Draws

from . import view
from .cards import Values
from .closing import close_with
from .design import Design
from .saved import as_yaml
from .server import NO_SPINNERS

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
    page = tags.html(head, tags.body(ui.HTML(view.form(design)), style, NO_SPINNERS), lang="en")

    def server(input: Inputs, output: Outputs, session: Session) -> None:
        @render.ui
        def answer() -> ui.Tag:
            form = input.form()
            return tags.div(ui.HTML(view.answer(design, form["values"])), data_edit=form["edit"])

        @reactive.effect
        @reactive.event(input.solve)
        async def solve() -> None:
            asked = input.solve()
            solved = close_with(design, asked["card"], asked["values"])
            await session.send_custom_message("solved", solved | {"edit": asked["edit"]})

        @render.download_button(filename=_FILE)
        def scenario() -> Iterator[str]:
            yield as_yaml(design.scenario(input.form()["values"]), design.data)

        @render.download_button(filename="report.html")
        async def report() -> AsyncIterator[bytes]:
            # In a thread, so that the page goes on answering while it is made.
            yield await asyncio.to_thread(_report, design, input.form()["values"])

    return App(page, server, static_assets={"/static": Path(__file__).parent / "static"})


def _report(design: Design, values: Values) -> bytes:
    with design.reading() as files:
        runs = design.runs(design.scenario(values), Draws())
        return as_html(memo.page(runs, _MADE, files))
