import Sdpcert.Horner

/-! # Sums of products that share their factors

Each product is a list of numbers, which name polynomials. Neighbours that begin with the same number
are added up before they are multiplied by it. -/

namespace Sdpcert
variable {α : Type}

/-- The terms with each label, in their old order. -/
def groups (label : α → Nat) (u : Formal α) : List (Formal α) :=
  (runs (·.1) ((u.map fun t => (label t.1, t)).mergeSort (·.1 ≤ ·.1))).map (·.2.map (·.2))

theorem sum_groups (label : α → Nat) (u f) : sum (groups label u) (ev · f) = ev u f := by
  simp only [groups, ev, sum_map]
  rw [sum_runs _ _ fun _ (t : Nat × α × Int) => t.2.2 * f t.2.1, sum_perm (List.mergeSort_perm ..), sum_map]

/-- For products of `k` factors. -/
def sumProducts (factor : Nat → Poly) : Nat → Formal (List Nat) → Poly
  | 0, u => addAll (u.map fun t => [(0, t.2)])
  | k + 1, u => addAll <| (runs (·.1.headD 0) u).map fun r =>
    mul (sumProducts factor k (r.2.map fun t => (t.1.tail, t.2))) (factor r.1)

/-- `f` at one product. -/
def atProduct (factor : Nat → Poly) : Nat → (Nat → Int) → List Nat → Int
  | 0, f, _ => f 0
  | k + 1, f, l => atProduct factor k (fun m => ev (factor (l.headD 0)) fun j => f (j + m)) l.tail

theorem ev_sumProducts (factor k u f) : ev (sumProducts factor k u) f = ev u (atProduct factor k f) := by
  induction k generalizing u f with
  | zero => simp only [sumProducts, ev_addAll, sum_map, ev_cons, ev_nil, Int.add_zero]; rfl
  | succ k ih =>
    simp only [sumProducts, ev_addAll, sum_map, ev_product, ih]
    refine .trans (sum_congr fun r _ => sum_map ..) (sum_runs (·.1.headD 0) u fun e t =>
      t.2 * atProduct factor k (fun m => ev (factor e) fun j => f (j + m)) t.1.tail)
