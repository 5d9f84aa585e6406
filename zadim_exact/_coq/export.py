"""One self-contained Coq 8.16 file that proves what a certificate of the kind `selector` claims.

The file is templates/Export.v, filled with the certificate's data and with the files of text/,
which `make -C proofs` builds too.
"""

import re
from importlib.resources import files
from string import Template

from zadim_exact._coq.effort import Effort
from zadim_exact._coq.terms import Definitions, fraction, fractions, table_term
from zadim_exact._coq.whole_numbers import Json
from zadim_exact._rationals import parse_rational

_RUNS_ONLY = re.compile(r"\(\* if runs \*\)\n(.*?)\(\* end if \*\)\n", re.S)
_OWN_IMPORT = re.compile(r"^From Zadim Require .*\n", re.M)
_LONGEST_LABEL = 80


def selector_proof(certificate: Json, *, max_work: int | None = None) -> str:
    """The text of the file, for a certificate that the checker has accepted.

    Raises `LimitError` if coqc would take more than about five minutes, or `max_work` steps.
    """
    effort = Effort(certificate, max_work)
    table = table_term(certificate["table"])
    effort.read(table)
    fields = _claims(certificate) | {
        "table": table,
        "legend": "\n".join(
            f"    State {s}: {_harmless(label)}" for s, label in enumerate(certificate["states"])
        ),
        "certificate": _certificate(certificate, "the_table", effort).rstrip(),
    }
    with_runs = certificate["runs"] is not None
    template = Template(_RUNS_ONLY.sub(r"\1" if with_runs else "", _read("templates", "Export")))
    for name in set(template.get_identifiers()) - fields.keys():
        fields[name] = _OWN_IMPORT.sub("", _read("text", name)).replace("\n\n\n", "\n\n").rstrip()
    return template.substitute(fields)


def certificate_module(certificate: Json, table_name: str) -> str:
    """Only the certificate and its check against a named table, as a file for proofs/."""
    data = _certificate(certificate, table_name, Effort(certificate, None))
    return Template(_read("templates", "Module")).substitute(certificate=data.rstrip())


def _read(folder: str, name: str) -> str:
    return (files(__package__) / folder / f"{name}.v").read_text(encoding="utf-8")


def _claims(certificate: Json) -> dict[str, str]:
    claims = {
        "values": fractions(certificate["unselected"]),
        "tail": fraction(certificate["tail"]),
        "ratio": fraction(certificate["ratio"]),
    }
    if certificate["ocs"] is not None:
        gamma = parse_rational(certificate["ocs"])
        claims["gamma"] = fraction(gamma)
        claims["weighted_ratio"] = fraction((3 + 2 * gamma) / (6 + 3 * gamma))
    return claims


def _certificate(certificate: Json, table_name: str, effort: Effort) -> str:
    parts = Definitions(effort)
    fields = _claims(certificate) | {
        "table_name": table_name,
        "beta": fractions(certificate["beta"]),
        "first": parts.automaton(certificate["first"], with_skipped=False),
        "runs": "None",
        "claimed_gamma": "None",
    }
    effort.claims([*certificate["unselected"], *certificate["beta"]])
    if certificate["runs"] is not None:
        fields["runs"] = f"(Some {parts.automaton(certificate['runs'], with_skipped=True)})"
        fields["claimed_gamma"] = f"(Some {fields['gamma']})"
    return Template(_read("templates", "Certificate")).substitute(fields, parts=parts.text())


def _harmless(label: str) -> str:
    """A label on one line, without what could open or close a comment or a string.

    >>> _harmless('(True, 2) *) "')
    '(True, 2) ?) ?'
    """
    return re.sub(r'[^ -~]|[*"]', "?", label[:_LONGEST_LABEL])
