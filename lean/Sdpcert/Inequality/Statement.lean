/-! # What is claimed of polynomials

A `Term` is a polynomial as one writes it. Its `value` unfolds to that very expression, so a theorem
that the kernel proves mentions nothing of this file. `lake exe check` prints a `Claim`. -/

namespace Sdpcert.Inequality
open Lean.Grind

inductive Term where
  | var (i : Nat)
  | numeral (n : Nat)
  | neg (a : Term)
  | add (a b : Term)
  | sub (a b : Term)
  | mul (a b : Term)
  | div (a : Term) (n : Nat)
  | pow (a : Term) (n : Nat)

inductive Condition where
  | le (a b : Term)
  | eq (a b : Term)

inductive Claim where
  | atMost (given : List Condition) (a b : Term)
  | infeasible (given : List Condition)
  | feasible (given : List Condition)

variable {K : Type} [Field K] [LE K]

def Term.value (x : Nat → K) : Term → K
  | var i => x i
  | numeral n => OfNat.ofNat n
  | neg a => -a.value x
  | add a b => a.value x + b.value x
  | sub a b => a.value x - b.value x
  | mul a b => a.value x * b.value x
  | div a n => a.value x / OfNat.ofNat n
  | pow a n => a.value x ^ n

def Condition.Holds (x : Nat → K) : Condition → Prop
  | le a b => a.value x ≤ b.value x
  | eq a b => a.value x = b.value x

def AllHold (x : Nat → K) : List Condition → Prop
  | [] => True
  | [c] => c.Holds x
  | c :: l => c.Holds x ∧ AllHold x l

def Claim.Holds (K : Type) [Field K] [LE K] : Claim → Prop
  | atMost given a b => ∀ x : Nat → K, AllHold x given → a.value x ≤ b.value x
  | infeasible given => ∀ x : Nat → K, AllHold x given → False
  | feasible given => ∃ x : Nat → K, AllHold x given

theorem allHold_iff (x : Nat → K) (l) : AllHold x l ↔ ∀ c ∈ l, c.Holds x := by
  fun_induction AllHold x l <;> simp_all
