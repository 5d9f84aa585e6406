(** The sequence g, and the solution of the LP in closed form (Lemma 11). *)

From Coq Require Import Lqa.
From Zadim Require Import Statements Sums PrimalDual.
Local Open Scope Q_scope.

Lemma g_0 : g 0 == 1.
Proof. reflexivity. Qed.

Lemma g_1 : g 1 == 1 # 2.
Proof. reflexivity. Qed.

Lemma g_SS k : g (S (S k)) == (1 # 2) * g (S k) - (1 # 64) * g k.
Proof.
  unfold g. change (f (S (S k))) with (f (S k) - (1 # 16) * f k). rewrite !half_to_S. ring.
Qed.

Lemma g_ratio k : 0 < g k /\ (7 # 16) * g k <= g (S k) <= (1 # 2) * g k.
Proof. induction k; [rewrite g_0, g_1 | rewrite g_SS]; lra. Qed.

Definition ocs_beta (k : nat) : Q := (65 # 97) * g k - (32 # 97) * g (S k).

Lemma ocs_shares : shares g ocs_beta.
Proof.
  split; [apply g_0 | ..]; intros k; pose proof (g_ratio k); unfold ocs_beta;
    rewrite ?g_SS; lra.
Qed.

Lemma ocs_lp_solution : lp_feasible (49 # 97) (fun k => ocs_beta k - ocs_beta (S k)) ocs_beta.
Proof.
  intros k. destruct ocs_shares as [_ Hnonneg Hstep Hgain _].
  assert (Htelescope :
    sum_over (seq 0 k) (fun k => ocs_beta k - ocs_beta (S k)) + ocs_beta k == 49 # 97).
  { induction k; [reflexivity |]. rewrite seq_S, sum_app. simpl. lra. }
  specialize (Hnonneg k). specialize (Hstep k). specialize (Hgain k). lra.
Qed.

Lemma coin_shares : shares half_to (fun k => (1 # 2) * half_to k).
Proof.
  split; [apply half_to_0 | ..]; intros k; pose proof (half_to_pos k); rewrite ?half_to_S; lra.
Qed.

Definition perfect_p (k : nat) : Q := match k with 0%nat => 1 | 1%nat => 1 # 2 | _ => 0 end.
Definition perfect_beta (k : nat) : Q := match k with 0%nat => 5 # 9 | 1%nat => 1 # 3 | _ => 0 end.

Lemma perfect_shares : shares perfect_p perfect_beta.
Proof. split; [reflexivity | ..]; intros [| [| k]]; simpl; lra. Qed.
