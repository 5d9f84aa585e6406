(** Selectors that are given by a finite table, and the guarantees that they may have. *)

From Zadim Require Import Model.

(** * Tables

    Every element has a state, a number that starts at 0. Row s, column t of a table lists
    how a round may go if its first candidate is in state s and its second in state t. *)

Inductive side := First | Second.

Record move := Move { picked : side; new_first : nat; new_second : nat; chance : Q }.

Definition table : Type := list (list (list move)).

Definition moves (T : table) (s t : nat) : list move := nth t (nth s T []) [].

(** The states are 0, ..., [length T] - 1, and each cell is a probability distribution. *)
Definition is_selector (T : table) : Prop :=
  0 < length T
  /\ forall s t, s < length T -> t < length T ->
       (sum_over (moves T s t) chance == 1)%Q
       /\ forall m, In m (moves T s t) ->
            (0 <= chance m)%Q /\ new_first m < length T /\ new_second m < length T.

Definition choose (x : side) (a b : nat) : nat := match x with First => a | Second => b end.

Definition assign {A} (tau : nat -> A) (i : nat) (s : A) : nat -> A :=
  fun c => if c =? i then s else tau c.

(** The expected value of [X] of the list of picks, one a round, from the states [tau].
    [Qred] only brings a fraction to lowest terms. *)
Fixpoint expectation_from (T : table) (tau : nat -> nat) (pairs : list (nat * nat))
    (X : list nat -> Q) : Q :=
  match pairs with
  | [] => X []
  | (a, b) :: later =>
      Qred (sum_over (moves T (tau a) (tau b)) (fun m =>
        chance m * expectation_from T (assign (assign tau a (new_first m)) b (new_second m)) later
                     (fun picks => X (choose (picked m) a b :: picks))))%Q
  end.

Definition expectation (T : table) := expectation_from T (fun _ => 0).

(** The probability that [i] is picked in none of [rounds]. *)
Definition chance_missed (T : table) (pairs : list (nat * nat)) (i : nat) (rounds : list nat) : Q :=
  expectation T pairs (fun picks =>
    if existsb (fun t => mem t rounds) (positions (Nat.eqb i) picks) then 0 else 1)%Q.

(** * Guarantees *)

(** An element is picked in none of its first k rounds with probability at most [p k]. *)
Definition bounds_first_rounds (T : table) (p : nat -> Q) : Prop :=
  forall pairs i k,
    distinct_candidates pairs ->
    k <= length (rounds_of i pairs) ->
    (chance_missed T pairs i (firstn k (rounds_of i pairs)) <= p k)%Q.

(** The sequence that begins with [values], and in which every later term is [tail] times
    the one before. *)
Fixpoint continued (values : list Q) (tail : Q) (k : nat) : Q :=
  match k, values with
  | 0, _ => hd 0%Q values
  | S k', [_] => (tail * continued values tail k')%Q
  | S k', _ => continued (tl values) tail k'
  end.

(** 2^-k (1 - gamma)^(k - 1), and 1 for k = 0. *)
Definition run_bound (gamma : Q) (k : nat) : Q := (half_to k * (1 - gamma) ^ Z.of_nat (k - 1))%Q.

(** A gamma-OCS: an element is picked in none of some runs with probability at most the
    product of their bounds. *)
Definition is_ocs (T : table) (gamma : Q) : Prop :=
  forall pairs i runs,
    distinct_candidates pairs ->
    disjoint_runs pairs i runs ->
    (chance_missed T pairs i (concat runs)
     <= product_over runs (fun run => run_bound gamma (length run)))%Q.

(** The expected size of the matching that Algorithm 1 builds with this selector. *)
Definition expected_with (T : table) (tie : tie_break) (G : graph) : Q :=
  let rounds := greedy taken tie G in
  expectation T (pairs_of rounds) (fun picks => size (build rounds picks 0 [])).

(** The rows of the paper's infinite LP for a bound [p]. [seq 0 k] is 0, ..., k - 1. *)
Definition solves_lp (p : nat -> Q) (Gamma : Q) (delta_alpha beta : nat -> Q) : Prop :=
  forall k : nat,
    (delta_alpha k + (1 # 2) * beta k <= p k - p (S k)
     /\ Gamma <= sum_over (seq 0 k) delta_alpha + beta k
     /\ beta (S k) <= beta k
     /\ 0 <= delta_alpha k
     /\ 0 <= beta k)%Q.
