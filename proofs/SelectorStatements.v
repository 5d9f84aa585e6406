(** What is proved about any selector with a finite table, about weights, and about the exact
    ratio of Algorithm 2. Read Model.v, Tables.v, Weights.v and Statements.v first. Checker.v
    need not be read: the first statement holds whatever [check] does. It is imported first, so that
    none of its names can hide a definition of the others. *)

From Zadim Require Export Checker Statements Tables Weights.

(** * Any selector *)

Definition check_is_sound_statement : Prop :=
  forall T c,
    check T c = true ->
    is_selector T
    /\ bounds_first_rounds T (continued (claimed_values c) (claimed_tail c))
    /\ competitive (claimed_ratio c) (expected_with T)
    /\ forall gamma, claimed_gamma c = Some gamma -> is_ocs T gamma.

(** A larger p(0) would still be a bound, and would let the LP's first row pay with it. *)
Definition theorem_3_any_bound_statement : Prop :=
  forall T p Gamma delta_alpha beta,
    is_selector T ->
    (p 0%nat == 1)%Q ->
    bounds_first_rounds T p ->
    solves_lp p Gamma delta_alpha beta ->
    competitive Gamma (expected_with T).

(** What [expected_with] counts is a matching of the graph, whichever candidates are picked. *)
Definition picks_give_matching_statement : Prop :=
  forall tie G picks,
    reorders tie ->
    Forall2 (fun '(a, b) c => c = a \/ c = b) (pairs_of (greedy taken tie G)) picks ->
    is_matching G (build (greedy taken tie G) picks 0 []).

Definition weighted_theorem_statement : Prop :=
  forall T gamma,
    is_selector T ->
    (0 <= gamma <= 1 # 4)%Q ->
    is_ocs T gamma ->
    competitive_with_weights T gamma ((3 + 2 * gamma) / (6 + 3 * gamma))%Q.

(** * Algorithm 2 as a table

    The states 0, 1 and 2 are unknown, matched and unmatched. *)

Definition oblivious_moves : list move :=
  [Move First 1 0 (1 # 8); Move First 0 2 (1 # 8);
   Move Second 2 0 (1 # 8); Move Second 0 1 (1 # 8)].

(** Half of the time the step is adaptive, and picks the first with chance [first] in all. *)
Definition ocs_cell (first : Q) : list move :=
  oblivious_moves ++ [Move First 0 0 first; Move Second 0 0 ((1 # 2) - first)%Q].

Definition ocs_table : table :=
  [[ocs_cell (1 # 4); ocs_cell (3 # 8); ocs_cell (1 # 8)];
   [ocs_cell (1 # 8); ocs_cell (1 # 4); ocs_cell (0 # 1)];
   [ocs_cell (3 # 8); ocs_cell (1 # 2); ocs_cell (1 # 4)]].

(** The table's picks have the distribution of Algorithm 2's picks on random bits. *)
Definition table_agrees_with_bits_statement : Prop :=
  forall pairs X,
    (expectation ocs_table pairs X
     == average (3 * length pairs) (fun bits => X (ocs pairs bits)))%Q.

(** This table and p = g meet every hypothesis of [theorem_3_any_bound]. *)
Definition any_bound_applies_statement : Prop :=
  is_selector ocs_table
  /\ (g 0 == 1)%Q
  /\ bounds_first_rounds ocs_table g
  /\ exists delta_alpha beta, solves_lp g (49 # 97) delta_alpha beta.

Definition ocs_with_weights_statement : Prop :=
  is_selector ocs_table
  /\ is_ocs ocs_table (1 # 16)
  /\ competitive_with_weights ocs_table (1 # 16) (50 # 99).

(** * The ratio of Algorithm 1 with Algorithm 2 is exactly 49/97 *)

(** The inequality is strict, so the matching is not empty. *)
Definition ratio_tight_statement : Prop :=
  forall epsilon : Q,
    (0 < epsilon)%Q ->
    exists G M,
      is_matching G M /\ (expected_ocs smallest_first G < ((49 # 97) + epsilon) * size M)%Q.

Definition ratio_exact_statement : Prop :=
  forall ratio, competitive ratio expected_ocs <-> (ratio <= 49 # 97)%Q.

(** * Computed examples *)

Local Ltac by_computing := vm_compute; reflexivity.

Example continued_values :
  map (fun k => Qred (continued [1 # 1; 1 # 2; 1 # 5] (1 # 3) k)) (seq 0 5)
  = [1 # 1; 1 # 2; 1 # 5; 1 # 15; 1 # 45].
Proof. by_computing. Qed.

(** Algorithm 2 meets the bound of a (1/16)-OCS on the two runs of [star_hypotheses]. *)
Example star_by_table :
  chance_missed ocs_table star 0 [0; 1; 3; 4] == 225 # 4096
  /\ (run_bound (1 # 16) 2 * run_bound (1 # 16) 2 == 225 # 4096)%Q.
Proof. split; by_computing. Qed.

Example square_by_table : expected_with ocs_table smallest_first square == 49 # 16.
Proof. by_computing. Qed.

(** Picks that meet the hypothesis of [picks_give_matching], and the edges that they give. *)
Example square_picks :
  let rounds := greedy taken smallest_first square in
  Forall2 (fun '(a, b) c => c = a \/ c = b) (pairs_of rounds) [0; 2; 0; 3]
  /\ build rounds [0; 2; 0; 3] 0 [] = [(3, 3); (2, 1); (0, 0)].
Proof.
  split; [| by_computing]. vm_compute. repeat (apply Forall2_cons; [now auto |]). constructor.
Qed.

(** The LP of [lemma_11] is that of [theorem_3_any_bound] for the bound of [lemma_9]. *)
Example the_same_lp : solves_lp g = lp_feasible.
Proof. reflexivity. Qed.

(** Two randomized rounds, and then a sure match. *)
Definition rising : weighted_graph := [[(0, 1); (1, 1)]; [(0, 3); (1, 3)]; [(0, 2)]].

Example rising_matching :
  is_matching (unweighted rising) [(1, 1); (0, 2)]
  /\ matching_weight rising [(1, 1); (0, 2)] == 5 # 1.
Proof.
  split; [split | by_computing].
  - intros i j [[= <- <-] | [[= <- <-] | []]]; cbv; auto.
  - repeat constructor; cbv; intuition congruence.
Qed.

Example rising_value :
  map snd (weighted_greedy (1 # 16) smallest_first rising)
  = [Randomized 0 1; Randomized 0 1; Deterministic 0]
  /\ expected_weight ocs_table (1 # 16) smallest_first rising == 137 # 32.
Proof. split; by_computing. Qed.

(** The offers of vertex 0 to the three arrivals. *)
Example rising_offers :
  map (fun j => offer (1 # 16) (weighted_greedy (1 # 16) smallest_first (firstn j rising))
                  (nth j rising []) 0) [0; 1; 2]
  = [25 # 99; 251 # 396; 829 # 12672].
Proof. by_computing. Qed.

(** A round is randomized from R_2 = R_1/2 on, and idle if no offer is positive. *)
Example kinds_of_round :
  map (fun G => map snd (weighted_greedy (1 # 16) smallest_first G))
    [[[(0, 2); (1, 1)]]; [[(0, 3); (1, 1)]]; [[(0, 9)]; [(0, 1); (1, 0)]]]
  = [[Randomized 0 1]; [Deterministic 0]; [Deterministic 0; Idle]].
Proof. by_computing. Qed.

(** A certificate that independent coins give 1/2 and are a 0-OCS. It fails for gamma = 1/100. *)
Definition coins_table : table := [[[Move First 0 0 (1 # 2); Move Second 0 0 (1 # 2)]]].

Definition coins_certificate (gamma : Q) : certificate :=
  let constant := Kit [Potential [1 # 1] (1 # 1)] [] in
  let divided n := Steps [[By n [Both 1 0 0]]] [] [] in
  let edge n := Some (Edge 0 (1 # n) (divided n) None) in
  let loop skipped :=
    Automaton constant (divided 1%positive) [Class constant (edge 2%positive) skipped] in
  Certificate (loop None) [1 # 1] (1 # 2) [1 # 2] (1 # 2)
    (Some (loop (edge 1%positive))) (Some gamma).

Example coins_checked :
  check coins_table (coins_certificate (0 # 1)) = true
  /\ check coins_table (coins_certificate (1 # 100)) = false.
Proof. split; by_computing. Qed.
