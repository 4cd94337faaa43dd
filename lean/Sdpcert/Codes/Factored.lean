import Sdpcert.Codes.Block
import Sdpcert.Quadratic
import Sdpcert.Trie

/-! # Blocks that share their work

A *piece* is some wedges with one move, and its rows make that move 0, 1, 2, … times. If the rows of a block
are products of rows of pieces, then an entry is the product of the pieces' entries. Those are computed
once, and the entries of many blocks are added up as one sum of products. The argument is that of `Block`,
and the compiled checker is many times faster in this way. -/

namespace Sdpcert
variable {α β : Type}

def iterates (f : α → α) : Nat → α → List α
  | 0, _ => []
  | k + 1, a => a :: iterates f k (f a)

theorem getD_iterates {f : α → α} {g : β → β} {x y a b} (R : α → β → Prop) (outside : R x y) (first : R a b)
    (next : ∀ a b, R a b → R (f a) (g b)) (k i) : R ((iterates f k a).getD i x) ((iterates g k b).getD i y) := by
  induction k generalizing a b i with
  | zero => exact outside
  | succ k ih => cases i; exact first; exact ih (next _ _ first) _

structure Piece where
  wedges : List Wedge
  move : Move
  rows : Nat

namespace Piece
variable (P : Piece) (R : Ring) (c : Cell)

def frame : List Nat := P.wedges.flatMap (·.frame)

def valid : Bool :=
  P.frame.length ≤ c.n && (P.wedges.all fun w => R.IsRow w.frame w.terms) && R.Has (P.move.segment, P.move.target)

def row (i : Nat) : Formal (List Letter) := (iterates P.move.apply P.rows (Block.product P.wedges)).getD i []

def entries : List (List Poly) :=
  let move (left : Bool) := derive (c.n + 1) ((R.X c).shifts (P.move.changeX left))
  iterates (·.map (move true)) P.rows (iterates (move false) P.rows (Block.start R c P.wedges))

theorem ev_entries {P : Piece} {R c F} (gram : R.IsGram c F) (valid : P.valid R c) (i j) :
    R.IsRow P.frame (P.row i) ∧ ∀ f, ev (((P.entries R c).getD i []).getD j []) f = R.pairing c (P.row i) (P.row j) f := by
  simp only [Piece.valid, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at valid
  obtain ⟨⟨n, wedges⟩, has⟩ := valid
  have first : R.IsRow P.frame _ := Block.product_isRow wedges
  have top := getD_iterates (f := derive (c.n + 1) ((R.X c).shifts (P.move.changeX false)))
    (g := P.move.apply) (x := []) (y := [])
    (fun p u => R.IsRow P.frame u ∧ ∀ f, ev p f = R.pairing c (Block.product P.wedges) u f)
    ⟨nofun, by simp [Ring.pairing]⟩ ⟨first, Block.ev_start wedges⟩
    (fun p u h => ⟨h.1.apply has, fun f => by
      rw [ev_derive, h.2]; exact Ring.pairing_derived gram n first h.1 _ false f⟩) P.rows j
  refine getD_iterates (x := []) (y := [])
    (fun (line : List Poly) u => R.IsRow P.frame u ∧ ∀ f, ev (line.getD j []) f = R.pairing c u (P.row j) f)
    ⟨nofun, by simp [Ring.pairing]⟩ ⟨first, top.2⟩ (fun line u h => ⟨h.1.apply has, fun f => ?_⟩) P.rows i
  refine .trans ?_ ((h.2 _).trans (Ring.pairing_derived gram n h.1 top.1 _ true f))
  simp only [List.getD_eq_getElem?_getD, List.getElem?_map]
  cases line[j]? <;> simp [ev_derive]
end Piece

structure FactoredBlock where
  /-- The numbers of its pieces. A row has a count for each. -/
  pieces : List Nat
  rows : List Row
  Y : Triangle
  witness : PsdWitness
  multiplier : Nat

structure Factored where
  pieces : List Piece
  /-- The number of pieces in each block. -/
  depth : Nat
  blocks : List FactoredBlock

namespace Factored
variable (S : Factored) (R : Ring) (c : Cell)

def piece (p : Nat) : Piece := S.pieces.getD p ⟨[], ⟨0, 0, 0⟩, 0⟩
def frame (pieces : List Nat) : List Nat := pieces.flatMap (S.piece · |>.frame)

def valid : Bool :=
  S.pieces.all (·.valid R c) && S.blocks.all fun B =>
    B.pieces.length == S.depth && (S.frame B.pieces).length == c.n && B.witness.proves B.Y

/-- Each factor of an entry as one number, with digits for its piece and its two rows. -/
def keys : List Nat → List Nat → List Nat → List Nat
  | [], _, _ => []
  | p :: pieces, l, k => ((p * 128 + l.headD 0 % 128) * 128 + k.headD 0 % 128) :: keys pieces l.tail k.tail

def lookUp (table : Array (List (List Poly))) (key : Nat) : Poly :=
  ((table.getD (key / 128 / 128) []).getD (key / 128 % 128) []).getD (key % 128) []

/-- Entries have monomials in common only if their rows have as many of each letter, with those of the wedges. -/
def label (tall : Array Nat) (keys : List Nat) : Nat :=
  keys.foldl (fun k key => k * 16384 + key % 16384 + 129 * tall.getD (key / 16384) 0) 0

def polynomial : Poly :=
  let table := (S.pieces.map (·.entries R c)).toArray
  let tall := (S.pieces.map (·.wedges.countP (1 < ·.frame.length))).toArray
  let entries := S.blocks.flatMap fun B =>
    (formalQuadratic B.multiplier B.Y B.rows).map fun t => (keys B.pieces t.1.1 t.1.2, t.2)
  addAll ((groups (label tall) entries).map (sumProducts (lookUp table) S.depth))

def row : List Nat → List Nat → Formal (List Letter)
  | [], _ => [([], 1)]
  | p :: pieces, l => combine (· ++ ·) ((S.piece p).row (l.headD 0 % 128)) (row pieces l.tail)

theorem nonneg {S : Factored} {R c F} (gram : R.IsGram c F) (valid : S.valid R c) : 0 ≤ ev (S.polynomial R c) F := by
  simp only [Factored.valid, Bool.and_eq_true, List.all_eq_true, beq_iff_eq] at valid
  simp only [polynomial, ev_addAll, sum_map, ev_sumProducts, sum_groups]
  generalize table_eq : (S.pieces.map (·.entries R c)).toArray = table
  have factor (p i j) : R.IsRow (S.piece p).frame ((S.piece p).row i) ∧
      ∀ f, ev (((table.getD p []).getD i []).getD j []) f = R.pairing c ((S.piece p).row i) ((S.piece p).row j) f := by
    subst table
    by_cases lt : p < S.pieces.length
    · simpa [piece, lt] using Piece.ev_entries gram (valid.1 _ (List.getElem_mem lt)) i j
    · simp [piece, lt, Piece.row, iterates, Ring.IsRow, Ring.pairing]
  have isRow (pieces l) : R.IsRow (S.frame pieces) (S.row pieces l) := by
    induction pieces generalizing l with
    | nil => simp [row, frame, Ring.IsRow, Ring.Fits]
    | cons p pieces ih => exact (factor p _ 0).1.combine (ih _)
  have entry (pieces : List Nat) (l k f) :
      atProduct (lookUp table) pieces.length f (keys pieces l k) = R.pairing c (S.row pieces l) (S.row pieces k) f := by
    induction pieces generalizing l k f with
    | nil => simp [atProduct, row, Ring.pairing, Table.pack, pack]
    | cons p pieces ih =>
      have digits (i j : Nat) :
          lookUp table ((p * 128 + i % 128) * 128 + j % 128) = ((table.getD p []).getD (i % 128) []).getD (j % 128) [] := by
        unfold lookUp; congr 1; congr 1; congr 1 <;> omega; omega; omega
      simp only [keys, List.length_cons, atProduct, List.headD_cons, List.tail_cons, ih, digits, (factor ..).2, row]
      rw [Ring.pairing_combine (factor p _ 0).1 (factor p _ 0).1, Ring.pairing_comm]
      simp only [Nat.add_comm]
  rw [ev, sum_flatMap]
  refine sum_nonneg fun B hB => ?_
  obtain ⟨⟨depth, n⟩, psd⟩ := valid.2 B hB
  rw [sum_map]
  simp only [← depth, entry, fun l k => gram.pairing n (isRow _ l) (isRow _ k)]
  show 0 ≤ ev (formalQuadratic ..) fun t => sum c.codes fun C =>
    R.weight c (S.frame B.pieces) C * (ev (S.row B.pieces t.1) (R.φ c C) * ev (S.row B.pieces t.2) (R.φ c C))
  rw [ev_sum]
  refine sum_nonneg fun C _ => ?_
  rw [ev_mul, ev_formalQuadratic _ _ _ fun l => ev (S.row B.pieces l) (R.φ c C)]
  exact Int.mul_nonneg (R.weight_nonneg ..) (Int.mul_nonneg (Int.natCast_nonneg _) (PsdWitness.sound psd _))
