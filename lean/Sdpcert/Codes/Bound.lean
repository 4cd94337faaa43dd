import Sdpcert.Codes.Counting
import Sdpcert.Codes.Factored
import Sdpcert.Codes.Split
import Sdpcert.Codes.Substitution

/-! # The bound

Each *fact* gives a linear form that is not negative at `y`. If their sum has no positive coefficient,
and a negative one for no words, then `y` of no words is 0. But that counts the codes. -/

namespace Sdpcert

inductive Fact where
  | block (B : Block)
  | factored (S : Factored)
  | size (l : List Letter) (multiplier : Int)
  | product (P : Product) (multiplier : Nat)
  | splits (S : Splits) (multiplier : Nat)

namespace Fact
variable (R : Ring) (c : Cell)

def valid (lemmas : Lemmas) : Fact → Bool
  | block B => B.valid R c
  | factored S => S.valid R c
  | size l _ => R.Counts c (l.map (·.1)) && l.all (R.Has ·)
  | product P _ => !R.absent && P.valid c lemmas (R.listing c)
  | splits S _ => !R.absent && S.valid c (R.listing c)

def polynomial : Fact → Poly
  | block B => B.polynomial R c
  | factored S => S.polynomial R c
  | size l multiplier => scale multiplier (R.sizePolynomial c (l.map (·.1)) l)
  | product P multiplier => scale multiplier (P.polynomial c (R.listing c))
  | splits S multiplier => scale multiplier (S.polynomial c (R.listing c))

theorem nonneg {R c F} {lemmas : Lemmas} (hold : lemmas.Hold) (gram : R.IsGram c F) {fact : Fact}
    (valid : fact.valid R c lemmas) : 0 ≤ ev (fact.polynomial R c) F := by
  cases fact <;>
    simp only [Fact.valid, Bool.and_eq_true, Bool.not_eq_true', List.all_eq_true, decide_eq_true_eq] at valid <;>
    simp only [polynomial, ev_scale]
  · exact Block.nonneg valid gram
  · exact Factored.nonneg gram valid
  · simp [Ring.size_zero valid.1 gram ⟨rfl, valid.2⟩]
  · exact Int.mul_nonneg (Int.natCast_nonneg _) (Product.nonneg hold (Ring.reads gram valid.1) valid.2)
  · exact Int.mul_nonneg (Int.natCast_nonneg _) (Splits.nonneg (Ring.reads gram valid.1) valid.2)
end Fact

namespace Cell
variable (c : Cell)

/-- The name of no words. -/
def nothing : Nat := c.name (List.replicate c.n [])

/-- With `size = N y(a word) - M y(no words)`, cancels the single word from `form`. -/
def cancelWord (form size : Poly) : Poly :=
  let word := (size.find? (·.1 != c.nothing)).getD (0, 1)
  add (scale word.2.toNat form) (scale (-(form.lookup word.1).getD 0).toNat size)

def contradicts (form : Poly) : Bool :=
  (fold (fun t r => decide (t.2 ≤ 0) && r) true form) && form.any fun t => t.1 == c.nothing && t.2 < 0

theorem no_code {c : Cell} {form size} (hf : 0 ≤ ev form c.value) (hs : 0 ≤ ev size c.value)
    (h : c.contradicts (c.cancelWord form size)) (C) : ¬c.IsCode C := fun code => by
  have nonneg : 0 ≤ ev (c.cancelWord form size) c.value := by
    simp only [cancelWord, ev_add, ev_scale]
    exact Int.add_nonneg (Int.mul_nonneg (Int.natCast_nonneg _) hf) (Int.mul_nonneg (Int.natCast_nonneg _) hs)
  generalize c.cancelWord form size = p at h nonneg
  simp only [contradicts, Bool.and_eq_true, List.any_eq_true, beq_iff_eq, decide_eq_true_eq] at h
  obtain ⟨all, t, mem, name, negative⟩ := h
  have all : ∀ t ∈ p, t.2 ≤ 0 := by clear mem nonneg; induction p <;> simp_all; grind
  have least := le_sum (l := p) (f := fun t => -1 * (t.2 * c.value t.1))
    (fun t ht => by have := Int.mul_nonpos_of_nonpos_of_nonneg (all t ht) (c.value_nonneg t.1); omega) mem
  have := Int.mul_neg_of_neg_of_pos negative (c.y_blank_pos code)
  rw [sum_mul, ← ev, name, nothing, c.value_name (by simp)] at least
  omega
