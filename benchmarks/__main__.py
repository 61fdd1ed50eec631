"""python -m benchmarks [pages] [imports] [growth] [large] [reqif]: exits 1 on a missed target."""

import os
import platform
import sys
import tempfile

import django

SUITES = ("pages", "imports", "growth", "large", "reqif")


def main(names: list[str]) -> int:
    if set(names) - set(SUITES):
        sys.exit(f"Choose from: {', '.join(SUITES)}.")
    with tempfile.TemporaryDirectory(prefix="ramscase-benchmark-") as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(RAMSCASE_HOME=home, DJANGO_SETTINGS_MODULE="ramscase.settings")
        django.setup()
        from django.core.management import call_command

        from benchmarks import imports, pages, reqif

        call_command("migrate", verbosity=0)
        print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
        suites = {"pages": pages.measure, "imports": imports.measure, "growth": imports.growth}
        suites |= {"large": imports.large, "reqif": reqif.measure}
        missed = 0
        for name in names or SUITES:
            for ratio in suites[name]():
                print(ratio, flush=True)
                missed += not ratio.holds
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
