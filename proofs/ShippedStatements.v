(** What is proved about the selectors that zadim_exact ships. Read SelectorStatements.v first.
    The numbers come from credit.json, tuned.json, improved.json and semi-3.json. *)

From Zadim Require Export SelectorStatements.

(** * credit

    The states 0, 1 and 2 are the notes 0, -1 (owes a pick) and +1 (is owed one). *)

Definition credit_table : table :=
  [[(* states 0, 0 *)
    [Move First 0 2 (1 # 4); Move First 1 0 (1 # 4); Move Second 0 1 (1 # 4);
     Move Second 2 0 (1 # 4)];
    (* states 0, 1 *)
    [Move First 0 0 (1 # 4); Move First 0 2 (1 # 4); Move First 1 0 (1 # 8);
     Move First 1 1 (1 # 8); Move Second 2 0 (1 # 8); Move Second 2 1 (1 # 8)];
    (* states 0, 2 *)
    [Move First 1 0 (1 # 8); Move First 1 2 (1 # 8); Move Second 0 0 (1 # 4);
     Move Second 0 1 (1 # 4); Move Second 2 0 (1 # 8); Move Second 2 2 (1 # 8)]];
   [(* states 1, 0 *)
    [Move First 0 2 (1 # 8); Move First 1 2 (1 # 8); Move Second 0 0 (1 # 4);
     Move Second 0 1 (1 # 8); Move Second 1 1 (1 # 8); Move Second 2 0 (1 # 4)];
    (* states 1, 1 *)
    [Move First 0 2 (1 # 4); Move First 1 0 (1 # 4); Move Second 0 1 (1 # 4);
     Move Second 2 0 (1 # 4)];
    (* states 1, 2 *)
    [Move Second 0 0 (1 # 1)]];
   [(* states 2, 0 *)
    [Move First 0 0 (1 # 4); Move First 0 2 (1 # 8); Move First 1 0 (1 # 4);
     Move First 2 2 (1 # 8); Move Second 0 1 (1 # 8); Move Second 2 1 (1 # 8)];
    (* states 2, 1 *)
    [Move First 0 0 (1 # 1)];
    (* states 2, 2 *)
    [Move First 0 2 (1 # 4); Move First 1 0 (1 # 4); Move Second 0 1 (1 # 4);
     Move Second 2 0 (1 # 4)]]].

Definition credit_first_rounds_statement : Prop :=
  is_selector credit_table
  /\ bounds_first_rounds credit_table (continued
    [(1 # 1); (1 # 2); (3 # 16); (9 # 128); (27 # 1024); (81 # 8192); (243 # 65536);
     (729 # 524288); (2187 # 4194304)]
    (3 # 8)).

Definition credit_is_ocs_statement : Prop := is_ocs credit_table (23 # 124).

Definition credit_ratio_statement : Prop := competitive (14 # 27) (expected_with credit_table).

Definition credit_with_weights_statement : Prop :=
  competitive_with_weights credit_table (23 # 124) (418 # 813).

(** * tuned

    The states 0 to 3 are new, owed, owes and clear. *)

Definition tuned_table : table :=
  [[(* states 0, 0 *)
    [Move First 0 1 (1 # 8); Move First 0 3 (1 # 120); Move First 2 1 (1 # 480);
     Move First 2 2 (1 # 480); Move First 2 3 (29 # 120); Move First 3 1 (29 # 240);
     Move Second 1 0 (1 # 8); Move Second 1 2 (1 # 480); Move Second 1 3 (29 # 240);
     Move Second 2 2 (1 # 480); Move Second 3 0 (1 # 120); Move Second 3 2 (29 # 120)];
    (* states 0, 1 *)
    [Move First 0 1 (1 # 240); Move First 2 1 (29 # 240); Move First 2 3 (1 # 8);
     Move Second 1 1 (11 # 96); Move Second 1 3 (11 # 80); Move Second 2 2 (1 # 160);
     Move Second 3 0 (23 # 240); Move Second 3 2 (7 # 30); Move Second 3 3 (13 # 80)];
    (* states 0, 2 *)
    [Move First 0 1 (37 # 480); Move First 2 2 (29 # 240); Move First 2 3 (1 # 8);
     Move First 3 1 (27 # 160); Move First 3 3 (31 # 120); Move Second 1 1 (1 # 240);
     Move Second 1 2 (1 # 8); Move Second 1 3 (7 # 60); Move Second 3 2 (1 # 240)];
    (* states 0, 3 *)
    [Move First 2 3 (1 # 4); Move First 3 1 (1 # 4); Move Second 1 3 (1 # 4);
     Move Second 3 2 (1 # 4)]];
   [(* states 1, 0 *)
    [Move First 0 3 (23 # 240); Move First 1 1 (11 # 96); Move First 2 2 (1 # 160);
     Move First 2 3 (7 # 30); Move First 3 1 (11 # 80); Move First 3 3 (13 # 80);
     Move Second 1 0 (1 # 240); Move Second 1 2 (29 # 240); Move Second 3 2 (1 # 8)];
    (* states 1, 1 *)
    [Move First 2 3 (1 # 4); Move First 3 1 (1 # 4); Move Second 1 3 (1 # 4);
     Move Second 3 2 (1 # 4)];
    (* states 1, 2 *)
    [Move First 0 3 (47 # 48); Move First 3 3 (1 # 48)];
    (* states 1, 3 *)
    [Move First 1 1 (113 # 960); Move First 2 2 (7 # 960); Move First 2 3 (113 # 480);
     Move First 3 1 (67 # 480); Move First 3 3 (1 # 4); Move Second 1 2 (1 # 8);
     Move Second 3 2 (1 # 8)]];
   [(* states 2, 0 *)
    [Move First 1 1 (1 # 240); Move First 2 1 (1 # 8); Move First 2 3 (1 # 240);
     Move First 3 1 (7 # 60); Move Second 1 0 (37 # 480); Move Second 1 3 (27 # 160);
     Move Second 2 2 (29 # 240); Move Second 3 2 (1 # 8); Move Second 3 3 (31 # 120)];
    (* states 2, 1 *)
    [Move Second 3 0 (47 # 48); Move Second 3 3 (1 # 48)];
    (* states 2, 2 *)
    [Move First 2 3 (1 # 4); Move First 3 1 (1 # 4); Move Second 1 3 (1 # 4);
     Move Second 3 2 (1 # 4)];
    (* states 2, 3 *)
    [Move First 2 1 (1 # 8); Move First 3 1 (1 # 8); Move Second 1 3 (1 # 4);
     Move Second 2 2 (1 # 8); Move Second 3 2 (1 # 8); Move Second 3 3 (1 # 4)]];
   [(* states 3, 0 *)
    [Move First 2 3 (1 # 4); Move First 3 1 (1 # 4); Move Second 1 3 (1 # 4);
     Move Second 3 2 (1 # 4)];
    (* states 3, 1 *)
    [Move First 2 1 (1 # 8); Move First 2 3 (1 # 8); Move Second 1 1 (113 # 960);
     Move Second 1 3 (67 # 480); Move Second 2 2 (7 # 960); Move Second 3 2 (113 # 480);
     Move Second 3 3 (1 # 4)];
    (* states 3, 2 *)
    [Move First 2 2 (1 # 8); Move First 2 3 (1 # 8); Move First 3 1 (1 # 4);
     Move First 3 3 (1 # 4); Move Second 1 2 (1 # 8); Move Second 1 3 (1 # 8)];
    (* states 3, 3 *)
    [Move First 2 3 (1 # 4); Move First 3 1 (1 # 4); Move Second 1 3 (1 # 4);
     Move Second 3 2 (1 # 4)]]].

Definition tuned_first_rounds_statement : Prop :=
  is_selector tuned_table
  /\ bounds_first_rounds tuned_table (continued
    [(1 # 1); (1 # 2); (181 # 960); (363 # 5120); (157289 # 5898240); (12621883 # 1258291200);
     (754655759 # 200000000000); (1419376357 # 1000000000000); (2669605641 # 5000000000000)]
    (75233269 # 200000000)).

Definition tuned_is_ocs_statement : Prop := is_ocs tuned_table (1870183 # 10000000).

Definition tuned_ratio_statement : Prop :=
  competitive (5182775859 # 10000000000) (expected_with tuned_table).

Definition tuned_with_weights_statement : Prop :=
  competitive_with_weights tuned_table (1870183 # 10000000) (33740366 # 65610549).

(** * improved, at P = 1/2

    The states and the oblivious step are Algorithm 2's. The adaptive step follows one of the
    candidates whose state is known, if there is one. *)

Definition improved_table : table :=
  [[ocs_cell (1 # 4); ocs_cell (1 # 2); ocs_cell (0 # 1)];
   [ocs_cell (0 # 1); ocs_cell (1 # 4); ocs_cell (0 # 1)];
   [ocs_cell (1 # 2); ocs_cell (1 # 2); ocs_cell (1 # 4)]].

Definition improved_first_rounds_statement : Prop :=
  is_selector improved_table
  /\ bounds_first_rounds improved_table (continued
    [(1 # 1); (1 # 2); (57 # 256); (25 # 256); (2801 # 65536); (2451 # 131072);
     (137257 # 16777216); (30025 # 8388608); (6725601 # 4294967296)]
    (875000021 # 2000000000)).

Definition improved_is_ocs_statement : Prop := is_ocs improved_table (7 # 64).

Definition improved_ratio_statement : Prop :=
  competitive (2544757033 # 5000000000) (expected_with improved_table).

Definition improved_with_weights_statement : Prop :=
  competitive_with_weights improved_table (7 # 64) (206 # 405).

(** * semi:3

    An element that was offered k times, counted up to 3, is in state 2k if it was never picked,
    and else in state 2k - 1. A never-picked element is preferred, then the one offered more
    often, and then a fair coin decides. *)

Definition times_offered (s : nat) : nat := (s + 1) / 2.

Definition semi_rank (s : nat) : nat := (if Nat.even s then 4 else 0) + times_offered s.

Definition semi_next (s : nat) (passed_over : bool) : nat :=
  let k := min 3 (times_offered s + 1) in if Nat.even s && passed_over then 2 * k else 2 * k - 1.

Definition semi_cell (s t : nat) : list move :=
  let first := Move First (semi_next s false) (semi_next t true) in
  let second := Move Second (semi_next s true) (semi_next t false) in
  match semi_rank s ?= semi_rank t with
  | Gt => [first (1 # 1)]
  | Lt => [second (1 # 1)]
  | Eq => [first (1 # 2); second (1 # 2)]
  end.

Definition semi_3_table : table := map (fun s => map (semi_cell s) (seq 0 7)) (seq 0 7).

Definition semi_3_first_rounds_statement : Prop :=
  is_selector semi_3_table
  /\ bounds_first_rounds semi_3_table (continued
    [(1 # 1); (1 # 2); (1 # 8); (1 # 128); (1 # 32768); (1 # 8388608); (1 # 2147483648);
     (1 # 549755813888); (1 # 140737488355328)]
    (1 # 256)).

Definition semi_3_ratio_statement : Prop := competitive (3697 # 6894) (expected_with semi_3_table).

(** * Computed examples *)

Example credit_above : (185 # 1000 < 23 # 124)%Q.
Proof. reflexivity. Qed.

(** On this run of two, credit misses with chance 13/64. So it is at best a (3/16)-OCS. *)
Example credit_witness :
  chance_missed credit_table [(0, 1); (0, 2); (0, 3)] 0 [1; 2] == 13 # 64
  /\ run_bound (3 # 16) 2 == 13 # 64.
Proof. split; vm_compute; reflexivity. Qed.
