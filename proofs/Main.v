(** The results. The statement files say what each one means. *)

From Zadim Require Import Statements SelectorStatements ShippedStatements.
From Zadim Require Import Recurrence Ocs Output Ratios Expectation Soundness.
From Zadim Require Import WeightedRatio OcsTable Tight.
From Zadim Require Checked_credit Checked_tuned Checked_improved Checked_semi_3.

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

Theorem check_is_sound : check_is_sound_statement.
Proof. exact check_sound. Qed.

Theorem theorem_3_any_bound : theorem_3_any_bound_statement.
Proof. exact table_competitive. Qed.

Theorem picks_give_matching : picks_give_matching_statement.
Proof. intros tie G picks Htie H. now apply greedy_matching, candidates_picked. Qed.

Theorem weighted_theorem : weighted_theorem_statement.
Proof. exact weighted_competitive. Qed.

Theorem table_agrees_with_bits : table_agrees_with_bits_statement.
Proof. exact table_is_bits. Qed.

Theorem any_bound_applies : any_bound_applies_statement.
Proof. exact (conj ocs_table_selector (conj g_0 (conj ocs_table_first_rounds lemma_11))). Qed.

Theorem ocs_with_weights : ocs_with_weights_statement.
Proof. exact (conj ocs_table_selector (conj ocs_table_ocs ocs_table_weighted)). Qed.

Theorem ratio_tight : ratio_tight_statement.
Proof. exact ocs_tight. Qed.

Theorem ratio_exact : ratio_exact_statement.
Proof. exact ocs_exact. Qed.

Theorem credit_first_rounds : credit_first_rounds_statement.
Proof.
  split; [exact (checked_selector Checked_credit.accepted) |].
  apply (checked_first_rounds Checked_credit.accepted). reflexivity.
Qed.

Theorem credit_ratio : credit_ratio_statement.
Proof. apply (checked_ratio Checked_credit.accepted). reflexivity. Qed.

Theorem credit_is_ocs : credit_is_ocs_statement.
Proof. apply (checked_ocs Checked_credit.accepted). reflexivity. Qed.

Theorem credit_with_weights : credit_with_weights_statement.
Proof. now apply (weighted_by_computing _ (proj1 credit_first_rounds) credit_is_ocs). Qed.

Theorem tuned_first_rounds : tuned_first_rounds_statement.
Proof.
  split; [exact (checked_selector Checked_tuned.accepted) |].
  apply (checked_first_rounds Checked_tuned.accepted). reflexivity.
Qed.

Theorem tuned_ratio : tuned_ratio_statement.
Proof. apply (checked_ratio Checked_tuned.accepted). reflexivity. Qed.

Theorem tuned_is_ocs : tuned_is_ocs_statement.
Proof. apply (checked_ocs Checked_tuned.accepted). reflexivity. Qed.

Theorem tuned_with_weights : tuned_with_weights_statement.
Proof. now apply (weighted_by_computing _ (proj1 tuned_first_rounds) tuned_is_ocs). Qed.

Theorem improved_first_rounds : improved_first_rounds_statement.
Proof.
  split; [exact (checked_selector Checked_improved.accepted) |].
  apply (checked_first_rounds Checked_improved.accepted). reflexivity.
Qed.

Theorem improved_ratio : improved_ratio_statement.
Proof. apply (checked_ratio Checked_improved.accepted). reflexivity. Qed.

Theorem improved_is_ocs : improved_is_ocs_statement.
Proof. apply (checked_ocs Checked_improved.accepted). reflexivity. Qed.

Theorem improved_with_weights : improved_with_weights_statement.
Proof. now apply (weighted_by_computing _ (proj1 improved_first_rounds) improved_is_ocs). Qed.

Theorem semi_3_first_rounds : semi_3_first_rounds_statement.
Proof.
  split; [exact (checked_selector Checked_semi_3.accepted) |].
  apply (checked_first_rounds Checked_semi_3.accepted). reflexivity.
Qed.

Theorem semi_3_ratio : semi_3_ratio_statement.
Proof. apply (checked_ratio Checked_semi_3.accepted). reflexivity. Qed.
