"""Times a long search on a local Ray beside the same search on as many threads.

Usage: python benches/cluster.py MODEL [--cores N] [--runs N], with `boxwood[ray]` installed.
"""

import argparse
import os
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import boxwood
import boxwood.ray


def timed(name: str, solve: Callable[[], boxwood.Result]) -> tuple[float, boxwood.Result]:
    start = time.perf_counter()
    result = solve()
    seconds = time.perf_counter() - start
    print(f"{name:<8}{seconds:9.2f} s{result.nodes:12} nodes{len(result.roots):8} roots  {result.status}", flush=True)
    return seconds, result


def have_same_roots(a: boxwood.Result, b: boxwood.Result) -> bool:
    ours, theirs = (result.bounds[result.kinds == "unique"] for result in (a, b))
    meetings = (((box[:, 0] <= theirs[..., 1]) & (theirs[..., 0] <= box[:, 1])).all(axis=1).sum() for box in ours)
    return len(ours) == len(theirs) and all(count == 1 for count in meetings)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, help="one that takes a minute or more")
    parser.add_argument("--cores", type=int, default=os.cpu_count())
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    model = boxwood.Model(arguments.model)
    ratios = []
    for _ in range(arguments.runs):
        on_threads, expected = timed("threads", lambda: model.solve(threads=arguments.cores))
        on_ray, found = timed("ray", lambda: boxwood.ray.solve(model, workers=arguments.cores))
        if not (expected.status == found.status == "complete" and have_same_roots(expected, found)):
            raise SystemExit("the two searches did not both finish with the same roots")
        ratios.append((on_ray / on_threads, found.seconds / on_threads))
    whole, search = (statistics.median(column) for column in zip(*ratios, strict=True))
    print(f"Ray takes {whole:.2f} times as long with its start and stop, and {search:.2f} times without.")


if __name__ == "__main__":
    main()
