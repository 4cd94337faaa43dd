import Sdpcert.Codes.Average

/-! # From a cell to the claim

To bound codes, it is enough to rule out one size, since words can be dropped. Binary codes may be
taken to have even distances. If `d` is odd, put a parity bit in front of each word. If it is even,
put one in place of the first bit. Either way, a distance that would be too small is odd. Words of
one weight have even distances as they are. -/

namespace Sdpcert

inductive Problem where
  | plain (q n d : Nat)
  | ofWeight (n d w : Nat)
  deriving DecidableEq

namespace Problem
def AtMost : Problem → Nat → Prop
  | plain q n d => Sdpcert.AtMost q n d
  | ofWeight n d w => AtMostOfWeight n d w

def AtLeast : Problem → Nat → Prop
  | plain q n d => Sdpcert.AtLeast q n d
  | ofWeight n d w => AtLeastOfWeight n d w

def q : Problem → Nat | plain q _ _ => q | ofWeight .. => 2
def n : Problem → Nat | plain _ n _ | ofWeight n _ _ => n
def d : Problem → Nat | plain _ _ d | ofWeight _ d _ => d

def cell (size : Nat) : Problem → Cell
  | plain q n d => if q = 2 then ⟨2, n + d % 2, d + d % 2, none, true, size⟩ else ⟨q, n, d, none, false, size⟩
  | ofWeight n d w => ⟨2, n, d + d % 2, some w, false, size⟩
end Problem

def withParity (w : Word) : Word := w.sum % 2 :: w

theorem distance_parity {u v : Word} (length : u.length = v.length) (hu : ∀ a ∈ u, a < 2) (hv : ∀ a ∈ v, a < 2) :
    distance u v % 2 = (u.sum + v.sum) % 2 := by
  induction u generalizing v with
  | nil => cases v <;> simp_all
  | cons a u ih =>
    obtain _ | ⟨b, v⟩ := v
    · simp at length
    rw [List.forall_mem_cons] at hu hv
    have := ih (Nat.succ.inj length) hu.2 hv.2
    simp only [distance_cons, List.sum_cons]; split <;> omega

theorem distance_withParity {u v : Word} (length : u.length = v.length) (hu : ∀ a ∈ u, a < 2) (hv : ∀ a ∈ v, a < 2) :
    distance (withParity u) (withParity v) = distance u v + distance u v % 2 := by
  have := distance_parity length hu hv
  simp only [withParity, distance_cons]; split <;> omega

theorem even_code {n d C} (code : IsCode 2 n d C) (length : 0 < n) (apart : 0 < d) :
    ∃ D, Cell.IsCode ⟨2, n + d % 2, d + d % 2, none, true, C.length⟩ D := by
  have binary {w} (hw : w ∈ C) (k) : ∀ a ∈ w.drop k, a < 2 := fun a ha => (code.1 w hw).2 a (List.mem_of_mem_drop ha)
  refine ⟨C.map fun w => withParity (w.drop (1 - d % 2)), by simp, List.forall_mem_map.2 fun w hw => ⟨?_, ?_, by simp⟩,
    List.pairwise_map.2 (code.2.imp_of_mem fun {u v} hu hv far => ?_)⟩
  · simp [withParity, (code.1 w hw).1]; omega
  · exact List.forall_mem_cons.2 ⟨Nat.mod_lt _ (by decide), binary hw _⟩
  · rw [distance_withParity (by simp [(code.1 u hu).1, (code.1 v hv).1]) (binary hu _) (binary hv _)]
    have : distance u v ≤ distance (u.drop (1 - d % 2)) (v.drop (1 - d % 2)) + (1 - d % 2) := by
      rcases Nat.mod_two_eq_zero_or_one d with h | h <;> cases u <;> cases v <;> simp [h, distance_cons]
      split <;> omega
    simp [Cell.far]; omega

theorem sum_eq_count {w : Word} (binary : ∀ a ∈ w, a < 2) : w.sum = w.count 1 := by
  induction w <;> simp_all [List.count_cons]; grind

theorem Problem.atMost {p : Problem} {size M} (proper : 0 < p.n ∧ 0 < p.d ∧ size ≤ M + 1)
    (none : ∀ C, ¬(p.cell size).IsCode C) : p.AtMost M := by
  obtain ⟨length, apart, small⟩ := proper
  have fewer {q n d C} (code : IsCode q n d C) : IsCode q n d (C.take size) :=
    ⟨fun w hw => code.1 w (List.mem_of_mem_take hw), code.2.take⟩
  have taken {C : List Word} (large : ¬C.length ≤ M) : (C.take size).length = size := by simp; omega
  cases p with
  | plain q n d =>
    refine fun C code => Decidable.by_contra fun large => ?_
    rw [cell] at none; split at none
    · subst q
      obtain ⟨D, even⟩ := even_code (fewer code) length apart
      exact none D (taken large ▸ even)
    · exact none _ ⟨taken large, fun w hw => ⟨((fewer code).1 w hw).1, ((fewer code).1 w hw).2, by simp⟩,
        (fewer code).2.imp fun far => by simp [Cell.far, Problem.d] at *; omega⟩
  | ofWeight n d w =>
    refine fun C code weight => Decidable.by_contra fun large => none _ ⟨taken large, fun u hu => ?_,
      (fewer code).2.imp_of_mem fun {u v} hu hv far => ?_⟩
    · have word := (fewer code).1 u hu
      exact ⟨word.1, word.2, by simpa [cell, ← sum_eq_count word.2] using weight u (List.mem_of_mem_take hu)⟩
    · have ⟨one, two⟩ := And.intro ((fewer code).1 u hu) ((fewer code).1 v hv)
      have even := distance_parity (one.1.trans two.1.symm) one.2 two.2
      rw [weight u (List.mem_of_mem_take hu), weight v (List.mem_of_mem_take hv)] at even
      have : 0 < distance u v ∧ d + d % 2 ≤ distance u v := by simp only [Problem.d] at apart; omega
      simp [Cell.far, cell, this]
