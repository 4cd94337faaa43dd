import Sdpcert.Inequality.Packing

/-! # Multiplying out

An `Expansion` is a polynomial with integer coefficients and packed monomials, over a denominator. It
*means* `v` if every reader of its degree finds `v` in it. Each operation on expansions means that
operation on values, and an expansion whose coefficients cancel means only 0. -/

namespace Sdpcert.Inequality
open Lean.Grind Std Sdp
attribute [local instance] Ring.intCast Semiring.natCast

structure Expansion where
  degree : Nat
  den : Nat
  poly : Poly

/-- The products of each term with itself and, twice, with those after it. -/
def squareRows : Poly → List Poly
  | [] => []
  | t :: p => ((Nat.add t.1 t.1, times t.2 t.2) :: shift t.1 (plus t.2 t.2) p) :: squareRows p

namespace Expansion

def ofTerms (u : Formal Monomial) : Expansion :=
  ⟨fold (fun t d => max t.1.length d) 0 u, 1, collect (u.map fun t => (key t.1, t.2))⟩
def one : Expansion := ofTerms [([], 1)]
def times (c : Int) (a : Expansion) : Expansion := ⟨a.degree, a.den, scale c a.poly⟩
def over (a : Expansion) (n : Nat) : Expansion := if n = 0 then a.times 0 else ⟨a.degree, a.den * n, a.poly⟩
/-- The short factor should come first. -/
def mul (a b : Expansion) : Expansion :=
  ⟨a.degree + b.degree, a.den * b.den, addAll (a.poly.map fun t => shift t.1 t.2 b.poly)⟩
def square (a : Expansion) : Expansion := ⟨a.degree + a.degree, a.den * a.den, addAll (squareRows a.poly)⟩
def pow (a : Expansion) : Nat → Expansion
  | 0 => one
  | n + 1 => a.mul (a.pow n)

def sum : List Expansion → Expansion
  | [a] => a
  | l =>
    let den := fold (fun a D => Nat.lcm a.den D) 1 l
    ⟨fold (fun a d => max a.degree d) 0 l, den, addAll (l.map fun a => scale (den / a.den : Nat) a.poly)⟩

def isZero (a : Expansion) : Bool := a.degree < base && same a.poly []

end Expansion

variable {K α : Type} [Field K] {x : Nat → K} {a b : Expansion} {v w : K}

theorem evIn_shift (m c p) (g : Nat → K) : evIn (shift m c p) g = c * evIn p fun k => g (k + m) := by
  simp only [shift_eq, evIn, total_map, Ring.intCast_mul, Semiring.mul_assoc, total_mul]

theorem evIn_addAll (l) (g : Nat → K) : evIn (addAll l) g = total l (evIn · g) :=
  (evIn_congr (q := l.flatMap id) (fun f => (ev_addAll l f).trans (sum_flatMap ..).symm) g).trans (total_flatMap ..)

def Means (x : Nat → K) (a : Expansion) (v : K) : Prop :=
  0 < a.den ∧ ∀ g, Reads x a.degree g → evIn a.poly g = a.den * v * g 0

/-- The expansions mean values that add up to `v`. -/
inductive AddUp (x : Nat → K) : List Expansion → K → Prop
  | nil : AddUp x [] 0
  | cons {a l v w} : Means x a v → AddUp x l w → AddUp x (a :: l) (v + w)

def termsAt (x : Nat → K) (u : Formal Monomial) : K := total u fun t => t.2 * product x t.1

theorem means_ofTerms (x : Nat → K) (u) : Means x (.ofTerms u) (termsAt x u) := by
  refine ⟨Nat.one_pos, fun g reads => ?_⟩
  simp only [Expansion.ofTerms, Semiring.natCast_one, Semiring.one_mul, evIn_congr (ev_collect _)] at reads ⊢
  simp only [evIn, total_map, termsAt]
  induction u with
  | nil => exact (Semiring.zero_mul _).symm
  | cons t u ih =>
    rw [total_cons, total_cons, ih (reads.mono (Nat.le_max_right ..)), reads t.1 (Nat.le_max_left ..)]; grind

theorem Means.as (h : Means x a v) (same : v = w) : Means x a w := same ▸ h

theorem means_one (x : Nat → K) : Means x .one 1 :=
  (means_ofTerms x _).as (by simp [termsAt, product, Ring.intCast_one]; grind)

theorem Means.times (h : Means x a v) (c : Int) : Means x (a.times c) (c * v) := ⟨h.1, fun g reads => by
  have := h.2 g reads
  simp only [Expansion.times, scale, evIn_shift, Nat.add_zero]; grind⟩

theorem Means.neg (h : Means x a v) : Means x (a.times (-1)) (-v) :=
  (h.times _).as (by rw [Ring.intCast_neg_one]; grind)

theorem Means.mul (ha : Means x a v) (hb : Means x b w) : Means x (a.mul b) (v * w) := by
  refine ⟨Nat.mul_pos ha.1 hb.1, fun g reads => ?_⟩
  have inner (m : Monomial) (short : m.length ≤ a.degree) := hb.2 _ (Reads.shift reads short)
  have first : evIn b.poly g = b.den * w * g 0 := inner [] (Nat.zero_le _)
  have outer := ha.2 (fun m => evIn b.poly fun k => g (k + m)) fun m short => by
    simp only [inner m short, Nat.zero_add, Nat.add_zero, first, reads m (Nat.le_add_right_of_le short)]; grind
  simp only [Nat.add_zero, first] at outer
  simp only [Expansion.mul, evIn_addAll, total_map, evIn_shift, Semiring.natCast_mul]
  exact outer.trans (by grind)

theorem Means.square (h : Means x a v) : Means x a.square (v * v) := by
  have rows (p f) : Sdpcert.sum (squareRows p) (ev · f) = ev p fun m => ev p fun k => f (k + m) := by
    induction p with
    | nil => rfl
    | cons t p ih =>
      simp only [squareRows, sum_cons, ih, ev_cons, ev_shift, plus_eq, times_eq, Nat.add_eq, Nat.add_comm t.1]
      simp only [ev, Int.mul_add, sum_add, Int.mul_left_comm _ t.2, sum_mul]; grind
  refine ⟨(h.mul h).1, fun g reads => (evIn_congr (fun f => ?_) g).trans ((h.mul h).2 g reads)⟩
  simp only [Expansion.square, Expansion.mul, ev_addAll, rows, sum_map, ev_shift]; rfl

theorem Means.pow (h : Means x a v) : ∀ n : Nat, Means x (a.pow n) (v ^ n)
  | 0 => (means_one x).as (Semiring.pow_zero v).symm
  | n + 1 => (h.mul (h.pow n)).as (by rw [Semiring.pow_succ, CommSemiring.mul_comm])

theorem AddUp.sum {l} (h : AddUp x l v) : Means x (.sum l) v := by
  have positive : 0 < fold (fun a D => Nat.lcm a.den D) 1 l := by
    induction h with
    | nil => exact Nat.one_pos
    | cons first _ ih => exact Nat.lcm_pos first.1 ih
  have scaled (D : Nat) (common : fold (fun a D => Nat.lcm a.den D) 1 l ∣ D) (g)
      (reads : Reads x (fold (fun a d => max a.degree d) 0 l) g) :
      total l (fun a => (D / a.den : Nat) * evIn a.poly g) = D * v * g 0 := by
    clear positive
    induction h with
    | nil => rw [total_nil]; grind
    | cons first _ ih =>
      have ⟨own, others⟩ := Nat.lcm_dvd_iff.1 common
      rw [total_cons, ih others (reads.mono (Nat.le_max_right ..)), first.2 g (reads.mono (Nat.le_max_left ..)),
        ← Semiring.mul_assoc, ← Semiring.mul_assoc, ← Semiring.natCast_mul, Nat.div_mul_cancel own]
      grind
  unfold Expansion.sum; split
  · obtain _ | ⟨first, _ | _⟩ := h
    exact first.as (Semiring.add_zero _).symm
  · refine ⟨positive, fun g reads => ?_⟩
    simp only [evIn_addAll, total_map, scale, evIn_shift, Ring.intCast_natCast, Nat.add_zero]
    exact scaled _ (Nat.dvd_refl _) g reads

theorem means_total (l : List α) {a : α → Expansion} {v : α → K} (h : ∀ i, Means x (a i) (v i)) :
    Means x (.sum (l.map a)) (total l v) := AddUp.sum <| by
  induction l with
  | nil => exact .nil
  | cons i l ih => exact .cons (h i) ih

variable [IsCharP K 0]

theorem Means.over (h : Means x a v) (n : Nat) : Means x (a.over n) (v / n) := by
  unfold Expansion.over; split
  · exact (h.times 0).as (by rw [‹n = 0›, Semiring.natCast_zero, Field.div_zero, Ring.intCast_zero, Semiring.zero_mul])
  · refine ⟨Nat.mul_pos h.1 (by omega), fun g reads => (h.2 g reads).trans ?_⟩
    have cancel := Field.div_mul_cancel (x := v) (Field.natCast_ne_zero ‹¬n = 0›)
    rw [Semiring.natCast_mul, Semiring.mul_assoc _ (n : K), CommSemiring.mul_comm (n : K), cancel]

theorem Means.eq_zero (h : Means x a v) (zero : a.isZero) : v = 0 := by
  simp only [Expansion.isZero, Bool.and_eq_true, decide_eq_true_eq] at zero
  obtain ⟨g, one, reads⟩ := exists_reader x zero.1
  have := (h.2 g reads).symm.trans (evIn_congr (ev_of_same zero.2) g)
  rw [one, Semiring.mul_one] at this
  exact (Field.of_mul_eq_zero this).resolve_left (Field.natCast_ne_zero (Nat.ne_of_gt h.1))
