import Sdpcert.Codes.Orbit
import Sdpcert.Codes.Ring
import Sdpcert.Substitute

/-! # From a polynomial in `X` to a linear form in `y`

Each `X` is replaced by its sum of columns, and each monomial in columns by its variable. These steps
are linear, so they amount to one function on the monomials in `X`. That function is the sum over
codes of `Ring.gram`. -/

namespace Sdpcert

namespace Ring
variable (R : Ring) (c : Cell)

/-- The values of `shown` that the ring needs. -/
def stems : List Bool := bif R.absent then [false, true] else [true]

def letters : List Letter :=
  (List.range R.segments.length).flatMap fun s => (List.range (R.segment s).letters.length).map (s, ·)

/-- The two tables are complete. -/
def valid : Bool :=
  R.variables.Nodup && R.columns.Nodup &&
    (R.letters.all fun a => R.letters.all fun b => a.1 != b.1 || R.variables.contains (a, b)) &&
    R.stems.all fun shown => R.variables.all fun X =>
      (R.triples shown X).all fun t => R.columns.contains (c.rename (R.join c t.1))

def place (t : Column × Column × Column) : Nat := (R.Z c).place (c.rename (R.join c t))

def forms (shown : Bool) : List (Poly × Nat) := (R.X c).forms (R.triples shown) (R.place c)

def substituted (shown : Bool) : (Nat → Int) → Nat → Int := Sdpcert.substituted (c.n + 1) (R.forms c shown)

theorem substituted_pack {l} (fits : (R.X c).Fits l) (shown G) :
    R.substituted c shown G ((R.X c).pack l) =
      tensor (R.triples shown) l fun T => G ((R.Z c).pack ((T.map (R.join c)).map c.rename)) :=
  (fits.substituted ..).trans (by simp only [Table.pack_eq_sum, List.map_map]; rfl)

/-- How to name the orbit of each monomial. -/
abbrev Naming := Nat → c.Rewriting (R.Z c)

def words : Nat := R.stem + 2 * R.tuple

/-- What is computed once for a ring. -/
structure Tables where
  withStem : List (Poly × Nat)
  withoutStem : List (Poly × Nat)
  tests : List Cell.Test

def tables : Tables := ⟨R.forms c true, R.forms c false, c.tests (R.Z c) R.words⟩

-- `put` is some way to substitute.
variable (put : Nat → List (Poly × Nat) → Poly → Poly)

def inColumns (tables : Tables) (p : Poly) : Poly :=
  let withStem := put (c.n + 1) tables.withStem p
  bif R.absent then subtract (put (c.n + 1) tables.withoutStem p) withStem else withStem

def expand (tables : Tables) (naming : R.Naming c) (p : Poly) : Poly :=
  c.toVariables (R.Z c) tables.tests naming (R.inColumns c put tables p)

/-- What `expand` takes a monomial in `X` to mean. -/
noncomputable def meaning (naming : R.Naming c) (m : Nat) : Int :=
  let G := c.meaning (R.Z c) R.words naming
  if R.absent then R.substituted c false G m - R.substituted c true G m else R.substituted c true G m

theorem ev_expand {put} (h : ∀ base forms p G, ev (put base forms p) G = ev p (Sdpcert.substituted base forms G))
    (naming p) : ev (R.expand c put (R.tables c) naming p) c.value = ev p (R.meaning c naming) := by
  unfold meaning
  rw [expand, tables, c.ev_toVariables, inColumns]
  cases R.absent <;> simp [h, substituted, ev_sub]

theorem isGram {R : Ring} {c} (valid : R.valid c) (naming) : R.IsGram c (R.meaning c naming) := by
  simp only [Ring.valid, Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true, List.contains_iff_mem] at valid
  obtain ⟨⟨⟨distinctX, distinctZ⟩, allX⟩, allZ⟩ := valid
  have letter {a} (h : R.Has a) : a ∈ R.letters := by
    have : a.1 < R.segments.length := Nat.lt_of_not_le fun le => by simp [Has, segment, le] at h
    simp only [letters, List.mem_flatMap, List.mem_map, List.mem_range]
    exact ⟨a.1, this, a.2, h, rfl⟩
  have size {frame l l'} (h : R.Fits frame l) (h' : R.Fits frame l') : (l.zip l').length = frame.length := by
    have := congrArg List.length h.1; have := congrArg List.length h'.1; simp_all
  have fits {frame l l'} (n : frame.length ≤ c.n) (h : R.Fits frame l) (h' : R.Fits frame l') :
      (R.X c).Fits (l.zip l') := by
    refine ⟨distinctX, size h h' ▸ Nat.lt_succ_of_le n, fun ⟨a, b⟩ hX => ?_⟩
    have same : a.1 = b.1 := by
      have := h.1.trans h'.1.symm
      clear h h'
      induction l generalizing l' <;> cases l' <;> simp_all; grind
    simpa [same, X] using allX a (letter (h.2 a (List.of_mem_zip hX).1)) b (letter (h'.2 b (List.of_mem_zip hX).2))
  refine ⟨fits, fun {frame l l'} n h h' => ?_⟩
  have each {shown} (hs : shown ∈ R.stems) :
      R.substituted c shown (c.meaning (R.Z c) R.words naming) ((R.X c).pack (l.zip l')) =
        sum c.codes fun C => R.holdsStem c shown frame C * (R.φ c C l * R.φ c C l') := by
    rw [R.substituted_pack c (fits (Nat.le_of_eq n) h h'), ← R.gram c shown h h']
    refine tensor_congr (fun t => c.rename (R.join c t) ∈ R.columns)
      (fun X hX => allZ shown hs X ((fits (Nat.le_of_eq n) h h').known X hX)) fun T length known => ?_
    rw [size h h', n] at length
    rw [c.meaning_pack ⟨distinctZ, by simp [length, Z], by simpa only [List.forall_mem_map, Z]⟩ (by simpa), c.y_rename]
  have blank (C) : R.holdsStem c false frame C = 1 := by
    refine if_pos fun j => .inr ?_
    simp only [Cell.Blank, Cell.word, List.forall_mem_map]
    intro s _
    by_cases lt : j < R.stem <;> simp [stemColumn, Cell.pad, Cell.symbol, lt]
  cases absent : R.absent <;> simp only [stems, absent] at each
  · simpa [meaning, weight, absent] using each (shown := true) (by simp)
  · simp [meaning, weight, absent, each (shown := true) (by simp), each (shown := false) (by simp),
      blank, Int.sub_mul, sum_sub]
