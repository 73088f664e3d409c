"""What a person types into a box, as a value in a scenario's syntax."""

import re

from ssfund.core.errors import SsfundError, quoted

_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+")


def _checked(text: str, label: str) -> str:
    """A box can hold no syntax that would reach past its own setting."""
    text = text.strip().replace("−", "-").replace("–", "-")
    if not re.fullmatch(r"[\[{]?[\w .,:%+-]*[\]}]?", text):
        raise SsfundError(f"{quoted(text)} is no value for '{label}'")
    return text


def one_value(text: str, label: str, unit: str) -> str:
    """A number, a word or a schedule. A comma in a number is never dropped in silence."""
    text = re.sub(r"^([-+]) +", r"\1", _checked(text, label)).lower()
    if ":" in text:
        return "{" + text.strip("[]{}") + "}"
    if _THOUSANDS.fullmatch(text):
        if unit == "dollars":
            return text.replace(",", "")
    elif _DECIMAL_COMMA.fullmatch(text):
        return text.replace(",", ".")
    elif not re.search(r"[,\[\]{}]", text):
        return text
    raise SsfundError(
        f"{quoted(text)} is no value for '{label}'", advice="write one number, as in -0.3"
    )


def several_values(text: str, label: str, unit: str) -> str:
    """A list of numbers, with commas between them."""
    text = _checked(text, label).strip("[]{}")
    mixes_commas = re.search(r"\d,\d", text) and re.search(r",\s", text)
    may_be_thousands = unit == "dollars" and re.search(r"\b\d{1,3}[,.]\d{3}\b", text)
    if ":" in text or mixes_commas or may_be_thousands:
        raise SsfundError(
            f"{quoted(text)} is no list for '{label}'",
            advice="write no thousands separators, and put commas only between its numbers, as in "
            "1200, 6000.5",
        )
    return f"[{text}]" if text else ""
