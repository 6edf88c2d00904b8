"""The exact solver: against the last release, on threads, and at scale."""

import statistics

from timing import RELEASE, Rows, checksum, command, in_turns, ratio

CASES = {"--n 1e4": 3, "--n 1000 --s 4": 4, "--n 150 --s 3.4": 4}
LARGE = {
    "--n 1e5": "",
    "--n 1e6": "256 MiB",
    "--n 500 --algorithm sa-ga": "60 s",
    "--n 1000 --algorithm comma --optimise lambda": "60 s",
    "--n 1000 --algorithm plus --optimise c": "60 s",
    "--n 1000 --algorithm plus --optimise flips": "60 s",
}


def exact(rounds: int) -> Rows:
    yield "`exact`", "seconds", "peak MiB", "over the release", "reach", "two threads over one"
    for case, reach in CASES.items():
        line = f"exact {case} --threads"
        jobs = command(f"{line} 1", program=RELEASE), command(f"{line} 1"), command(f"{line} 2")
        old, one, two = in_turns(min(rounds, 3), *jobs)
        checksum(one, two)
        seconds = statistics.median(timing.seconds for timing in one)
        yield f"`{case}`", seconds, one[0].peak_mib, ratio(old, one), reach, ratio(one, two)
    for case, limit in LARGE.items():
        timing = command(f"exact {case} --threads 1")()
        yield f"`{case}`", timing.seconds, timing.peak_mib, "", limit, ""
