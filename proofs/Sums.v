(** Facts about lists, finite sums and averages over bit strings. *)

From Coq Require Import Lqa Qpower.
From Coq Require FinFun.
From Zadim Require Import Statements.
Local Open Scope Q_scope.

Definition indicator (b : bool) : Q := if b then 1 else 0.

Lemma indicator_nonneg b : 0 <= indicator b.
Proof. destruct b; simpl; lra. Qed.

(** * Lists *)

Lemma mem_In i xs : mem i xs = true <-> In i xs.
Proof.
  unfold mem. rewrite existsb_exists. split.
  - intros (x & Hx & E). apply Nat.eqb_eq in E. now subst.
  - intros H. exists i. now rewrite Nat.eqb_refl.
Qed.

Lemma mem_not_In i xs : mem i xs = false <-> ~ In i xs.
Proof. rewrite <- mem_In. now destruct (mem i xs). Qed.

Lemma NoDup_app_parts {A} (xs ys : list A) :
  NoDup (xs ++ ys) -> NoDup ys /\ forall x, In x xs -> ~ In x ys.
Proof.
  induction xs as [| a xs IH]; simpl; [tauto |].
  intros H. inversion H as [| ? ? Ha Hrest]; subst. rewrite in_app_iff in Ha.
  destruct (IH Hrest) as [Hys Hapart]. split; [easy |]. intros x [<- | Hx]; auto.
Qed.

Lemma positions_NoDup {A} (test : A -> bool) xs : NoDup (positions test xs).
Proof.
  induction xs as [| x xs IH]; simpl; [constructor |].
  assert (NoDup (map S (positions test xs))).
  { apply FinFun.Injective_map_NoDup; [now intros ? ? [=] | easy]. }
  destruct (test x); [| easy]. constructor; [| easy].
  rewrite in_map_iff. now intros (? & ? & _).
Qed.

Lemma positions_length {A} (test : A -> bool) xs :
  length (positions test xs) = length (filter test xs).
Proof.
  induction xs as [| x xs IH]; simpl; [easy |].
  rewrite app_length, map_length, IH. now destruct (test x).
Qed.

Lemma existsb_positions_cons {A} (C : nat -> bool) (test : A -> bool) x xs :
  existsb C (positions test (x :: xs))
  = test x && C 0%nat || existsb (fun t => C (S t)) (positions test xs).
Proof.
  simpl. rewrite existsb_app. f_equal.
  - destruct (test x); simpl; auto using orb_false_r.
  - induction (positions test xs); simpl; congruence.
Qed.

(** * Sums *)

Section Sums.
Context {A : Type}.
Implicit Types (xs ys : list A) (F H : A -> Q).

Lemma sum_le xs F H : (forall x, In x xs -> F x <= H x) -> sum_over xs F <= sum_over xs H.
Proof.
  induction xs; simpl; intros Hle; [lra |]. apply Qplus_le_compat; auto.
Qed.

Lemma sum_eq xs F H : (forall x, In x xs -> F x == H x) -> sum_over xs F == sum_over xs H.
Proof. intros E. apply Qle_antisym; apply sum_le; intros x Hx; rewrite (E x Hx); lra. Qed.

Lemma sum_app xs ys F : sum_over (xs ++ ys) F == sum_over xs F + sum_over ys F.
Proof. induction xs; simpl; lra. Qed.

Lemma sum_plus xs F H : sum_over xs (fun x => F x + H x) == sum_over xs F + sum_over xs H.
Proof. induction xs; simpl; lra. Qed.

Lemma sum_scale xs c F : sum_over xs (fun x => c * F x) == c * sum_over xs F.
Proof. induction xs; simpl; lra. Qed.

Lemma sum_const xs c : sum_over xs (fun _ => c) == c * size xs.
Proof.
  unfold size. induction xs as [| x xs IH]; cbn [sum_over length]; [simpl; ring |].
  rewrite IH, Nat2Z.inj_succ. unfold Z.succ. rewrite inject_Z_plus. ring.
Qed.

Lemma sum_sublist xs ys F :
  NoDup xs -> incl xs ys -> (forall x, 0 <= F x) -> sum_over xs F <= sum_over ys F.
Proof.
  intros Hxs Hincl HF. revert ys Hincl. induction Hxs as [| x xs Hx _ IH]; intros ys Hincl.
  - clear Hincl. induction ys as [| y ys]; simpl in *; [| specialize (HF y)]; lra.
  - destruct (in_split x ys) as (l & r & ->); [apply Hincl; now left |].
    assert (Hrest : incl xs (l ++ r)).
    { intros y Hy. specialize (Hincl y (or_intror Hy)). rewrite in_app_iff in *.
      destruct Hincl as [| [-> |]]; tauto. }
    specialize (IH _ Hrest). rewrite sum_app in *. simpl. lra.
Qed.

End Sums.

Lemma sum_map {A B} (h : A -> B) xs F : sum_over (map h xs) F = sum_over xs (fun x => F (h x)).
Proof. induction xs; simpl; congruence. Qed.

Lemma sum_indicator a xs :
  NoDup xs -> In a xs -> sum_over xs (fun i => indicator (i =? a)%nat) == 1.
Proof.
  induction 1 as [| x xs Hx _ IH]; [easy |]. simpl. intros Ha.
  destruct (Nat.eqb_spec x a) as [-> | Hne]; simpl.
  - rewrite (sum_eq xs _ (fun _ => 0)), sum_const; [ring |].
    intros y Hy. destruct (Nat.eqb_spec y a); now subst.
  - rewrite IH; [ring | tauto].
Qed.

Lemma sum_members xs ys : NoDup xs -> sum_over xs (fun i => indicator (mem i ys)) <= size ys.
Proof.
  intros Hxs. set (both := filter (fun i => mem i ys) xs).
  assert (E : sum_over xs (fun i => indicator (mem i ys)) == sum_over both (fun _ => 1)).
  { subst both. clear Hxs. induction xs as [| x xs]; simpl; [| destruct (mem x ys); simpl]; lra. }
  rewrite E, <- (Qmult_1_l (size ys)), <- sum_const.
  apply sum_sublist; [now apply NoDup_filter | | easy].
  intros i Hi. apply filter_In in Hi. now apply mem_In.
Qed.

(** * Averages *)

Lemma half_to_0 : half_to 0 == 1.
Proof. reflexivity. Qed.

Lemma half_to_S n : half_to (S n) == (1 # 2) * half_to n.
Proof.
  unfold half_to. rewrite Nat2Z.inj_succ. unfold Z.succ.
  rewrite Qpower_plus by easy. simpl. ring.
Qed.

Lemma half_to_pos n : 0 < half_to n.
Proof. induction n; [easy | rewrite half_to_S; lra]. Qed.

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
