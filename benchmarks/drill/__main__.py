import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path

from benchmarks.__main__ import set_up_django

WEAK_SPOTS = {"gate-lock": "stalled-writers", "idempotency": "none", "outbox": "controller-500"}
"""Each guarantee that can be taken out, with the fault that finds it missing."""


def main() -> None:
    parser = ArgumentParser("python -m benchmarks.drill", description="Bid through faults.")
    parser.add_argument("--rounds", type=int, default=3, help="how often each fault strikes")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--without",
        choices=WEAK_SPOTS,
        help="take that guarantee out, and succeed only if the drill notices",
    )
    options = parser.parse_args()
    set_up_django()
    from benchmarks.drill.conductor import drill
    from benchmarks.drill.faults import FAULTS

    faults = [WEAK_SPOTS[options.without]] * 2 if options.without else [*FAULTS] * options.rounds
    with tempfile.TemporaryDirectory(prefix="afrr-drill-") as folder:
        findings = drill(Path(folder), faults, options.seed, options.without)
    for finding in findings[:10]:
        print(f"  {finding}")
    print(f"The drill found {len(findings)} faults." if findings else "Every guarantee held.")
    if options.without:
        print(f"It {'noticed' if findings else 'MISSED'} that {options.without} was taken out.")
    sys.exit(bool(findings) != bool(options.without))


if __name__ == "__main__":
    main()
