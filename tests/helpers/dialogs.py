"""What the questions of `inspect --save` saved in the current folder."""

from pathlib import Path

import yaml

import ssfund


def balance():
    return ssfund.solvency(scenario="s.yaml")["actuarial_balance"][0]


def saved():
    return yaml.safe_load(Path("s.yaml").read_text("utf-8"))
