import Sdpcert.Codes.Mean
import Sdpcert.Quadratic

/-! # A product gives an inequality

A *product* is `[C holds a stem] · factor ⋯ factor · vᵀ Y v`, where the factors and the entries of `v` are
polynomials in counts. No factor is negative on a code, and `Y` is PSD. So the mean is not negative. -/

namespace Sdpcert

theorem consecutive_nonneg (x : Int) : 0 ≤ x * (x - 1) := by
  by_cases h : x ≤ 0
  · exact Int.mul_nonneg_of_nonpos_of_nonpos h (by omega)
  · exact Int.mul_nonneg (by omega) (by omega)

namespace Counts
def times : Counts → Counts → Counts := combine (· ++ ·)

def quadratic (Y : Triangle) (v : List Counts) : Counts := (formalQuadratic 1 Y v).map fun t => (t.1.1 ++ t.1.2, t.2)

theorem counts_append (frame C l k) : counts frame C (l ++ k) = counts frame C l * counts frame C k := by
  induction l <;> simp [counts, *, Int.mul_assoc]

theorem ev_times (P Q frame C) : ev (times P Q) (counts frame C) = ev P (counts frame C) * ev Q (counts frame C) := by
  simp only [times, ev_combine, counts_append, ev_mul, ev_mul_right]

theorem ev_quadratic (Y v frame C) :
    ev (quadratic Y v) (counts frame C) = Sdpcert.quadratic Y (v.map (ev · (counts frame C))) := by
  rw [← Int.one_mul (Sdpcert.quadratic ..), ← ev_formalQuadratic]
  simp only [quadratic, ev, sum_map, counts_append]
end Counts

inductive Factor where
  | count (Q : Region)
  /-- `most` less the count, with the steps of Johnson's bound. -/
  | room (Q : Region) (most : Nat) (path : Johnson.Path)
  | size (multiple : Int)
  /-- `L · (L - 1)`. -/
  | integer (L : Counts)

namespace Factor
variable (c : Cell) (lemmas : Lemmas) (frame : List Centres)

def polynomial : Factor → Counts
  | count Q => [([Q], 1)]
  | room Q most _ => [([], most), ([Q], -1)]
  | size x => [([], -x * c.size), ([[]], x)]
  | integer L => L.times (([], -1) :: L)

def valid : Factor → Bool
  | room Q most path =>
    frame.all (·.all (·.all (· < c.q))) && (Johnson.capacity c.q c.d lemmas path (Q.shape frame)).any (· ≤ most)
  | _ => true

theorem nonneg {c : Cell} {lemmas : Lemmas} {frame C} {factor : Factor} (hold : lemmas.Hold) (code : c.IsCode C)
    (length : frame.length = c.n) (valid : factor.valid c lemmas frame) : 0 ≤ ev (factor.polynomial c) (counts frame C) := by
  cases factor with
  | count Q => simp [polynomial, counts]
  | room Q most path =>
    simp only [Factor.valid, Bool.and_eq_true, List.all_eq_true, Option.any_eq_true, decide_eq_true_eq] at valid
    obtain ⟨real, J, capacity, _⟩ := valid
    have := Region.count_le code length (fun x hx a ha => by simpa using real x hx _ ha)
      (Johnson.caps_of_capacity hold capacity)
    simp [polynomial, counts]; omega
  | size x =>
    have : C.countP (Region.has [] frame) = c.size := code.size ▸ List.countP_eq_length.2 fun _ _ => rfl
    simp [polynomial, counts, this]; grind
  | integer L =>
    have := consecutive_nonneg (ev L (counts frame C))
    simp only [polynomial, Counts.ev_times, ev_cons, counts]; grind
end Factor

structure Product where
  /-- The centres and the stem. -/
  runs : Runs
  factors : List Factor
  rows : List Counts
  Y : Triangle
  witness : PsdWitness
  /-- The most counts in a term. -/
  degree : Nat

namespace Product
variable (P : Product) (c : Cell) (lemmas : Lemmas) (places : Listing)

def terms : Counts := P.factors.foldr (·.polynomial c |>.times) (Counts.quadratic P.Y P.rows)

def valid : Bool :=
  0 < c.n && (sites P.runs).length == c.n && P.runs.all (c.covered places P.degree ·.1) &&
    (P.terms c).all (·.1.length ≤ P.degree) && P.witness.proves P.Y &&
    P.factors.all (·.valid c lemmas ((sites P.runs).map (·.centres)))

def polynomial : Poly := c.mean places P.degree (P.terms c) P.runs

theorem nonneg {P : Product} {c : Cell} {lemmas : Lemmas} {places F} (hold : lemmas.Hold) (reads : c.Reads places F)
    (valid : P.valid c lemmas places) : 0 ≤ ev (P.polynomial c places) F := by
  simp only [Product.valid, Bool.and_eq_true, List.all_eq_true, beq_iff_eq, decide_eq_true_eq] at valid
  obtain ⟨⟨⟨⟨⟨positive, length⟩, covered⟩, degree⟩, psd⟩, factors⟩ := valid
  rw [polynomial, Cell.ev_mean reads positive _ _ _ degree length
    (List.forall_mem_flatMap.2 fun r hr s hs => List.eq_of_mem_replicate hs ▸ covered r hr)]
  simp only [c.moment_eq positive _ length, ev_sum, ev_mul, terms]
  refine sum_nonneg fun C hC => Int.mul_nonneg (indicator_nonneg _) ?_
  generalize P.factors = l at factors
  induction l with
  | nil => exact Counts.ev_quadratic .. ▸ PsdWitness.sound psd _
  | cons factor l ih =>
    rw [List.forall_mem_cons] at factors
    rw [List.foldr_cons, Counts.ev_times]
    exact Int.mul_nonneg (Factor.nonneg hold (Cell.mem_codes.1 hC) (by simpa using length) factors.1) (ih factors.2)
