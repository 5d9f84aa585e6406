(** A checked automaton bounds the chance that an element is picked in none of its counted
    rounds, for every sequence of pairs. *)

From Coq Require Import Lia Lqa.
From Zadim Require Import Model Tables Sums Integrals Expectation Checker Inequalities Invariant.
Local Open Scope Q_scope.

(** The factors along a mask, times the cost of the constant 1 where the mask or the edges end. *)
Fixpoint follow (P : automaton) (q : nat) (mask : list bool) : Q :=
  match mask with
  | [] => base_cost (kit_at P q)
  | counted :: rest =>
      match edge_at P q counted with
      | Some e => factor e * follow P (target e) rest
      | None => base_cost (kit_at P q)
      end
  end.

Lemma table_sound T : check_table T = true -> is_selector T.
Proof.
  intros [Hn Hcells]%andb_true_iff. split; [now split_checks |]. intros s t Hs Ht.
  pose proof (all_below_spec (all_below_spec Hcells s Hs) t Ht) as [Hone Hmoves]%andb_true_iff.
  split; [| intros m Hm%(all_listed Hmoves); now split_checks].
  apply Qeq_bool_iff in Hone. rewrite <- Hone, quick_sum_eq. unfold common_denominator.
  rewrite sum_map. apply sum_eq. intros m _. symmetry. apply over_eq.
Qed.

Lemma kit_sound {n A} :
  check_kit n A = true ->
  nonneg_kit A /\ In (potential_at A 0) (potentials A)
  /\ forall s, (s < n)%nat -> value (heights (potential_at A 0)) s == 1.
Proof.
  intros [[Hsome Hone]%andb_true_iff Hnonneg]%andb_true_iff. split; [| split].
  - intros F [Hcost Hheights]%(all_listed Hnonneg)%andb_true_iff. split; [now split_checks |].
    intros s. unfold value. destruct (nth_in_or_default s (heights F) 0) as [H | ->]; [| easy].
    now apply Qle_bool_iff, (all_listed Hheights).
  - apply nth_In. now split_checks.
  - intros s Hs. apply Qeq_bool_iff, (all_below_spec Hone s Hs).
Qed.

Section Automaton.
Context {T : table} {P : automaton} (HT : is_selector T) (HP : check_automaton T P = true).
Variables (i : nat) (U : list nat).
Hypotheses (HU : NoDup U) (Hi : In i U).

Let n := length T.
Let kits (q c : nat) : kit := if (i =? c)%nat then kit_at P q else others P.

Lemma kits_checked q c : check_kit n (kit_at P q) = true -> check_kit n (kits q c) = true.
Proof. unfold kits, check_automaton in *. split_checks. now destruct (i =? c)%nat. Qed.

Lemma invariant_start : invariant n U (kits 0) 1 (fun F => F (fun _ => 0%nat)).
Proof.
  assert (H : forall c, check_kit n (kits 0 c) = true /\ check_start (kits 0 c) = true).
  { intros c. unfold kits, check_automaton in *. split_checks. now destruct (i =? c)%nat. }
  split; [apply integral_point, (start_within HT) | easy | |].
  - intros choice Hchoice. rewrite Qmult_1_l.
    apply product_le; intros c; destruct (H c) as [Hkit [Hstart _]%andb_true_iff].
    + apply (kit_sound Hkit), Hchoice.
    + apply Qle_bool_iff, (all_listed Hstart _ (Hchoice c)).
  - intros c z phi Hz Hphi _. destruct (H c) as [_ [_ Hstart]%andb_true_iff].
    apply (all_listed Hstart), Qle_bool_iff in Hz. specialize (Hphi (fun _ => 0%nat)). nra.
Qed.

Lemma invariant_mass {q B mu} :
  invariant n U (kits q) B mu -> check_kit n (kit_at P q) = true ->
  mu (fun _ => 1) <= B * base_cost (kit_at P q).
Proof.
  intros Hmu Hq. pose proof (fun c => kit_sound (kits_checked q c Hq)) as Hkits.
  set (ones := fun c => potential_at (kits q c) 0).
  rewrite <- (integral_eq_on (is_integral Hmu) (height_product U ones)).
  2: { intros tau Htau. apply product_one. intros c _. apply Hkits, Htau. }
  eapply Qle_trans; [apply (potentials_bounded Hmu ones); intros c; apply Hkits |].
  apply scale_le; [apply Hmu |].
  destruct (product_extract i U HU Hi) as (V & _ & HV & ->). unfold ones, kits.
  rewrite Nat.eqb_refl, product_one; [unfold base_cost; lra |].
  intros c []%HV. compare_labels. unfold check_automaton in HP. now split_checks.
Qed.

(** The moves of a round on which i is still not picked in a counted round. *)
Definition surviving (a b : nat) (counted : bool) : kernel :=
  if (i =? a)%nat then losing T First counted
  else if (i =? b)%nat then losing T Second counted else moves T.

Lemma surviving_within a b counted : stays_within n (surviving a b counted).
Proof.
  intros s t Hs Ht m Hm. apply (proj2 HT s t Hs Ht). unfold surviving in Hm.
  destruct (i =? a)%nat; [| destruct (i =? b)%nat]; try apply filter_In in Hm; easy.
Qed.

Definition missing (C : nat -> bool) (pairs : list (nat * nat)) (tau : nat -> nat) : Q :=
  expectation_from T tau pairs (fun picks => if picked_in C i picks then 0 else 1).

Lemma missing_le_one C pairs tau : within n tau -> missing C pairs tau <= 1.
Proof.
  intros Htau. destruct (expectation_from_integral HT pairs tau Htau) as [HE Hone].
  rewrite <- Hone. apply (monotone HE). intros picks _. now destruct (picked_in _ _ _).
Qed.

Lemma missing_cons C a b pairs tau :
  a <> b -> within n tau ->
  missing C ((a, b) :: pairs) tau
  == play (surviving a b (C 0%nat)) a b (missing (fun t => C (S t)) pairs) tau.
Proof.
  intros Hab Htau. unfold missing at 1. rewrite expectation_cons.
  rewrite (sum_eq _ _ (fun m => indicator (negb ((i =? choose (picked m) a b)%nat && C 0%nat))
                                * (chance m * missing (fun t => C (S t)) pairs (after tau a b m)))).
  - unfold play, surviving, losing.
    destruct (Nat.eqb_spec i a), (Nat.eqb_spec i b); try congruence; rewrite ?sum_filter;
      apply sum_eq; intros m _; destruct (picked m); simpl; compare_labels; simpl; ring.
  - intros m Hm. apply (proj2 HT _ _ (Htau a) (Htau b)) in Hm as (_ & Hs & Ht).
    destruct (expectation_from_integral HT pairs _ (after_within _ _ a b m Htau Hs Ht)) as [HE _].
    rewrite Qmult_assoc, (Qmult_comm (indicator _)), <- Qmult_assoc. apply Qmult_comp; [easy |].
    unfold missing. rewrite <- (integral_scale HE). apply (integral_eq HE). intros picks.
    unfold picked_in. rewrite existsb_positions_cons. destruct (_ && _); simpl; ring.
Qed.

Lemma edge_checked q counted : check_edge T P q counted = true.
Proof.
  destruct (le_lt_dec (length (classes P)) q) as [Hq | Hq].
  - unfold check_edge, edge_at, class_at. rewrite nth_overflow by easy. now destruct counted.
  - destruct (proj1 (andb_true_iff _ _) HP) as [_ Hedges].
    apply (all_below_spec Hedges), andb_true_iff in Hq. now destruct counted.
Qed.

Lemma missing_bound pairs : forall C q B mu,
  distinct_candidates pairs -> (forall a b, In (a, b) pairs -> In a U /\ In b U) ->
  invariant n U (kits q) B mu -> check_kit n (kit_at P q) = true ->
  mu (missing C pairs) <= B * follow P q (map C (rounds_of i pairs)).
Proof.
  assert (Hstop : forall C pairs q B mu,
    invariant n U (kits q) B mu -> check_kit n (kit_at P q) = true ->
    mu (missing C pairs) <= B * base_cost (kit_at P q)).
  { intros C rest q B mu Hmu Hq. eapply Qle_trans; [| apply (invariant_mass Hmu Hq)].
    apply (monotone (is_integral Hmu)), missing_le_one. }
  induction pairs as [| [a b] pairs IH]; intros C q B mu Hdistinct Hin Hmu Hq; [now apply Hstop |].
  apply distinct_cons in Hdistinct as [Hab Hdistinct]. destruct (Hin a b) as [Ha Hb]; [now left |].
  set (K := surviving a b (C 0%nat)).
  assert (Hstep : forall q' rho,
    0 <= rho -> check_kit n (kit_at P q') = true ->
    (forall c, c <> a -> c <> b -> kits q' c = kits q c) ->
    preserves n (kits q a) (kits q b) (kits q' a) (kits q' b) K rho ->
    mu (missing C ((a, b) :: pairs))
    <= B * (rho * follow P q' (map (fun t => C (S t)) (rounds_of i pairs)))).
  { intros q' rho Hrho Hq' Hsame Hround.
    rewrite (integral_eq_on (is_integral Hmu) _ _ (fun tau => missing_cons C a b pairs tau Hab)).
    rewrite Qmult_assoc. apply (IH _ _ _ (fun F => mu (play K a b F))); auto using in_cons.
    apply (invariant_round Hmu); try easy; [apply surviving_within |].
    intros c. apply (kit_sound (kits_checked q' c Hq')). }
  rewrite rounds_of_cons. destruct (_ || _) eqn:Hoffered; cbn [app follow].
  - pose proof (edge_checked q (C 0%nat)) as He. unfold check_edge in He.
    destruct (edge_at P q (C 0%nat)) as [e |]; [| now apply Hstop]. cbv zeta in He.
    apply andb_true_iff in He as [[He Hfirst%steps_sound]%andb_true_iff Hsecond%steps_sound].
    split_checks.
    rewrite orb_true_iff, !Nat.eqb_eq in Hoffered.
    apply Hstep; try easy; unfold K, surviving, kits; [intros; compare_labels; lia |].
    destruct (Nat.eqb_spec i a), (Nat.eqb_spec i b); try lia;
      [exact Hfirst | exact (preserves_mirror _ _ _ _ _ _ _ Hsecond)].
  - apply orb_false_iff in Hoffered as [Ea Eb]. rewrite <- (Qmult_1_l (follow _ _ _)).
    apply Hstep; try easy. unfold K, surviving, kits. rewrite Ea, Eb.
    destruct (proj1 (andb_true_iff _ _) HP) as [[_ Hothers]%andb_true_iff _].
    exact (steps_sound Hothers).
Qed.

End Automaton.

Theorem automaton_sound {T P} pairs i rounds :
  is_selector T -> check_automaton T P = true -> distinct_candidates pairs ->
  chance_missed T pairs i rounds <= follow P 0 (map (fun t => mem t rounds) (rounds_of i pairs)).
Proof.
  intros HT HP Hdistinct. set (U := nodup Nat.eq_dec (i :: map fst pairs ++ map snd pairs)).
  rewrite <- (Qmult_1_l (follow _ _ _)).
  apply (missing_bound HT HP i U) with (mu := fun F => F (fun _ => 0%nat)).
  - apply NoDup_nodup.
  - apply nodup_In. now left.
  - easy.
  - intros a b H. split; apply nodup_In, in_cons, in_or_app;
      [left; apply (in_map fst _ _ H) | right; apply (in_map snd _ _ H)].
  - now apply invariant_start.
  - unfold check_automaton in HP. now split_checks.
Qed.
