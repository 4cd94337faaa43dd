import Sdpcert.Inequality.Identity
import Sdpcert.Inequality.Point

/-! # The checker for polynomials

An identity for `b - a` shows that `a ≤ b`, and one for `-1` that the conditions never hold. A point
shows that they do. -/

namespace Sdpcert.Inequality
open Lean.Grind Std

inductive Witness where
  | identity (I : Identity)
  | point (values : List Rat)

def check : Claim → Witness → Bool
  | .atMost given a b, .identity I => I.shows given (.sub b a)
  | .infeasible given, .identity I => I.shows given (.neg (.numeral 1))
  | .feasible given, .point values => given.all (·.holdsAt (values.getD · 0))
  | _, _ => false

theorem check_sound (K : Type) [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K]
    (claim : Claim) (w : Witness) (h : check claim w = true) : claim.Holds K := by
  revert h
  fun_cases check claim w <;> intro h
  case case1 | case2 =>
    intro x hold
    have := Identity.sound h hold
    simp only [Term.value] at this; grind
  case case3 => exact ⟨_, (allHold_iff ..).2 fun c member => Condition.sound (List.all_eq_true.1 h c member)⟩
  case case4 => nomatch h
