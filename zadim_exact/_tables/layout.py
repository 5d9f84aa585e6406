"""How the rows of a table are to be read, by the user's word or from the sample."""

from dataclasses import dataclass

from zadim_exact._tables.columns import label_columns, weight_column
from zadim_exact._tables.dialect import Dialect, label_width
from zadim_exact._tables.options import BLANKS, Options
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Row, Source, shown


@dataclass(frozen=True)
class Layout:
    """How to read the rows of a table."""

    dialect: Dialect
    first: Row  # The first row of labels. It has no cells if the table has no rows.
    widths: range  # The numbers of cells that a row may have.
    columns: tuple[int, ...] = (0, 1)  # Those of the labels, then perhaps that of the weights.
    names: tuple[str, ...] = ()  # What the header calls these columns.
    spare: bool = False  # Whether a further column could hold labels just as well.
    strict: bool = False  # Whether `widths` also counts weights and remarks.
    weighable: bool = False  # Whether --weighted is not given, but could be.


def find_layout(source: Source, sample: Sample, options: Options) -> Layout:
    """Decide on the columns, or ask the user to."""
    dialect, header = sample.dialect, sample.header
    if not sample.rows:
        nothing = Row(source.text.count("\n") + 2, "", [])
        return Layout(dialect, nothing, range(0), (0, 1, 2) if options.weighted else (0, 1))
    first, names = sample.rows[0], sample.names
    width = len(first.cells)
    numbered = first.text.startswith('"1" ')  # R leaves the numbers of its rows without a name.
    if header and 1 < len(names) < width and (numbered or label_width(first.cells) > len(names)):
        if not options.numbers:
            raise source.error(
                first.line,
                f"has {width} cells, but the header on line {header.line} names {len(names)}; "
                "quote a label that holds the separator, or pass --columns 2,3 if rows start with "
                "their own number, --columns 1,2 below a title, or --format matrix for a matrix",
            )
        names = []
    if len(names) < 2 or (dialect.separator == BLANKS and len(names) > width):
        names = []  # They have spaces in them, so they cannot be told apart.

    if options.columns:
        columns, spare = _given(source, sample, names, options), False
    else:
        usable = label_columns(source, sample, names, options.weighted)
        columns, spare = usable[:2], len(usable) > 2
    if not options.weighted:
        columns = columns[:2]
    elif len(columns) == 2:
        columns.append(weight_column(source, sample.rows, names, columns))

    least, most = width, max(len(names), width)
    if options.verbatim or (names and dialect.separator != BLANKS):
        least = max(columns) + 1
    if options.verbatim and not names:
        most = len(source.text)
    chosen = tuple(names[at] for at in columns if at < len(names))
    return Layout(dialect, first, range(least, most + 1), tuple(columns), chosen, spare)


def _given(source: Source, sample: Sample, names: list[str], options: Options) -> list[int]:
    top = sample.header or sample.rows[0]
    width = max(len(row.cells) for row in (top, *sample.rows))
    columns = list(options.numbers)
    for name in () if columns else options.columns:
        found = [at for at, cell in enumerate(names) if cell == name]
        found = found or [at for at, cell in enumerate(names) if cell.casefold() == name.casefold()]
        found = found or [at for at in range(width) if name == str(at + 1)]
        if len(found) != 1:
            raise source.error(
                top.line,
                f"{'several columns are' if found else 'no column is'} named {shown(name)} in "
                f"{shown(top.text)}; give --columns the header's names or numbers from 1, and "
                "--sep if the line is split wrongly",
            )
        columns += found
    if max(columns) >= width or len(set(columns)) < len(columns):
        raise source.error(
            top.line,
            f"{shown(top.text)} has {width} cells separated by {sample.dialect.name}; give "
            "--columns different ones of these, and --sep if the line is split wrongly",
        )
    return columns
