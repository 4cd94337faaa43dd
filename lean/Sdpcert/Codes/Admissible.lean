import Sdpcert.Codes.Average
import Sdpcert.Monomial
import Sdpcert.Polynomial

/-! # Words that no code holds

Distances and weights count columns, so they can be read off the digits of a monomial. If a code
holds the words, those counts pass the tests below. Otherwise `y` is 0. -/

namespace Sdpcert.Cell
variable (c : Cell)

/-- The places of the columns that have some property. -/
def placesWith (Z : Table Column) (p : Column → Bool) : List Nat := (Z.places.filter (p ·.1)).map (·.2)

def tally (base : Nat) (places : List Nat) (m : Nat) : Nat :=
  fold (fun place r => Nat.add (digit base place m) r) 0 places

theorem tally_append (base l k m) : tally base (l ++ k) m = tally base l m + tally base k m := by
  induction l <;> simp_all [tally, Nat.add_assoc]

theorem tally_pack {Z : Table Column} {T} (h : Z.Fits T) (p) :
    tally Z.base (placesWith Z p) (Z.pack T) = T.countP p := by
  apply Int.natCast_inj.1
  rw [← sum_count, ← h.sum, placesWith]
  induction Z.places with
  | nil => rfl
  | cons a l ih => cases e : p a.1 <;> simp_all [tally]

structure Test where
  places : List Nat
  /-- The counts that pass, as the bits of a number. -/
  allowed : Nat

def bitsOf (p : Nat → Bool) : Nat → Nat
  | 0 => 0
  | k + 1 => bif p k then 2 ^ k ||| bitsOf p k else bitsOf p k

theorem testBit_bitsOf {p k i} (lt : i < k) (h : p i) : (bitsOf p k).testBit i := by
  induction k with
  | zero => omega
  | succ k ih => by_cases e : i = k <;> cases hk : p k <;> simp_all [bitsOf] <;> grind

def passes (base : Nat) (tests : List Test) (m : Nat) : Bool :=
  fold (fun t r => Nat.beq (Nat.mod (Nat.shiftRight t.allowed (tally base t.places m)) 2) 1 && r) true tests

def differ (i j : Nat) (column : Column) : Bool :=
  c.symbol i column != c.symbol j column && c.symbol i column != c.q && c.symbol j column != c.q

theorem Blank.symbol {c : Cell} {T j} (h : c.Blank (c.word T j)) : ∀ column ∈ T, c.symbol j column = c.q := by
  simpa [Blank, word] using h

theorem IsCode.real {c : Cell} {C T j} (code : c.IsCode C) (h : c.word T j ∈ C) : ∀ column ∈ T, c.symbol j column < c.q := by
  simpa [word] using (code.words _ h).symbols

theorem Holds.apart {c : Cell} {C T} (holds : c.Holds C T) (code : c.IsCode C) (i j) :
    T.countP (c.differ i j) = 0 ∨ c.far (T.countP (c.differ i j)) := by
  rcases holds i with hi | hi
  case inr => exact .inl (List.countP_eq_zero.2 fun a ha => by simp [differ, hi.symbol a ha])
  rcases holds j with hj | hj
  case inr => exact .inl (List.countP_eq_zero.2 fun a ha => by simp [differ, hj.symbol a ha])
  have : T.countP (c.differ i j) = distance (c.word T i) (c.word T j) := by
    rw [distance, word, word, List.zip_map', List.countP_map]
    exact List.countP_congr fun a ha => by have := code.real hi a ha; have := code.real hj a ha; grind [differ]
  rw [this]
  exact (code.far hi hj).imp_left fun e => by simp [e]

/-- The count is 0 if one of the words is blank. -/
def distanceTest (Z : Table Column) (i j : Nat) : Test :=
  ⟨placesWith Z (c.differ i j), bitsOf (fun k => k == 0 || c.far k) (c.n + 1)⟩

/-- The ones of a word, and twice its blanks. -/
def weightTest (Z : Table Column) (w j : Nat) : Test :=
  let blanks := placesWith Z (c.symbol j · == c.q)
  ⟨placesWith Z (fun column => c.symbol j column == 1 && c.q != 1) ++ (blanks ++ blanks),
    bitsOf (fun k => k == w || k == 2 * c.n || c.q == 1) (2 * c.n + 1)⟩

/-- The pairs of the last word come first, since rows and stems have seen to some of the others. -/
def tests (Z : Table Column) (words : Nat) : List Test :=
  ((List.range words).reverse.flatMap fun j => (List.range j).map fun i => c.distanceTest Z i j) ++
    c.weight.toList.flatMap fun w => (List.range words).map (c.weightTest Z w)

theorem passes_of_holds {Z : Table Column} {T C} (fits : Z.Fits T) (length : T.length = c.n)
    (code : c.IsCode C) (holds : c.Holds C T) (words) : passes Z.base (c.tests Z words) (Z.pack T) := by
  have bounded (p) : T.countP p ≤ c.n := length ▸ List.countP_le_length
  suffices ∀ t ∈ c.tests Z words, t.allowed.testBit (tally Z.base t.places (Z.pack T)) by
    generalize c.tests Z words = l at this
    induction l <;> simp_all [passes, Nat.testBit]
    exact this.1
  simp only [tests, List.forall_mem_append, List.forall_mem_flatMap, List.forall_mem_map]
  refine ⟨fun j _ i _ => ?_, fun w hw j _ => ?_⟩
  · simp only [distanceTest, tally_pack fits]
    exact testBit_bitsOf (Nat.lt_succ_of_le (bounded _)) (by simpa using holds.apart code i j)
  · simp only [weightTest, tally_append, tally_pack fits]
    rcases holds j with h | h
    · have := bounded fun column => c.symbol j column == 1 && c.q != 1
      have weight := (code.words _ h).weight w (by simpa using hw)
      rw [word, List.count, List.countP_map] at weight
      rw [(List.countP_eq_zero (p := (c.symbol j · == c.q))).2 fun a ha => by have := code.real h a ha; grind]
      refine testBit_bitsOf (by omega) ?_
      by_cases one : c.q = 1 <;> simp [one, ← weight, Function.comp_def, bne_iff_ne.2]
    · rw [(List.countP_eq_length (p := (c.symbol j · == c.q))).2 (by simpa using h.symbol),
        List.countP_eq_zero.2 fun a ha => by simp [h.symbol a ha]]
      exact testBit_bitsOf (by omega) (by simp; omega)
