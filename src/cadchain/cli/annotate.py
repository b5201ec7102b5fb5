"""The arguments of `cadchain annotate`, and what it prints."""

import os
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from cadchain.api.batch import Entry, Task, annotate_all, entry_for
from cadchain.api.finding_files import find_drawings, names_one_file, output_paths
from cadchain.api.outputs import output_path
from cadchain.api.route.annotate import annotate
from cadchain.api.sources import is_drawing
from cadchain.cli import arguments
from cadchain.cli.console import Console, Progress, json_text, put
from cadchain.formats.files import write_bytes
from cadchain.model.errors import InputError
from cadchain.model.report import Table
from cadchain.model.text import ENGLISH, Language, say
from cadchain.reports.render.text import joined, table_text
from cadchain.reports.route.text import part_text, solution_text

SUMMARY = "Put the process dimensions and the linear graph on a copy of each drawing."
EXAMPLE = "cadchain annotate shaft.dxf\n  cadchain annotate . -o checked --summary checked.csv"
MOST_JOBS = 60  # Windows can wait on no more at once
# The summary's columns and statuses. A file holds the keys, and the terminal shows the words.
_COLUMNS = {
    "input": say("Input file"),
    "status": say("Outcome"),
    "faces": say("Faces"),
    "links": say("Links"),
    "warnings": say("Warnings"),
    "output": say("Output file"),
    "message": say("Message"),
}
_STATUSES = {
    "ok": say("ok"),
    "tightened": say("tightened"),
    "infeasible": say("infeasible"),
    "no_plan": say("no_plan"),
    "faults": say("faults"),
    "error": say("error"),
}


def add_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `cadchain annotate` to its parser."""
    parser.add_argument(
        "drawings",
        nargs="+",
        metavar="DRAWING",
        help=f"The drawings to annotate ({arguments.DRAWINGS}), or folders or patterns that hold them. "
        "Folders are searched with their subfolders.",
    )
    arguments.add_plan(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="The file to write, or the folder for several drawings. A DXF or a DWG is written as "
        ".dxf, and a FreeCAD or a STEP model as .FCStd. The default is NAME.annotated.dxf or "
        "NAME.annotated.FCStd beside each drawing.",
    )
    parser.add_argument(
        "--draft",
        action="store_true",
        help="Draft a route for each drawing that has no plan. Without this, only the dimensioning of "
        "such a drawing is checked.",
    )
    parser.add_argument(
        "--jobs",
        type=arguments.count,
        metavar="N",
        help="The number of drawings to work on at once. The default is the number of cores.",
    )
    parser.add_argument(
        "--summary",
        type=arguments.file_to_write,
        metavar="FILE",
        help="Also write the summary of all the drawings to this .csv or .json file.",
    )
    arguments.add_options(parser)


def run(args: Namespace, console: Console) -> int:
    """Run `cadchain annotate`, and return its exit status."""
    from cadchain.reports.render.csv_table import table_csv

    summary = output_path(args.summary, (".csv", ".json")) if args.summary else None
    as_json = summary is not None and summary.suffix.lower() == ".json"
    one = names_one_file(args.drawings)
    entries, text = _one(args, console) if one else _many(args, console, details=args.json or as_json)
    record = json_text({"files": [entry.record() for entry in entries]})
    put(record if args.json else text)
    if summary:
        write_bytes(
            summary,
            record.encode()
            if as_json
            else table_csv(
                replace(_summary(entries, ENGLISH, lambda entry: entry.status), columns=tuple(_COLUMNS))
            ),
        )
        console.wrote(summary)
    return max(entry.exit_status for entry in entries)


def _one(args: Namespace, console: Console) -> tuple[list[Entry], str]:
    source, output = Path(args.drawings[0]), args.output
    if output and (Path(output).is_dir() or output.endswith(("/", os.sep))):
        (output,) = output_paths([source], Path(output))
        output.parent.mkdir(parents=True, exist_ok=True)
    elif output:
        arguments.file_to_write(output)
    result = annotate(source, output, args.plan, draft=args.draft, options=arguments.options_from(args))
    if result.solution is None and result.stack is None:
        console.tell(
            say("There is no plan, so only the dimensioning was checked. `cadchain plan` drafts one.")
        )
    console.wrote(result.output)
    if result.stack:
        from cadchain.reports.stack.report import stack_text

        text = stack_text(result.stack, console.language)
    elif result.solution:
        text = solution_text(result.solution, console.language)
    else:
        text = part_text(result.part, console.language)
    return [entry_for(source, result)], text


def _many(args: Namespace, console: Console, *, details: bool) -> tuple[list[Entry], str]:
    folder = Path(args.output) if args.output else None
    if folder and not folder.is_dir() and (folder.exists() or is_drawing(folder)):
        raise InputError(
            "{folder}: several drawings cannot go into one file. Give -o a folder.", folder=folder
        )
    drawings, earlier = find_drawings(args.drawings)
    if earlier:
        console.tell(say("Earlier outputs passed over: {count}.", count=len(earlier)))
    plan, options = Path(args.plan) if args.plan else None, arguments.options_from(args)
    pairs = zip(drawings, output_paths(drawings, folder), strict=True)
    tasks = [Task(source, output, plan, args.draft, options) for source, output in pairs]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    progress, finished = Progress(len(tasks)), {}
    with closing(annotate_all(tasks, min(args.jobs or cores, MOST_JOBS))) as results:
        for index, entry in results:
            finished[index] = entry if details else replace(entry, details=None)
            progress.advance()
    entries = [finished[index] for index in sorted(finished)]
    for entry in entries:
        if entry.output is None:
            console.complain(f"{entry.source}: {entry.said(console.language)}")
    counts = Counter(map(_outcome, entries))
    totals = [say("{status}: {count}", status=status, count=count) for status, count in counts.items()]
    language = console.language
    return entries, joined(table_text(_summary(entries, language), language), language.text(totals))


def _outcome(entry: Entry) -> str:
    """Put the status in words. A route that holds is not plain `ok` while something awaits the user."""
    words = _STATUSES[entry.status]
    return (
        say("{status} (to be checked)", status=words)
        if entry.awaits_check and not entry.exit_status
        else words
    )


def _summary(entries: list[Entry], language: Language, outcome: Callable[[Entry], str] = _outcome) -> Table:
    records = ({**entry.record(language), "status": outcome(entry)} for entry in entries)
    rows = tuple(tuple(record[key] for key in _COLUMNS) for record in records)
    return Table("summary", say("Summary"), tuple(_COLUMNS.values()), rows)
