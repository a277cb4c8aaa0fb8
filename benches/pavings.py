#!/usr/bin/env python3
"""Time Boxwood's pavings beside Ibex's, at equal precision, on one thread each.

    cargo build --release
    benches/pavings.py PATH/TO/ibexsolve [ANOTHER/BUILD/ibexsolve]

Times are those of whole processes, the best of several runs. Ibex is credited with the least time and the least
undecided volume of any build. The exit status is 1 unless Boxwood takes a tenth of that time and leaves no more
undecided.
"""

from __future__ import annotations

import argparse
import json
import math
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
PRECISIONS = {"heart": 1e-4, "ranges": 5e-5, "decay": 5e-3, "gyroid": 3e-2, "stability": 1.5e-1}
BOUNDS = re.compile(r"[\[<]([^,]+), ([^\]>]+)[\]>]")


def run(command: list[str]) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def best_time(command: list[str], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        run(command)
        times.append(time.perf_counter() - start)
    return min(times)


def measure_ibex(program: str, model: str, eps: str, repeats: int) -> tuple[float, float]:
    """The seconds, and the undecided volume. Listing the boxes is left out of the time."""
    command = [program, "--eps-min", eps, model]
    undecided = (line for line in run([*command, "--sols"]).splitlines() if re.match(" (unknown|boundary) n", line))
    volume = math.fsum(math.prod(float(hi) - float(lo) for lo, hi in BOUNDS.findall(line)) for line in undecided)
    return best_time(command, repeats), volume


def measure_boxwood(program: str, model: str, eps: str, repeats: int) -> tuple[float, float]:
    """The seconds for the text summary, and the undecided volume."""
    command = [program, "solve", model, "--eps", eps, "--threads", "1"]
    least, most = json.loads(run([*command, "--format", "json"]))["set"]["volume"]
    return best_time(command, repeats), most - least


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("ibexsolve", nargs="+")
    parser.add_argument("--boxwood", default=str(HERE.parent / "target" / "release" / "boxwood"))
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", choices=PRECISIONS, help="just this model")
    options = parser.parse_args()

    print("| model | precision | Boxwood | Ibex | ratio | undecided, Boxwood | undecided, Ibex |")
    print("|---|---|---|---|---|---|---|")
    passed = True
    with tempfile.TemporaryDirectory() as folder:  # ibexsolve writes beside its input
        for name in [options.only] if options.only else PRECISIONS:
            model, eps = str(shutil.copy(HERE / "pavings" / f"{name}.bch", folder)), str(PRECISIONS[name])
            seconds, volume = measure_boxwood(options.boxwood, model, eps, options.repeats)
            peers = [measure_ibex(program, model, eps, options.repeats) for program in options.ibexsolve]
            peer_seconds, peer_volume = map(min, zip(*peers, strict=True))
            passed &= 10 * seconds <= peer_seconds and volume <= peer_volume
            times = f"{seconds:.3f} s | {peer_seconds:.2f} s | {peer_seconds / seconds:.1f}"
            print(f"| {name} | {eps} | {times} | {volume:.3g} | {peer_volume:.3g} |", flush=True)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
