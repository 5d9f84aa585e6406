(** Algorithm 2 misses an element with probability at most the [bound] of Masks.v.
    Lemmas 9 and 10 follow.

    Fix the element i. The proof follows the sub-distribution over state vectors on which
    no counted round has picked i, given by its integral [mu]. The invariant is that on it
    no other element is more likely unmatched than matched, whatever the other states are.
    So following a partner's state never harms i. *)

From Coq Require Import Lia Lqa.
From Zadim Require Import Statements Sums Averages Integrals Recurrence Masks.
Local Open Scope Q_scope.

Definition states : Type := nat -> state.

Definition sign (c : nat) (tau : states) : Q :=
  match tau c with Unmatched => 1 | Matched => - (1) | Unknown => 0 end.

(** Every vector of states counts as possible. *)
Definition integral : ((states -> Q) -> Q) -> Prop := integral_on (fun _ => True).

Definition mean (X : bool -> bool -> bool -> Q) : Q :=
  (1 # 8) * (X false false false + X false false true + X false true false + X false true true
             + X true false false + X true false true + X true true false + X true true true).

Lemma average_round {A} (pair : A) pairs X :
  average (3 * length (pair :: pairs)) X
  == mean (fun x y z => average (3 * length pairs) (fun w => X (x :: y :: z :: w))).
Proof.
  replace (3 * length (pair :: pairs))%nat with (S (S (S (3 * length pairs)))) by (simpl; lia).
  rewrite !average_S. unfold mean. ring.
Qed.

Section Element.
Variable i : nat.

(** * One round *)

Section Round.
Variables (a b : nat) (counted : bool).

(** [F] after the round on the given bits, or 0 if the round counts and picks i. *)
Definition outcome (F : states -> Q) (tau : states) (adaptive m l : bool) : Q :=
  let '(pick, sa, sb) := ocs_round (tau a) (tau b) adaptive m l in
  indicator (negb ((i =? if pick then b else a)%nat && counted))
  * F (update (update tau a sa) b sb).

Definition step (F : states -> Q) (tau : states) : Q := mean (outcome F tau).

Lemma mean_le X Y : (forall x y z, X x y z <= Y x y z) -> mean X <= mean Y.
Proof. intros H. apply Qmult_le_l; [easy |]. repeat apply Qplus_le_compat; apply H. Qed.

Lemma mean_eq X Y : (forall x y z, X x y z == Y x y z) -> mean X == mean Y.
Proof. intros H. unfold mean. now rewrite !H. Qed.

Lemma step_le F H tau : (forall tau, F tau <= H tau) -> step F tau <= step H tau.
Proof.
  intros Hle. apply mean_le. intros x y z. unfold outcome.
  destruct (ocs_round _ _ x y z) as [[pick sa] sb].
  specialize (Hle (update (update tau a sa) b sb)). destruct (negb _); simpl; lra.
Qed.

Lemma step_linear x y F H tau :
  step (fun tau => x * F tau + y * H tau) tau == x * step F tau + y * step H tau.
Proof. unfold step, mean, outcome. simpl. ring. Qed.

Lemma step_nonneg h tau : (forall tau, 0 <= h tau) -> 0 <= step h tau.
Proof.
  intros Hh. eapply Qle_trans; [| apply step_le, Hh]. unfold step, mean, outcome. simpl. lra.
Qed.

Lemma step_integral mu : integral mu -> integral (fun F => mu (step F)).
Proof.
  intros Hmu. split.
  - intros F H Hle. apply (monotone Hmu). intros tau _. apply step_le. auto.
  - intros x y F H. apply (integral_combination Hmu). apply step_linear.
Qed.

Lemma step_ignores c h : c <> a -> c <> b -> ignores c h -> ignores c (step h).
Proof.
  intros Ha Hb Hh tau tau' E. apply mean_eq. intros x y z. unfold outcome.
  rewrite (E a), (E b) by congruence. destruct (ocs_round _ _ x y z) as [[pick sa] sb].
  apply Qmult_comp; [easy |]. apply Hh. intros d Hd. unfold update. now rewrite (E d Hd).
Qed.

Lemma step_bystander c h tau :
  c <> a -> c <> b -> step (fun tau => h tau * sign c tau) tau == step h tau * sign c tau.
Proof.
  intros Ha Hb.
  assert (E : forall sa sb, sign c (update (update tau a sa) b sb) = sign c tau).
  { intros. unfold sign, update. compare_labels. }
  unfold step, mean, outcome. simpl. rewrite !E. ring.
Qed.

Hypothesis distinct : a <> b.

Lemma sign_first tau sa sb : sign a (update (update tau a sa) b sb) = sign a (fun _ => sa).
Proof. unfold sign, update. compare_labels. Qed.

Lemma sign_second tau sa sb : sign b (update (update tau a sa) b sb) = sign b (fun _ => sb).
Proof. unfold sign, update. compare_labels. Qed.

(** A candidate's new state is a fair coin, except that picking i may remove the outcome
    in which that candidate is left unmatched. *)
Lemma step_candidate c h tau :
  c = a \/ c = b -> c <> i -> (forall tau, 0 <= h tau) -> ignores c h ->
  step (fun tau => h tau * sign c tau) tau <= 0.
Proof.
  intros Hc Hi Hnonneg Hh.
  assert (Ei : (i =? c)%nat = false) by (apply Nat.eqb_neq; congruence).
  unfold step, mean, outcome. simpl. destruct Hc as [-> | ->].
  - rewrite !sign_first, Ei.
    assert (E : h (update (update tau a Unmatched) b Unknown)
                == h (update (update tau a Matched) b Unknown)).
    { apply Hh. intros d Hd. unfold update. compare_labels. }
    specialize (Hnonneg (update (update tau a Matched) b Unknown)).
    unfold sign. destruct ((i =? b)%nat && counted); simpl; lra.
  - rewrite !sign_second, Ei.
    assert (E : h (update (update tau a Unknown) b Unmatched)
                == h (update (update tau a Unknown) b Matched)).
    { apply Hh. intros d Hd. unfold update. compare_labels. }
    specialize (Hnonneg (update (update tau a Unknown) b Matched)).
    unfold sign. destruct ((i =? a)%nat && counted); simpl; lra.
Qed.

Definition offered : bool := (i =? a)%nat || (i =? b)%nat.
Definition partner : nat := if (i =? a)%nat then b else a.

Lemma step_mass tau :
  step (fun _ => 1) tau
  == if offered && counted then (1 # 2) - (1 # 8) * sign i tau + (1 # 8) * sign partner tau else 1.
Proof.
  unfold step, mean, outcome, offered, partner, sign.
  destruct (Nat.eqb_spec i a) as [-> | Ha]; [| destruct (Nat.eqb_spec i b) as [-> | Hb]];
    destruct (tau a), (tau b), counted; simpl; compare_labels; reflexivity.
Qed.

Lemma step_sign tau :
  step (sign i) tau == if offered then (if counted then 1 # 8 else 0) else sign i tau.
Proof.
  unfold step, mean, outcome, offered, sign, update.
  destruct (tau a), (tau b), counted; simpl; compare_labels; simpl; lra.
Qed.

End Round.

(** * The invariant *)

Definition harmless (mu : (states -> Q) -> Q) : Prop :=
  forall c h, c <> i -> (forall tau, 0 <= h tau) -> ignores c h ->
    mu (fun tau => h tau * sign c tau) <= 0.

Lemma step_harmless a b counted mu :
  a <> b -> integral mu -> harmless mu -> harmless (fun F => mu (step a b counted F)).
Proof.
  intros Hab Hmu Hharmless c h Hc Hnonneg Hh.
  assert (Hcases : (c = a \/ c = b) \/ (c <> a /\ c <> b)) by lia.
  destruct Hcases as [Hin | [Ha Hb]].
  - apply (integral_nonpos Hmu). intros tau _. now apply step_candidate.
  - rewrite (integral_eq Hmu _ _ (fun tau => step_bystander a b counted c h tau Ha Hb)).
    apply Hharmless; [easy | | now apply step_ignores]. intros tau. now apply step_nonneg.
Qed.

Definition potential (mu : (states -> Q) -> Q) (mask : list bool) : Q :=
  bound mask * mu (fun _ => 1) - credit mask * mu (sign i).

(** A round of i that counts moves the potential by the partner's sign, and no other moves it. *)
Lemma step_potential_eq a b counted mu mask :
  a <> b -> integral mu ->
  potential (fun F => mu (step a b counted F)) mask
  == potential mu (if offered a b then counted :: mask else mask)
     + if offered a b && counted
       then (1 # 8) * bound mask * mu (fun tau => 1 * sign (partner a b) tau) else 0.
Proof.
  intros Hab Hmu. unfold potential.
  rewrite (integral_eq Hmu _ _ (step_mass a b counted Hab)),
    (integral_eq Hmu _ _ (step_sign a b counted Hab)).
  destruct (offered a b); [destruct counted |]; simpl;
    [| rewrite (integral_zero Hmu); ring | now rewrite Qplus_0_r].
  rewrite (integral_const Hmu (1 # 8)).
  rewrite (integral_combination Hmu 1 (1 # 8) (fun tau => (1 # 2) * 1 + - (1 # 8) * sign i tau)
             (fun tau => 1 * sign (partner a b) tau)); [| intros; ring].
  rewrite (linear Hmu). ring.
Qed.

Lemma step_potential a b counted mu mask :
  a <> b -> integral mu -> harmless mu ->
  potential (fun F => mu (step a b counted F)) mask
  <= potential mu (if offered a b then counted :: mask else mask).
Proof.
  intros Hab Hmu Hharmless. rewrite step_potential_eq by easy.
  assert (Hpartner : mu (fun tau => 1 * sign (partner a b) tau) <= 0).
  { apply (Hharmless _ (fun _ => 1)); [unfold partner; compare_labels | easy | easy]. }
  pose proof (credit_range mask). destruct (_ && _); nra.
Qed.

(** * All rounds *)

(** From states [tau], the chance that no round [t] with [C t] picks i. *)
Definition miss (C : nat -> bool) (pairs : list (nat * nat)) (tau : states) : Q :=
  average (3 * length pairs) (fun bits =>
    indicator (negb (existsb C (positions (Nat.eqb i) (ocs_from tau pairs bits))))).

Lemma miss_cons C a b pairs tau :
  miss C ((a, b) :: pairs) tau == step a b (C 0%nat) (miss (fun t => C (S t)) pairs) tau.
Proof.
  unfold miss at 1. rewrite average_round.
  apply mean_eq. intros x y z. unfold outcome, miss. cbn [ocs_from].
  destruct (ocs_round _ _ x y z) as [[pick sa] sb]. rewrite <- average_scale.
  apply average_eq. intros w. rewrite existsb_positions_cons.
  destruct (_ && _); simpl; ring.
Qed.

Lemma miss_potential pairs : forall C mu,
  distinct_candidates pairs -> integral mu -> harmless mu ->
  mu (miss C pairs) <= potential mu (map C (rounds_of i pairs)).
Proof.
  induction pairs as [| [a b] pairs IH]; intros C mu Hdistinct Hmu Hharmless.
  { rewrite (integral_eq Hmu _ (fun _ => 1)) by easy. unfold potential. simpl. lra. }
  assert (Hab : a <> b) by (apply Hdistinct; now left).
  rewrite (integral_eq Hmu _ _ (miss_cons C a b pairs)). eapply Qle_trans.
  { apply (IH _ (fun F => mu (step a b (C 0%nat) F))).
    - intros x y Hxy. apply Hdistinct. now right.
    - now apply step_integral.
    - now apply step_harmless. }
  eapply Qle_trans; [now apply step_potential |].
  unfold rounds_of, offered. cbn [positions]. rewrite map_app, map_map.
  destruct (_ || _); apply Qle_refl.
Qed.

Lemma chance_picked_bound pairs rounds :
  distinct_candidates pairs ->
  1 - bound (map (fun t => mem t rounds) (rounds_of i pairs)) <= chance_picked pairs i rounds.
Proof.
  intros Hdistinct. set (start := fun F : states -> Q => F (fun _ => Unknown)).
  assert (Hstart : integral start) by now apply integral_point.
  assert (Hharmless : harmless start) by (intros c h _ _ _; unfold start, sign; lra).
  pose proof (miss_potential pairs (fun t => mem t rounds) start Hdistinct Hstart Hharmless) as H.
  unfold chance_picked. rewrite probability_complement.
  unfold potential, start, miss, sign in H. unfold ocs. lra.
Qed.

End Element.

Lemma ocs_runs : lemma_10_statement.
Proof.
  intros pairs i runs Hdistinct [Hruns Hdisjoint].
  pose proof (chance_picked_bound i pairs (concat runs) Hdistinct).
  pose proof (bound_runs (rounds_of i pairs) runs (positions_NoDup _ _) Hruns Hdisjoint). lra.
Qed.

Lemma ocs_first_rounds : lemma_9_statement.
Proof.
  intros pairs i k Hdistinct Hk. set (run := firstn k (rounds_of i pairs)).
  assert (Hruns : disjoint_runs pairs i [run]).
  { split.
    - intros ? [<- | []]. exists [], (skipn k (rounds_of i pairs)). symmetry. apply firstn_skipn.
    - pose proof (positions_NoDup _ _ : NoDup (rounds_of i pairs)) as H.
      rewrite <- (firstn_skipn k), Permutation_app_comm in H.
      simpl. rewrite app_nil_r. now apply NoDup_app_parts in H. }
  apply ocs_runs in Hruns; [| easy]. cbn [product_over concat] in Hruns.
  rewrite app_nil_r, (firstn_length_le _ Hk : length run = k) in Hruns. lra.
Qed.
