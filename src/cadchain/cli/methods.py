"""The arguments of `cadchain methods`, and what it prints."""

from argparse import ArgumentParser, Namespace

from cadchain.api.outputs import output_path
from cadchain.cli import arguments
from cadchain.cli.console import HOLDS, Console, json_text, put
from cadchain.formats.files import write_bytes
from cadchain.model.errors import InputError
from cadchain.model.report import Table
from cadchain.model.text import say
from cadchain.reports.render.text import table_text
from cadchain.standards.methods import method_names, offered_methods, packaged_text

SUMMARY = "List the methods of making a blank or a cut that a plan can name."
EXAMPLE = "cadchain methods --norms-file -o shop.toml"


def add_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `cadchain methods` to its parser."""
    parser.add_argument(
        "--norms-file",
        action="store_true",
        help="Print the packaged norms in place of the list, as a start for your shop's own.",
    )
    arguments.add_output(
        parser, "With --norms-file, write the norms to this new .toml file. By default, they are printed."
    )
    arguments.add_result(parser)


def run(args: Namespace, console: Console) -> int:
    """Run `cadchain methods`, and return its exit status."""
    names = {method.code: method_names()[method.code] for method in offered_methods()}
    if args.output:
        if not args.norms_file:
            raise InputError("-o is for the norms. Add --norms-file, or leave -o out.")
        path = output_path(args.output, (".toml",))
        if path.exists():
            raise InputError(
                "{path} exists, and may hold your work. Name another file.", path=path, setting="output"
            )
        write_bytes(path, packaged_text("norms.toml").encode())
        console.wrote(args.output)
        console.record({"output": args.output})
    elif args.norms_file:
        text = packaged_text("norms.toml")
        put(json_text({"norms": text}) if args.json else text.rstrip("\n"))
    elif args.json:
        console.record({"methods": [{"code": code, **each} for code, each in names.items()]})
    else:
        rows = tuple((code, each["en"], each["ru"], each["uk"]) for code, each in names.items())
        columns = (say("Code"), say("English"), say("Russian"), say("Ukrainian"))
        put(table_text(Table("methods", say("Methods"), columns, rows), console.language))
    return HOLDS
