"""What `prove` returns: each proved bound beside the worst witness found."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from zadim_exact._bounds import weighted_ratio
from zadim_exact._coq.export import selector_proof
from zadim_exact._errors import InputError
from zadim_exact._files import PathLike, write_whole
from zadim_exact._lp.files.coq import require_module_name
from zadim_exact._proving.prover import Prover
from zadim_exact._search.enumeration import Pair
from zadim_exact._search.witnesses import Loss


@dataclass(frozen=True)
class FirstRounds:
    """The chance to be picked in none of the first `k` rounds.

    It is at most `proved` on every sequence, and is `witnessed` for `element` in `pairs`.
    """

    k: int
    proved: Fraction | None
    witnessed: Fraction
    tight: bool
    pairs: tuple[Pair, ...]
    element: int


@dataclass(frozen=True)
class Gamma:
    """The selector is a gamma-OCS for gamma = `proved`, and for no gamma above `witnessed`.

    In `pairs`, `element` is picked in none of `rounds` with the chance `unselected`. If that
    rules out gamma = 0 as well, `possible` is false and `witnessed` is 0.
    """

    proved: Fraction | None
    witnessed: Fraction
    tight: bool
    possible: bool
    pairs: tuple[Pair, ...]
    element: int
    rounds: tuple[int, ...]
    unselected: Fraction


@dataclass(frozen=True)
class Proof:
    """A selector's guarantees on all sequences. The checker has accepted their `certificate`.

    `unselected` has one record for each k, with `proved`, `witnessed`, `tight`, `pairs` and
    `element`. `ocs` has the same for gamma, and the counted `rounds`. `ratio` holds for two-choice
    greedy on every unweighted graph, and `weighted_ratio` is what the gamma gives with weights.
    Whatever was not proved is `None`. Past the certificate's last k, each round multiplies the
    bound by `tail`. `statement` is the checker's.

    If a question was asked, `holds` is true if it is proved, false if `counterexample` refutes
    it, and else `None`. `answer` says so in words.
    """

    evidence: str
    selector: str
    states: int
    unselected: tuple[FirstRounds, ...]
    tail: Fraction
    ocs: Gamma
    ratio: Fraction | None
    weighted_ratio: Fraction | None
    statement: str
    certificate: str = field(repr=False)
    holds: bool | None = None
    answer: str | None = None
    counterexample: Mapping[str, Any] | None = None

    def save(self, path: PathLike, *, max_work: int | None = None) -> None:
        """Write the certificate to a .json file, or a Coq proof to a .v file."""
        require_proof_name(path)
        text = self.certificate
        if Path(path).suffix == ".v":
            text = selector_proof(json.loads(text), max_work=max_work)
        write_whole(path, text)


def require_proof_name(path: PathLike) -> None:
    """Refuse a file name that no proof can be saved under."""
    if Path(path).suffix == ".v":
        require_module_name(path)
    elif Path(path).suffix.lower() != ".json":
        raise InputError(f"{path}: the suffix picks the format; use .json or .v")


def result_of(prover: Prover, name: str, last_k: int) -> Proof:
    """The prover's findings so far, once the checker has accepted them."""
    certificate, statement = prover.certificate()
    prover.witnesses.shrink()
    worst, first = prover.witnesses.worst, prover.first
    gamma = prover.runs.ocs if prover.runs else None
    if any(worst[k].unselected > first.unselected[k] for k in range(1, last_k + 1)) or (
        gamma is not None and worst[None].unselected > worst[None].allowed(gamma)
    ):
        raise RuntimeError("a witness breaks a bound that the checker accepted")
    return Proof(
        evidence="certified",
        selector=name,
        states=len(prover.table),
        unselected=tuple(
            _first_rounds(k, first.unselected[k], worst[k]) for k in range(1, last_k + 1)
        ),
        tail=first.tail,
        ocs=_gamma(gamma, worst[None]),
        ratio=first.ratio or None,
        weighted_ratio=None if gamma is None else weighted_ratio(gamma),
        statement=statement,
        certificate=certificate,
    )


def _first_rounds(k: int, bound: Fraction, loss: Loss) -> FirstRounds:
    """A bound of 1 says nothing, unless a witness reaches it."""
    tight = bound == loss.unselected
    proved = bound if bound < 1 or tight else None
    return FirstRounds(k, proved, loss.unselected, tight, loss.pairs, 0)


def _gamma(proved: Fraction | None, loss: Loss) -> Gamma:
    return Gamma(
        proved=proved,
        witnessed=loss.largest_gamma(),
        tight=proved == loss.largest_gamma(),
        possible=not loss.rules_out_every_gamma(),
        pairs=loss.pairs,
        element=0,
        rounds=loss.counted,
        unselected=loss.unselected,
    )
