"""The PDF's fonts. They come from packages, so that a machine with none prints the same pages."""

from collections.abc import Iterable
from pathlib import Path

import font_source_sans_pro
import matplotlib
from matplotlib.ft2font import FT2Font

_SOURCE_SANS = Path(font_source_sans_pro.__file__).with_name("files")
_DEJAVU = Path(matplotlib.get_data_path(), "fonts", "ttf")
# By family, weight and style. The second family has the letters that the first lacks.
_FACES = {
    ("Source Sans Pro", "normal", "normal"): _SOURCE_SANS / "SourceSansPro-Regular.ttf",
    ("Source Sans Pro", "bold", "normal"): _SOURCE_SANS / "SourceSansPro-Bold.ttf",
    ("Source Sans Pro", "normal", "italic"): _SOURCE_SANS / "SourceSansPro-It.ttf",
    ("DejaVu Sans", "normal", "normal"): _DEJAVU / "DejaVuSans.ttf",
}


def font_faces() -> str:
    return "".join(
        f"@font-face {{ font-family: '{family}'; font-weight: {weight}; font-style: {style}; "
        f'src: url("{path.as_uri()}") }}'
        for (family, weight, style), path in _FACES.items()
    )


def uncovered(text: str) -> str:
    """The characters that neither these fonts nor the machine's own can draw."""
    lacking = _lacking({letter for letter in text if letter.isprintable()}, _FACES.values())
    if lacking:
        from matplotlib.font_manager import findSystemFonts

        lacking = _lacking(lacking, findSystemFonts())
    return "".join(sorted(lacking))


def _lacking(letters: set[str], fonts: Iterable[Path | str]) -> set[str]:
    for path in fonts:
        try:
            font = FT2Font(str(path))
        except (OSError, RuntimeError):
            continue
        if not (letters := {letter for letter in letters if not font.get_char_index(ord(letter))}):
            break
    return letters
