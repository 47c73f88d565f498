"""Reads which libraries and functions a Windows program or library imports."""

from pathlib import Path

import pefile


def imports(file: Path) -> dict[str, list[str]]:
    """Each library that the file loads, in lower case, with the names that it takes from it."""
    tables = "IMPORT", "DELAY_IMPORT"
    with pefile.PE(file, fast_load=True) as image:
        image.parse_data_directories(
            [pefile.DIRECTORY_ENTRY[f"IMAGE_DIRECTORY_ENTRY_{table}"] for table in tables]
        )
        return {
            entry.dll.decode().lower(): [one.name.decode() for one in entry.imports if one.name]
            for table in tables
            for entry in getattr(image, f"DIRECTORY_ENTRY_{table}", [])
        }
