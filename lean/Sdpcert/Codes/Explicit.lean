import Sdpcert.Codes.Problem
import Sdpcert.Kernel

/-! # Lower bounds

A list of words is checked against the definition, pair by pair. -/

namespace Sdpcert

noncomputable def differences (u : Word) : Word → Nat :=
  u.rec (fun _ => 0) fun a _ next v => v.rec 0 fun b v _ => (Nat.beq a b).rec (Nat.succ (next v)) (next v)

noncomputable def apart (u v : Word) (d : Nat) : Bool := Nat.ble d (differences u v)

theorem apart_iff {u v d} : apart u v d ↔ d ≤ distance u v := by
  suffices differences u v = distance u v by simp [apart, this]
  induction u generalizing v with
  | nil => rfl
  | cons a u ih =>
    obtain _ | ⟨b, v⟩ := v
    · rfl
    have unfolded : differences (a :: u) (b :: v) = (Nat.beq a b).rec (differences u v + 1) (differences u v) := rfl
    rw [unfolded, rec_eq_ite, ih, distance_cons]; grind [Nat.beq_eq]

/-- The first `k` words are far from all those that follow them. -/
def leads (far : Word → Word → Bool) : Nat → List Word → Bool
  | k + 1, u :: C => C.all (far u) && leads far k C
  | _, _ => true

theorem pairwise_of_leads {far stride} {C : List Word} (positive : 0 < stride)
    (steps : ∀ i < C.length / stride + 1, leads far stride (C.drop (stride * i))) : C.Pairwise (far · ·) := by
  have first (k C) : leads far k C → (C.drop k).Pairwise (far · ·) → C.Pairwise (far · ·) := by
    induction k generalizing C <;> cases C <;> simp_all [leads]
  have all (k) (le : k ≤ C.length / stride + 1) : (C.drop (stride * k)).Pairwise (far · ·) → C.Pairwise (far · ·) := by
    induction k with
    | zero => exact id
    | succ k ih => exact fun rest => ih (by omega) (first _ _ (steps k le) (by rwa [List.drop_drop]))
  exact all _ (Nat.le_refl _) (by simp [List.drop_of_length_le (Nat.le_of_lt (Nat.lt_mul_div_succ C.length positive))])

def Problem.isWord (p : Problem) (u : Word) : Bool :=
  u.length == p.n && u.all (· < p.q) && match p with | .plain .. => true | .ofWeight _ _ w => u.sum == w

theorem Problem.atLeast_of_words {p : Problem} {M} {C : List Word} (large : M ≤ C.length) (words : C.all p.isWord)
    (far : C.Pairwise fun u v => u.length = v.length → p.d ≤ distance u v) : p.AtLeast M := by
  simp only [Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true, isWord, beq_iff_eq] at words
  have code : IsCode p.q p.n p.d C := ⟨fun u hu => (words u hu).1,
    far.imp_of_mem fun hu hv far => far ((words _ hu).1.1.trans (words _ hv).1.1.symm)⟩
  cases p with
  | plain => exact ⟨C, code, large⟩
  | ofWeight => exact ⟨C, code, fun u hu => by simpa using (words u hu).2, large⟩

/-- The check in steps for the kernel, each of which takes `stride` words. -/
noncomputable def Problem.codeSteps (p : Problem) (M stride : Nat) (C : List Word) : List Bool :=
  (0 < stride && M ≤ C.length && C.all p.isWord) ::
    (List.range (C.length / stride + 1)).map fun i => leads (apart · · p.d) stride (C.drop (stride * i))

theorem Problem.atLeast (p : Problem) (M stride : Nat) (C : List Word) (h : ∀ b ∈ p.codeSteps M stride C, b = true) :
    p.AtLeast M := by
  simp only [codeSteps, List.forall_mem_cons, List.forall_mem_map, Bool.and_eq_true, decide_eq_true_eq, List.mem_range] at h
  refine atLeast_of_words h.1.1.2 h.1.2 ((pairwise_of_leads h.1.1.1 h.2).imp ?_)
  exact fun far _ => apart_iff.1 far
