(** The hard graphs, and Algorithm 1 on them. No probability appears in this file.

    The graph of depth d + 1 is three copies of the graph of depth d, and then one arrival for
    each corner: it sees that corner in all three copies. Algorithm 1 pairs the first two, which
    are the new corners. The third is never offered again, and the matching gives it the arrival. *)

From Coq Require Import Lia Sorted.
From Zadim Require Import Model Sums Greedy.

Record triple := Triple { level : nat; low : nat; middle : nat; spare : nat }.

Definition vertices (x : triple) : list nat := [low x; middle x; spare x].
Definition pair_of (x : triple) : nat * nat := (low x, middle x).
Definition rounds_from (L : list triple) : list round :=
  map (fun x => Randomized (low x) (middle x)) L.

Fixpoint corners (d : nat) : list nat :=
  match d with 0 => [0] | S d' => corners d' ++ map (Nat.add (3 ^ d')) (corners d') end.

Definition joining (d o : nat) (S : list nat) : list triple :=
  map (fun s => Triple d (o + s) (o + 3 ^ d + s) (o + 3 ^ d + 3 ^ d + s)) S.

(** The arrivals of depth [d] on the offline vertices o, ..., o + 3^d - 1. *)
Fixpoint triples (d o : nat) : list triple :=
  match d with
  | 0 => []
  | S d' => triples d' o ++ triples d' (o + 3 ^ d') ++ triples d' (o + 3 ^ d' + 3 ^ d')
            ++ joining d' o (corners d')
  end.

(** * Where the vertices lie *)

Lemma NoDup_join {A} (xs ys : list A) :
  NoDup xs -> NoDup ys -> (forall x, In x xs -> ~ In x ys) -> NoDup (xs ++ ys).
Proof.
  induction 1 as [| x xs Hx _ IH]; intros Hys Hapart; [easy |]. simpl in *.
  constructor; [rewrite in_app_iff; firstorder | auto].
Qed.

Lemma NoDup_map_injective {A B} (h : A -> B) xs :
  (forall x y, h x = h y -> x = y) -> NoDup xs -> NoDup (map h xs).
Proof. apply FinFun.Injective_map_NoDup. Qed.

Lemma corner_range d : forall s, In s (corners d) -> s < 3 ^ d.
Proof.
  induction d as [| d IH]; simpl; [lia |].
  intros s [H%IH | (t & <- & H%IH)%in_map_iff]%in_app_or; lia.
Qed.

Lemma corners_NoDup d : NoDup (corners d).
Proof.
  induction d as [| d IH]; simpl; [now repeat constructor |].
  apply NoDup_join; [easy | apply NoDup_map_injective; [lia | easy] |].
  intros s H%corner_range (t & <- & _)%in_map_iff. lia.
Qed.

Lemma triple_range d : forall o x, In x (triples d o) ->
  o <= low x < middle x /\ middle x < spare x < o + 3 ^ d
  /\ forall s, In s (corners d) -> spare x <> o + s.
Proof.
  induction d as [| d IH]; intros o x; [easy |]. cbn [triples corners].
  rewrite !in_app_iff, Nat.pow_succ_r'.
  intros [[? [? H]]%IH | [[? [? H]]%IH | [[? [? H]]%IH | (t & <- & ?%corner_range)%in_map_iff]]];
    cbn [low middle spare]; (split; [lia | split; [lia |]]);
    intros s [Hs | (s' & <- & Hs)%in_map_iff]%in_app_or; pose proof (corner_range _ _ Hs);
    try specialize (H _ Hs); lia.
Qed.

(** Both [spare] and [pair_of] tell the triples apart. *)
Lemma triples_NoDup {A} (h : triple -> A) :
  (forall x y, h x = h y -> spare x = spare y \/ low x = low y /\ middle x = middle y) ->
  forall d o, NoDup (map h (triples d o)).
Proof.
  intros Hh. induction d as [| d IH]; intros o; [constructor |]. cbn [triples]. rewrite !map_app.
  repeat apply NoDup_join; try apply IH.
  { unfold joining. rewrite map_map. apply NoDup_map_injective; [| apply corners_NoDup].
    intros s t E%Hh. simpl in E. lia. }
  all: rewrite <- ?map_app; intros ? (x & <- & (? & ? & Hx)%triple_range)%in_map_iff
         (y & E%Hh & Hy)%in_map_iff; rewrite ?in_app_iff in Hy.
  all: repeat destruct Hy as [Hy%triple_range | Hy]; try lia.
  all: apply in_map_iff in Hy as (s & <- & Hs); specialize (Hx s Hs); apply corner_range in Hs;
         simpl in E; lia.
Qed.

(** * The counts *)

Definition degree (L : list triple) (v : nat) : nat := count (rounds_from L) v.

Lemma degree_app L L' v : degree (L ++ L') v = degree L v + degree L' v.
Proof.
  unfold degree, count, rounds_of, rounds_from.
  now rewrite map_app, pairs_of_app, !positions_length, filter_app, app_length.
Qed.

Lemma degree_one x v : degree [x] v = if (v =? low x) || (v =? middle x) then 1 else 0.
Proof. apply (count_after [] (Randomized _ _)). Qed.

Lemma degree_cons x L v :
  degree (x :: L) v = (if (v =? low x) || (v =? middle x) then 1 else 0) + degree L v.
Proof. rewrite <- degree_one. apply (degree_app [x]). Qed.

Lemma degree_zero L v : (forall x, In x L -> v <> low x /\ v <> middle x) -> degree L v = 0.
Proof.
  induction L as [| x L IH]; intros H; [easy |]. rewrite degree_cons, IH by auto using in_cons.
  destruct (H x (or_introl eq_refl)). now compare_labels.
Qed.

Lemma degree_outside d o v : v < o \/ o + 3 ^ d <= v -> degree (triples d o) v = 0.
Proof. intros H. apply degree_zero. intros x Hx%triple_range. lia. Qed.

Lemma degree_joining d o S s v :
  NoDup S -> (forall t, In t S -> t < 3 ^ d) -> In s S -> v = o + s \/ v = o + 3 ^ d + s ->
  degree (joining d o S) v = 1.
Proof.
  intros HS Hrange Hs Hv. pose proof (Hrange s Hs). apply in_split in Hs as (l & r & ->).
  apply NoDup_remove_2 in HS. unfold joining. rewrite map_app, degree_app. cbn [map].
  rewrite degree_cons, !degree_zero; [simpl; compare_labels; simpl; lia | ..];
    intros ? (t & <- & Ht)%in_map_iff; specialize (Hrange t); rewrite in_app_iff in *; simpl in *;
    assert (t <> s) by (intros ->; tauto); assert (t < 3 ^ d) by tauto; lia.
Qed.

Lemma degree_corner d : forall o s v, In s (corners d) -> v = o + s -> degree (triples d o) v = d.
Proof.
  induction d as [| d IH]; intros o s v; [easy |]. cbn [corners triples]. rewrite !degree_app.
  intros [Hs | (t & <- & Hs)%in_map_iff]%in_app_or Hv; pose proof (corner_range _ _ Hs).
  - rewrite (IH o s), !degree_outside, (degree_joining d o _ s);
      auto using corners_NoDup, corner_range; lia.
  - rewrite (IH (o + 3 ^ d) t), !degree_outside, (degree_joining d o _ t);
      auto using corners_NoDup, corner_range; lia.
Qed.

(** Each arrival finds its three neighbours offered [level] times each. *)
Fixpoint balanced (past L : list triple) : Prop :=
  match L with
  | [] => True
  | x :: rest =>
      (forall v, In v (vertices x) -> degree past v = level x) /\ balanced (past ++ [x]) rest
  end.

Lemma balanced_app L L' : forall past,
  balanced past (L ++ L') <-> balanced past L /\ balanced (past ++ L) L'.
Proof.
  induction L as [| x L IH]; intros past; cbn [app balanced]; [now rewrite app_nil_r |].
  rewrite IH, <- app_assoc. cbn [app]. tauto.
Qed.

Lemma joining_balanced d o S : forall past,
  NoDup S -> (forall s, In s S -> s < 3 ^ d) ->
  (forall x v, In x (joining d o S) -> In v (vertices x) -> degree past v = d) ->
  balanced past (joining d o S).
Proof.
  induction S as [| s S IH]; intros past HS Hrange H; [easy |].
  apply NoDup_cons_iff in HS as [Hs HS].
  split; [intros v; apply H; now left |]. apply IH; auto using in_cons.
  intros x v Hx Hv. rewrite degree_app, (H x v (or_intror Hx) Hv), degree_zero; [lia |].
  intros ? [<- | []]. apply in_map_iff in Hx as (t & <- & Ht). assert (t <> s) by congruence.
  pose proof (Hrange s (or_introl eq_refl)). pose proof (Hrange t (or_intror Ht)). simpl in *. lia.
Qed.

Lemma triples_balanced d : forall o past,
  (forall v, o <= v < o + 3 ^ d -> degree past v = 0) -> balanced past (triples d o).
Proof.
  induction d as [| d IH]; intros o past; [easy |]. rewrite Nat.pow_succ_r'. intros Hfresh.
  cbn [triples]. rewrite !balanced_app. repeat split.
  1-3: apply IH; intros v Hv; rewrite ?degree_app, Hfresh, ?degree_outside; lia.
  apply joining_balanced; [apply corners_NoDup | apply corner_range |].
  intros ? v (s & <- & Hs)%in_map_iff Hv. pose proof (corner_range _ _ Hs). simpl in Hv.
  rewrite !degree_app, Hfresh by lia. destruct Hv as [Hv | [Hv | [Hv | []]]]; symmetry in Hv;
    rewrite (degree_corner d _ s v Hs Hv), !degree_outside; lia.
Qed.

(** * Algorithm 1 *)

Lemma taken_never L v : taken (rounds_from L) v = false.
Proof. now induction L. Qed.

Lemma best_of_three finished k a b c :
  a < b < c -> (forall v, finished v = false) -> (forall v, In v [a; b; c] -> k v = k a) ->
  round_for (best finished k [a; b; c]) = Randomized a b.
Proof.
  intros Horder Hlive Hk.
  assert (Hin : forall v, In v (best finished k [a; b; c]) <-> In v [a; b; c]).
  { intros v. rewrite In_best. split; [easy |]. intros Hv. repeat split; [easy | easy |].
    intros u Hu _. now rewrite (Hk v), (Hk u). }
  assert (Hfilter : forall test xs, StronglySorted lt xs -> StronglySorted lt (filter test xs)).
  { induction 1 as [| x xs _ IH Hx]; simpl; [constructor |]. destruct (test x); [| easy].
    constructor; [easy |]. apply (incl_Forall (incl_filter test xs) Hx). }
  assert (Hsorted : StronglySorted lt (best finished k [a; b; c])).
  { apply Hfilter, Hfilter. generalize 0. induction (S _); intros o; constructor; [easy |].
    apply Forall_forall. intros v Hv%in_seq. lia. }
  pose proof (proj2 (Hin a)) as Ha. pose proof (proj2 (Hin b)) as Hb.
  destruct Hsorted as [| u ? [| v rest _ Hv] Hu]; simpl in *; [lia | lia |].
  rewrite Forall_forall in Hu, Hv. pose proof (Hu v (or_introl eq_refl)).
  pose proof (proj1 (Hin u) ltac:(auto)). pose proof (proj1 (Hin v) ltac:(auto)).
  destruct Ha as [| [| ?%Hv]], Hb as [| [| ?%Hv]]; auto; f_equal; lia.
Qed.

Lemma greedy_balanced L :
  balanced [] L -> (forall x, In x L -> low x < middle x < spare x) ->
  greedy taken smallest_first (map vertices L) = rounds_from L.
Proof.
  induction L as [| x L IH] using rev_ind; [easy |]. intros [HL [Hx _]]%balanced_app Horder.
  unfold greedy, rounds_from in *. rewrite !map_app, fold_left_app, IH by auto using in_or_app.
  cbn [map fold_left]. do 2 f_equal.
  apply best_of_three; [apply Horder, in_elt | apply taken_never |].
  intros v Hv. transitivity (level x); [| symmetry]; apply Hx; simpl; auto.
Qed.

(** * The matching *)

Definition spare_matching (L : list triple) : list (nat * nat) :=
  combine (map spare L) (seq 0 (length L)).

Lemma spare_matching_spec L :
  map fst (spare_matching L) = map spare L /\ map snd (spare_matching L) = seq 0 (length L)
  /\ forall i j, In (i, j) (spare_matching L) -> In i (nth j (map vertices L) []).
Proof.
  unfold spare_matching.
  enough (H : forall o, let M := combine (map spare L) (seq o (length L)) in
    map fst M = map spare L /\ map snd M = seq o (length L)
    /\ forall i j, In (i, j) M -> exists k, j = o + k /\ In i (nth k (map vertices L) [])).
  { destruct (H 0) as (? & ? & Hedges). repeat split; try easy.
    now intros i j (k & -> & ?)%Hedges. }
  induction L as [| x L IH]; intros o; [easy |]. destruct (IH (S o)) as (E & E' & Hedges).
  simpl. repeat split; try congruence. intros i j [[= <- <-] | (k & -> & Hk)%Hedges].
  - exists 0. simpl. auto.
  - exists (S k). split; [lia | easy].
Qed.

Lemma triples_length d : forall o, length (triples d o) + length (corners d) = 3 ^ d.
Proof.
  induction d as [| d IH]; intros o; [easy |]. cbn [triples corners]. unfold joining.
  rewrite !app_length, !map_length, Nat.pow_succ_r'.
  pose proof (IH o). pose proof (IH (o + 3 ^ d)). pose proof (IH (o + 3 ^ d + 3 ^ d)). lia.
Qed.

(** The corners, which the matching leaves out, are a vanishing part of the vertices. *)
Lemma corners_few d : (d + 2) * length (corners d) <= 2 * 3 ^ d.
Proof.
  induction d as [| d IH]; [easy |]. cbn [corners]. rewrite app_length, map_length, Nat.pow_succ_r'.
  nia.
Qed.
