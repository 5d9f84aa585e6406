(** From the automata to the claims: what [check] accepts is true. *)

From Coq Require Import Lia Lqa.
From Zadim Require Import Model Tables Sums Expectation Checker Runs Inequalities Automaton.
Local Open Scope Q_scope.

Lemma chain_sound P tail later values : forall q B k,
  check_chain P tail q B values = true ->
  B * follow P q (repeat true k ++ repeat false later) == continued values tail k.
Proof.
  induction values as [| v rest IH]; intros q B k H; [easy |]. cbn [check_chain] in H.
  destruct (edge_at P q true) as [e |] eqn:Ecounted, (edge_at P q false) eqn:Eskipped; try easy.
  apply andb_true_iff in H as [Hv%Qeq_bool_iff H].
  induction k as [| k IHk]; cbn [repeat app follow continued].
  { destruct later; cbn [repeat follow]; now rewrite ?Eskipped. }
  rewrite Ecounted. destruct rest as [| v' rest].
  - apply andb_true_iff in H as [->%Nat.eqb_eq ->%Qeq_bool_iff]. rewrite <- IHk. ring.
  - cbn [tl]. rewrite <- (IH _ _ k H), Qred_correct. ring.
Qed.

Lemma continued_tail tail k : forall values,
  (length values <= S k)%nat -> continued values tail (S k) == tail * continued values tail k.
Proof.
  induction k as [| k IH]; intros [| v [| v' rest]] H; try reflexivity; simpl in H.
  - simpl. ring.
  - lia.
  - apply (IH []). simpl. lia.
  - apply (IH (v' :: rest)). simpl. lia.
Qed.

Lemma ratio_sound values betas tail ratio :
  check_ratio values betas tail ratio = true ->
  continued values tail 0 == 1
  /\ exists delta_alpha beta, solves_lp (continued values tail) ratio delta_alpha beta.
Proof.
  intros [H Hrows]%andb_true_iff. split_checks. split; [easy |].
  pose proof (fun k => continued_tail tail k values) as Ep.
  pose proof (fun k => continued_tail tail k betas) as Ebeta.
  set (p := continued values tail) in *. set (beta := continued betas tail) in *.
  assert (Hall : forall k, 0 <= beta (S k) <= beta k
                           /\ (3 # 2) * beta k - beta (S k) <= p k - p (S k)).
  { intros k. induction k as [k IH] using lt_wf_ind.
    destruct (le_lt_dec (length values) k) as [Hk | Hk].
    - destruct k as [| k]; [lia |]. specialize (IH k (le_n _)).
      pose proof (Ep k ltac:(lia)). pose proof (Ep (S k) ltac:(lia)).
      pose proof (Ebeta k ltac:(lia)). pose proof (Ebeta (S k) ltac:(lia)).
      destruct IH as [[Hlow Hstep] Hgain]. apply (scale_le tail) in Hlow, Hstep, Hgain; try easy.
      lra.
    - apply (all_below_spec Hrows) in Hk. now split_checks. }
  exists (fun k => beta k - beta (S k)), beta. intros k. specialize (Hall k).
  enough (sum_over (seq 0 k) (fun k => beta k - beta (S k)) + beta k == ratio) by lra.
  clear Hall. induction k; [| rewrite seq_S, sum_app]; cbn [seq sum_over Nat.add]; lra.
Qed.

Lemma listed_In nodes node : listed nodes node = true -> In node nodes.
Proof.
  intros (other & Hin & [E%Nat.eqb_eq E'%eqb_prop]%andb_true_iff)%existsb_exists.
  destruct node, other. simpl in *. now subst.
Qed.

Lemma nodes_sound P gamma nodes mask :
  0 <= gamma <= 1 -> check_nodes P gamma nodes = true ->
  forall q previous, In (q, previous) nodes -> follow P q mask <= mask_bound gamma previous mask.
Proof.
  intros Hgamma H. induction mask as [| counted mask IH];
    intros q previous [Hcost Hedges]%(all_listed H)%andb_true_iff; [now split_checks |].
  pose proof (all_listed Hedges counted ltac:(destruct counted; simpl; auto)) as He. clear Hedges.
  cbn [fst snd follow mask_bound] in *. destruct (edge_at P q counted) as [e |]; [| easy].
  apply andb_true_iff in He as [He Hnext%listed_In%IH]. split_checks.
  pose proof (mask_bound_nonneg gamma Hgamma mask counted). nra.
Qed.

Theorem check_sound T c :
  check T c = true ->
  is_selector T
  /\ bounds_first_rounds T (continued (claimed_values c) (claimed_tail c))
  /\ competitive (claimed_ratio c) (expected_with T)
  /\ forall gamma, claimed_gamma c = Some gamma -> is_ocs T gamma.
Proof.
  intros [[[[HT%table_sound HP]%andb_true_iff Hchain]%andb_true_iff Hratio]%andb_true_iff Hruns]
    %andb_true_iff.
  assert (Hfirst : bounds_first_rounds T (continued (claimed_values c) (claimed_tail c))).
  { intros pairs i k Hdistinct Hk. eapply Qle_trans; [now apply (automaton_sound _ _ _ HT HP) |].
    rewrite first_rounds_mask by (easy || apply positions_NoDup).
    rewrite <- (Qmult_1_l (follow _ _ _)), (chain_sound _ _ _ _ _ _ _ Hchain). apply Qle_refl. }
  apply ratio_sound in Hratio as (Hstart & delta_alpha & beta & Hrows).
  split; [easy | split; [easy | split; [eauto using table_competitive |]]].
  intros gamma E pairs i runs Hdistinct Hdisjoint. rewrite E in Hruns.
  destruct (for_runs c) as [P |]; [| easy]. apply andb_true_iff in Hruns as [HP' Hgamma].
  apply andb_true_iff in Hgamma as [[Hrange Hroot%listed_In]%andb_true_iff Hnodes].
  assert (Hgamma : 0 <= gamma <= 1) by (clear - Hrange; now split_checks).
  eapply Qle_trans; [now apply (automaton_sound _ _ _ HT HP') |].
  eapply Qle_trans; [| exact (mask_bound_runs gamma Hgamma pairs i runs Hdisjoint)].
  exact (nodes_sound _ _ _ _ Hgamma Hnodes _ _ Hroot).
Qed.

(** The same, one claim at a time. A claim that is not the certificate's fails at once. *)
Section Claims.
Context {T : table} {c : certificate} (accepted : check T c = true).

Lemma checked_selector : is_selector T.
Proof. exact (proj1 (check_sound T c accepted)). Qed.

Lemma checked_first_rounds values tail :
  (claimed_values c, claimed_tail c) = (values, tail) ->
  bounds_first_rounds T (continued values tail).
Proof. intros [= <- <-]. exact (proj1 (proj2 (check_sound T c accepted))). Qed.

Lemma checked_ratio ratio : claimed_ratio c = ratio -> competitive ratio (expected_with T).
Proof. intros <-. exact (proj1 (proj2 (proj2 (check_sound T c accepted)))). Qed.

Lemma checked_ocs gamma : claimed_gamma c = Some gamma -> is_ocs T gamma.
Proof. exact (proj2 (proj2 (proj2 (check_sound T c accepted))) gamma). Qed.

End Claims.
