"""Population models: from a name, a file or a scheme to its settings, and from those to a model."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array
from ssfund.demography.model import (
    Arma,
    Assumptions,
    Mortality,
    PopulationModel,
    Shift,
)
from ssfund.reading.bundled import ModelFile, beside, catalog, model_file
from ssfund.reading.files import STDIN

from .age_tables import read_fit_table, read_mortality, read_people, read_profile
from .schemes import flow_text

_FILE_KEYS = (
    *("population", "immigrants", "earnings", "benefits"),
    *("rates", "profile", "death_probabilities", "lee_carter"),
)
# This name comes before a user's file. Names bundled since must not hide a file that was in use.
_FIRST_BUNDLED = "us2026"


def _checked_settings(path: str) -> dict[str, Any]:
    from ssfund.reading.yaml_files.document import read_yaml

    from .population_schema import checked_settings  # pydantic is slow to load

    return checked_settings(read_yaml(path))


def _checked_text(text: str, label: str) -> dict[str, Any]:
    from ssfund.reading.yaml_files.document import parse_yaml

    from .population_schema import checked_settings

    return checked_settings(parse_yaml(text, label, is_inline=True))


def _is_file(spec: str) -> bool:
    """Whether there is a file, or a folder with a model in it."""
    file = os.path.expanduser(spec)
    return os.path.exists(os.path.join(file, "model.yaml") if os.path.isdir(file) else file)


def _is_word(spec: str) -> bool:
    return not (spec == STDIN or Path(spec).suffix or os.sep in spec)


def settings_of(spec: str) -> ModelFile:
    """A model's name, its file and the values in it. A country or an inline scheme has no file."""
    bundled = catalog()["populations"]
    if spec.lower() not in bundled and not _is_file(spec):
        if spec.lstrip().startswith("{"):
            return ModelFile("", "", _checked_text(spec, "--population"))
        if _is_word(spec) and ":" in spec:
            raise SsfundError(f'--population: put a scheme in braces, as in "{{{spec}}}"')
        if _is_word(spec):
            from .countries import country_code, country_hint

            if code := country_code(spec):
                return ModelFile("", "", {"country": code})
            raise SsfundError(
                f"{quoted(spec)} is neither a file nor a bundled population or country",
                advice=country_hint(spec, bundled),
            )
    name, path, settings = model_file(spec, "populations", "population", _checked_settings)
    if "based_on" in settings:  # only a bundled file has this key
        settings = settings_of(settings["based_on"]).settings | settings
    return ModelFile(name, path, settings)


def model_from(name: str, path: str, settings: dict[str, Any], **tables: Any) -> PopulationModel:
    """The model that checked settings describe. `tables` are fields for any that they leave out."""
    if settings["last_year"] <= settings["first_year"]:
        raise SsfundError(f"{path or name}: last_year must be after first_year")
    central, random, births = settings["central"], settings["random"], settings["births"]
    if "mortality" in settings:
        tables["mortality"] = _mortality(path, settings["mortality"])
    if "population" in settings:
        tables["population"] = read_people(
            beside(path, settings["population"]), tables["mortality"]
        )
    if "rates" in births:
        (rates,) = read_profile(beside(path, births["rates"]), sexes=("female",))
        tables["birth_pattern"] = rates / rates.sum()
    arrivals = read_profile(beside(path, settings["immigrants"]), totals=True, signed=True)
    if "earnings" in settings:
        tables["earnings"] = read_profile(beside(path, settings["earnings"]), open_ended=True)
    if (profile := settings["benefits"].get("profile")) is not None:
        tables["benefits"] = read_profile(beside(path, profile), open_ended=True)
    share = settings["benefits"].get("unlisted_share", 0) / 100
    tables["benefits"] = with_unlisted(
        path or name, tables["benefits"], share, tables["population"]
    )
    return PopulationModel(
        name=name,
        source=settings.get("source", ""),
        first_year=settings["first_year"],
        last_year=settings["last_year"],
        boys_per_girl=births["boys_per_1000_girls"] / 1000,
        immigrant_pattern=arrivals / arrivals.sum(),
        indexing_age=settings["benefits"]["indexing_age"],
        central=Assumptions(
            central["fertility"], central["net_immigration"], central["life_expectancy_65"]
        ),
        real_wage_growth=central["real_wage_growth"],
        real_interest=central["real_interest"],
        inflation=central["inflation"],
        random_fertility=Arma(**random["fertility"]),
        fertility_bounds=(min(random["fertility_bounds"]), max(random["fertility_bounds"])),
        random_wage_growth=Arma(**random["real_wage_growth"]),
        random_interest=Arma(**random["real_interest"]),
        sensitivity={
            assumption: Shift(by["change"], by.get("up", by["change"]), by.get("years", 0))
            for assumption, by in settings.get("sensitivity", {}).items()
        },
        pension_age=settings.get("pension_age"),
        wage_indexation=settings.get("indexation", 0) / 100,
        **tables,
    )


def population_in(owner: str, written: Any) -> str | None:
    """What the `population` of the scenario file `owner` names, or else that of no file."""
    if isinstance(written, Mapping):
        _checked_text(flow_text(written), "population" if owner else "--population")
        return flow_text(_files_beside(owner, written))
    if written is None or isinstance(written, list):
        raise SsfundError("population must be a name, a file or a scheme")
    if not written:
        return None
    spec, bundled = str(written), catalog()["populations"]
    file = beside(owner, spec, [_FIRST_BUNDLED])
    if spec.lower() != _FIRST_BUNDLED and _is_file(file):
        return os.path.join(os.curdir, file) if file.lower() in bundled else file
    return spec if _is_word(spec) or spec.lstrip().startswith("{") else file


def _files_beside(owner: str, written: Mapping[str, Any]) -> dict[str, Any]:
    resolved = dict(written)
    for key, value in written.items():
        if isinstance(value, Mapping):
            resolved[key] = _files_beside(owner, value)
        elif key in _FILE_KEYS:
            names = catalog()["life_tables"] if key == "death_probabilities" else ()
            resolved[key] = beside(owner, str(value), names)
    return resolved


def read_fit(spec: str) -> pd.DataFrame:
    """The Lee-Carter parameters that a model uses."""
    _, path, settings = settings_of(spec)
    return read_fit_table(beside(path, settings["mortality"]["lee_carter"]))


def with_unlisted(path: str, profile: Array, share: float, people: Array) -> Array:
    """The benefit profile, with the share that it leaves out spread evenly over younger ages."""
    if not share:
        return profile
    first_listed = int(profile.any(axis=0).argmax())
    younger = people[:, :first_listed]
    if not younger.any():
        raise SsfundError(f"{path}: unlisted_share needs ages below the benefit profile's first")
    unlisted = (profile * people).sum() * share / (1 - share)
    whole = profile.copy()
    whole[:, :first_listed] = unlisted / younger.sum()
    return whole


def _mortality(path: str, settings: dict[str, Any]) -> Mortality:
    life_table = beside(path, settings["death_probabilities"], catalog()["life_tables"])
    return read_mortality(life_table, beside(path, settings["lee_carter"]), settings["year"])
