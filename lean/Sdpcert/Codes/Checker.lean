import Sdpcert.Codes.Bound
import Sdpcert.Codes.Planes
import Sdpcert.Kronecker

/-! # The checker that is compiled

It adds up the facts of each ring, and expands the sum in groups of terms that have the same label.
The labels and the naming come from code that is not proved, and can only make it slow or make it fail.
Each lemma is checked in the same way, from the lemmas before it. -/

namespace Sdpcert

structure Part (c : Cell) where
  ring : Ring
  facts : List Fact
  naming : ring.Naming c
  label : Nat → Nat

/-- `List.map`, on all cores. -/
def parallelMap {α β : Type} (f : α → β) (l : List α) : List β := (l.map fun a => Task.spawn fun _ => f a).map Task.get

@[simp] theorem parallelMap_eq {α β : Type} (f : α → β) (l) : parallelMap f l = l.map f := by
  simp [parallelMap, Task.spawn, Function.comp_def]

/-- Deals the terms out to `k + 1` polynomials by their labels. -/
def buckets (k : Nat) (label : Nat → Nat) (p : Poly) : List Poly :=
  (p.foldr (fun t all => all.modify (label t.1 % (k + 1)) (t :: ·)) (Array.replicate (k + 1) [])).toList.filter (!·.isEmpty)

theorem sum_buckets (k label p f) : sum (buckets k label p) (ev · f) = ev p f := by
  have one (t) (l : List Poly) (i) (lt : i < l.length) :
      sum (l.modify i (t :: ·)) (ev · f) = t.2 * f t.1 + sum l (ev · f) := by
    induction l generalizing i <;> cases i <;> simp_all <;> omega
  have dealt : ∀ all, all = p.foldr (fun t all => all.modify (label t.1 % (k + 1)) (t :: ·)) (Array.replicate (k + 1) []) →
      all.size = k + 1 ∧ sum all.toList (ev · f) = ev p f := by
    rintro _ rfl
    induction p with
    | nil => exact ⟨by simp, (sum_congr (by simp)).trans (sum_zero _)⟩
    | cons t p ih => rw [List.foldr_cons, Array.toList_modify, one _ _ _ (by simp [ih.1, Nat.mod_lt])]; simp [ih]
  rw [buckets, sum_filter, ← (dealt _ rfl).2]
  exact sum_congr fun q _ => by cases q <;> rfl

namespace Part
variable {c : Cell} (P : Part c)

def valid (lemmas : Lemmas) : Bool := P.ring.valid c && (parallelMap (·.valid P.ring c lemmas) P.facts).all id

def form : Poly :=
  let p := addAll (parallelMap (·.polynomial P.ring c) P.facts)
  addAll (parallelMap (P.ring.expand c Kronecker.substitute (P.ring.tables c) P.naming) (buckets 508 P.label p))

theorem nonneg {P : Part c} {lemmas : Lemmas} (hold : lemmas.Hold) (valid : P.valid lemmas) : 0 ≤ ev P.form c.value := by
  simp only [Part.valid, parallelMap_eq, Bool.and_eq_true, List.all_map, List.all_eq_true] at valid
  simp only [form, parallelMap_eq, ev_addAll, sum_map, Ring.ev_expand _ _ Kronecker.ev_substitute, sum_buckets]
  exact sum_nonneg fun fact h => Fact.nonneg hold (Ring.isGram valid.1 _) (valid.2 fact h)
end Part

/-- Facts about codes of some size, and apart from them the fact that they have that size. -/
structure Dual (p : Problem) where
  size : Nat
  parts : List (Part (p.cell size))
  sizePart : Part (p.cell size)

def checkSize (p : Problem) (M size : Nat) : Except String Unit :=
  if 0 < p.n ∧ 0 < p.d ∧ size ≤ M + 1 then .ok () else .error s!"the dual is for {size} words, which is too many"

def Cell.conclude (c : Cell) (forms : List Poly) (size : Poly) : Except String Unit :=
  let form := c.cancelWord (addAll forms) size
  if c.contradicts form then .ok ()
  else .error <| if form.any fun t => t.1 != c.nothing && t.2 > 0 then "the coefficient of an orbit is positive"
    else s!"the dual does not rule out {c.size} words"

def checkDual (lemmas : Lemmas) (p : Problem) (M : Nat) (D : Dual p) : Except String Unit :=
  (checkSize p M D.size).bind fun _ =>
    if D.sizePart.valid lemmas ∧ D.parts.all (·.valid lemmas) then
      (p.cell D.size).conclude (D.parts.map (·.form)) D.sizePart.form
    else .error "a block or a product is not valid"

theorem checkDual_sound {lemmas : Lemmas} {p M D} (hold : lemmas.Hold) (h : checkDual lemmas p M D = .ok ()) :
    p.AtMost M := by
  rw [checkDual, checkSize] at h
  split at h <;> simp only [Except.bind, Cell.conclude, reduceCtorEq] at h
  repeat (split at h <;> try contradiction)
  rename_i proper valid contradicts
  refine Problem.atMost proper (Cell.no_code ?_ (Part.nonneg hold valid.1) contradicts)
  simp only [ev_addAll, sum_map]
  exact sum_nonneg fun P hP => Part.nonneg hold (List.all_eq_true.1 valid.2 P hP)

structure Lemma where
  problem : Problem
  atMost : Nat
  dual : Dual problem

structure Proof (p : Problem) where
  lemmas : List Lemma
  dual : Dual p

/-- Checks lemmas in turn, and adds them to those that are `known`. -/
def checkLemmas (known : Lemmas) : List Lemma → Except String Lemmas
  | [] => .ok known
  | L :: later => match checkDual known L.problem L.atMost L.dual with
    | .ok () => checkLemmas ((L.problem, L.atMost) :: known) later
    | .error why => .error s!"lemmas[{known.length}]: {why}"

def checkAtMost (p : Problem) (M : Nat) (D : Proof p) : Except String Unit :=
  (checkLemmas [] D.lemmas).bind (checkDual · p M D.dual)

theorem checkAtMost_sound (p : Problem) (M : Nat) (D : Proof p) (h : checkAtMost p M D = .ok ()) : p.AtMost M := by
  have all (known : Lemmas) (later) (hold : known.Hold)
      (h : (checkLemmas known later).bind (checkDual · p M D.dual) = .ok ()) :
      p.AtMost M := by
    fun_induction checkLemmas known later with
    | case1 => exact checkDual_sound hold h
    | case2 known L later passes ih => exact ih (hold.cons (checkDual_sound hold passes)) h
    | case3 => cases h
  exact all [] _ .nil h

def checkAtLeast (p : Problem) (M : Nat) (C : List Word) : Except String Unit :=
  let planes := C.map fun w => (List.range ((p.q - 1).log2 + 1)).map (plane · w)
  let step (i : Nat) := leadsAtOnce p.d 256 (planes.drop (256 * i))
  if M ≤ C.length ∧ C.all p.isWord ∧ (parallelMap step (List.range (planes.length / 256 + 1))).all id then .ok ()
  else .error <| if ¬C.all p.isWord then "the code is not made of words of this kind"
    else if C.length < M then s!"the code has only {C.length} distinct words"
    else s!"the code has words at a distance below {p.d}"

theorem checkAtLeast_sound (p : Problem) (M : Nat) (C : List Word) (h : checkAtLeast p M C = .ok ()) : p.AtLeast M := by
  simp only [checkAtLeast, parallelMap_eq, List.all_map, leadsAtOnce_eq] at h
  split at h <;> try contradiction
  obtain ⟨large, words, steps⟩ := ‹_ ∧ _›
  have far := pairwise_of_leads (by decide) fun i lt => List.all_eq_true.1 steps i (List.mem_range.2 lt)
  exact p.atLeast_of_words large words <| (List.pairwise_map.1 far).imp fun far length =>
    Nat.le_trans (le_ones far) (ones_le_distance length _)
