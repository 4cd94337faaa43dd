import Sdpcert.Codes.Parity

/-! # Splits give an inequality

The square of a character's sum is the sum, over the differences `z`, of its sign at `z` times the number
of words `x` for which `x` and `x + z` are both in the code. A site's one centre holds a bit, first of the
check and then of `z`. Each is known by a monomial in such sites, and one becomes the other by a
substitution. So all the splits with one stem go through the words `x` together. -/

namespace Sdpcert

namespace Site
def marked (bit : Nat) (column : Column) : Site := ⟨[some bit], column⟩
def bit (s : Site) : Nat := (s.centres.headD none).getD 0

/-- From a bit of the check to one of the difference. -/
def signs (s : Site) : Formal Site := [(marked 0 s.column, 1), (marked 1 s.column, if s.bit = 1 then -1 else 1)]

/-- Writes `x + z` on top of `x`. -/
def shifted (s : Site) : Site := s.push ((s.column.headD 0 + s.bit) % 2)
end Site

def marking (v : Nat) : List Column → List Site
  | [] => []
  | column :: stem => .marked (v % 2) column :: marking (v / 2) stem

theorem columns_marking (v stem) : (marking v stem).map (·.column) = stem := by
  induction stem generalizing v <;> simp [marking, Site.marked, *]

namespace Cell
variable (c : Cell) (places : Listing)

/-- `Σ y(stem, x, x + z)` over all words `x`. -/
noncomputable def pairs (L : List Site) : Int := tensor c.pushes L fun K => c.y (K.map (·.shifted.column))

theorem tensor_pairs (two : c.q = 2) (positive : 0 < c.n) {stem : List Column} (length : stem.length = c.n) (v) :
    tensor Site.signs (marking v stem) c.pairs = sum c.codes fun C => indicator (c.Holds C stem) * squared C v := by
  let moved (L : List Site) (x : Word) := (L.zip x).map fun t => (t.2 + t.1.bit) % 2
  have signed (stem : List Column) (v) (x x' : Word) (A : List Column → Int) (hx : x.length = stem.length ∧ ∀ a ∈ x, a < 2)
      (hx' : x'.length = stem.length ∧ ∀ a ∈ x', a < 2) :
      tensor Site.signs (marking v stem) (fun L => if moved L x = x' then A (L.map (·.column)) else 0) =
        A stem * (character v x * character v x') := by
    clear length
    induction stem generalizing v x x' A <;> cases x <;> cases x' <;> simp at hx hx'
    · simp [marking, tensor, moved, character]
    rename_i column stem ih a x b x'
    have rest := ih (v / 2) x x' (A <| column :: ·) ⟨hx.1, hx.2.2⟩ ⟨hx'.1, hx'.2.2⟩
    have step (z L) : moved (.marked z column :: L) (a :: x) = (a + z) % 2 :: moved L x := rfl
    have own : Site.signs (.marked (v % 2) column) =
        [(.marked 0 column, 1), (.marked 1 column, if v % 2 = 1 then -1 else 1)] := rfl
    have kept (z) : (Site.marked z column).column = column := rfl
    simp only [marking, tensor, own, ev_cons, ev_nil, step, kept, List.map_cons, List.cons.injEq, character]
    obtain rfl | rfl : a = 0 ∨ a = 1 := by omega
    all_goals obtain rfl | rfl : b = 0 ∨ b = 1 := by omega
    all_goals by_cases odd : v % 2 = 1 <;> simp [odd, rest, tensor_zero, Int.neg_mul, Int.mul_neg]
  have counted (L : List Site) (size : L.length = c.n) :
      c.pairs L = sum c.codes fun C => sum C fun x => sum C fun x' => if moved L x = x' then c.held L C else 0 := by
    simp only [pairs, y, tensor_sum]
    refine sum_congr fun C hC => ?_
    have code := mem_codes.1 hC
    refine (tensor_congr (fun _ => True) (by simp) fun K same _ =>
      holds_cons (first := fun s => (s.column.headD 0 + s.bit) % 2) Site.column (by omega) (by omega)).trans
        ((tensor_pushes code positive size _).trans ?_)
    rw [← sum_mul]
    refine sum_congr fun x _ => ?_
    rw [sum_single code.nodup, List.map_map]
    show _ * (if moved L x ∈ C then 1 else 0) = _
    split <;> simp
  have size : (marking v stem).length = c.n := by rw [← length, ← List.length_map (·.column), columns_marking]
  rw [tensor_congr (fun _ => True) (by simp) fun L same _ => counted L (same.trans size)]
  simp only [tensor_sum]
  refine sum_congr fun C hC => ?_
  have binary {x} (hx : x ∈ C) : x.length = stem.length ∧ ∀ a ∈ x, a < 2 :=
    have word := (mem_codes.1 hC).words x hx
    ⟨word.length.trans length.symm, two ▸ word.symbols⟩
  refine (sum_congr fun x hx => sum_congr fun x' hx' =>
    signed stem v x x' (indicator <| c.Holds C ·) (binary hx) (binary hx')).trans ?_
  simp only [sum_mul, Int.mul_comm _ (sum C (character v)), squared]

def pairsPolynomial (rs : Runs) : Poly :=
  collect <| (c.longer c.pushes rs).filterMap fun t =>
    let ps := t.1.map fun r => (r.1.shifted, r.2)
    bif c.spaced ps then some (c.monomial places ps, t.2) else none

theorem ev_pairsPolynomial {c : Cell} {places F rs} (reads : c.Reads places F) (length : (sites rs).length = c.n)
    (listed : ∀ s ∈ sites rs, ∀ t ∈ c.pushes s, c.listed places t.1.shifted.column) :
    ev (c.pairsPolynomial places rs) F = c.pairs (sites rs) := by
  let shifted (ps : Runs) : Runs := ps.map fun r => (r.1.shifted, r.2)
  have mapped (ps) : sites (shifted ps) = (sites ps).map Site.shifted := by
    simp [shifted, sites, List.flatMap_map, List.map_flatMap]
  rw [pairsPolynomial, ev_collect, ev, sum_filterMap, pairs,
    ← c.ev_longer (g := fun ps => bif c.spaced (shifted ps) then F (c.monomial places (shifted ps)) else 0)
      (f := fun K => c.y (K.map (·.shifted.column))) length
      (fun _ _ perm => c.y_perm (perm.map _))
      fun L _ unheld => c.y_eq_zero fun C code holds => unheld C code (Holds.tail (column := Site.column) holds)]
  · exact sum_congr fun t _ => by simp only [shifted, Bool.cond_eq_ite]; split <;> simp
  intro ps size known
  rw [show (sites ps).map (·.shifted.column) = (sites (shifted ps)).map (·.column) by rw [mapped, List.map_map]; rfl,
    Bool.cond_eq_ite]
  split
  · refine reads _ (by simpa [mapped] using size) (mapped ps ▸ List.forall_mem_map.2 fun s hs => ?_)
    obtain ⟨r, hr, child⟩ := known s hs
    obtain ⟨t, ht, rfl⟩ := List.mem_map.1 child
    exact listed r hr t ht
  · exact (c.y_eq_zero (c.unheld_of_near ‹_›)).symm
end Cell

structure Splits where
  stem : List Column
  /-- The checks of each split, and its multiplier. -/
  terms : List (List Nat × Nat)

namespace Splits
variable (S : Splits) (c : Cell) (places : Listing)

def table : Table Site := ⟨c.n + 1, S.stem.eraseDups.flatMap fun column => [.marked 0 column, .marked 1 column]⟩

def valid : Bool :=
  c.q == 2 && 0 < c.n && S.stem.length == c.n && (S.table c).list.Nodup && S.stem.all (c.listed places) &&
    (S.table c).list.all fun s => (c.pushes s).all (c.listed places ·.1.shifted.column)

/-- The monomial of a check, from the two places of each coordinate. -/
def packCheck (v : Nat) : List (Nat × Nat) → Nat
  | [] => 0
  | p :: l => (if v % 2 = 0 then p.1 else p.2) + packCheck (v / 2) l

def polynomial : Poly :=
  let T := S.table c
  let both := S.stem.map fun column => (T.place (.marked 0 column), T.place (.marked 1 column))
  let checks := addAll <| S.terms.map fun t =>
    scale t.2 (collect ((packCheck 0 both, -1) :: (span t.1).map (packCheck · both, 1)))
  addAll <| [(c.monomial places (S.stem.map (⟨[], ·⟩, 1)), -sum S.terms fun t => t.2 * leastExcess t.1 c.size)] ::
    (substitute T.base (T.forms Site.signs T.place) checks).map fun t =>
      scale t.2 (c.pairsPolynomial places (T.list.map fun s => (s, digit T.base (T.place s) t.1)))

theorem nonneg {S : Splits} {c : Cell} {places F} (reads : c.Reads places F) (valid : S.valid c places) :
    0 ≤ ev (S.polynomial c places) F := by
  simp only [Splits.valid, Bool.and_eq_true, List.all_eq_true, beq_iff_eq, decide_eq_true_eq] at valid
  obtain ⟨⟨⟨⟨⟨two, positive⟩, length⟩, distinct⟩, stemListed⟩, listed⟩ := valid
  have base : (S.table c).base = c.n + 1 := rfl
  have known : ∀ column ∈ S.stem, ∀ bit < 2, .marked bit column ∈ (S.table c).list := fun column h bit _ =>
    List.mem_flatMap.2 ⟨column, List.mem_eraseDups.2 h, by simp [Site.marked]; omega⟩
  unfold polynomial
  generalize S.table c = T at *
  let H (m) := ev (c.pairsPolynomial places (T.list.map fun s => (s, digit T.base (T.place s) m))) F
  have fits {L : List Site} (size : L.length = c.n) (known : ∀ s ∈ L, s ∈ T.list) : T.Fits L := ⟨distinct, by omega, known⟩
  have decoded {L : List Site} (size : L.length = c.n) (known : ∀ s ∈ L, s ∈ T.list) : H (T.pack L) = c.pairs L := by
    have perm : (sites (T.list.map fun s => (s, digit T.base (T.place s) (T.pack L)))).Perm L := by
      simpa only [sites, List.flatMap_map] using (fits size known).perm
    exact (Cell.ev_pairsPolynomial reads (perm.length_eq.trans size) fun s hs => listed s (known s (perm.subset hs))).trans
      (Symmetric.tensor (fun _ _ perm => c.y_perm (perm.map _)) _ perm)
  have packed (stem : List Column) (v) : T.pack (marking v stem) =
      packCheck v (stem.map fun column => (T.place (.marked 0 column), T.place (.marked 1 column))) := by
    induction stem generalizing v with
    | nil => rfl
    | cons column stem ih =>
      rcases Nat.mod_two_eq_zero_or_one v with h | h <;> simp [marking, packCheck, Table.pack_cons, ih, h]
  have marks (stem : List Column) (v) : ∀ s ∈ marking v stem, ∃ column ∈ stem, ∃ bit < 2, s = .marked bit column := by
    induction stem generalizing v with
    | nil => simp [marking]
    | cons column stem ih =>
      exact List.forall_mem_cons.2 ⟨⟨column, .head _, _, Nat.mod_lt v (by decide), rfl⟩,
        fun s hs => (ih _ s hs).imp fun _ h => ⟨.tail _ h.1, h.2⟩⟩
  have square (v) : substituted T.base (T.forms Site.signs T.place) H (T.pack (marking v S.stem)) =
      sum c.codes fun C => indicator (c.Holds C S.stem) * squared C v := by
    have size : (marking v S.stem).length = c.n := by rw [← length, ← List.length_map (·.column), columns_marking]
    rw [(fits size fun s hs => let ⟨_, h, _, small, e⟩ := marks _ v s hs; e ▸ known _ h _ small).substituted,
      ← c.tensor_pairs two positive length]
    refine tensor_congr (· ∈ T.list) (fun s hs => ?_) fun L same known => T.pack_eq_sum L ▸ decoded (same.trans size) known
    obtain ⟨column, h, _, _, rfl⟩ := marks _ v s hs
    exact List.forall_mem_cons.2 ⟨known _ h 0 (by decide), List.forall_mem_singleton.2 (known _ h 1 (by decide))⟩
  have stem : F (c.monomial places (S.stem.map (⟨[], ·⟩, 1))) = c.y S.stem := by
    have : sites (S.stem.map (⟨[], ·⟩, 1)) = S.stem.map (⟨[], ·⟩) := by induction S.stem <;> simp [*]
    simpa [this, length, Function.comp_def] using reads (S.stem.map (⟨[], ·⟩, 1)) (by simp [this, length])
      (this ▸ List.forall_mem_map.2 stemListed)
  have each (checks) : leastExcess checks c.size * c.y S.stem ≤
      ev ((0, -1) :: (span checks).map (·, 1)) fun v => sum c.codes fun C => indicator (c.Holds C S.stem) * squared C v := by
    rw [ev_sum, Cell.y, ← sum_mul]
    refine sum_le fun C hC => ?_
    have := leastExcess_le checks C
    rw [(Cell.mem_codes.1 hC).size] at this
    rw [ev_mul, Int.mul_comm]
    exact Int.mul_le_mul_of_nonneg_left (by simp only [ev, sum_cons, sum_map, Int.one_mul]; grind) (indicator_nonneg _)
  simp only [ev_addAll, sum_cons, sum_map, ev_scale, ev_cons, ev_nil, stem]
  show 0 ≤ _ + ev (substitute ..) H
  simp only [ev_substitute, ev_addAll, sum_map, ev_scale, ev_collect, ← packed]
  rw [Int.add_zero, Int.neg_mul, Int.add_comm, ← Int.sub_eq_add_neg, Int.sub_nonneg, Int.mul_comm, ← sum_mul]
  refine sum_le fun t _ => ?_
  rw [Int.mul_comm, Int.mul_assoc]
  exact Int.mul_le_mul_of_nonneg_left (by simpa only [ev, sum_cons, sum_map, square] using each t.1) (Int.natCast_nonneg _)
