import Sdpcert.Codes.Ring
import Sdpcert.Codes.Runs
import Sdpcert.Substitute

/-! # Columns as the variables of a ring

Let a segment's one letter be blank. Then `φ` is 1, and its `X` stands for nothing but its column of the
stem. So a monomial in such variables lists some columns, and has their `y` as its value. In this way
a sum over words takes the same road as a block. -/

namespace Sdpcert

/-- Renamed columns, with their places. -/
abbrev Listing := List (Column × Nat)

namespace Cell
variable (c : Cell) (places : Listing)

def listed (column : Column) : Bool := (places.lookup (c.rename column)).isSome

def monomial (rs : Runs) : Nat := fold (fun r m => r.2 * (places.lookup (c.rename r.1.column)).getD 0 + m) 0 rs

def Reads (F : Nat → Int) : Prop :=
  ∀ rs, (sites rs).length = c.n → (∀ s ∈ sites rs, c.listed places s.column) →
    F (c.monomial places rs) = c.y ((sites rs).map (·.column))
end Cell

namespace Ring
variable (R : Ring) (c : Cell)

def IsBare (s : Nat) : Prop := (R.segment s).letters = [[([], 1)]] ∧ (R.segment s).column.length ≤ R.stem
instance (s) : Decidable (R.IsBare s) := instDecidableAnd

def listing : Listing :=
  ((List.range R.segments.length).filter (R.IsBare ·)).map fun s => ((R.segment s).column, (R.X c).place ((s, 0), (s, 0)))

theorem reads {R : Ring} {c F} (gram : R.IsGram c F) (present : R.absent = false) :
    c.Reads (R.listing c) F := fun rs length known => by
  let place (s : Site) := ((R.listing c).lookup (c.rename s.column)).getD 0
  have packed (rs) : c.monomial (R.listing c) rs = ((sites rs).map place).sum := by
    induction rs with
    | nil => rfl
    | cons r rs ih => rw [Cell.monomial, fold_cons, ← Cell.monomial, ih]; simp [place]
  have framed (L : List Site) (known : ∀ s ∈ L, c.listed (R.listing c) s.column) :
      ∃ frame : List Nat, (∀ s ∈ frame, R.IsBare s) ∧
      frame.map (R.segment · |>.column) = (L.map (·.column)).map c.rename ∧
      L.map place = frame.map fun s => (R.X c).place ((s, 0), (s, 0)) := by
    induction L with
    | nil => exact ⟨[], by simp⟩
    | cons a L ih =>
      obtain ⟨frame, bare, columns, places⟩ := ih fun s hs => known s (.tail _ hs)
      obtain ⟨p, found⟩ := Option.isSome_iff_exists.1 (known a (.head _))
      obtain ⟨_, _, parted, _⟩ := List.lookup_eq_some_iff.1 found
      obtain ⟨s, hs, same⟩ := List.mem_map.1 (show (c.rename a.column, p) ∈ R.listing c by simp [parted])
      rw [Prod.mk.injEq] at same
      exact ⟨s :: frame, List.forall_mem_cons.2 ⟨of_decide_eq_true (List.mem_filter.1 hs).2, bare⟩,
        by simp only [List.map_cons, columns, same.1],
        by simp only [List.map_cons, places, same.2, place, found, Option.getD_some]⟩
  obtain ⟨frame, bare, columns, places⟩ := framed _ known
  have fits : R.Fits frame (frame.map (·, 0)) :=
    ⟨by simp [Function.comp_def], List.forall_mem_map.2 fun s hs => by simp [Has, (bare s hs).1]⟩
  have value := gram.eq (by simpa [length] using congrArg List.length columns) fits fits
  rw [List.zip_map', Table.pack_eq_sum, List.map_map] at value
  rw [packed, places, ← c.y_rename, ← columns]
  refine value.trans (sum_congr fun C _ => ?_)
  have padded (j) : c.word (frame.map fun s => c.pad R.stem (R.segment s).column) j =
      c.word (frame.map (R.segment · |>.column)) j := by
    simp only [Cell.word, List.map_map]
    refine List.map_congr_left fun s hs => ?_
    have := (bare s hs).2
    by_cases lt : j < R.stem <;> simp [Cell.pad, Cell.symbol, lt]
    rw [List.getElem?_eq_none (by omega)]; rfl
  rw [R.φ_blank c C (List.forall_mem_map.2 fun s hs => by simp [function, (bare s hs).1])]
  simp [weight, present, holdsStem, stemColumn, Cell.Holds, padded]
