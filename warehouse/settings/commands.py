"""Splitting a job's command into arguments, with Windows paths left whole."""

import re

_WINDOWS_PATH = r"(?:[A-Za-z]:|\\|\.\.?)\\"
# A Windows path has no escapes. Elsewhere a backslash escapes only a space or a quotation mark.
_PIECE = re.compile(
    rf"""'(?P<single>[^']*)'
    |"(?P<quoted_path>{_WINDOWS_PATH}[^"]*)"
    |"(?P<double>(?:\\"|[^"])*)"
    |(?<![^\s=])(?P<path>{_WINDOWS_PATH}[^\s"]*)
    |\\(?P<escaped>[\s"'])
    |(?P<gap>\s+)
    |(?P<plain>.)""",
    re.VERBOSE,
)


def split_command(command: str) -> list[str]:
    if re.search(r"[A-Za-z]:[\b\t\n\f\r]\S|[\b\f]|\\\w+[\t\n\r]\w", command):
        raise ValueError("a backslash in it was read as an escape. Put it in 'single quotes'")
    arguments: list[str] = []
    is_open = False
    for piece in _PIECE.finditer(command):
        kind = str(piece.lastgroup)
        if kind == "plain" and piece[0] in "'\"":
            raise ValueError("a quotation mark is not closed")
        if kind != "gap":
            text = piece[kind].replace('\\"', '"') if kind == "double" else piece[kind]
            arguments.append((arguments.pop() if is_open else "") + text)
        is_open = kind != "gap"
    return arguments
