import Sdpcert.Monomial
import Sdpcert.Sdp.Field

/-! # The value of a packed monomial

A monomial is a list of variables, and its `key` has their powers as digits. Keys add as monomials
multiply. Below the degree `base` no digit carries, so some function of the key is the monomial's
value. Such functions, and their multiples, are said to *read* keys up to a degree. A reader that is
shifted by a monomial is a reader again, which is all that products need. -/

namespace Sdpcert.Inequality
open Lean.Grind

abbrev Monomial := List Nat

/-- Above three times the format's highest degree, and odd for the sake of the kernel's hash. -/
def base : Nat := 1021

def key (m : Monomial) : Nat := pack base id m

variable {K : Type} [Field K] {x g : Nat → K} {d e : Nat}

def product (x : Nat → K) : Monomial → K
  | [] => 1
  | i :: m => x i * product x m

def Reads (x : Nat → K) (d : Nat) (g : Nat → K) : Prop := ∀ m : Monomial, m.length ≤ d → g (key m) = product x m * g 0

theorem exists_reader (x : Nat → K) (low : d < base) : ∃ g, g 0 = 1 ∧ Reads x d g := by
  have order {m n : Monomial} (h : m.Perm n) : product x m = product x n := by induction h <;> grind [product]
  have unique (k) : ∃ v, ∀ m : Monomial, m.length ≤ d → key m = k → v = product x m := by
    by_cases h : ∃ m : Monomial, m.length ≤ d ∧ key m = k
    · obtain ⟨m, short, rfl⟩ := h
      exact ⟨product x m, fun n _ same => order (perm_of_pack (fun _ _ => id) (by omega) (by omega) same.symm)⟩
    · exact ⟨0, fun m short same => absurd ⟨m, short, same⟩ h⟩
  obtain ⟨g, reads⟩ := Classical.axiomOfChoice unique
  have one : g 0 = 1 := reads 0 [] (Nat.zero_le _) rfl
  exact ⟨g, one, fun m short => by rw [one, reads _ m short rfl, Semiring.mul_one]⟩

theorem Reads.mono (h : Reads x d g) (le : e ≤ d) : Reads x e g := fun m short => h m (by omega)

theorem Reads.shift (h : Reads x (d + e) g) {m : Monomial} (short : m.length ≤ d) :
    Reads x e fun k => g (k + key m) := fun n _ => by
  have append : product x (n ++ m) = product x n * product x m := by
    clear ‹n.length ≤ e›; induction n <;> grind [product]
  have both := h (n ++ m) (by simp; omega)
  rw [key, pack_append, append] at both
  simp only [Nat.zero_add]
  rw [h m (by omega), ← Semiring.mul_assoc]; exact both
