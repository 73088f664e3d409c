"""Installed fonts for the characters that the charts' own font lacks."""

import logging
from contextlib import suppress


def fonts_for(text: str) -> tuple[list[str], str]:
    """The families to fall back on, and the characters that none of them has."""
    if text.isascii():
        return [], ""
    from matplotlib import font_manager

    # It would log that a fallback has no bold face.
    logging.getLogger(font_manager.__name__).setLevel(logging.ERROR)

    def lacking(characters: str, file: str) -> str:
        font = font_manager.get_font(file)
        return "".join(char for char in characters if not font.get_char_index(ord(char)))

    missing = lacking("".join(dict.fromkeys(text)), font_manager.findfont("DejaVu Sans"))
    families = []
    # Matplotlib's own list is a cache, which knows nothing of a font that was installed since.
    for file in sorted(font_manager.findSystemFonts()) if missing else []:
        with suppress(OSError, RuntimeError, NotImplementedError):  # damaged, or bitmaps only
            family = font_manager.get_font(file).family_name
            # A last-resort font has every character, as a box.
            if (left := lacking(missing, file)) != missing and "Resort" not in family:
                font_manager.fontManager.addfont(file)
                families.append(family)
                missing = left
        if not missing:
            break
    return families, missing
