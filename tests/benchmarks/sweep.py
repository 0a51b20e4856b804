"""Sweeps to CSV as whole processes: time and peak memory (Linux). Run: python -m tests.benchmarks.sweep"""

import resource
import tempfile
from pathlib import Path

from tests.benchmarks.startup import DANMEN, seconds
from tests.support import TYPE_1


def main():
    with tempfile.TemporaryDirectory() as folder:
        for rows, depths in ((100_000, "0.1:2:0.1"), (1_000_000, "0.01:2:0.01")):
            vary = ["section.height=4:13.99:0.01", f"loads.overflow_depth={depths}", "loads.type=1,2,3,4,5"]
            command = [
                *DANMEN,
                "sweep",
                TYPE_1,
                *(f"--vary={each}" for each in vary),
                "--out",
                Path(folder) / "rows.csv",
            ]
            took = min(seconds(command) for _ in range(3))
            print(
                f"{rows:>9,} rows{took:7.2f} s{resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:7.0f} MB"
            )


if __name__ == "__main__":
    main()
