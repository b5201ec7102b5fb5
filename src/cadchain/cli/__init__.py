"""The `cadchain` command.

Each module in `COMMANDS` has a `SUMMARY`, an `EXAMPLE`, `add_arguments(parser)` and `run(args, console)`.
"""

import argparse
import atexit
import gc
import os
import re
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from cadchain._version import VERSION
from cadchain.cli.console import HOLDS, UNUSABLE, Console, prepare_streams, put
from cadchain.cli.parser import Parser
from cadchain.locale import CODES
from cadchain.model.errors import CadchainError
from cadchain.model.text import say

_NEW_OBJECTS = 50_000  # between two runs of the cycle collector
COMMANDS = (
    "annotate",
    "inspect",
    "plan",
    "solve",
    "graph",
    "report",
    "optimize",
    "compare",
    "stack",
    "vector",
    "clean",
    "convert",
    "methods",
    "example",
)
INTERRUPTED = 130


def build_parser(names: Sequence[str] = COMMANDS) -> Parser:
    """Build the parser with these commands."""
    parser = Parser(
        prog="cadchain",
        description="Analyse the dimensional chains of machining routes, assemblies and bent tubes, "
        "straight from their drawings.",
        epilog="The exit status is 0 if all holds, 1 if the analysis found a failure, and 2 if the input or "
        "the call is unusable. Start with `cadchain example`.",
    )
    parser.add_argument(
        "--version",
        action="version",
        version=f"cadchain {VERSION}",
        help="Show the version of cadchain, and exit.",
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in names:
        module = import_module(f"{__name__}.{name}")
        command = commands.add_parser(
            name,
            help=module.SUMMARY,
            description=module.SUMMARY,
            epilog=f"example, with the files of `cadchain example`:\n  {module.EXAMPLE}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run, command=name, parser=command)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command that the arguments name, and return its exit status."""
    prepare_streams()
    if argv is None:  # looking for cycles is wasted while modules load, and as the process ends
        gc.set_threshold(_NEW_OBJECTS)
        atexit.register(gc.freeze)
    words = sys.argv[1:] if argv is None else argv
    # Loading every command takes longer than solving a route.
    parser = build_parser(words[:1] if words and words[0] in COMMANDS else COMMANDS)
    if not words:
        parser.print_help(sys.stderr)
        return UNUSABLE
    try:
        args, spare = parser.parse_known_args(words)
        if spare:
            args.parser.refuse(spare)
    except SystemExit:  # after the help or the version
        with suppress(OSError):  # as argparse does, which leaves them in the buffer
            put("", end="")
        return HOLDS
    except CadchainError as error:
        named = re.findall(rf"--lang(?:uage)?[= ]({'|'.join(CODES)})\b", " ".join(words).lower())
        Console(named[-1] if named else "en", {}).complain(error)
        return UNUSABLE
    if argv is None:  # a kill then unwinds as Ctrl-C does, and takes any unfinished file with it
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    return _run(args, Console(args.language, args.parser.flags(), as_json=args.json))


def _run(args: argparse.Namespace, console: Console) -> int:
    for flag in args.parser.ignored(args):
        console.complain(
            say("{flag} is ignored, since `{command}` has no use for it.", flag=flag, command=args.command)
        )
    try:
        status: int = args.run(args, console)
        return status
    except CadchainError as error:
        from cadchain.cli.wrong_file import hint

        console.complain(error)
        if (name := getattr(args, "file", None)) and (advice := hint(args.command, name)):
            console.tell(advice)
    except KeyboardInterrupt:
        console.complain(say("stopped. Every file that was written is whole."))
        return INTERRUPTED
    except OSError as error:
        console.complain(error)
    except Exception as error:
        if os.environ.get("CADCHAIN_DEBUG"):
            raise
        console.complain(
            say(
                "a fault in cadchain ({fault}). Please report it with the input; CADCHAIN_DEBUG=1 shows the details.",
                fault=f"{type(error).__name__}: {error}",
            )
        )
    return UNUSABLE
