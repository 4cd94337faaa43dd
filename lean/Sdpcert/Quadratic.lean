import Sdpcert.Psd

/-! # A quadratic form, multiplied out

If the entries of `v` are formal sums, then `x · vᵀ Y v` is a formal sum of pairs. -/

namespace Sdpcert
variable {α : Type}

def scaled (x : Int) (u : Formal α) : Formal α := if x = 0 then [] else u.map fun t => (t.1, x * t.2)

theorem ev_scaled (x) (u : Formal α) (f) : ev (scaled x u) f = x * ev u f := by
  unfold scaled; split <;> simp [ev, Int.mul_assoc, sum_mul, *]

def formalDot : List Int → List (Formal α) → Formal α
  | a :: line, u :: v => scaled a u ++ formalDot line v
  | _, _ => []

def formalQuadratic (x : Int) : Triangle → List (Formal α) → Formal (α × α)
  | line :: Y, u :: v =>
    combine Prod.mk (scaled x u) (scaled (line.headD 0) u) ++
      (combine Prod.mk (scaled (2 * x) u) (formalDot line.tail v) ++ formalQuadratic x Y v)
  | _, _ => []

theorem ev_formalQuadratic (x Y) (v : List (Formal α)) (φ : α → Int) :
    ev (formalQuadratic x Y v) (fun t => φ t.1 * φ t.2) = x * quadratic Y (v.map (ev · φ)) := by
  have edge (line) (v : List (Formal α)) : ev (formalDot line v) φ = dot line (v.map (ev · φ)) := by
    induction line generalizing v <;> cases v <;> simp [formalDot, dot, ev_scaled, *]
  induction Y generalizing v <;> cases v <;> simp only [formalQuadratic, quadratic, List.map, ev_nil, Int.mul_zero]
  simp only [ev_append, ev_combine, ev_mul, ev_mul_right, ev_scaled, *]
  grind
