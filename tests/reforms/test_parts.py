"""The small parts of the reform code, each against a plain statement of it."""

import ast
import re
from dataclasses import fields
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund import SsfundError
from ssfund.core.remarks import Remark
from ssfund.inputs.inputs import load_cases
from ssfund.reforms.levers.effect import Effect, combined
from ssfund.reforms.levers.law import Formula
from ssfund.reforms.model.comparison import Comparison
from ssfund.reforms.model.earner import typical_earners
from ssfund.reforms.model.formula import Aimes


@pytest.mark.parametrize("name", ["reforms", "reforms.levers", "reforms.model", "demography"])
def test_a_folders_map_has_every_file_in_the_order_of_its_imports(name):
    package = import_module(f"ssfund.{name}")
    folder = Path(package.__file__).parent
    order = re.findall(r"^    (\w+)(?:\.py|/) ", package.__doc__, re.MULTILINE)
    assert sorted(order) == sorted(p.stem for p in folder.iterdir() if p.name[0] not in "_.")
    for file in folder.rglob("[a-z]*.py"):
        parts = file.relative_to(folder).with_suffix("").parts
        below = order[order.index(parts[0]) :]
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                written = "." * node.level + (node.module or "")
                module = resolve_name(written, ".".join([package.__name__, *parts[:-1]]))
                for alias in node.names:
                    inside = re.match(rf"ssfund\.{name}\.(\w+)", f"{module}.{alias.name}")
                    assert not inside or inside[1] in below, f"{file.name} imports {module}"


@pytest.mark.parametrize("field", fields(Effect), ids=lambda field: field.name)
def test_every_factor_of_two_effects_multiplies_and_every_point_adds(field):
    both = combined([Effect(**{field.name: 3}), Effect(**{field.name: 5})])
    assert both == Effect(**{field.name: {1: 15, 0: 8}[field.default]})


@given(
    st.lists(st.integers(1, 20_000), max_size=4, unique=True).map(sorted),
    st.sampled_from([0, 900, 7_000, np.inf]),
    st.sampled_from([1, 1.01]),
)
def test_limited_means_give_the_mean_of_each_persons_pia(bend_points, limit, scale):
    random = np.random.default_rng(1)
    formula = Formula(random.uniform(0, 100, len(bend_points) + 1), bend_points)
    aimes = Aimes(random.uniform(0, 30_000, (3, 40)), random.dirichlet(np.ones(40)))
    one_by_one = formula(np.minimum(scale * aimes.values, limit)) @ aimes.shares
    assert aimes.mean_pia(formula, limit, scale) == approx(one_by_one, rel=1e-11)


def test_advice_on_an_earner_is_apart_from_its_statement():
    (case,) = load_cases(None, {"change": "earliest_age: {2030: 66}"})
    economy = case.models.economy(case.scenario.assumptions, 75)
    di = ssfund.load_projection(fund="di")
    with pytest.raises(SsfundError) as refusal:
        Comparison(economy, (), di, di)
    assert refusal.value.statement == "DI pays no retirement benefit"
    assert "--fund oasi" in refusal.value.advice

    comparison = Comparison(economy, case.scenario.changes, case.loaded, case.projection)
    (warning,) = map(Remark.of, comparison.warnings(list(typical_earners(economy, 2050, 65)), []))
    assert warning.statement.endswith("cannot claim at 65.")
    assert (warning.advice, warning.flags) == ("Raise --claim-age.", ("--claim-age",))
