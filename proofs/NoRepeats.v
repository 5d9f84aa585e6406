(** Lemma 9 is an equality on a sequence in which no pair comes twice.

    This is the argument of Ocs.v with every round counted. A partner that has not met i yet is
    as likely unmatched as matched, so following its state neither helps nor harms. *)

From Coq Require Import Lia Lqa.
From Zadim Require Import Statements Sums Averages Integrals Recurrence Masks Ocs.
Local Open Scope Q_scope.

Definition no_repeats (pairs : list (nat * nat)) : Prop :=
  NoDup pairs /\ forall a b, In (a, b) pairs -> (a < b)%nat.

Section Element.
Variable i : nat.

Definition fair (c : nat) (mu : (states -> Q) -> Q) : Prop :=
  forall h, ignores c h -> mu (fun tau => h tau * sign c tau) == 0.

Lemma step_fair a b c mu :
  a <> b -> integral mu -> (i <> a /\ i <> b) \/ (c <> a /\ c <> b) ->
  fair c mu -> fair c (fun F => mu (step i a b true F)).
Proof.
  intros Hab Hmu Hapart Hfair h Hh.
  assert (Hcases : (c <> a /\ c <> b) \/ (c = a \/ c = b) /\ i <> a /\ i <> b) by lia.
  destruct Hcases as [[Ha Hb] | (Hc & Ha%Nat.eqb_neq & Hb%Nat.eqb_neq)].
  { rewrite (integral_eq Hmu _ _ (fun tau => step_bystander i a b true c h tau Ha Hb)).
    now apply Hfair, step_ignores. }
  rewrite <- (integral_zero Hmu). apply (integral_eq Hmu). intros tau.
  unfold step, mean, outcome. simpl. destruct Hc as [-> | ->].
  - rewrite !sign_first, Ha, Hb by easy.
    rewrite (Hh (update (update tau a Unmatched) b Unknown)
      (update (update tau a Matched) b Unknown)).
    + unfold sign. simpl. ring.
    + intros d Hd. unfold update. compare_labels.
  - rewrite !sign_second, Ha, Hb by easy.
    rewrite (Hh (update (update tau a Unknown) b Unmatched)
      (update (update tau a Unknown) b Matched)).
    + unfold sign. simpl. ring.
    + intros d Hd. unfold update. compare_labels.
Qed.

Lemma miss_exact pairs : forall mu,
  no_repeats pairs -> integral mu ->
  (forall c, In (i, c) pairs \/ In (c, i) pairs -> fair c mu) ->
  mu (miss i (fun _ => true) pairs) == potential i mu (map (fun _ => true) (rounds_of i pairs)).
Proof.
  induction pairs as [| [a b] pairs IH]; intros mu [Hnodup Hless] Hmu Hfair.
  { rewrite (integral_eq Hmu _ (fun _ => 1)) by easy. unfold potential. simpl. lra. }
  apply NoDup_cons_iff in Hnodup as [Hnew Hnodup].
  pose proof (Hless a b (or_introl eq_refl)) as Hlt. assert (Hab : a <> b) by lia.
  rewrite (integral_eq Hmu _ _ (miss_cons i _ a b pairs)), rounds_of_cons.
  rewrite (IH (fun F => mu (step i a b true F))).
  - rewrite (step_potential_eq i a b true mu _ Hab Hmu). unfold offered.
    destruct (_ || _) eqn:E; cbn [app andb]; [| ring].
    rewrite (fun H => Hfair (partner i a b) H (fun _ => 1)); [ring | | easy].
    unfold partner.
    destruct (Nat.eqb_spec i a) as [-> |]; [| apply Nat.eqb_eq in E as ->]; simpl; auto.
  - split; auto using in_cons.
  - now apply step_integral.
  - intros c Hc. apply step_fair; [easy | easy | | apply Hfair; simpl; tauto].
    destruct Hc as [Hc | Hc]; pose proof (Hless _ _ (or_intror Hc)).
    + assert (~ (i = a /\ c = b)) by now intros [-> ->]. lia.
    + assert (~ (c = a /\ i = b)) by now intros [-> ->]. lia.
Qed.

Theorem picked_exactly pairs :
  no_repeats pairs ->
  probability (3 * length pairs) (fun bits => mem i (ocs pairs bits))
  == 1 - g (length (rounds_of i pairs)).
Proof.
  intros Hpairs. pose proof (miss_exact pairs (fun F => F (fun _ => Unknown)) Hpairs) as H.
  unfold potential in H. rewrite (map_constant _ true), bound_all_counted in H by easy.
  rewrite probability_complement. apply Qplus_comp, Qopp_comp; [easy |].
  etransitivity; [| etransitivity; [apply H |]].
  - apply average_eq. intros bits. unfold ocs.
    induction (ocs_from _ _ _) as [| c picks IH]; [easy |].
    rewrite existsb_positions_cons. simpl. now destruct (i =? c)%nat.
  - now apply integral_point.
  - intros c _ h _. unfold sign. ring.
  - unfold sign. ring.
Qed.

End Element.
