import Sdpcert.Sum

/-! # Binomial coefficients

They are computed as products, and all that is used of them is Pascal's rule. -/

namespace Sdpcert

def choose (n : Nat) : Nat → Nat
  | 0 => 1
  | k + 1 => choose n k * (n - k) / (k + 1)

/-- The same numbers, by Pascal's rule. -/
def pascal : Nat → Nat → Nat
  | _, 0 => 1
  | 0, _ + 1 => 0
  | n + 1, k + 1 => pascal n k + pascal n (k + 1)

theorem pascal_eq_zero {n k} (h : n < k) : pascal n k = 0 := by
  fun_induction pascal n k <;> omega

theorem choose_eq_pascal (n k) : choose n k = pascal n k := by
  have ratio (n k : Nat) : (pascal n (k + 1) : Int) * (k + 1) = pascal n k * (n - k) := by
    induction n generalizing k with
    | zero => cases k <;> simp [pascal]
    | succ n ih =>
      have := ih k; have := ih (k - 1)
      cases k <;> simp [pascal] at * <;> grind
  induction k with
  | zero => simp [choose, pascal]
  | succ k ih =>
    rw [choose, ih]
    by_cases small : k ≤ n
    · refine Nat.div_eq_of_eq_mul_left (Nat.succ_pos k) (Int.natCast_inj.1 ?_)
      simp [ratio, Int.natCast_sub small]
    · simp [pascal_eq_zero (Nat.lt_of_not_le small), pascal_eq_zero (n := n) (k := k + 1) (by omega)]

/-- The sum of `g i j` over all ways to part `n` things into `i` and `j`. -/
def binomial (n : Nat) (g : Nat → Nat → Int) : Int := sum (List.range (n + 1)) fun i => choose n i * g i (n - i)

theorem binomial_zero (g) : binomial 0 g = g 0 0 := by simp [binomial, choose]

theorem binomial_succ (n g) :
    binomial (n + 1) g = binomial n (fun i j => g (i + 1) j) + binomial n fun i j => g i (j + 1) := by
  have longer : binomial n (fun i j => g i (j + 1)) = sum (List.range (n + 2)) fun i => pascal n i * g i (n + 1 - i) := by
    rw [List.range_succ, sum_append, binomial]
    simp only [sum_cons, sum_nil, pascal_eq_zero (Nat.lt_succ_self n), choose_eq_pascal]
    simpa using sum_congr fun i hi => by rw [Nat.sub_add_comm (Nat.le_of_lt_succ (List.mem_range.1 hi))]
  rw [longer, binomial, binomial, List.range_succ_eq_map (n := n + 1)]
  simp [choose_eq_pascal, pascal, Int.add_mul, sum_add]; omega
