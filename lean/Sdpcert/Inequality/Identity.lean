import Sdpcert.Inequality.Terms

/-! # An identity shows that a polynomial is not negative

Let `(1 + s)·q = Σ σ·g + Σ u·h`, where `s` and each `σ` are sums of squares. Where each `g` is at least 0
and each `h` is 0, the right side is at least 0 and `1 + s` is positive. So `q` is at least 0. -/

namespace Sdpcert.Inequality
open Lean.Grind Std Sdp
attribute [local instance] Ring.intCast Semiring.natCast

/-- `weight · terms² / den`. -/
structure Square where
  (weight den : Nat)
  terms : Formal Monomial

/-- `terms / den`, times the equation with this index. -/
structure Multiple where
  (index den : Nat)
  terms : Formal Monomial

structure Identity where
  denominator : List Square
  /-- Each `σ`, after the index of its condition if `g` is not 1. -/
  squares : List (Option Nat × List Square)
  multiples : List Multiple

def nonnegativeAt (given : List Condition) (index : Option Nat) : Term :=
  match index.bind (given[·]?) with
  | some (.le a b) => .sub b a
  | _ => .numeral 1

def zeroAt (given : List Condition) (index : Nat) : Term :=
  match given[index]? with
  | some (.eq a b) => .sub a b
  | _ => .numeral 0

def sumOfSquares (l : List Square) : Expansion :=
  .sum (l.map fun s => ((Expansion.ofTerms s.terms).square.times s.weight).over s.den)

def Identity.shows (I : Identity) (given : List Condition) (q : Term) : Bool := Expansion.isZero <| .sum [
  .times (-1) (.mul (.sum [.one, sumOfSquares I.denominator]) q.expand),
  .sum (I.squares.map fun s => (nonnegativeAt given s.1).expand.mul (sumOfSquares s.2)),
  .sum (I.multiples.map fun u => (zeroAt given u.index).expand.mul ((Expansion.ofTerms u.terms).over u.den))]

variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K] {x : Nat → K}

theorem sumOfSquares_nonneg (x : Nat → K) (l) : ∃ v, Means x (sumOfSquares l) v ∧ 0 ≤ v := by
  refine ⟨_, means_total l fun s => ((means_ofTerms x s.terms).square.times s.weight).over s.den, ?_⟩
  refine total_nonneg fun s _ => ?_
  rw [Field.div_eq_mul_inv, Ring.intCast_natCast, ← Semiring.pow_two]
  exact OrderedRing.mul_nonneg (OrderedRing.mul_nonneg OrderedRing.natCast_nonneg OrderedRing.sq_nonneg)
    (Field.IsOrdered.inv_nonneg_iff.2 OrderedRing.natCast_nonneg)

theorem Identity.sound {I : Identity} {given q} (h : I.shows given q) (hold : AllHold x given) : 0 ≤ q.value x := by
  rw [allHold_iff] at hold
  have nonnegative (index) : 0 ≤ (nonnegativeAt given index).value x := by
    unfold nonnegativeAt; split
    next a b found =>
      obtain ⟨_, _, found⟩ := Option.bind_eq_some_iff.1 found
      have : a.value x ≤ b.value x := hold _ (List.mem_of_getElem? found)
      rw [Term.value]; grind
    next => exact OrderedRing.zero_le_one
  have zero (index) : (zeroAt given index).value x = 0 := by
    unfold zeroAt; split
    next a b found =>
      have : a.value x = b.value x := hold _ (List.mem_of_getElem? found)
      rw [Term.value]; grind
    next => rfl
  obtain ⟨σ, squares⟩ := Classical.axiomOfChoice (sumOfSquares_nonneg x)
  have left := ((AddUp.sum (.cons (means_one x) (.cons (squares I.denominator).1 .nil))).mul (q.means x)).neg
  have inequalities := means_total I.squares fun s => ((nonnegativeAt given s.1).means x).mul (squares s.2).1
  have equations := means_total I.multiples fun u =>
    ((zeroAt given u.index).means x).mul ((means_ofTerms x u.terms).over u.den)
  have identity := (AddUp.sum (.cons left (.cons inequalities (.cons equations .nil)))).eq_zero h
  simp only [zero, Semiring.zero_mul, total_zero, Semiring.add_zero] at identity
  have right := total_nonneg (l := I.squares) fun s _ => OrderedRing.mul_nonneg (nonnegative s.1) (squares s.2).2
  have s := (squares I.denominator).2
  have := OrderedRing.mul_neg_of_pos_of_neg (a := 1 + σ I.denominator) (b := q.value x) (by grind)
  grind
