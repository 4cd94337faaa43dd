import Sdpcert.Inequality.Expansion
import Sdpcert.Inequality.Statement

/-! # A term means its value

A long sum leans to the left, and adding its parts one by one would take quadratic time. So they are
gathered first, and added by halves. -/

namespace Sdpcert.Inequality
open Lean.Grind Std Sdp
attribute [local instance] Ring.intCast Semiring.natCast

/-- Puts the term's summands before those in the list. -/
def Term.summands : Term → List Expansion → List Expansion
  | var i, l => .ofTerms [([i], 1)] :: l
  | numeral n, l => Expansion.one.times n :: l
  | neg a, l => .times (-1) (.sum (a.summands [])) :: l
  | add a b, l => a.summands (b.summands l)
  | sub a b, l => a.summands (.times (-1) (.sum (b.summands [])) :: l)
  | mul a b, l => .mul (.sum (a.summands [])) (.sum (b.summands [])) :: l
  | div a n, l => .over (.sum (a.summands [])) n :: l
  | pow a n, l => .pow (.sum (a.summands [])) n :: l

def Term.expand (a : Term) : Expansion := .sum (a.summands [])

variable {K : Type} [Field K] [IsCharP K 0]

theorem Term.means (x : Nat → K) (a : Term) : Means x a.expand (a.value x) := by
  let Gathers (a : Term) := ∀ {l w}, AddUp x l w → AddUp x (a.summands l) (a.value x + w)
  have alone {a} (h : Gathers a) : Means x a.expand (a.value x) := (h .nil).sum.as (Semiring.add_zero _)
  refine alone ?_
  induction a <;> intro l w rest
  case var i => exact .cons ((means_ofTerms x _).as (by simp [termsAt, product, value, Ring.intCast_one]; grind)) rest
  case numeral n =>
    refine .cons (((means_one x).times n).as ?_) rest
    rw [Semiring.mul_one, Ring.intCast_natCast]; exact (Semiring.ofNat_eq_natCast n).symm
  case neg a ha => exact .cons (alone ha).neg rest
  case add a b ha hb => rw [value, Semiring.add_assoc]; exact ha (hb rest)
  case sub a b ha hb => rw [value, Ring.sub_eq_add_neg, Semiring.add_assoc]; exact ha (.cons (alone hb).neg rest)
  case mul a b ha hb => exact .cons ((alone ha).mul (alone hb)) rest
  case div a n ha => exact .cons (((alone ha).over n).as (congrArg _ (Semiring.ofNat_eq_natCast n).symm)) rest
  case pow a n ha => exact .cons ((alone ha).pow n) rest
