(** Facts about averages over bit strings. *)

From Coq Require Import Lqa.
From Zadim Require Import Statements Sums.
Local Open Scope Q_scope.

Lemma average_0 X : average 0 X == X [].
Proof. unfold average. rewrite half_to_0. simpl. ring. Qed.

Lemma average_S n X :
  average (S n) X
  == (1 # 2) * (average n (fun w => X (false :: w)) + average n (fun w => X (true :: w))).
Proof. unfold average. cbn [bit_strings]. rewrite half_to_S, sum_app, !sum_map. ring. Qed.

Lemma bit_strings_spec n w : In w (bit_strings n) <-> length w = n.
Proof.
  revert w. induction n as [| n IH]; intros w; simpl; [destruct w; simpl; intuition congruence |].
  rewrite in_app_iff, !in_map_iff. setoid_rewrite IH. split.
  - now intros [(v & <- & <-) | (v & <- & <-)].
  - destruct w as [| [|] w]; intros [=]; eauto.
Qed.

Lemma average_le n X Y : (forall w, length w = n -> X w <= Y w) -> average n X <= average n Y.
Proof.
  intros H. apply Qmult_le_l; [apply half_to_pos |].
  apply sum_le. intros w Hw. now apply H, bit_strings_spec.
Qed.

Lemma average_eq n X Y : (forall w, X w == Y w) -> average n X == average n Y.
Proof. intros H. unfold average. now rewrite (sum_eq _ X Y). Qed.

Lemma average_const n c : average n (fun _ => c) == c.
Proof. induction n; [apply average_0 | rewrite average_S; lra]. Qed.

Lemma average_plus n X Y : average n (fun w => X w + Y w) == average n X + average n Y.
Proof. unfold average. rewrite sum_plus. ring. Qed.

Lemma average_scale n c X : average n (fun w => c * X w) == c * average n X.
Proof. unfold average. rewrite sum_scale. ring. Qed.

Lemma average_sum {A} n (xs : list A) X :
  average n (fun w => sum_over xs (fun i => X i w)) == sum_over xs (fun i => average n (X i)).
Proof.
  induction xs as [| x xs IH]; simpl; [apply average_const | now rewrite average_plus, IH].
Qed.

Lemma probability_le n E E' :
  (forall w, E w = true -> E' w = true) -> probability n E <= probability n E'.
Proof.
  intros H. apply average_le. intros w _. specialize (H w).
  destruct (E w); [rewrite H by easy | destruct (E' w)]; lra.
Qed.

Lemma probability_complement n E :
  probability n E == 1 - average n (fun w => indicator (negb (E w))).
Proof.
  enough (probability n E + average n (fun w => indicator (negb (E w))) == 1) by lra.
  unfold probability. rewrite <- average_plus.
  etransitivity; [| apply (average_const n)]. apply average_eq. intros w. now destruct (E w).
Qed.
