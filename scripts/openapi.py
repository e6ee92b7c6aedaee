"""Rewrites docs/openapi/*.json from the services: `python scripts/openapi.py [SERVICE ...]`."""

import json
import os
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from fluxledger_kit.settings import SERVICES

FOLDER = Path(__file__).parents[1] / "docs" / "openapi"


def main(services: list[str]) -> None:
    # Making an app migrates its database, which must not be a real one.
    for name in [name for name in os.environ if name.startswith("FLUXLEDGER_")]:
        del os.environ[name]
    with TemporaryDirectory() as scratch:
        os.environ["FLUXLEDGER_DATA_DIR"] = scratch
        for service in services:
            document = import_module(f"fluxledger_{service}.app").create_app().openapi()
            path = FOLDER / f"{service}.json"
            path.write_text(json.dumps(document, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
            print(path)


if __name__ == "__main__":
    main(sys.argv[1:] or list(SERVICES))
