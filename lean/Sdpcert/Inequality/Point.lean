import Sdpcert.Inequality.Statement
import Sdpcert.Sdp.Field

/-! # A rational point lies in every ordered field

`number` keeps the operations and the order. So conditions that hold at a point of `Rat`, where they
can be computed, hold at its image. -/

namespace Sdpcert.Inequality
open Lean.Grind Std Sdp

def Condition.holdsAt (x : Nat → Rat) : Condition → Bool
  | le a b => a.value x ≤ b.value x
  | eq a b => a.value x == b.value x

variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K]

theorem Term.value_number (x : Nat → Rat) (a : Term) : a.value (fun i => (number (x i) : K)) = number (a.value x) := by
  induction a <;> simp only [value, *]
  case numeral n => exact Field.NormNum.ofNat_eq n
  case neg => exact (number_neg _).symm
  case add => exact (number_add ..).symm
  case sub => exact (Field.NormNum.ofRat_sub ..).symm
  case mul => exact (number_mul ..).symm
  case div n _ => exact (congrArg _ (Field.NormNum.ofNat_eq n)).trans (Field.NormNum.ofRat_div ..).symm
  case pow => exact (Field.NormNum.ofRat_npow ..).symm

theorem Condition.sound {x} {c : Condition} (h : c.holdsAt x) : c.Holds fun i => (number (x i) : K) := by
  cases c <;> simp only [Holds, Term.value_number]
  · exact number_le (of_decide_eq_true h)
  · exact congrArg _ (eq_of_beq h)
