#!/usr/bin/env python3
"""Compare the nodes and the counted work of two builds, on one thread.

    benches/counts.py OLD_BOXWOOD NEW_BOXWOOD MODEL...

Neither count depends on the machine or its load, so a change that only moves code must leave both as they are.
"""

from __future__ import annotations

import json
import math
import subprocess
import sys
from pathlib import Path


def counts(program: str, model: str) -> tuple[int, int]:
    command = [program, "solve", model, "--eps", "1e-8", "--threads", "1", "--format", "json", "--stats"]
    done = subprocess.run(command, check=True, capture_output=True, text=True)
    rows = (line.split() for line in done.stderr.splitlines())
    # The work of shaving is counted under the revisions too.
    work = sum(int(row[2]) for row in rows if len(row) == 6 and row[2].isdigit() and row[0] != "shaving")
    return json.loads(done.stdout)["stats"]["nodes"], work


def main() -> None:
    old, new, *models = sys.argv[1:]
    logarithms = []
    for model in models:
        (old_nodes, old_work), (nodes, work) = counts(old, model), counts(new, model)
        logarithms.append(math.log(work / old_work))
        print(
            f"{Path(model).stem:32} nodes {old_nodes:7} {nodes:7}   work {old_work:11} {work:11} {work / old_work:6.3f}"
        )
    print(f"new work over old work, geometric mean: {math.exp(math.fsum(logarithms) / len(logarithms)):.3f}")


if __name__ == "__main__":
    main()
