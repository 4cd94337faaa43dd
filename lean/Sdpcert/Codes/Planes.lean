import Sdpcert.Codes.Explicit

/-! # Distances by bits

For the compiled checker, a word becomes a number for each bit of a symbol. Where two words' numbers
differ in a bit, the words differ in that coordinate. Clearing the lowest one of a number `d` times shows
that it has `d` ones. -/

namespace Sdpcert

def plane (b : Nat) : Word → Nat
  | [] => 0
  | a :: w => (a.testBit b).toNat + 2 * plane b w

def differing (mask : Nat) : List Nat → List Nat → Nat
  | a :: u, b :: v => differing (mask ||| (a ^^^ b)) u v
  | _, _ => mask

def hasOnes : Nat → Nat → Bool
  | 0, _ => true
  | d + 1, x => x != 0 && hasOnes d (x &&& (x - 1))

def ones (x : Nat) : Nat := if x = 0 then 0 else ones (x / 2) + x % 2

theorem ones_zero : ones 0 = 0 := by rw [ones]; rfl
theorem ones_eq (x) : ones x = ones (x / 2) + x % 2 := by rw [ones]; split <;> simp [*, ones_zero]

theorem le_ones {d x} (h : hasOnes d x) : d ≤ ones x := by
  have cleared (x : Nat) : x ≠ 0 → ones (x &&& (x - 1)) < ones x := by
    induction x using Nat.strongRecOn with | _ x ih =>
    intro _
    have last := Nat.and_mod_two_eq_one (a := x) (b := x - 1)
    rw [ones_eq (x &&& _), ones_eq x, Nat.and_div_two]
    by_cases odd : x % 2 = 1
    · rw [show (x - 1) / 2 = x / 2 by omega, Nat.and_self]; omega
    · have := ih (x / 2) (by omega) (by omega)
      rw [show (x - 1) / 2 = x / 2 - 1 by omega]; omega
  induction d generalizing x with
  | zero => omega
  | succ d ih =>
    simp only [hasOnes, Bool.and_eq_true, bne_iff_ne] at h
    exact Nat.lt_of_le_of_lt (ih h.2) (cleared x h.1)

theorem ones_le_distance {u v : Word} (length : u.length = v.length) (bits : List Nat) :
    ones (differing 0 (bits.map (plane · u)) (bits.map (plane · v))) ≤ distance u v := by
  have bit (b w i) : (plane b w).testBit i = w[i]?.any (·.testBit b) := by
    induction w generalizing i with
    | nil => simp [plane]
    | cons a w ih => cases i <;> cases h : a.testBit b <;> simp [plane, Nat.testBit_succ, Nat.add_mul_div_left, ← ih, h]
  have marks (mask : Nat) (h : ∀ i, mask.testBit i → u[i]? ≠ v[i]?) :
      ∀ i, (differing mask (bits.map (plane · u)) (bits.map (plane · v))).testBit i → u[i]? ≠ v[i]? := by
    induction bits generalizing mask with
    | nil => exact h
    | cons b bits ih => exact ih _ fun i set same => h i (by simpa [bit, same] using set) same
  have marked := marks 0 (by simp)
  generalize differing 0 _ _ = x at marked
  clear marks
  induction u generalizing v x <;> cases v <;> simp at length
  · rw [Nat.eq_of_testBit_eq (x := x) (y := 0) (by simpa using marked), ones_zero]; omega
  rename_i a u ih b v
  have := ih length (x / 2) fun i set => by simpa using marked (i + 1) (by rwa [Nat.testBit_succ])
  have first : x % 2 = 1 → a ≠ b := by simpa using marked 0
  rw [ones_eq, distance_cons]; split <;> omega

def farApart (d : Nat) (u v : List Nat) : Bool := hasOnes d (differing 0 u v)

/-- `leads`, in one pass over the long list, while the first `k` words stay in the processor's cache. -/
def leadsAtOnce (d k : Nat) (C : List (List Nat)) : Bool :=
  let first := C.take k
  leads (farApart d) k first && (C.drop k).all fun v => first.all (farApart d · v)

theorem leadsAtOnce_eq (d k C) : leadsAtOnce d k C = leads (farApart d) k C := by
  induction k generalizing C with
  | zero => simp [leads, leadsAtOnce]
  | succ k ih =>
    obtain _ | ⟨u, C⟩ := C
    · rfl
    rw [leads, ← ih, ← congrArg (·.all (farApart d u)) (C.take_append_drop k), List.all_append, Bool.eq_iff_iff]
    simp [leadsAtOnce, leads]; grind
