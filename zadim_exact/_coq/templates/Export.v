(** Guarantees of one selector, for all sequences and all graphs. Written by zadim_exact for
    Coq 8.16 and its standard library. Check it with: coqc FILE.v

    Read Part 1, with the definitions, the selector's table and the statements, and the closing
    checks in Part 3. These confirm that each theorem has its statement, and print what it assumes,
    which must be "Closed under the global context". Part 2 has the proofs, and need not be read. *)

(** * PART 1: WHAT IS CLAIMED *)

$Model

$Tables

(* if runs *)
$Weights

(* end if *)
(** * The selector

$legend *)

Definition the_table : table :=
$table.

(** * The statements *)

Definition selector_statement : Prop := is_selector the_table.

(** p(0), p(1), ..., and the factor by which p goes on. *)
Definition first_rounds_statement : Prop :=
  bounds_first_rounds the_table (continued
    $values
    $tail).

Definition ratio_statement : Prop :=
  competitive $ratio (expected_with the_table).

(* if runs *)
Definition ocs_statement : Prop := is_ocs the_table $gamma.

Definition weighted_statement : Prop :=
  competitive_with_weights the_table $gamma $weighted_ratio.

(* end if *)
(** * PART 2: THE PROOF *)

$Sums

$Integrals

$Greedy

$Duality

$PrimalDual

$Output

$Expectation

$Checker

$Runs

$Inequalities

$Invariant

$Automaton

$Soundness

(* if runs *)
$Levels

$WeightedRatio

(* end if *)
$certificate

(** * The theorems *)

Theorem selector_theorem : selector_statement.
Proof. exact (checked_selector accepted). Qed.

Theorem first_rounds_theorem : first_rounds_statement.
Proof. apply (checked_first_rounds accepted). reflexivity. Qed.

Theorem ratio_theorem : ratio_statement.
Proof. apply (checked_ratio accepted). reflexivity. Qed.

(* if runs *)
Theorem ocs_theorem : ocs_statement.
Proof. apply (checked_ocs accepted). reflexivity. Qed.

Theorem weighted_theorem : weighted_statement.
Proof. apply (weighted_by_computing _ selector_theorem ocs_theorem). vm_compute. reflexivity. Qed.

(* end if *)
(** * PART 3: THE CLOSING CHECKS *)

Check selector_theorem : selector_statement.
Print Assumptions selector_theorem.
Check first_rounds_theorem : first_rounds_statement.
Print Assumptions first_rounds_theorem.
Check ratio_theorem : ratio_statement.
Print Assumptions ratio_theorem.
(* if runs *)
Check ocs_theorem : ocs_statement.
Print Assumptions ocs_theorem.
Check weighted_theorem : weighted_statement.
Print Assumptions weighted_theorem.
(* end if *)
