"""Which selector runs, and with which constants."""

from fractions import Fraction
from typing import NamedTuple

from zadim_exact._checking import ProofSource, proved_for
from zadim_exact._errors import InputError
from zadim_exact._lp.weighted_rows import KAPPA, ClosedForm, checked_form
from zadim_exact._matching.perfect import PerfectCorrelation, Rule, rule_or_perfect
from zadim_exact._rationals import Exact
from zadim_exact._selection.protocol import Selector


class Setting(NamedTuple):
    """The selector, the gamma that is `proved` of it if any, and the constants in use."""

    rule: Selector
    proved: Fraction | None
    form: ClosedForm

    @property
    def is_proved(self) -> bool:
        """Whether the selector is known to be a gamma-OCS for the gamma in use."""
        return self.proved is not None and self.form.gamma <= self.proved

    def require_certifiable(self) -> None:
        if not self.is_proved or self.form.kappa != KAPPA:
            raise InputError(
                "a certificate is about kappa = 3/2 and a gamma that is proved of the selector; "
                "drop --kappa and --gamma, or -o"
            )


def choose_setting(
    selector: Rule | str,
    proof: ProofSource | None = None,
    gamma: Exact | None = None,
    kappa: Exact | None = None,
    max_work: int | None = None,
) -> Setting:
    """The selector's own gamma, unless the caller names one to test."""
    rule = rule_or_perfect(selector)
    if isinstance(rule, PerfectCorrelation):
        raise InputError(
            "perfect correlation is a thought experiment without weights; choose a real "
            "selector, such as ocs"
        )
    proved = rule._gamma if proof is None else proved_for(rule, proof, max_work).ocs
    if gamma is not None:
        return Setting(rule, proved, checked_form(gamma, kappa))
    if proved is None:
        problem = "has no proved gamma" if proof is None else "has a proof that claims no gamma"
        raise InputError(
            f"weights need a gamma-OCS, and the selector {rule.name} {problem}. Choose ocs, "
            "improved, credit or independent; or pass as --proof a file from `zadim prove "
            "--selector S -o FILE.json` that proves a gamma; or test one with --gamma Q"
        )
    return Setting(rule, proved, checked_form(proved, kappa))
