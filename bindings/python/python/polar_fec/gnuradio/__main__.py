"""The command that adds the blocks to GNU Radio Companion."""

import argparse
from importlib import resources
from pathlib import Path

from gnuradio import gr
from gnuradio.grc.core.Config import Config


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m polar_fec.gnuradio", description=__doc__)
    parser.add_argument("action", choices=["install"])
    parser.add_argument(
        "--to",
        type=Path,
        # It differs between releases of GNU Radio.
        default=Config(gr.version()).hier_block_lib_dir,
        metavar="FOLDER",
        help="where the block files go (default: %(default)s)",
    )
    folder: Path = parser.parse_args().to
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for block in (resources.files("polar_fec.gnuradio") / "grc").iterdir():
            (folder / block.name).write_bytes(block.read_bytes())
    except OSError as error:
        parser.exit(1, f"error: cannot write the blocks ({error}); choose a folder with --to\n")
    print(f"Installed in {folder}. Reload the blocks in Companion, and look under Polar FEC.")


if __name__ == "__main__":
    main()
