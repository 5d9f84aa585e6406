(** What is proved about Huang and Tao (2019). Read Model.v first: with it, this file holds
    every definition that these statements rest on. Main.v proves each [NAME_statement]
    below as the theorem [NAME]. *)

From Zadim Require Export Model.

(** * Averages *)

Fixpoint bit_strings (n : nat) : list (list bool) :=
  match n with
  | 0 => [[]]
  | S n' => map (cons false) (bit_strings n') ++ map (cons true) (bit_strings n')
  end.

(** All randomness is this: the plain average over the 2^n strings of n bits. *)
Definition average (n : nat) (X : list bool -> Q) : Q :=
  (half_to n * sum_over (bit_strings n) X)%Q.

Definition probability (n : nat) (event : list bool -> bool) : Q :=
  average n (fun bits => if event bits then 1 else 0)%Q.

(** * Selectors

    A selector maps a list of pairs and a string of bits to the list of picked
    elements, one a round. Wherever a bit names a candidate, [false] is the first
    of the pair and [true] the second. *)

Definition selector : Type := list (nat * nat) -> list bool -> list nat.

Inductive state := Unknown | Matched | Unmatched.

(** One round of Algorithm 2: from the candidates' states and three bits to
    (pick, new first state, new second state). *)
Definition ocs_round (first second : state) (adaptive m l : bool) : bool * state * state :=
  if adaptive then
    let pick := match (if m then second else first) with
                | Matched => negb m
                | Unmatched => m
                | Unknown => l
                end in
    (pick, Unknown, Unknown)
  else
    let told := if Bool.eqb m l then Matched else Unmatched in
    if m then (l, Unknown, told) else (l, told, Unknown).

Definition update (tau : nat -> state) (i : nat) (s : state) : nat -> state :=
  fun c => if c =? i then s else tau c.

Fixpoint ocs_from (tau : nat -> state) (pairs : list (nat * nat)) (bits : list bool) :=
  match pairs, bits with
  | (a, b) :: pairs', adaptive :: m :: l :: bits' =>
      let '(pick, sa, sb) := ocs_round (tau a) (tau b) adaptive m l in
      (if pick then b else a) :: ocs_from (update (update tau a sa) b sb) pairs' bits'
  | _, _ => []
  end.

(** Algorithm 2, on three bits a round. *)
Definition ocs : selector := ocs_from (fun _ => Unknown).

(** Independent coins, on one bit a round. *)
Fixpoint coins (pairs : list (nat * nat)) (bits : list bool) : list nat :=
  match pairs, bits with
  | (a, b) :: pairs', pick :: bits' => (if pick then b else a) :: coins pairs' bits'
  | _, _ => []
  end.

(** * Lemmas 9 and 10 *)

Fixpoint f (k : nat) : Q :=
  match k with
  | S (S k2 as k1) => f k1 - (1 # 16) * f k2
  | _ => 1
  end%Q.

Definition g (k : nat) : Q := (half_to k * f k)%Q.

(** The probability that Algorithm 2 picks [i] in at least one of [rounds]. *)
Definition chance_picked (pairs : list (nat * nat)) (i : nat) (rounds : list nat) : Q :=
  probability (3 * length pairs) (fun bits =>
    existsb (fun t => mem t rounds) (positions (Nat.eqb i) (ocs pairs bits))).

Definition lemma_9_statement : Prop :=
  forall pairs i k,
    distinct_candidates pairs ->
    k <= length (rounds_of i pairs) ->
    (1 - g k <= chance_picked pairs i (firstn k (rounds_of i pairs)))%Q.

Definition lemma_10_statement : Prop :=
  forall pairs i runs,
    distinct_candidates pairs ->
    disjoint_runs pairs i runs ->
    (1 - product_over runs (fun run => g (length run)) <= chance_picked pairs i (concat runs))%Q.

(** * Lemma 11 *)

(** The rows of the infinite LP. [seq 0 k] is 0, ..., k - 1 and [S k] is k + 1. *)
Definition lp_feasible (Gamma : Q) (delta_alpha beta : nat -> Q) : Prop :=
  forall k : nat,
    (delta_alpha k + (1 # 2) * beta k <= g k - g (S k)
     /\ Gamma <= sum_over (seq 0 k) delta_alpha + beta k
     /\ beta (S k) <= beta k
     /\ 0 <= delta_alpha k
     /\ 0 <= beta k)%Q.

Definition lemma_11_statement : Prop :=
  exists delta_alpha beta, lp_feasible (49 # 97) delta_alpha beta.

(** * Two-choice greedy on random bits *)

Definition output (select : selector) (rounds : list round) (bits : list bool) :=
  build rounds (select (pairs_of rounds) bits) 0 [].

Definition expected_size (select : selector) (bits_a_round : nat) (rounds : list round) : Q :=
  average (bits_a_round * length (pairs_of rounds)) (fun bits => size (output select rounds bits)).

Definition expected_ocs (tie : tie_break) (G : graph) : Q :=
  expected_size ocs 3 (greedy taken tie G).

Definition expected_coins (tie : tie_break) (G : graph) : Q :=
  expected_size coins 1 (greedy taken tie G).

(** What the two averages count really is a matching of the graph. *)
Definition output_is_matching_statement : Prop :=
  forall tie G bits, reorders tie ->
    is_matching G (output ocs (greedy taken tie G) bits)
    /\ is_matching G (output coins (greedy taken tie G) bits).

(** Perfect negative correlation is a thought experiment: no online selector has it,
    so there are no bits to average over. A vertex with k = 2 counts as finished,
    and the value is by definition the sum of the x_i, each 0, 1/2 or 1. *)
Definition taken_or_twice (rounds : list round) (i : nat) : bool :=
  taken rounds i || (2 <=? count rounds i).

Definition perfect_value (tie : tie_break) (G : graph) : Q :=
  let rounds := greedy taken_or_twice tie G in
  sum_over (nodup Nat.eq_dec (concat G)) (fun i =>
    if taken_or_twice rounds i then 1%Q else if count rounds i =? 1 then 1 # 2 else 0%Q).

(** * Theorems 1 to 3: the lower bounds *)

Definition theorem_1_statement : Prop := competitive (1 # 2) expected_coins.
Definition theorem_2_statement : Prop := competitive (5 # 9) perfect_value.
Definition theorem_3_statement : Prop := competitive (49 # 97) expected_ocs.

(** * Computed examples *)

Local Ltac by_computing := vm_compute; reflexivity.
Local Ltac by_listing := repeat constructor; cbv; intuition congruence.

Example above_the_papers_ratio : (505 # 1000 < 49 # 97)%Q.
Proof. by_computing. Qed.

(** Lemma 9 is tight on a star and slack on a repeated pair. *)
Example star_of_two :
  g 2 == 15 # 64 /\ (1 - chance_picked [(0, 1); (0, 2)]%nat 0 [0; 1]%nat == 15 # 64)%Q.
Proof. split; by_computing. Qed.

Example repeated_pair : (1 - chance_picked [(0, 1); (0, 1)]%nat 0 [0; 1]%nat == 7 # 32)%Q.
Proof. by_computing. Qed.

(** Lemma 10 is tight on a star of five rounds with the middle one left out. *)
Definition star := [(0, 1); (0, 2); (0, 3); (0, 4); (0, 5)].

Example star_hypotheses : distinct_candidates star /\ disjoint_runs star 0 [[0; 1]; [3; 4]].
Proof.
  split; [by_listing | split; [| by_listing]].
  intros run [<- | [<- | []]]; [exists [], [2; 3; 4] | exists [0; 1; 2], []]; reflexivity.
Qed.

Example star_runs :
  (g 2 * g 2 == 225 # 4096 /\ 1 - chance_picked star 0 [0; 1; 3; 4]%nat == 225 # 4096)%Q.
Proof. split; by_computing. Qed.

(** Four arrivals with a perfect matching. Every round is randomized. *)
Definition square : graph := [[0; 1]; [3; 2]; [0; 2; 0]; [1; 3]].

Example square_matching : is_matching square [(0, 0); (3, 1); (2, 2); (1, 3)].
Proof.
  split; [| split; by_listing].
  intros i j [[= <- <-] | [[= <- <-] | [[= <- <-] | [[= <- <-] | []]]]]; cbv; auto.
Qed.

Example square_values :
  expected_coins smallest_first square == 3 # 1
  /\ expected_ocs smallest_first square == 49 # 16
  /\ perfect_value smallest_first square == 4 # 1.
Proof. split; [| split]; by_computing. Qed.

Example tie_breaks : reorders smallest_first /\ reorders largest_first.
Proof. split; intros past B; [apply Permutation_refl | apply Permutation_rev]. Qed.
