"""python3 run.py benchmark [GROUP ...]: prints the figures of docs/performance.md."""

import importlib
import sys
from pathlib import Path

GROUPS = sorted({path.stem for path in Path(__file__).parent.glob("[a-z]*.py")} - {"measure"})

if __name__ == "__main__":
    chosen = sys.argv[1:] or GROUPS
    if not set(chosen) <= set(GROUPS):
        sys.exit(f"The groups are: {', '.join(GROUPS)}.")
    for group in chosen:
        print(f"\n### {group}\n\n| work | measured |\n|---|---|", flush=True)
        importlib.import_module(f"tests.benchmarks.{group}").run()
