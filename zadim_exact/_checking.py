"""Checking a certificate file: the package's door to checker.py."""

import json
from dataclasses import dataclass

from zadim_exact import checker
from zadim_exact._certify import checker_work
from zadim_exact._errors import InputError, LimitError
from zadim_exact._files import PathLike, display_name, read_bytes
from zadim_exact._lp.model import LinearProgram
from zadim_exact._lp.solve import describe


@dataclass(frozen=True, kw_only=True)
class CertificateCheck:
    """The answer of `check_certificate`. It is true only if the certificate is valid.

    Attributes
    ----------
    valid : bool
    statement : str or None
        What was proved, if valid.
    reason : str or None
        The first fault found, if not.
    """

    valid: bool
    statement: str | None = None
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.valid


def check_certificate(
    source: PathLike | bytes, *, model: LinearProgram | None = None, max_work: int | None = None
) -> CertificateCheck:
    """Check a JSON certificate, and state what it proves.

    Parameters
    ----------
    source : str, path or bytes
        A file, "-" for standard input, or the content as bytes.
    model : LinearProgram, optional
        Accept only a certificate of `solve_lp` for this very model.
    max_work : int, optional
        Lifts the limit on exact arithmetic, in steps.

    Returns
    -------
    CertificateCheck

    Raises
    ------
    InputError, LimitError
        If the file is missing, not JSON, or past a limit. That says nothing about its claim.

    Examples
    --------
    >>> from zadim_exact._lp.ratio import solve_ratio_lp
    >>> text = solve_ratio_lp("perfect", kmax="inf").certificate
    >>> check_certificate(text.encode()).statement
    'The infinite LP of Lemma 11 for p = 1, 1/2, 0, 0, ... has optimum 5/9.'
    >>> check_certificate(text.replace('"optimum": "5/9"', '"optimum": "2/3"').encode())
    CertificateCheck(valid=False, statement=None, reason='optimum is not the value proved')
    """
    if isinstance(source, bytes):
        name, data = "the certificate", source
    else:
        name, data = display_name(source), read_bytes(source, limit=checker.MAX_BYTES)
    try:
        statement = checker.check(data, checker_work(max_work))
    except checker.Invalid as error:
        return CertificateCheck(valid=False, reason=str(error))
    except checker.Unreadable as error:
        raise (InputError if error.__cause__ else LimitError)(f"{name}: {error}") from None
    if model is not None and "model" not in (content := json.loads(data)):
        raise InputError(
            f"{name}: a certificate of kind {content['kind']} holds no model to compare, and its "
            "statement says what it is about; check it without --file"
        )
    if model is not None and content["model"] != describe(model):
        return CertificateCheck(valid=False, reason="it is not a certificate of the given model")
    return CertificateCheck(valid=True, statement=statement)
