(** One offline vertex at one weight level: the constants b(k), and the surplus that pays the
    online vertices. No probability appears in this file. *)

From Coq Require Import Lia Lqa.
From Zadim Require Import Model Tables Weights Sums Checker Runs Greedy.
Local Open Scope Q_scope.

Definition offered (i : nat) (r : round) : bool :=
  match r with Randomized a b => (i =? a) || (i =? b) | _ => false end%nat.

(** For each randomized round of [i]: did its edge reach level [l]? *)
Definition level_mask (past : history) (i l : nat) : list bool :=
  map (fun entry => (l <? weight (fst entry) i)%nat)
    (filter (fun entry => offered i (snd entry)) past).

Definition level_count (past : history) (i l : nat) : nat := count (reaching past i l) i.
Definition level_taken (past : history) (i l : nat) : bool := taken (reaching past i l) i.

Lemma level_after past N r i l :
  let heavy := (l <? weight N i)%nat in
  let next := past ++ [(N, r)] in
  level_mask next i l
    = (if offered i r then level_mask past i l ++ [heavy] else level_mask past i l)
  /\ level_count next i l
     = (if offered i r && heavy then S (level_count past i l) else level_count past i l)
  /\ level_taken next i l
     = match r with Deterministic a => (i =? a)%nat && heavy | _ => false end
       || level_taken past i l.
Proof.
  unfold level_mask, level_count, level_taken, reaching. cbv zeta.
  rewrite !filter_app, !map_app. cbn [filter fst snd]. split.
  { destruct (offered i r); [easy | apply app_nil_r]. }
  destruct (l <? weight N i)%nat; cbn [map snd]; rewrite ?count_after, ?taken_after, ?app_nil_r;
    destruct r; now rewrite ?andb_true_r, ?andb_false_r.
Qed.

Lemma level_unreached past i l :
  (list_max (map (fun N => weight N i) (map fst past)) <= l)%nat -> reaching past i l = [].
Proof.
  unfold reaching. induction past as [| [N r] past IH]; [easy |]. simpl. intros H.
  destruct (Nat.ltb_spec l (weight N i)); [| apply IH]; lia.
Qed.

Section Constants.
Variable gamma : Q.
Hypothesis gamma_small : 0 <= gamma <= 1 # 4.

Let Gamma := weighted_ratio gamma.
Let b := b_value gamma.
Let gamma_range : 0 <= gamma <= 1.
Proof. lra. Qed.

(** What a run that breaks after k counted rounds in all has to set aside for the next one. *)
Definition debt (k : nat) : Q :=
  match k with 0%nat => 0 | _ => (1 # 2) * gamma * run_bound gamma k end.

(** The rows of the LP that b solves, with A(k) = Gamma - 2 b(k). *)
Lemma b_rows k :
  let least := run_bound gamma k in
  0 <= b (S k)
  /\ 2 * b (S k) <= kappa * b k
  /\ (2 + kappa) * b k <= least
  /\ 3 * b k - 2 * b (S k) <= (1 # 2) * least + debt k
  /\ 0 <= debt k <= (1 # 2) * Gamma - b k.
Proof.
  set (u := / (2 + gamma)). assert (Hu : u * (2 + gamma) == 1) by (unfold u; field; lra).
  assert (Hpositive : 0 < u) by (apply Qinv_lt_0_compat; lra).
  assert (EGamma : Gamma == (1 # 3) * (2 - u)) by (unfold Gamma, weighted_ratio, u; field; lra).
  assert (Eb : forall k, b (S k) == (1 # 4) * (1 - u) * prolonged gamma k).
  { intros j. apply Qmult_comp; [unfold u; field; lra | easy]. }
  assert (Hrange : 4 # 9 <= u <= 1 # 2) by nra. clearbody u.
  destruct k as [| k]; cbv zeta; unfold kappa, debt.
  - rewrite Eb. change (b 0%nat) with ((1 # 2) * Gamma). change (prolonged gamma 0) with 1.
    change (run_bound gamma 0) with 1. lra.
  - pose proof (run_bound_range gamma gamma_range (S k)) as [Hlow _].
    assert (Hhigh : prolonged gamma k <= 1).
    { clear - gamma_small. induction k; [easy | rewrite prolonged_S; nra]. }
    rewrite run_bound_prolonged in *. rewrite !Eb, prolonged_S. set (x := prolonged gamma k) in *.
    assert (Hx : x * (u * (2 + gamma)) == x) by (rewrite Hu; ring).
    assert (0 <= x * gamma <= (1 # 4) * x) by nra.
    assert ((4 # 9) * x <= x * u <= (1 # 2) * x) by nra.
    assert (0 <= (1 - x) * (1 - u)) by nra. lra.
Qed.

Lemma b_range k : 0 <= b (S k) <= b k /\ 2 * b k <= Gamma.
Proof. pose proof (b_rows k) as H. cbv zeta in H. unfold kappa in H. lra. Qed.

Lemma mask_bound_last mask counted : forall previous,
  mask_bound gamma previous (mask ++ [counted])
  == mask_bound gamma previous mask * round_bound gamma (last mask previous) counted.
Proof.
  induction mask as [| x mask IH]; intros previous; cbn [app mask_bound]; [simpl; ring |].
  rewrite IH. replace (last (x :: mask) previous) with (last mask x); [ring |].
  clear. destruct mask as [| y mask]; [easy |]. revert y. induction mask; [easy |]. intros y.
  apply IHmask.
Qed.

(** The bound on the chance that [i] holds no edge of level [l]. *)
Definition loss (past : history) (i l : nat) : Q :=
  if level_taken past i l then 0 else mask_bound gamma false (level_mask past i l).

Definition in_run (past : history) (i l : nat) : bool := last (level_mask past i l) false.

(** The bound is least when the counted rounds form a single run. *)
Lemma single_run_least past i l :
  run_bound gamma (level_count past i l) <= mask_bound gamma false (level_mask past i l)
  /\ (in_run past i l = true -> (0 < level_count past i l)%nat).
Proof.
  unfold in_run. induction past as [| [N r] past [Hle Hrun]] using rev_ind; [easy |].
  destruct (level_after past N r i l) as (-> & -> & _). destruct (offered i r); [| easy].
  rewrite last_last, mask_bound_last.
  destruct (l <? weight N i)%nat; cbn [andb]; [| simpl; now split; [lra |]].
  split; [| lia]. rewrite run_bound_S, Qmult_comm.
  apply Qmult_le_compat_nonneg; (split; [now apply run_bound_range || apply round_bound_range |]);
    [easy |].
  destruct (last _ _); [rewrite (proj2 (Nat.ltb_lt _ _)) by auto | destruct (0 <? _)%nat]; simpl;
    lra.
Qed.

(** What is left of the level's primal value for the online vertices. *)
Definition level_surplus (past : history) (i l : nat) : Q :=
  1 - loss past i l - A_at gamma past i l
  - if level_taken past i l || in_run past i l then 0 else debt (level_count past i l).

Lemma b_at_level past i l :
  b_at gamma past i l = if level_taken past i l then 0 else b (level_count past i l).
Proof. reflexivity. Qed.

Lemma level_bounds past i l :
  0 <= A_at gamma past i l /\ level_surplus past i l + A_at gamma past i l <= 1 - loss past i l.
Proof.
  unfold level_surplus, A_at. rewrite b_at_level. fold Gamma.
  pose proof (b_range (level_count past i l)).
  pose proof (b_rows (level_count past i l)) as (_ & _ & _ & _ & Hdebt).
  destruct (level_taken past i l), (in_run past i l); simpl; lra.
Qed.

(** The level's part of the offer of [i]. *)
Definition level_offer (past : history) (N : arrival) (i l : nat) : Q :=
  if (l <? weight N i)%nat then b_at gamma past i l else - (1 # 2) * A_at gamma past i l.

(** How many times its offer [i] pays to the online vertex. *)
Definition multiple (r : round) (i : nat) : Q :=
  match r with
  | Deterministic a => kappa * indicator (i =? a)%nat
  | _ => indicator (offered i r)
  end.

Lemma level_paid past N r i l :
  level_surplus past i l + multiple r i * level_offer past N i l
  <= level_surplus (past ++ [(N, r)]) i l.
Proof.
  destruct (single_run_least past i l) as [Hleast Hrun].
  unfold level_surplus, level_offer, loss, in_run, A_at in *. rewrite !b_at_level. fold Gamma.
  destruct (level_after past N r i l) as (-> & -> & ->).
  set (k := level_count past i l) in *. set (mask := level_mask past i l) in *.
  pose proof (b_range k). pose proof (b_rows k) as (_ & _ & Hsure & Hgain & Hdebt).
  unfold kappa in Hsure.
  destruct r as [a c | a |]; unfold multiple, kappa; cbn [orb]; [| | simpl; lra].
  - destruct (offered i (Randomized a c)); cbn [andb indicator]; [| lra].
    rewrite last_last. pose proof (mask_bound_last mask (l <? weight N i)%nat false) as E.
    destruct (level_taken past i l), (l <? weight N i)%nat, (last mask false);
      cbn [orb round_bound] in *; try lra.
    destruct k; [specialize (Hrun eq_refl); lia |]. cbn [debt] in Hgain. nra.
  - cbn [offered andb].
    destruct (i =? a)%nat, (level_taken past i l), (l <? weight N i)%nat, (last mask false);
      simpl; lra.
Qed.

(** The level's part of the dual constraint, for any neighbour and for a candidate. *)
Lemma level_feasible past N r i l :
  let need := Gamma * indicator (l <? weight N i)%nat in
  let A' := A_at gamma (past ++ [(N, r)]) i l in
  A_at gamma past i l <= A'
  /\ need <= A' + 2 * level_offer past N i l
  /\ (In i (candidates r) -> need <= A' + kappa * level_offer past N i l).
Proof.
  unfold level_offer, A_at. rewrite !b_at_level. fold Gamma.
  destruct (level_after past N r i l) as (_ & -> & ->). set (k := level_count past i l).
  pose proof (b_range k). pose proof (b_rows k) as (_ & Hfall & _). unfold kappa in *.
  assert (Hin : In i (candidates r) ->
                offered i r || match r with Deterministic a => (i =? a)%nat | _ => false end
                  = true).
  { destruct r; simpl; compare_labels; intuition congruence. }
  destruct r as [a c | a |]; [destruct (offered i _) | destruct (i =? a)%nat |];
    destruct (level_taken past i l), (l <? weight N i)%nat; simpl in *;
    (split; [lra | split; [lra | intros E%Hin; easy || lra]]).
Qed.

End Constants.
