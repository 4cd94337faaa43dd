import Sdpcert.Codes.Product

/-! # How evenly parity checks can share out a code

Some checks part a code of `M` words into `K` classes, of sizes `w`. Each sum of checks has a *character*,
which is ±1 on a word. Added up over the code and squared, the `K` characters give `K Σ w²`. As
`(w - k)(w - k - 1) ≥ 0` for integers, this is at least `K (2k + 1) M - K² k (k + 1)`. -/

namespace Sdpcert

/-- The bits of `v` say which coordinates a check has. -/
def character (v : Nat) : Word → Int
  | [] => 1
  | a :: w => (if v % 2 = 1 ∧ a ≠ 0 then -1 else 1) * character (v / 2) w

theorem character_zero (w) : character 0 w = 1 := by induction w <;> simp [character, *]

theorem character_unit (v w) : character v w = 1 ∨ character v w = -1 := by
  induction w generalizing v with
  | nil => exact .inl rfl
  | cons a w ih => rcases ih (v / 2) with h | h <;> simp only [character, h] <;> split <;> simp

theorem character_xor (u v w) : character (u ^^^ v) w = character u w * character v w := by
  induction w generalizing u v with
  | nil => rfl
  | cons a w ih =>
    simp only [character, Nat.xor_div_two, Nat.xor_mod_two_eq_one, ih]
    by_cases u % 2 = 1 <;> by_cases v % 2 = 1 <;> by_cases a = 0 <;> simp [*, Int.neg_mul, Int.mul_neg]

def span : List Nat → List Nat
  | [] => [0]
  | check :: checks => let l := span checks; l ++ l.map (check ^^^ ·)

def squared (C : List Word) (v : Nat) : Int := sum C (character v) * sum C (character v)

def leastSquares (K k M : Int) : Int := K * (2 * k + 1) * M - K * K * (k * (k + 1))

theorem leastSquares_le (checks) (k : Int) (C : List Word) :
    leastSquares (2 ^ checks.length) k C.length ≤ sum (span checks) (squared C) := by
  induction checks generalizing C with
  | nil =>
    have := consecutive_nonneg (C.length - k)
    simp [span, squared, leastSquares, funext character_zero, sum_one]
    grind
  | cons check checks ih =>
    let part (s : Int) := C.filter (character check · == s)
    have parts (v) : sum C (character v) = sum (part 1) (character v) + sum (part (-1)) (character v) ∧
        sum C (character (check ^^^ v)) = sum (part 1) (character v) - sum (part (-1)) (character v) := by
      simp only [part, sum_filter, ← sum_add, ← sum_sub]
      constructor <;> refine sum_congr fun w _ => ?_ <;> rcases character_unit check w with h | h <;> simp [character_xor, h]
    have sizes := (parts 0).1
    simp only [funext character_zero, sum_one] at sizes
    have total : sum (span (check :: checks)) (squared C) =
        2 * sum (span checks) (squared (part 1)) + 2 * sum (span checks) (squared (part (-1))) := by
      simp only [span, sum_append, sum_map, ← sum_mul, ← sum_add]
      refine sum_congr fun v _ => ?_
      simp only [squared, (parts v).1, (parts v).2]
      generalize sum (part 1) (character v) = a, sum (part (-1)) (character v) = b
      grind
    have := ih (part 1); have := ih (part (-1))
    rw [total, sizes, List.length_cons, Int.pow_succ]
    generalize (2 : Int) ^ checks.length = K at *
    grind [leastSquares]

/-- The factor of a split is the sum of the squares but for the first, less this. -/
def leastExcess (checks : List Nat) (M : Int) : Int :=
  leastSquares (2 ^ checks.length) (M / 2 ^ checks.length) M - M * M

theorem leastExcess_le (checks) (C : List Word) :
    leastExcess checks C.length ≤ sum (span checks) (squared C) - squared C 0 := by
  simpa [leastExcess, squared, funext character_zero, sum_one] using leastSquares_le checks _ C
