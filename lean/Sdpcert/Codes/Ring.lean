import Sdpcert.Codes.Average
import Sdpcert.Monomial

/-! # Letters, and why their products are Gram matrices

A *segment* is a column of the stem together with some *letters*, which are formal sums of tuples
of symbols. A list `l` of letters, one for each coordinate, multiplies out to a formal sum of tuples
of words, and `φ C l` adds up those that the code `C` holds. The variable `X(a,b)` stands for the
columns (stem, x, x′) with `x` from `a` and `x′` from `b`. A code holds all three parts just when it
holds each, so the monomial that zips `l` and `l′` has the value `Σ_C [C holds the stem] φ(l) φ(l′)`.
Nothing is asked of the letters. -/

namespace Sdpcert

structure Segment where
  column : Column
  letters : List (Formal Column)

/-- A segment's number, and that of one of its letters. -/
abbrev Letter := Nat × Nat
abbrev Variable := Letter × Letter

/-- Compiled, the instance for pairs builds closures at each comparison. -/
instance : DecidableEq Variable := fun X Y =>
  decidable_of_bool (Nat.beq X.1.1 Y.1.1 && Nat.beq X.1.2 Y.1.2 && Nat.beq X.2.2 Y.2.2 && Nat.beq X.2.1 Y.2.1) <| by
    simp only [Bool.and_eq_true, Nat.beq_eq, Prod.ext_iff]; omega

structure Ring where
  /-- The number of words in the stem, and in a tuple. -/
  stem : Nat
  tuple : Nat
  /-- Whether codes count if they do *not* hold the stem. -/
  absent : Bool
  segments : List Segment
  /-- All the `X` and all the renamed columns, in an order that keeps monomials small. -/
  variables : List Variable
  columns : List Column

namespace Cell
variable (c : Cell)

def pad (k : Nat) (column : Column) : Column := (List.range k).map (c.symbol · column)

theorem holds_append {α : Type} (C) (l : List α) (k) (f g : α → Column) :
    c.Holds C (l.map fun a => c.pad k (f a) ++ g a) ↔
      c.Holds C (l.map fun a => c.pad k (f a)) ∧ c.Holds C (l.map g) := by
  have length (a) : (c.pad k a).length = k := by simp [pad]
  have low {j} (h : j < k) :
      c.word (l.map fun a => c.pad k (f a) ++ g a) j = c.word (l.map fun a => c.pad k (f a)) j := by
    simp [word, symbol, List.getElem?_append_left, length, h]
  have high (j) : c.word (l.map fun a => c.pad k (f a) ++ g a) (k + j) = c.word (l.map g) j := by
    simp [word, symbol, List.getElem?_append_right, length]
  refine ⟨fun h => ⟨fun j => ?_, fun j => high j ▸ h _⟩, fun h j => ?_⟩ <;> by_cases lt : j < k
  · exact low lt ▸ h j
  · exact .inr (c.blank_word (by simp [length]; omega))
  · exact low lt ▸ h.1 j
  · rw [show j = k + (j - k) by omega, high]; exact h.2 _
end Cell

namespace Ring
variable (R : Ring) (c : Cell)

def segment (s : Nat) : Segment := R.segments.getD s ⟨[], []⟩
def function (a : Letter) : Formal Column := (R.segment a.1).letters.getD a.2 []
def Has (a : Letter) : Prop := a.2 < (R.segment a.1).letters.length
instance (a) : Decidable (R.Has a) := Nat.decLt ..

/-- A list of letters for a *frame*, which names a segment for each coordinate. -/
def Fits (frame : List Nat) (l : List Letter) : Prop := l.map (·.1) = frame ∧ ∀ a ∈ l, R.Has a
instance (frame l) : Decidable (R.Fits frame l) := instDecidableAnd

/-- A segment's column of the stem, or blanks. -/
def stemColumn (shown : Bool) (s : Nat) : Column := bif shown then (R.segment s).column else []

def join (t : Column × Column × Column) : Column :=
  c.pad R.stem t.1 ++ (c.pad R.tuple t.2.1 ++ c.pad R.tuple t.2.2)

def triples (shown : Bool) (X : Variable) : Formal (Column × Column × Column) :=
  combine (fun x x' => (R.stemColumn shown X.1.1, x, x')) (R.function X.1) (R.function X.2)

noncomputable def φ (C : List Word) (l : List Letter) : Int :=
  tensor R.function l fun x => indicator (c.Holds C (x.map (c.pad R.tuple)))

theorem φ_blank (C) {l : List Letter} (blank : ∀ a ∈ l, R.function a = [([], 1)]) : R.φ c C l = 1 := by
  have blanks (f) : tensor R.function l f = f (l.map fun _ => []) := by
    induction l generalizing f <;> simp_all [tensor]
  rw [φ, blanks]
  refine if_pos fun j => .inr ?_
  by_cases lt : j < R.tuple <;> simp +contextual [Cell.Blank, Cell.word, Cell.pad, Cell.symbol, lt]

noncomputable def holdsStem (shown : Bool) (frame : List Nat) (C : List Word) : Int :=
  indicator (c.Holds C (frame.map fun s => c.pad R.stem (R.stemColumn shown s)))

theorem tensor_triples (shown) {l l' : List Letter} (length : l.length = l'.length) (A B B' : List Column → Int) :
    tensor (R.triples shown) (l.zip l') (fun T => A (T.map (·.1)) * (B (T.map (·.2.1)) * B' (T.map (·.2.2)))) =
      A (l.map fun a => R.stemColumn shown a.1) * (tensor R.function l B * tensor R.function l' B') := by
  induction l generalizing l' A B B' with
  | nil => cases l' <;> simp_all [tensor]
  | cons a l ih =>
    obtain _ | ⟨b, l'⟩ := l'
    · simp at length
    have := fun s x x' => ih (Nat.succ.inj length) (A <| s :: ·) (B <| x :: ·) (B' <| x' :: ·)
    simp only [List.zip_cons_cons, tensor, triples, ev_combine, List.map_cons, this, ev_mul, ev_mul_right]

theorem gram (shown) {frame l l'} (h : R.Fits frame l) (h' : R.Fits frame l') :
    tensor (R.triples shown) (l.zip l') (fun T => c.y (T.map (R.join c))) =
      sum c.codes fun C => R.holdsStem c shown frame C * (R.φ c C l * R.φ c C l') := by
  simp only [Cell.y, tensor_sum]
  refine sum_congr fun C _ => ?_
  have length : l.length = l'.length := by simpa using congrArg List.length (h.1.trans h'.1.symm)
  have := R.tensor_triples shown length (fun S => indicator (c.Holds C (S.map (c.pad R.stem))))
    (fun x => indicator (c.Holds C (x.map (c.pad R.tuple)))) (fun x => indicator (c.Holds C (x.map (c.pad R.tuple))))
  unfold join
  simpa only [c.holds_append, indicator_and, holdsStem, φ, ← h.1, List.map_map, Function.comp_def] using this

/-- How much a code counts. -/
noncomputable def weight (frame : List Nat) (C : List Word) : Int :=
  if R.absent then 1 - R.holdsStem c true frame C else R.holdsStem c true frame C

theorem weight_nonneg (frame C) : 0 ≤ R.weight c frame C := by
  unfold weight; split
  · exact Int.sub_nonneg.2 (indicator_le_one _)
  · exact indicator_nonneg _

def X : Table Variable := ⟨c.n + 1, R.variables⟩
def Z : Table Column := ⟨c.n + 1, R.columns⟩

/-- All that the inequalities need to know of a function on the monomials in `X`. -/
structure IsGram (F : Nat → Int) : Prop where
  fits {frame l l'} : frame.length ≤ c.n → R.Fits frame l → R.Fits frame l' → (R.X c).Fits (l.zip l')
  eq {frame l l'} : frame.length = c.n → R.Fits frame l → R.Fits frame l' →
    F ((R.X c).pack (l.zip l')) = sum c.codes fun C => R.weight c frame C * (R.φ c C l * R.φ c C l')
