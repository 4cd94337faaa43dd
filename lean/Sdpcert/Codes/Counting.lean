import Sdpcert.Codes.Moves
import Sdpcert.Codes.Words

/-! # The size of the code

Let tuples be single words, and let each segment have the letters `ones`, `sign` and `blank`. Then
`φ(ones)` is the size `M`, and `φ(blank)` is 1. So `ones - M · blank` has the value 0 with any row. -/

namespace Sdpcert

def countingLetters (q : Nat) : List (Formal Column) :=
  [(List.range q).map fun x => ([x], 1), (List.range q).map fun x => ([x], if x = 0 then 1 else -1), [([], 1)]]

def uniform (letter : Nat) (frame : List Nat) : List Letter := frame.map (·, letter)

namespace Ring
variable (R : Ring) (c : Cell)

def Counts (frame : List Nat) : Prop :=
  R.tuple = 1 ∧ frame.length = c.n ∧ 0 < c.n ∧ ∀ s ∈ frame, (R.segment s).letters.take 3 = countingLetters c.q
instance (frame) : Decidable (R.Counts c frame) := instDecidableAnd

def sizePolynomial (frame : List Nat) (l : List Letter) : Poly :=
  collect [((R.X c).pack ((uniform 0 frame).zip l), 1), ((R.X c).pack ((uniform 2 frame).zip l), -c.size)]

variable {R c} {frame : List Nat} (h : R.Counts c frame)
include h

theorem Counts.letter {letter} (small : letter < 3) :
    ∀ a ∈ uniform letter frame, R.Has a ∧ R.function a = (countingLetters c.q).getD letter [] :=
  List.forall_mem_map.2 fun s known => by
    have same := h.2.2.2 s known
    have := congrArg List.length same
    exact ⟨by simp [countingLetters, Has] at *; omega, by simp [← same, function, small]⟩

theorem Counts.fits {letter} (small : letter < 3) : R.Fits frame (uniform letter frame) :=
  ⟨by simp [uniform, Function.comp_def], fun a ha => (h.letter small a ha).1⟩

theorem Counts.φ_ones {C} (code : c.IsCode C) : R.φ c C (uniform 0 frame) = c.size := by
  have words := Cell.tensor_words code h.2.2.1 (l := uniform 0 frame) (by simpa [uniform] using h.2.1) (fun _ a => [a])
    (fun a ha => (h.letter (by decide) a ha).2) (fun _ => []) (c.pad 1) (fun _ _ => rfl) fun _ => 1
  have blank : indicator (c.Holds C ((uniform 0 frame).map fun _ => [])) = 1 :=
    if_pos fun j => .inr (c.blank_word (List.forall_mem_map.2 (by simp)))
  simpa only [φ, h.1, blank, Int.mul_one, Int.one_mul, sum_one, code.size] using words

theorem size_zero {F l} (gram : R.IsGram c F) (fits : R.Fits frame l) : ev (R.sizePolynomial c frame l) F = 0 := by
  simp only [sizePolynomial, ev_collect, ev_cons, ev_nil, Int.add_zero, ← sum_mul, ← sum_add,
    gram.eq h.2.1 (h.fits (letter := 0) (by decide)) fits, gram.eq h.2.1 (h.fits (letter := 2) (by decide)) fits]
  refine (sum_congr fun C hC => ?_).trans (sum_zero _)
  rw [R.φ_blank c C fun a ha => (h.letter (letter := 2) (by decide) a ha).2, h.φ_ones (Cell.mem_codes.1 hC)]; grind
