import os
import platform
import sys
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

import django

_HERE = Path(__file__).resolve().parent


def main() -> None:
    known = sorted(path.stem for path in _HERE.glob("[!_]*.py"))
    parser = ArgumentParser("python -m benchmarks", description="Measure against the targets.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of: {', '.join(known)}")
    parser.add_argument("--quick", action="store_true", help="small sizes, to see that it runs")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"there is no benchmark {unknown[0]}. Choose from: {', '.join(known)}")

    set_up_django()
    from benchmarks._frame import Bench

    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    bench = Bench(quick=options.quick)
    for name in options.names or known:
        module = import_module(f"benchmarks.{name}")
        print(f"\n{name}: {(module.__doc__ or '').strip().partition(chr(10))[0]}", flush=True)
        module.run(bench)
    print(f"\n{bench.met} targets met, {bench.missed} missed.")
    if options.quick:
        print("The targets are set for the full sizes, so a quick run does not judge them.")
    sys.exit(bool(bench.missed) and not options.quick)


def set_up_django() -> None:
    sys.path.insert(0, str(_HERE.parent / "platform"))
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    # A benchmark makes its own database, and must never write to one that the shell names.
    os.environ["DATABASE_URL"] = "postgresql:///no-benchmark-database"
    django.setup()


if __name__ == "__main__":
    main()
