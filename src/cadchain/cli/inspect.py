"""The arguments of `cadchain inspect`, and what it prints."""

from argparse import ArgumentParser, Namespace

from cadchain.api.route.analysis import inspect
from cadchain.cli import arguments
from cadchain.cli.console import FAILS, HOLDS, Console, json_text, put
from cadchain.model.errors import errors_at
from cadchain.model.part import Severity
from cadchain.reports.render.text import joined
from cadchain.reports.route.record import distance_record, part_record
from cadchain.reports.route.text import distance_text, part_text

SUMMARY = "Show the faces and dimensions of a drawing, and the faults in its dimensioning."
EXAMPLE = "cadchain inspect shaft.dxf --between 1 4"


def add_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `cadchain inspect` to its parser."""
    arguments.add_drawing(parser)
    parser.add_argument(
        "--plan",
        metavar="P",
        help="Show the part with what this .toml plan adds to it. By default, no plan is used.",
    )
    parser.add_argument(
        "--between",
        nargs=2,
        type=arguments.count,
        metavar="FACE",
        help="Also give the worst-case distance between the two faces that have these numbers.",
    )
    arguments.add_options(parser, solving=False)


def run(args: Namespace, console: Console) -> int:
    """Run `cadchain inspect`, and return its exit status."""
    part = inspect(args.file, args.plan, options=arguments.options_from(args))
    language = console.language
    record, text = part_record(part), part_text(part, language)
    if args.between:
        from cadchain.recognition.part.forest import distance_doubts, further, worst_case_distance

        with errors_at(args.file):
            distance = worst_case_distance(part, *args.between)
        more, doubts = further(distance.terms), distance_doubts(part, distance.terms)
        record["distance"] = distance_record(args.between, *distance) | {"further": more, "doubts": doubts}
        text = joined(text, distance_text(args.between, *distance, language, further=more, doubts=doubts))
    put(json_text(record) if args.json else text)
    return FAILS if any(finding.severity is Severity.ERROR for finding in part.findings) else HOLDS
