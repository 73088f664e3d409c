"""Lee-Carter fits as a table."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ssfund.core.result import Result, result
from ssfund.demography.leecarter import LeeCarter
from ssfund.demography.model import SEXES


def fit_columns(fits: Mapping[str, LeeCarter]) -> pd.DataFrame:
    """Both sexes' fits as the one table that a population model reads."""
    male, female = (fits[sex] for sex in SEXES)
    columns: dict[str, Any] = {"age": male.b.index.to_numpy()}
    for name in ("a", "b", "drift", "sd"):
        columns |= {f"{name}_{sex}": np.asarray(getattr(fits[sex], name))[()] for sex in SEXES}
    columns["correlation"] = np.corrcoef(np.diff(male.k), np.diff(female.k))[0, 1]
    return pd.DataFrame(columns)


def lee_carter_table(columns: pd.DataFrame, subtitle: str) -> Result:
    """Fitted parameters, with those that are the same at every age also put in words."""
    first = columns.iloc[0]
    finding = (
        f"k drifts {first['drift_male']:.3f} a year for men and {first['drift_female']:.3f} for "
        f"women, with standard deviations of {first['sd_male']:.3f} and {first['sd_female']:.3f} "
        f"and a correlation of {first['correlation']:.2f}."
    )
    return result(columns, subtitle=subtitle, findings=[finding])
