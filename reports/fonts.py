"""The PDF's fonts. They are installed with pvcost, so that any machine prints the same pages."""

from collections.abc import Iterable
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

# Adobe's own files of Source Sans 3.052, unchanged.
_SOURCE_SANS = Path(__file__).with_name("typeface")
_FILE_OF_STYLE = {
    ("normal", "normal"): "SourceSans3-Regular.ttf",
    ("bold", "normal"): "SourceSans3-Bold.ttf",
    ("normal", "italic"): "SourceSans3-It.ttf",
}
_DEJAVU = Path(matplotlib.get_data_path(), "fonts", "ttf")
# By family, weight and style. A user's style sheet may call Source Sans by its earlier name.
# DejaVu has the letters that it lacks.
_FACES = {
    (family, *style): _SOURCE_SANS / name
    for family in ("Source Sans 3", "Source Sans Pro")
    for style, name in _FILE_OF_STYLE.items()
} | {("DejaVu Sans", "normal", "normal"): _DEJAVU / "DejaVuSans.ttf"}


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
