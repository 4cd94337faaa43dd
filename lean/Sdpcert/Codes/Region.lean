import Sdpcert.Codes.Johnson

/-! # Regions, and how many words of a code they hold

A *centre* is a word that has symbols on some coordinates only. A *region* has the words whose distances
from some centres lie in given ranges. Rename the symbols so that each centre is zero, and cut a word into
a piece for each centre and one for the other coordinates. No distance shrinks, and the words of the
region then lie in a shape. -/

namespace Sdpcert
open Johnson

/-- What all the centres have at one coordinate. -/
abbrev Centres := List (Option Nat)

structure Shell where
  centre : Nat
  least : Nat
  most : Nat

abbrev Region := List Shell

def misses (j : Nat) (centres : Centres) (a : Nat) : Bool := (centres.getD j none).any (· != a)

/-- Whether a word at these distances from the centres is in the region. -/
def Region.admits (Q : Region) (away : Nat → Nat) : Bool := Q.all fun p => let k := away p.centre; p.least ≤ k && k ≤ p.most

def Region.has (Q : Region) (frame : List Centres) (w : Word) : Bool :=
  Q.admits fun j => (frame.zip w).countP fun t => misses j t.1 t.2

namespace Region

/-- The centre of the coordinates that the region leaves free. -/
def free (Q : Region) (centres : Centres) : Option Nat :=
  if Q.all fun p => (centres.getD p.centre none).isNone then some 0 else none

def shape (Q : Region) (frame : List Centres) : Shape :=
  let f := frame.countP fun x => (Q.free x).isSome
  ⟨f, 0, f⟩ :: Q.map fun p => ⟨frame.countP fun x => (x.getD p.centre none).isSome, p.least, p.most⟩

def piece (frame : List Centres) (centre : Centres → Option Nat) (w : Word) : Word :=
  (frame.zip w).filterMap fun t => (centre t.1).map (Cell.exchange 0 · t.2)

theorem length_piece {frame : List Centres} {w : Word} (centre) (length : w.length = frame.length) :
    (piece frame centre w).length = frame.countP fun x => (centre x).isSome := by
  conv => rhs; rw [← List.map_fst_zip (l₁ := frame) (l₂ := w) (by omega), List.countP_map]
  simp [piece, List.length_filterMap_eq_countP, Function.comp_def]

theorem support_piece (frame centre w) :
    support (piece frame centre w) = (frame.zip w).countP fun t => (centre t.1).any (· != t.2) := by
  rw [support, piece, List.countP_filterMap]
  exact List.countP_congr fun t _ => by cases centre t.1 <;> simp [Cell.exchange_eq]; grind

theorem distance_piece (frame centre u v) : distance (piece frame centre u) (piece frame centre v) =
    (frame.zip (u.zip v)).countP fun t => (centre t.1).isSome && t.2.1 != t.2.2 := by
  induction frame generalizing u v with
  | nil => simp [piece]
  | cons x frame ih =>
    obtain _ | ⟨a, u⟩ := u; simp [piece]
    obtain _ | ⟨b, v⟩ := v; simp [piece]
    simp only [List.zip_cons_cons, List.countP_cons, ← ih]
    cases h : centre x <;> simp [piece, h, distance_cons]
    simp only [Cell.exchange_eq]; grind

theorem count_le {c : Cell} {C frame J} {Q : Region} (code : c.IsCode C) (length : frame.length = c.n)
    (real : ∀ x ∈ frame, ∀ a, some a ∈ x → a < c.q) (caps : Caps c.q c.d (Q.shape frame) J) :
    C.countP (Q.has frame) ≤ J := by
  let ranges (Q : Region) : Shape := Q.map fun p => ⟨frame.countP fun x => (x.getD p.centre none).isSome, p.least, p.most⟩
  let pieces (Q : Region) (w) := Q.map fun p => piece frame (·.getD p.centre none) w
  have size {w} (hw : w ∈ C) : w.length = frame.length := (code.words w hw).length.trans length.symm
  have symbols {w} (hw : w ∈ C) (centre : Centres → Option Nat) (known : ∀ x a, centre x = some a → a = 0 ∨ some a ∈ x) :
      ∀ a ∈ piece frame centre w, a < c.q := by
    simp only [piece, List.forall_mem_filterMap, Option.map_eq_some_iff, Cell.exchange_eq]
    rintro t ht _ ⟨a, ha, rfl⟩
    have := (code.words w hw).symbols _ (List.of_mem_zip ht).2
    have := (known _ _ ha).imp_right (real _ (List.of_mem_zip ht).1 a)
    split <;> try split
    all_goals omega
  have fits {w} (hw : w ∈ C) (Q : Region) (has : Q.has frame w) : Fits c.q (ranges Q) (pieces Q w) := by
    induction Q with
    | nil => trivial
    | cons p Q ih =>
      rw [Region.has, admits, List.all_cons, Bool.and_eq_true] at has
      let centre (x : Centres) := x.getD p.centre none
      refine ⟨⟨length_piece centre (size hw), symbols hw centre fun x a h => .inr ?_, ?_⟩, ih has.2⟩
      · exact List.mem_of_getElem? (i := p.centre) (by revert h; cases e : x[p.centre]? <;> simp [centre, e])
      · simpa [pieces, support_piece, misses] using has.1
  have covers (u v : Word) (Q : Region) : (frame.zip (u.zip v)).countP (fun t => t.2.1 != t.2.2) ≤
      distance (piece frame Q.free u) (piece frame Q.free v) + gap (ranges Q) (pieces Q u) (pieces Q v) := by
    induction Q with
    | nil => simp [distance_piece, free]
    | cons p Q ih =>
      refine Nat.le_trans ih (Nat.le_trans (Nat.add_le_add_right ?_ _) (Nat.le_of_eq (Nat.add_assoc ..)))
      simp only [pieces, List.map_cons, List.headD_cons, distance_piece]
      generalize frame.zip (u.zip v) = l
      induction l with
      | nil => simp
      | cons t l ih =>
        have : (free Q t.1).isSome → (free (p :: Q) t.1).isSome ∨ (t.1.getD p.centre none).isSome := by
          cases e : t.1.getD p.centre none <;> simp only [free, List.all_cons, e] <;> simp
        simp only [List.countP_cons]; grind
  rw [List.countP_eq_length_filter]
  refine caps _ _ (fun w => piece frame Q.free w :: pieces Q w) (fun w hw => ?_) ?_
  · obtain ⟨hw, has⟩ := List.mem_filter.1 hw
    exact ⟨⟨length_piece _ (size hw), symbols hw _ (by unfold free; grind), Nat.zero_le _,
      Nat.le_trans List.countP_le_length (Nat.le_of_eq (length_piece _ (size hw)))⟩, fits hw Q has⟩
  · refine (code.apart.imp_of_mem fun {u v} hu hv far => Nat.le_trans ?_ (covers u v Q)).filter _
    have : c.d ≤ distance u v := by simp [Cell.far] at far; omega
    rwa [distance, ← List.map_snd_zip (l₁ := frame) (l₂ := u.zip v) (by simp [size hu, size hv]), List.countP_map] at this
