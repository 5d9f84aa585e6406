(** The results. Statements.v says what each one means. *)

From Zadim Require Import Statements Recurrence Ocs Output Ratios.

Theorem output_is_matching : output_is_matching_statement.
Proof. split; eauto using output_matching, ocs_well_formed, coins_well_formed. Qed.

Theorem lemma_9 : lemma_9_statement.
Proof. exact ocs_first_rounds. Qed.

Theorem lemma_10 : lemma_10_statement.
Proof. exact ocs_runs. Qed.

Theorem lemma_11 : lemma_11_statement.
Proof. exact (ex_intro _ _ (ex_intro _ _ ocs_lp_solution)). Qed.

Theorem theorem_1 : theorem_1_statement.
Proof. exact coins_competitive. Qed.

Theorem theorem_2 : theorem_2_statement.
Proof. exact perfect_competitive. Qed.

Theorem theorem_3 : theorem_3_statement.
Proof. exact ocs_competitive. Qed.
