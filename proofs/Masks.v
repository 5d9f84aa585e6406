(** The bound on missing an element in any chosen set of its rounds, and why it is at
    most the product of g over disjoint runs. No probability appears in this file.

    A mask has one entry for each round of the element: is that round counted? From a
    sub-distribution of mass S in which the element's state has signed mass u, the
    chance of missing it in every counted round is at most [bound * S - credit * u]. *)

From Coq Require Import Lqa.
From Zadim Require Import Statements Sums Runs Recurrence.
Local Open Scope Q_scope.

Fixpoint bound (mask : list bool) : Q :=
  match mask with
  | [] => 1
  | false :: rest => bound rest
  | true :: rest => (1 # 2) * bound rest - (1 # 8) * credit rest
  end
with credit (mask : list bool) : Q :=
  match mask with
  | true :: rest => (1 # 8) * bound rest
  | _ => 0
  end.

Lemma credit_range mask : 0 <= credit mask <= (1 # 2) * bound mask.
Proof. induction mask as [| [|] mask IH]; simpl; lra. Qed.

Lemma bound_all_counted k : bound (repeat true k) == g k.
Proof.
  enough (bound (repeat true k) == g k /\ bound (repeat true (S k)) == g (S k)) by tauto.
  induction k as [| k IH]; [now split |]. rewrite g_SS. simpl in *. lra.
Qed.

Lemma bound_skip k mask : bound (repeat false k ++ mask) = bound mask.
Proof. now induction k. Qed.

(** [bound m <= c * bound m'], in a form that survives a common prefix. *)
Definition dominated (c : Q) (m m' : list bool) : Prop :=
  0 <= c * bound m' - bound m
  /\ c * credit m' - credit m <= (1 # 2) * (c * bound m' - bound m).

Lemma dominated_prefix c prefix m m' :
  dominated c m m' -> dominated c (prefix ++ m) (prefix ++ m').
Proof. unfold dominated. intros H. induction prefix as [| [|] prefix IH]; simpl; lra. Qed.

Lemma bound_app m m' : bound (m ++ m') <= bound m' * bound m.
Proof.
  assert (H : dominated (bound m') m' []).
  { pose proof (credit_range m'). unfold dominated. simpl. lra. }
  apply (dominated_prefix _ m) in H. rewrite app_nil_r in H. destruct H. lra.
Qed.

(** Counting k more consecutive rounds multiplies the bound by at most g k. *)
Lemma bound_add_run k before after :
  bound (before ++ repeat true k ++ after) <= g k * bound (before ++ repeat false k ++ after).
Proof.
  enough (H : dominated (g k) (repeat true k ++ after) (repeat false k ++ after)).
  { apply (dominated_prefix _ before) in H. destruct H. lra. }
  unfold dominated. rewrite bound_skip. destruct k as [| k]; [rewrite g_0; simpl; lra |].
  pose proof (bound_app (repeat true (S k)) after) as H. rewrite bound_all_counted in H.
  pose proof (credit_range (repeat true (S k) ++ after)).
  change (credit (repeat false (S k) ++ after)) with 0. lra.
Qed.

Lemma bound_runs rounds runs :
  NoDup rounds ->
  (forall run, In run runs -> exists before after, rounds = before ++ run ++ after) ->
  NoDup (concat runs) ->
  bound (map (fun t => mem t (concat runs)) rounds)
  <= product_over runs (fun run => g (length run)).
Proof.
  apply runs_product; [intros k; apply Qlt_le_weak, g_ratio | | apply bound_add_run].
  intros k. now induction k.
Qed.
