import Sdpcert.Codes.Ring
import Sdpcert.Horner

/-! # Moves

A *move* `D` replaces one letter `j` of a list by `a`, summed over the places where it can. On the
left list of a pair, it acts on polynomials as `Σᵢ X(a,i) ∂/∂X(j,i)`, and likewise on the right. Both
are cases of replacing one item of a list, which the digits of a monomial can count. -/

namespace Sdpcert
variable {α : Type}

/-- The lists in which `change` has replaced one item. -/
def replacements (change : α → Option α) : List α → List (List α)
  | [] => []
  | a :: l => (change a).toList.map (· :: l) ++ (replacements change l).map (a :: ·)

/-- The old and the new place of each variable that changes. -/
abbrev Shifts := List (Nat × Nat)

/-- `new · ∂p/∂old`. -/
noncomputable def replace (base old new : Nat) (p : Poly) : Poly :=
  p.rec [] fun t _ r => t.rec fun m a =>
    let count := Nat.mod (Nat.div m old) base
    (Nat.beq count 0).rec ((Nat.sub (Nat.add m new) old, timesSucc (Nat.sub count 1) a) :: r) r

def replaceCompiled (base old new : Nat) (p : Poly) : Poly :=
  p.filterMap fun t =>
    let count := digit base old t.1
    if count = 0 then none else some (t.1 + new - old, if count = 1 then t.2 else count * t.2)

@[csimp] theorem replace_eq_compiled : @replace = @replaceCompiled := by
  funext base old new p
  induction p with
  | nil => rfl
  | cons t p ih =>
    have unfolded : replace base old new (t :: p) = (Nat.beq (digit base old t.1) 0).rec
      ((t.1 + new - old, timesSucc (digit base old t.1 - 1) t.2) :: replace base old new p)
        (replace base old new p) := rfl
    rw [unfolded, ih, replaceCompiled, replaceCompiled, List.filterMap_cons]
    rcases digit base old t.1 with _ | _ | k <;> simp

def derive (base : Nat) (shifts : Shifts) (p : Poly) : Poly := fold (fun s r => add (replace base s.1 s.2 p) r) [] shifts

/-- The adjoint of `derive`. -/
def derived (base : Nat) (shifts : Shifts) (f : Nat → Int) (m : Nat) : Int :=
  sum shifts fun s => digit base s.1 m * f (m + s.2 - s.1)

theorem ev_derive (base shifts p f) : ev (derive base shifts p) f = ev p (derived base shifts f) := by
  unfold derived; rw [ev_sum]
  induction shifts with
  | nil => rfl
  | cons s shifts ih =>
    rw [derive, fold_cons, ← derive, ev_add, ih, sum_cons]
    congr 1
    rw [replace_eq_compiled, replaceCompiled, ev, sum_filterMap]
    exact sum_congr fun t _ => by simp only; split <;> simp [*]; grind

def Table.shifts [DecidableEq α] (T : Table α) (change : α → Option α) : Shifts :=
  T.places.filterMap fun a => (change a.1).map fun b => (a.2, T.place b)

theorem Table.Fits.derived [DecidableEq α] {T : Table α} {l} (h : T.Fits l) (change f) :
    derived T.base (T.shifts change) f (T.pack l) = Sdpcert.sum (replacements change l) fun k => f (T.pack k) := by
  have each (l : List α) (m) : Sdpcert.sum l
    (fun a => (change a).elim 0 fun b => f (m + T.pack l + T.place b - T.place a)) =
      Sdpcert.sum (replacements change l) fun k => f (m + T.pack k) := by
    induction l generalizing m with
    | nil => rfl
    | cons a l ih =>
      simp only [replacements, sum_cons, sum_append, sum_map, pack_cons, ← Nat.add_assoc, ih]
      cases change a <;> simp
      congr 1; omega
  have := each l 0
  simp only [Nat.zero_add] at this
  rw [← this, ← h.sum, Sdpcert.derived, shifts, sum_filterMap, places, sum_map, sum_map]
  exact sum_congr fun a _ => by cases change a <;> simp

structure Move where
  segment : Nat
  source : Nat
  target : Nat

namespace Move
def change (D : Move) (a : Letter) : Option Letter :=
    if a = (D.segment, D.source) then some (D.segment, D.target) else none

/-- The change in a variable, on the left or else on the right. -/
def changeX (D : Move) (left : Bool) (X : Variable) : Option Variable :=
  bif left then (D.change X.1).map (·, X.2) else (D.change X.2).map (X.1, ·)

def apply (D : Move) (u : Formal (List Letter)) : Formal (List Letter) :=
  u.flatMap fun t => (replacements D.change t.1).map (·, t.2)

theorem ev_apply (D : Move) (u f) : ev (D.apply u) f = ev u fun l => sum (replacements D.change l) f := by
  simp [apply, ev, sum_mul]

theorem replacements_zip (D : Move) {l l' : List Letter} (length : l.length = l'.length) :
    replacements (D.changeX true) (l.zip l') = (replacements D.change l).map (·.zip l') ∧
    replacements (D.changeX false) (l.zip l') = (replacements D.change l').map l.zip := by
  induction l generalizing l' with
  | nil => cases l' <;> simp_all [replacements]
  | cons a l ih =>
    obtain _ | ⟨b, l'⟩ := l'
    · simp at length
    simp only [List.zip_cons_cons, replacements, ih (Nat.succ.inj length)]
    simp only [changeX, cond]
    cases D.change a <;> cases D.change b <;> simp [Function.comp_def]
end Move

namespace Ring
variable (R : Ring) (c : Cell)

/-- A formal sum of lists that fit the frame. -/
def IsRow (frame : List Nat) (u : Formal (List Letter)) : Prop := ∀ t ∈ u, R.Fits frame t.1
instance (frame u) : Decidable (R.IsRow frame u) := List.decidableBAll ..

/-- `f` at the polynomial `⟨u, u′⟩`. -/
def pairing (u u' : Formal (List Letter)) (f : Nat → Int) : Int :=
  ev u fun l => ev u' fun l' => f ((R.X c).pack (l.zip l'))

variable {R c}

theorem Fits.length {frame l} (h : R.Fits frame l) : l.length = frame.length := by simp [← h.1]

theorem IsRow.combine {front rest u v} (hu : R.IsRow front u) (hv : R.IsRow rest v) :
    R.IsRow (front ++ rest) (combine (· ++ ·) u v) := by
  simp only [IsRow, Sdpcert.combine, List.forall_mem_flatMap, List.forall_mem_map]
  exact fun s hs t ht => ⟨by simp [(hu s hs).1, (hv t ht).1], List.forall_mem_append.2 ⟨(hu s hs).2, (hv t ht).2⟩⟩

/-- On disjoint coordinates, the polynomials multiply. -/
theorem pairing_combine {frame u u'} (h : R.IsRow frame u) (h' : R.IsRow frame u') (v v' f) :
    R.pairing c (combine (· ++ ·) u v) (combine (· ++ ·) u' v') f =
      R.pairing c u u' fun m => R.pairing c v v' fun k => f (k + m) := by
  simp only [pairing, ev_combine]
  refine ev_congr fun s hs => ?_
  rw [ev_comm]
  refine ev_congr fun s' hs' => ev_congr fun t _ => ev_congr fun t' _ => ?_
  rw [List.zip_append ((h s hs).length.trans (h' s' hs').length.symm)]
  simp only [Table.pack, pack_append, Nat.add_comm]

theorem pairing_comm (u u' v v') (f : Nat → Nat → Int) :
    R.pairing c u u' (fun m => R.pairing c v v' (f m)) = R.pairing c v v' fun k => R.pairing c u u' (f · k) := by
  simp only [pairing, ev_comm u' v, ev_comm u v, ev_comm u' v', ev_comm u v']

theorem IsGram.pairing {F frame u u'} (gram : R.IsGram c F) (n : frame.length = c.n)
    (h : R.IsRow frame u) (h' : R.IsRow frame u') :
    R.pairing c u u' F = sum c.codes fun C => R.weight c frame C * (ev u (R.φ c C) * ev u' (R.φ c C)) := by
  rw [Ring.pairing,
    ev_congr (g := fun l => ev u' fun l' => sum c.codes fun C => R.weight c frame C * (R.φ c C l * R.φ c C l'))
    fun t ht => ev_congr fun t' ht' => gram.eq n (h t ht) (h' t' ht')]
  simp only [ev_sum, ev_mul, ev_mul_right]

theorem IsRow.apply {frame u} (h : R.IsRow frame u) {D : Move} (has : R.Has (D.segment, D.target)) :
    R.IsRow frame (D.apply u) := by
  have each (l : List Letter) (frame) : R.Fits frame l → ∀ k ∈ replacements D.change l, R.Fits frame k := by
    induction l generalizing frame with
    | nil => simp [replacements]
    | cons a l ih =>
      rintro ⟨rfl, all⟩
      rw [List.forall_mem_cons] at all
      simp only [replacements, List.forall_mem_append, List.forall_mem_map, Fits, List.forall_mem_cons]
      refine ⟨fun b hb => ?_, fun k hk => ?_⟩
      · obtain ⟨rfl, rfl⟩ : a = (D.segment, D.source) ∧ (D.segment, D.target) = b := by simpa [Move.change] using hb
        exact ⟨rfl, has, all.2⟩
      · have := ih _ ⟨rfl, all.2⟩ k hk
        exact ⟨by simp [this.1], all.1, this.2⟩
  simp only [IsRow, Move.apply, List.forall_mem_flatMap, List.forall_mem_map]
  exact fun t ht => each _ _ (h t ht)

theorem pairing_derived {F frame u u'} (gram : R.IsGram c F) (n : frame.length ≤ c.n)
    (h : R.IsRow frame u) (h' : R.IsRow frame u') (D : Move) (left f) :
    R.pairing c u u' (derived (c.n + 1) ((R.X c).shifts (D.changeX left)) f) =
      bif left then R.pairing c (D.apply u) u' f else R.pairing c u (D.apply u') f := by
  cases left <;> simp only [pairing, cond, Move.ev_apply, ← ev_sum] <;>
    refine ev_congr fun t ht => ev_congr fun t' ht' => ((gram.fits n (h t ht) (h' t' ht')).derived ..).trans ?_ <;>
    simp only [D.replacements_zip ((h t ht).length.trans (h' t' ht').length.symm), sum_map]
