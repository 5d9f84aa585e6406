(** From a selector's guarantee to a competitive ratio: Theorems 1 to 3. *)

From Coq Require Import Lia Lqa.
From Zadim Require Import Statements Sums Averages Recurrence Ocs Greedy PrimalDual Output.

(** A selector picks candidates, and picks in every round if it has [n] bits for each. *)
Definition well_formed (select : selector) (n : nat) : Prop :=
  forall pairs bits,
    picks_from pairs (select pairs bits)
    /\ (length bits = n * length pairs -> length (select pairs bits) = length pairs).

Lemma ocs_well_formed : well_formed ocs 3.
Proof.
  intros pairs. unfold ocs. generalize (fun _ : nat => Unknown).
  induction pairs as [| [a b] pairs IH]; intros tau bits; [repeat constructor |].
  destruct bits as [| x [| y [| z bits]]]; try (split; [constructor | simpl; lia]).
  cbn [ocs_from]. destruct (ocs_round _ _ x y z) as [[pick sa] sb].
  destruct (IH (update (update tau a sa) b sb) bits). split; [now constructor | simpl; lia].
Qed.

Lemma coins_well_formed : well_formed coins 1.
Proof.
  intros pairs. induction pairs as [| [a b] pairs IH]; intros bits; [repeat constructor |].
  destruct bits as [| x bits]; [split; [constructor | easy] |].
  destruct (IH bits). split; [now constructor | simpl; lia].
Qed.

Lemma output_matching select n tie G bits :
  well_formed select n -> reorders tie -> is_matching G (output select (greedy taken tie G) bits).
Proof. intros Hselect Htie. now apply greedy_matching, Hselect. Qed.

Local Open Scope Q_scope.

(** On [n] bits a round, an element offered k times stays unpicked with chance at most [p k]. *)
Definition guarantees (select : selector) (n : nat) (p : nat -> Q) : Prop :=
  forall pairs i,
    distinct_candidates pairs ->
    1 - p (length (rounds_of i pairs))
    <= probability (n * length pairs) (fun bits => mem i (select pairs bits)).

Lemma ocs_guarantees : guarantees ocs 3 g.
Proof.
  intros pairs i Hdistinct.
  eapply Qle_trans; [apply (ocs_first_rounds pairs i _ Hdistinct (le_n _)) |].
  apply probability_le. intros bits. apply existsb_positions_mem.
Qed.

Lemma coins_guarantees : guarantees coins 1 half_to.
Proof.
  intros pairs i. unfold rounds_of, probability. rewrite Nat.mul_1_l, positions_length.
  induction pairs as [| [a b] pairs IH]; intros Hdistinct; [easy |].
  assert (Hab : a <> b) by (apply Hdistinct; now left).
  specialize (IH (fun x y H => Hdistinct x y (or_intror H))).
  cbn [length]. rewrite average_S. unfold mem in *. cbn [coins existsb filter].
  compare_labels; cbn [orb length]; rewrite ?half_to_S, ?average_const; lra.
Qed.

Lemma primal_le_expected select n p rounds U :
  well_formed select n -> guarantees select n p ->
  distinct_candidates (pairs_of rounds) -> NoDup U ->
  sum_over U (primal p rounds) <= expected_size select n rounds.
Proof.
  intros Hselect Hp Hdistinct HU. unfold expected_size.
  apply Qle_trans with (average (n * length (pairs_of rounds)) (fun bits =>
    sum_over U (fun i => indicator (taken rounds i || mem i (select (pairs_of rounds) bits))))).
  - rewrite average_sum. apply sum_le. intros i _. unfold primal.
    destruct (taken rounds i); [simpl; now rewrite average_const | now apply Hp].
  - apply average_le. intros bits Hbits. now apply build_size, Hselect.
Qed.

Theorem selector_competitive select n p beta :
  well_formed select n -> guarantees select n p -> shares p beta ->
  competitive (beta 0%nat) (fun tie G => expected_size select n (greedy taken tie G)).
Proof.
  intros Hselect Hp Hshares tie G M Htie HM. eapply Qle_trans.
  - apply (primal_dual p beta taken Hshares); eauto.
  - apply primal_le_expected; [easy | easy | now apply greedy_distinct | apply NoDup_nodup].
Qed.

Lemma competitive_eq ratio ratio' value :
  competitive ratio value -> ratio' == ratio -> competitive ratio' value.
Proof. intros H E tie G M. rewrite E. apply H. Qed.

Lemma coins_competitive : theorem_1_statement.
Proof. exact (selector_competitive _ _ _ _ coins_well_formed coins_guarantees coin_shares). Qed.

Lemma ocs_competitive : theorem_3_statement.
Proof.
  now apply (competitive_eq _ _ _
    (selector_competitive _ _ _ _ ocs_well_formed ocs_guarantees ocs_shares)).
Qed.

Lemma perfect_competitive : theorem_2_statement.
Proof.
  intros tie G M Htie HM. eapply Qle_trans.
  - apply (primal_dual perfect_p perfect_beta taken_or_twice perfect_shares); [| | eassumption ..].
    + now intros past i [H _]%orb_false_iff.
    + intros past i [H | H]%orb_true_iff; [now left | right].
      now destruct (count past i) as [| [| k]].
  - apply sum_le. intros i _. generalize (greedy taken_or_twice tie G). intros past.
    unfold primal, taken_or_twice. now destruct (taken past i), (count past i) as [| [| k]].
Qed.
