import Sdpcert.Codes.Moves
import Sdpcert.Psd

/-! # A block gives an inequality

The *wedges* are formal sums of lists of letters, each on coordinates of its own, and `u₀` is their
product. So `⟨u₀, u₀⟩` is the product of the wedges' own polynomials. A row is a formal sum of
products of moves, applied to `u₀`. Then `Σ Y(p,q) ⟨u_p, u_q⟩` has the value
`Σ_C weight · φᵀ Y φ`, which is not negative if `Y` is PSD. -/

namespace Sdpcert

structure Wedge where
  frame : List Nat
  terms : Formal (List Letter)

/-- A formal sum of counts, which say how often each move is made. The last move is made first. -/
abbrev Row := Formal (List Nat)

structure Block where
  wedges : List Wedge
  moves : List Move
  rows : List Row
  Y : Triangle
  witness : PsdWitness
  multiplier : Nat

variable {ι : Type}

/-- Sorts by a key, so that Horner's rule finds what items share. -/
def sortBy (le : ι → ι → Bool) : List ι → List ι := fold insert []
where insert (a : ι) : List ι → List ι
  | [] => [a]
  | b :: l => bif le a b then a :: b :: l else b :: insert a l

theorem sum_sortBy (le : ι → ι → Bool) (l f) : sum (sortBy le l) f = sum l f := by
  have inserted (a l) : sum (sortBy.insert le a l) f = f a + sum l f := by induction l <;> grind [sortBy.insert, sum]
  induction l <;> simp_all [sortBy]

def countsLe : List Nat → List Nat → Bool
  | a :: l, b :: k => bif Nat.beq a b then countsLe l k else Nat.ble a b
  | _, _ => true

/-- The moves, each as its shifts and its number. -/
abbrev Operators := List (Shifts × Nat)

/-- `Σ row(moves) p` over the pairs `(row, p)`. -/
def applyRows (base : Nat) (operators : Operators) (items : List (Row × Poly)) : Poly :=
  horner (fun D => Nat.repeat (derive base D.1)) (fun D i => i.1.1.getD D.2 0) (fun i => scale i.1.2 i.2) operators <|
    sortBy (fun i j => countsLe i.1.1 j.1.1) (items.flatMap fun i => i.1.map (·, i.2))

/-- Each row, with the sum of the polynomials from its own on, weighted by `Y`. -/
def weighted : Triangle → List (Row × Poly) → List (Row × Poly)
  | line :: Y, (row, p) :: rest =>
    (row, addAll (scale (line.headD 0) p :: List.zipWith (fun a r => scale (2 * a) r.2) line.tail rest)) ::
      weighted Y rest
  | _, _ => []

namespace Block
variable (B : Block) (R : Ring) (c : Cell)

def frame : List Nat := B.wedges.flatMap (·.frame)

def valid : Bool :=
  B.frame.length == c.n && (B.wedges.all fun w => R.IsRow w.frame w.terms) &&
    (B.moves.all fun D => R.Has (D.segment, D.target)) && B.witness.proves B.Y

def start (wedges : List Wedge) : Poly :=
  fold (fun w r => mul (collect (combine (fun l l' => (R.X c).pack (l.zip l')) w.terms w.terms)) r) [(0, 1)] wedges

def operators (moves : List (Move × Nat)) (left : Bool) : Operators :=
  moves.map fun D => ((R.X c).shifts (D.1.changeX left), D.2)

def polynomial : Poly :=
  let start := start R c B.wedges
  let right := operators R c B.moves.zipIdx false
  let columns := B.rows.map fun row => (row, applyRows (c.n + 1) right [(row, start)])
  scale B.multiplier (applyRows (c.n + 1) (operators R c B.moves.zipIdx true) (weighted B.Y columns))

def product : List Wedge → Formal (List Letter)
  | [] => [([], 1)]
  | w :: rest => combine (· ++ ·) w.terms (product rest)

def moved (counts : List Nat) (u : Formal (List Letter)) : List (Move × Nat) → Formal (List Letter)
  | [] => u
  | D :: rest => Nat.repeat D.1.apply (counts.getD D.2 0) (moved counts u rest)

variable {B R c}

theorem product_isRow {wedges : List Wedge} (h : ∀ w ∈ wedges, R.IsRow w.frame w.terms) :
    R.IsRow (wedges.flatMap (·.frame)) (product wedges) := by
  induction wedges with
  | nil => simp [product, Ring.IsRow, Ring.Fits]
  | cons w rest ih => exact (h w (by simp)).combine (ih (by grind))

theorem ev_start {wedges : List Wedge} (h : ∀ w ∈ wedges, R.IsRow w.frame w.terms) (f) :
    ev (start R c wedges) f = R.pairing c (product wedges) (product wedges) f := by
  induction wedges generalizing f with
  | nil => simp [start, product, Ring.pairing, Table.pack, pack]
  | cons w rest ih =>
    rw [start, fold_cons, ← start, product, Ring.pairing_combine (h w (by simp)) (h w (by simp))]
    simp only [ev_product, ev_collect, ev_combine, ih (by grind), Ring.pairing]

theorem repeat_isRow {frame u} (h : R.IsRow frame u) {D : Move} (has : R.Has (D.segment, D.target)) (k) :
    R.IsRow frame (Nat.repeat D.apply k u) := by
  induction k with
  | zero => exact h
  | succ k ih => exact ih.apply has

theorem moved_isRow {frame u} (h : R.IsRow frame u) {moves : List (Move × Nat)}
    (has : ∀ D ∈ moves, R.Has (D.1.segment, D.1.target)) (counts) : R.IsRow frame (moved counts u moves) := by
  induction moves with
  | nil => exact h
  | cons D rest ih => exact repeat_isRow (ih (by grind)) (has D (by simp)) _

/-- The adjoint of a product of moves. -/
def pulled (base : Nat) (operators : Operators) (counts : List Nat) : (Nat → Int) → Nat → Int :=
  pull (fun D => derived base D.1) (fun D => counts.getD D.2 0) operators

theorem ev_applyRows (base operators items f) : ev (applyRows base operators items) f =
    sum items fun i => ev i.1 fun counts => ev i.2 (pulled base operators counts f) := by
  rw [applyRows, ev_horner (fun D => derived base D.1) fun D => ev_repeat (ev_derive base D.1), sum_sortBy]
  simp only [sum_flatMap, sum_map, ev_scale]; rfl

theorem pairing_pulled {F frame u u'} (gram : R.IsGram c F) (n : frame.length = c.n)
    (h : R.IsRow frame u) (h' : R.IsRow frame u') {moves : List (Move × Nat)}
    (has : ∀ D ∈ moves, R.Has (D.1.segment, D.1.target)) (left counts f) :
    R.pairing c u u' (pulled (c.n + 1) (operators R c moves left) counts f) =
      bif left then R.pairing c (moved counts u moves) u' f else R.pairing c u (moved counts u' moves) f := by
  induction moves generalizing f with
  | nil => cases left <;> rfl
  | cons D rest ih =>
    refine (ih (by grind) _).trans ?_
    have hu := repeat_isRow (moved_isRow h (moves := rest) (by grind) counts) (has D (by simp))
    have hu' := repeat_isRow (moved_isRow h' (moves := rest) (by grind) counts) (has D (by simp))
    simp only [moved]
    induction counts.getD D.2 0 generalizing f with
    | zero => rfl
    | succ k ih =>
      rw [iterate, ih]
      cases left
      · exact Ring.pairing_derived gram (Nat.le_of_eq n) h (hu' k) D.1 false f
      · exact Ring.pairing_derived gram (Nat.le_of_eq n) (hu k) h' D.1 true f

/-- If the entries are a sum of Gram matrices, `weighted` sums the quadratic forms of `Y`. -/
theorem sum_weighted {α : Type} (codes : List α) (weight : α → Int) (φ : α → Row → Int) (column : Row → Poly)
    (f : List Nat → Nat → Int)
    (entry : ∀ p q : Row, ev p (fun counts => ev (column q) (f counts)) = sum codes fun C => weight C * (φ C p * φ C q))
    (Y) (rows : List Row) :
    sum (weighted Y (rows.map fun q => (q, column q))) (fun i => ev i.1 fun counts => ev i.2 (f counts)) =
      sum codes fun C => weight C * quadratic Y (rows.map (φ C)) := by
  have edge (p : Row) (line) (rows : List Row) :
      sum (List.zipWith (fun a (r : Row × Poly) => scale (2 * a) r.2) line (rows.map fun q => (q, column q)))
        (fun r => ev p fun counts => ev r (f counts)) =
      sum codes fun C => weight C * (φ C p * (2 * dot line (rows.map (φ C)))) := by
    induction line generalizing rows <;> cases rows <;> simp only [List.map, List.zipWith, sum, dot] <;> try simp; done
    simp only [*, ev_scale, ev_mul, ← sum_mul, ← sum_add]
    exact sum_congr (by grind)
  induction Y generalizing rows <;> cases rows <;> simp only [List.map, weighted, sum_nil, quadratic] <;> try simp; done
  rw [sum_cons]
  simp only [ev_addAll, ev_sum]
  simp only [*, sum_cons, ev_scale, ev_mul, ← sum_mul, ← sum_add]
  exact sum_congr (by grind)

theorem nonneg (valid : B.valid R c) {F} (gram : R.IsGram c F) : 0 ≤ ev (B.polynomial R c) F := by
  simp only [Block.valid, Bool.and_eq_true, beq_iff_eq, List.all_eq_true, decide_eq_true_eq] at valid
  obtain ⟨⟨⟨n, wedges⟩, has⟩, psd⟩ := valid
  have has : ∀ D ∈ B.moves.zipIdx, R.Has (D.1.segment, D.1.target) := fun D h => has _ (List.fst_mem_of_mem_zipIdx h)
  have first : R.IsRow B.frame _ := product_isRow wedges
  have row := moved_isRow first has
  let u (counts) := moved counts (product B.wedges) B.moves.zipIdx
  rw [polynomial, ev_scale, ev_applyRows,
    sum_weighted c.codes (R.weight c B.frame) fun C p => ev p fun counts => ev (u counts) (R.φ c C)]
  · exact Int.mul_nonneg (Int.natCast_nonneg _)
      (sum_nonneg fun C _ => Int.mul_nonneg (R.weight_nonneg ..) (PsdWitness.sound psd _))
  · intro p q
    simp only [ev_applyRows, sum_cons, sum_nil, Int.add_zero, ev_start wedges,
      pairing_pulled gram n first first has false,
      cond, pairing_pulled gram n first (row _) has true]
    simp only [gram.pairing n (row _) (row _), ev_sum, ev_mul, ev_mul_right, u]
