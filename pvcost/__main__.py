import io
import sys

from pvcost.shadowing import require_own_modules


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Old code pages lack a minus sign.
    try:
        require_own_modules()
    except ImportError as clash:
        sys.exit(f"Error: {clash}")

    from pvcost import cli

    cli.main()


if __name__ == "__main__":
    main()
