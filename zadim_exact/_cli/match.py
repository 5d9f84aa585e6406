"""`zadim match`."""

import csv
import io
import os
from collections.abc import Hashable, Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from zadim_exact._cli import options
from zadim_exact._cli.render import (
    note,
    noting,
    public_fields,
    say,
    say_json,
    say_table,
    say_wrapped,
    working,
)
from zadim_exact._errors import InputError
from zadim_exact._files import refuse_overwrite, write_whole
from zadim_exact._tables.dialect import NUMBER
from zadim_exact._tables.formats import GRAPH_FORMATS

if TYPE_CHECKING:
    from zadim_exact._matching.analysis import MatchReport


def command(
    graph: Annotated[
        str,
        typer.Argument(
            metavar="GRAPH", help="An edge list, a matrix or a graph file; - is standard input."
        ),
    ],
    selector: options.SelectorName = "ocs",
    online: Annotated[
        str, typer.Option(metavar="first|second", help="The column that arrives online.")
    ] = "first",
    mirror: Annotated[
        bool | None,
        typer.Option(
            "--mirror/--no-mirror",
            help="Add (v,u) after each (u,v); by default, if the file says it is symmetric.",
        ),
    ] = None,
    order: Annotated[
        str, typer.Option(metavar="file|sorted|random", help="The order of arrival.")
    ] = "file",
    seed: options.Seed = 0,
    tie_break: Annotated[
        str, typer.Option(metavar="smallest|largest", help="The labels that win a tie.")
    ] = "smallest",
    header: options.Header = None,
    sep: options.Sep = None,
    columns: Annotated[
        str | None,
        typer.Option(metavar="A,B[,W]", help="The columns of the ends: names, or numbers from 1."),
    ] = None,
    format: Annotated[
        str | None, typer.Option(metavar="F", help=f"One of {', '.join(GRAPH_FORMATS)}.")
    ] = None,
    kmax: Annotated[
        str | None, typer.Option(metavar="N|inf", help="Take the duals from this LP.")
    ] = None,
    proof: Annotated[
        str | None,
        typer.Option(metavar="FILE.json", help="Take the duals from the selector's proof."),
    ] = None,
    vertices: Annotated[
        bool, typer.Option("--vertices", help="Also give each offline vertex's chance.")
    ] = False,
    sample: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write one real run's matching, as CSV.")
    ] = None,
    samples: options.Samples = None,
    output: Annotated[
        str | None, typer.Option("-o", "--output", metavar="FILE.json", help="Write a certificate.")
    ] = None,
    max_work: options.MaxWork = None,
    as_json: options.Json = False,
) -> None:
    """Two-choice greedy on a graph: its exact expected size, OPT and the checked duals.

    --selector also takes perfect, the paper's thought experiment.
    """
    from zadim_exact._graphs.reading import read_graph
    from zadim_exact._matching.analysis import analyse_matching, rule_or_perfect
    from zadim_exact._matching.sampling import estimate_matching, sample_matching

    if samples is not None and (output or kmax or proof or vertices):
        raise InputError(
            "--samples only estimates the size; drop -o, --kmax, --proof and --vertices"
        )
    if output is not None and not output.lower().endswith(".json"):
        raise InputError(f"{output}: a matching certificate is JSON; end the name in .json")
    if sample and NUMBER.fullmatch(sample.replace(",", "").replace("_", "")):
        raise InputError(
            f"--sample names a file for one run's matching; for {sample} runs pass --samples "
            f"{sample}, or for a file of that name --sample ./{sample}"
        )
    if sample == "-" or (
        sample and output and os.path.realpath(sample) == os.path.realpath(output)
    ):
        raise InputError("--sample needs a file of its own; choose another name")
    refuse_overwrite(graph, output, sample)
    if proof is not None:
        refuse_overwrite(proof, output, sample)
    side: Any = online
    with working("matching") as progress:
        question: dict[str, Any] = {
            "selector": rule_or_perfect(selector) or "perfect",
            "order": order,
            "seed": seed,
            "tie_break": tie_break,
        }
        with noting() as notes:
            source = read_graph(
                graph,
                online=side,
                mirror=mirror,
                header=header,
                sep=sep,
                columns=columns,
                format=format,
                notes=notes,
            )
        matching = None if sample is None else sample_matching(source, **question)
        question |= {"max_work": max_work, "progress": progress}
        if samples is None:
            report = analyse_matching(
                source, kmax=options.parse_kmax(kmax), proof=proof, **question
            )
            if output is not None and not report.failure:
                statement = report.save_certificate(output, max_work=max_work)
                note(f"wrote {output}, which proves: {statement}")
        else:
            estimate = estimate_matching(source, samples=samples, **question)
    if sample is not None and matching is not None:
        write_whole(sample, _as_csv(matching))
        note(f"wrote {sample}: one run with seed {seed} matched {len(matching):,}")

    if samples is None:
        _say_report(report, vertices, as_json)
        raise typer.Exit(report.dual_feasible is False)
    if as_json:
        say_json(asdict(estimate))
    else:
        say_table(None, ((key.replace("_", " "), v) for key, v in asdict(estimate).items()))
        say("\nThe mean size is an estimate, not the exact expectation.")


def _as_csv(matching: Mapping[Hashable, Hashable]) -> str:
    text = io.StringIO("online,offline\n")
    text.seek(0, io.SEEK_END)
    # Quotes keep a label such as #1 from being read back as a comment.
    rows = (map(_as_text, edge) for edge in matching.items())
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _as_text(label: Hashable) -> str:
    """A spreadsheet runs a cell such as =1+1, even in quotes, unless an apostrophe comes first."""
    text = str(label)
    formula = text.lstrip().startswith(("=", "+", "-", "@")) and not NUMBER.fullmatch(text)
    return f"'{text}" if formula else text


def _say_report(report: "MatchReport", vertices: bool, as_json: bool) -> None:
    if as_json:
        fields = public_fields(report)
        say_json(fields | {"matched": report.match_probabilities()} if vertices else fields)
        return
    if vertices:
        say_table(["offline vertex", "matched"], report.match_probabilities().items())
        say()
    rows = [
        ("graph", f"{report.online:,} online, {report.offline:,} offline, {report.edges:,} edges"),
        ("selector", report.selector),
        ("optimum", report.optimum),
        ("expected size A", report.expected),
        ("ratio", report.ratio),
        ("primal P", report.primal),
        ("dual D", report.dual),
        ("guarantee", report.guarantee),
    ]
    say_table(None, (row for row in rows if row[1] is not None))
    say()
    checked = "the optimum, by a vertex cover"
    if report.dual_feasible:
        checked += f"; A >= P >= D and dual feasibility ({report.scheme}) after every arrival"
    say_wrapped("Checked", checked)
    if report.failure:
        say_wrapped("FAILS", f"{report.scheme}: {report.failure}")
    if report.scheme is None:
        say_wrapped(
            "Note",
            "this selector promises no bound, so there are no duals and no guarantee; "
            "`zadim prove -o FILE.json` finds one, which --proof FILE.json brings in",
        )
    if report.thought_experiment:
        say_wrapped("Note", "a thought experiment: no online algorithm is perfectly correlated")
