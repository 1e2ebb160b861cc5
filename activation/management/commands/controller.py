from django.core.management.base import BaseCommand

from activation.controller import cli


class Command(BaseCommand):
    """The controller parses its own arguments, as it needs nothing of Django."""

    help = cli.SUMMARY

    def run_from_argv(self, argv: list[str]) -> None:
        cli.main(argv[2:])

    def print_help(self, prog_name: str, subcommand: str) -> None:
        cli.main(["--help"])
