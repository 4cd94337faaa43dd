import Sdpcert.Codes.Listing

/-! # The mean of a polynomial in counts

Its constant term gives `y` of the columns. For the other terms, write one more word in every way, and go
on with the terms whose first region has that word. -/

namespace Sdpcert

/-- A polynomial in the counts of regions. -/
abbrev Counts := Formal (List Region)

/-- What is left of the terms whose first region has the top word. -/
def Counts.after (P : Counts) (rs : Runs) : Counts :=
  P.filterMap fun t => match t.1 with
    | [] => none
    | Q :: rest => bif Region.admits Q fun j => countSites (Site.misses j) rs then some (rest, t.2) else none

namespace Cell
variable (c : Cell) (places : Listing)

/-- The columns that a site gets from up to so many more words are listed. -/
def covered : Nat → Site → Bool
  | 0, s => c.listed places s.column
  | k + 1, s => c.listed places s.column && (c.children s).all (covered k ·.1)

def constantTerm (P : Counts) (rs : Runs) : Poly :=
  let x := ev P fun regions => bif regions.isEmpty then 1 else 0
  if x = 0 then [] else [(c.monomial places rs, x)]

def mean : Nat → Counts → Runs → Poly
  | 0, P, rs => c.constantTerm places P rs
  | k + 1, P, rs =>
    bif P.all (·.1.isEmpty) then c.constantTerm places P rs
    else addAll (c.constantTerm places P rs :: (c.longer c.children rs).map fun t => scale t.2 (mean k (P.after t.1) t.1))

theorem ev_mean {c : Cell} {places F} (reads : c.Reads places F) (positive : 0 < c.n) (k) (P : Counts) (rs)
    (degree : ∀ t ∈ P, t.1.length ≤ k) (length : (sites rs).length = c.n) (covered : ∀ s ∈ sites rs, c.covered places k s) :
    ev (c.mean places k P rs) F = ev P (c.moment · (sites rs)) := by
  have constant {k} (P rs) (length : (sites rs).length = c.n) (covered : ∀ s ∈ sites rs, c.covered places k s) :
      ev (c.constantTerm places P rs) F =
        ev P fun regions => (bif regions.isEmpty then 1 else 0) * c.moment [] (sites rs) := by
    have value := reads rs length fun s hs => by have := covered s hs; cases k <;> simp_all [Cell.covered]
    rw [ev_mul_right, constantTerm]; split <;> simp [moment, *]
  induction k generalizing P rs with
  | zero =>
    exact (constant P rs length covered).trans
      (ev_congr fun t ht => by simp [List.length_eq_zero_iff.1 (Nat.le_zero.1 (degree t ht))])
  | succ k ih =>
    rw [mean, Bool.cond_eq_ite]; split
    · exact (constant P rs length covered).trans
        (ev_congr fun t ht => by simp [List.isEmpty_iff.1 (List.all_eq_true.1 ‹_› t ht)])
    let step : List Region → List Site → Int | [], _ => 0 | Q :: rest, L => within Q (c.moment rest) L
    have invariant (regions) : c.Invariant (step regions) := by
      cases regions
      · exact ⟨fun _ _ _ => rfl, by simp [step]⟩
      · exact (c.invariant_moment _).within _
    have others := c.ev_longer (form := c.children) (g := fun ps => ev (c.mean places k (P.after ps) ps) F)
      (f := fun L => ev P (step · L)) length (fun _ _ perm => ev_congr fun _ _ => (invariant _).symmetric perm)
      (fun L size unheld => (ev_congr fun t _ => ?_).trans (ev_zero P)) fun ps size known => ?_
    · simp only [ev_addAll, sum_cons, sum_map, ev_scale, constant P rs length covered]
      refine (congrArg _ others).trans ?_
      simp only [ev, tensor_sum, tensor_mul, (invariant _).children, ← sum_add]
      refine sum_congr fun t _ => ?_
      cases t.1 <;> simp [step, tensor_zero, moment]
    · obtain _ | ⟨Q, rest⟩ := t.1
      · rfl
      refine ite_eq_right_iff.2 fun _ =>
        (c.moment_eq positive rest size).trans ((sum_congr fun C hC => ?_).trans (sum_zero _))
      simp [held, indicator, unheld C (mem_codes.1 hC)]
    · rw [ih (P.after ps) ps (List.forall_mem_filterMap.2 fun t ht => ?_) size fun s hs => ?_]
      · rw [Counts.after, ev, sum_filterMap]
        refine sum_congr fun t _ => ?_
        cases t.1 <;> simp only [step, within, countSites_eq, Bool.cond_eq_ite]
        · simp
        · split <;> simp
      · have := degree t ht
        revert this; cases t.1 <;> simp +contextual [Bool.cond_eq_ite]
      · obtain ⟨r, hr, child⟩ := known s hs
        obtain ⟨t, ht, rfl⟩ := List.mem_map.1 child
        have := covered r hr
        rw [Cell.covered, Bool.and_eq_true, List.all_eq_true] at this
        exact this.2 t ht
