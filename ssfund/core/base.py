"""Labels and sentences for a projection whose base is GDP or contributions, not payroll."""

import re

# In order. Space in a pattern is any white space, as a header has line breaks.
_PHRASES = (
    (r"a payroll tax (rise|cut) of ([\d.]+) points", r"a \1{in_what} of \2% of {base}"),
    (r"((?:under )?[\d.]+) more points of payroll tax", r"a rise{in_what} of \1% of {base}"),
    (r"[Pp]ayroll tax (rise|cut)", r"\1 in contributions"),
    (r"no payroll tax from 0 to 100%", "no level of contributions"),
    (r"(?:the )?payroll tax(?: alone)?(?= from| falls)", "the contribution rate"),
    (r"(?:the )?payroll tax", "contributions"),
    (r"(?:The )?Payroll tax|The payroll tax", "Contributions"),
    (r"(?:(?<=,\s)|(?<=,\sin\s))points(?: of payroll)?(?! a year)", "% of {base}"),
    (r"points of (?:payroll|the tax base)", "percent of {base}"),
    (r"Payroll outgrows", "The base, {base}, outgrows"),
    (r"(?:current-law |taxable )?payroll", "{base}"),
    (r"Payroll", "{Base}"),
)


def in_base(text: str, base: str) -> str:
    """Text that was written for payroll. The names of files, flags and columns are left alone."""
    if base == "payroll":
        return text
    if (text, base) == ("Payroll", "contributions"):  # a column that a reform does not move
        return "Contributions\nunder\ncurrent law"
    words = {
        "base": base,
        "Base": base[0].upper() + base[1:],
        "in_what": "" if base == "contributions" else " in contributions",
    }
    is_capital = text[:1].isupper()
    for pattern, phrase in _PHRASES:
        whole = r"(?<![\w/\\'=#.-])" + pattern.replace(" ", r"\s") + r"(?![\w/\\='-]|\.\w)"
        text = re.sub(whole, phrase.format_map(words), text)
    return text[:1].upper() + text[1:] if is_capital else text
