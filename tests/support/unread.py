"""Leaving out of a run the outputs that a test never looks at. They are half of its time."""

from reports.sections import SECTIONS

_STAND_INS = {
    "pdf": ("reports.render.write_pdf", lambda *_: []),
    "datasets": ("warehouse.exports.package._write", lambda *_: []),
    # The key figures, the caution and the changes are still written.
    "sections": ("reports.render.SECTIONS", dict.fromkeys(SECTIONS, lambda _: None)),
}


def leave_out(monkeypatch, *parts):
    for part in parts:
        monkeypatch.setattr(*_STAND_INS[part])
