import Sdpcert.Horner
import Sdpcert.Monomial

/-! # Putting linear forms in place of variables

Horner's rule multiplies by each form as often as a monomial's digit says. Products of polynomials
commute, so that is the product of the forms over the list that the monomial packs. -/

namespace Sdpcert
variable {α β : Type} [DecidableEq α]

/-- The adjoint of multiplying by `p`. -/
def multiplied (p : Poly) (f : Nat → Int) (k : Nat) : Int := ev p fun m => f (k + m)

theorem multiplied_comm (p q f) : multiplied p (multiplied q f) = multiplied q (multiplied p f) := by
  funext k; simp only [multiplied]; rw [ev_comm]; simp only [Nat.add_right_comm]

/-- `pᵏ q`, which for a monomial `p` takes one pass. -/
def mulPower (p : Poly) : Nat → Poly → Poly
  | 0, q => q
  | k + 1, q => match p with
    | [(m, .ofNat 1)] => shift ((k + 1) * m) 1 q
    | _ => Nat.repeat (mul p) (k + 1) q

theorem ev_mulPower (p k q f) : ev (mulPower p k q) f = ev q (iterate (multiplied p) k f) := by
  have monomial (m k f) : iterate (multiplied [(m, 1)]) k f = fun i => f (i + k * m) := by
    induction k generalizing f <;> simp [iterate, multiplied, *, Nat.succ_mul, Nat.add_assoc]
  fun_cases mulPower p k q
  · rfl
  · simp [monomial]
  · exact ev_repeat (fun q f => by rw [ev_product, ev_comm]; rfl) ..

/-- Each variable as its form and its place, the most significant first. -/
def Table.forms (T : Table α) (form : α → Formal β) (place : β → Nat) : List (Poly × Nat) :=
  T.places.reverse.map fun a => (collect ((form a.1).map fun t => (place t.1, t.2)), a.2)

/-- `power p k q` is `pᵏ q`. -/
def substituteBy (power : Poly → Nat → Poly → Poly) (base : Nat) (forms : List (Poly × Nat)) (p : Poly) : Poly :=
  horner (fun X => power X.1) (fun X t => digit base X.2 t.1) (fun t => [(0, t.2)]) forms p

def substitute : Nat → List (Poly × Nat) → Poly → Poly := substituteBy mulPower

/-- The adjoint of `substitute`. -/
def substituted (base : Nat) (forms : List (Poly × Nat)) (G : Nat → Int) (m : Nat) : Int :=
  pull (fun X : Poly × Nat => multiplied X.1) (fun X => digit base X.2 m) forms G 0

theorem ev_substituteBy {power} (h : ∀ p k q f, ev (power p k q) f = ev q (iterate (multiplied p) k f)) (base forms p G) :
    ev (substituteBy power base forms p) G = ev p (substituted base forms G) := by
  rw [substituteBy, ev_horner fun X => multiplied X.1]
  · simp only [ev_cons, ev_nil, Int.add_zero]; rfl
  · exact fun X => h X.1

theorem ev_substitute (base forms p G) : ev (substitute base forms p) G = ev p (substituted base forms G) :=
  ev_substituteBy ev_mulPower ..

theorem Table.pack_eq_sum (T : Table α) (l) : T.pack l = (l.map T.place).sum := by
  induction l with
  | nil => rfl
  | cons a l ih => simp [pack_cons, ih]

theorem Table.Fits.substituted {T : Table α} {l} (fits : T.Fits l) (form : α → Formal β) (place G) :
    substituted T.base (T.forms form place) G (T.pack l) = tensor form l fun w => G (w.map place).sum := by
  let p (a) := collect ((form a).map fun t => (place t.1, t.2))
  let step (f) (a) := multiplied (p a) f
  have copies (k a f) : iterate (multiplied (p a)) k f = (List.replicate k a).foldl step f := by
    induction k generalizing f <;> simp [iterate, List.replicate_succ, step, *]
  have spread (m) (vs : List α) (f) :
      pull (fun X : Poly × Nat => multiplied X.1) (fun X => Sdpcert.digit T.base X.2 m)
        (vs.map fun a => (p a, T.place a)) f =
      (vs.flatMap fun a => List.replicate (Sdpcert.digit T.base (T.place a) m) a).foldl step f := by
    induction vs generalizing f <;> simp [pull, *]
  have perm := ((T.list.reverse_perm.flatMap_right _).trans fits.perm).trans l.reverse_perm.symm
  have expanded (l : List α) (k) : l.reverse.foldl step G k = tensor form l fun w => G (k + (w.map place).sum) := by
    rw [List.foldl_reverse]
    induction l generalizing k with
    | nil => rfl
    | cons a l ih =>
      rw [List.foldr_cons]
      show ev (collect _) _ = _
      rw [ev_collect, ev, sum_map]
      simp only [ih, tensor, ev, List.map_cons, List.sum_cons, Nat.add_assoc]
  rw [Sdpcert.substituted, forms, places, ← List.map_reverse, List.map_map]
  refine (congrFun ((spread ..).trans (perm.foldl_eq' (fun _ _ _ _ _ => multiplied_comm ..) G)) 0).trans ?_
  simpa only [Nat.zero_add] using expanded l 0
