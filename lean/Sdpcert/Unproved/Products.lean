import Sdpcert.Unproved.Capacity
import Sdpcert.Unproved.Facts

/-! # From the format's products to facts

Coordinates with the same stem and centres become a run. The products on so many words share a ring,
which gets a segment for each column that they can make. The splits with one stem become one fact. -/

namespace Sdpcert.Format

def Product.regions (P : Product) : List Region :=
  P.rows.reduceOption ++ P.factors.flatMap fun
    | .count Q | .room Q _ => [Q]
    | .integer terms => terms.filterMap (·.2)
    | _ => []

/-- The words that it has besides its stem. -/
def Product.degree (P : Product) : Nat :=
  (P.factors.map fun | .integer _ | .checks _ => 2 | _ => 1).sum + if P.rows.any (·.isSome) then 2 else 0

def Product.checks? (P : Product) : Option (List Word) :=
  match P.factors, P.rows with | [.checks checks], [none] => some checks | _, _ => none

/-- The conditions of the format, but for capacities and matrices of several rows. -/
def Product.requireProper (P : Product) (c : Cell) (hasSize : Bool) : Attempt Unit := do
  let isWord (w : Word) := w.length == c.n && w.all (· < c.q)
  let isRegion (Q : Region) := (List.range c.n).all (fun i => Q.countP (·.1.getD i none |>.isSome) ≤ 1) &&
    Q.all fun (centre, least, most) => isWord (centre.map (·.getD 0)) && least ≤ most && most ≤ centre.countP (·.isSome)
  require (P.stem.length + P.degree ≤ mostWords c) "it has too many words"
  require (P.stem.all isWord && P.regions.all isRegion) "its stem or a region does not exist"
  if P.factors.any (· matches .checks _) then
    require (c.even && P.checks?.any fun checks => checks.length ≤ c.n && checks.all isWord) "its split does not exist"
  require (hasSize || !P.factors.any (· matches .checks _ | .size _)) "it needs a size"
  if let #[#[x]] := P.lower then require (0 ≤ x) "its multiplier is negative"
  if P.checks?.any (20 < ·.length) then throw (.unreadable "more than 20 checks are not covered")

def columnsOf (c : Cell) (words : List Word) : List Column := (List.range c.n).map fun i => words.map (·.getD i 0)

/-- The ring for so many words, once it lists these columns. -/
def ringWith (c : Cell) (words : Nat) (columns : List Column) : Drafting RingName := do
  let name : RingName := { stem := words, tuple := 0 }
  for column in (columns.map c.rename).eraseDups do discard (findSegment c name column none (blank := true))
  return name

/-- The columns that a site gets from up to so many more words. -/
def descendants (children : Site → Formal Site) : Nat → Site → List Column
  | 0, s => [s.column]
  | k + 1, s => s.column :: (children s).flatMap (descendants children k ·.1)

def addProduct (c : Cell) (lemmas : Lemmas) (P : Product) : StateT Johnson.Known Drafting Unit := do
  let centres := (P.regions.flatten.map (·.1)).eraseDups
  let region (Q : Region) : Sdpcert.Region := Q.map fun (centre, least, most) => ⟨centres.idxOf centre, least, most⟩
  let counted (Q : Option Region) := Q.toList.map region
  let all : List Site := (columnsOf c P.stem).zipIdx.map fun (column, i) => ⟨centres.map (·.getD i none), column⟩
  -- The last run is written first, so a long one is cut short by the weight at once.
  let runs := (all.eraseDups.map fun s => (s, all.count s)).mergeSort (·.2 ≤ ·.2)
  let factors ← P.factors.filterMapM fun
    | .count Q => return some (.count (region Q))
    | .room Q most => do
      let (J, path) ← modifyGet (Johnson.bestPath c.q c.d lemmas ((region Q).shape (all.map (·.centres))))
      require (J ≤ most) s!"a region has the capacity {J}, which is more than {most}"
      return some (.room (region Q) most path)
    | .size sign => return some (.size sign)
    | .integer terms => return some (.integer (terms.map fun (a, Q) => (counted Q, a)))
    | .checks _ => return none
  let (Y, denominator) := toTriangle P.lower (List.range P.rows.length)
  let some witness := findWitness Y | throw (.rejected "its matrix is not positive semidefinite")
  let least := P.exponents.min?.getD 0
  let rows := (P.rows.zip P.exponents).map fun (Q, e) => [(counted Q, 2 ^ (e - least).toNat)]
  let name ← ringWith c (P.stem.length + P.degree) (runs.flatMap (descendants c.children P.degree ·.1))
  addFact name (4 ^ least / denominator) (.product ⟨runs, factors, rows, Y, witness, P.degree⟩ ·.toNat)

def addSplits (c : Cell) (stem : List Word) (splits : List Product) : Drafting Unit := do
  let multipliers := splits.map fun P => symmetricEntry P.lower 0 0 * 4 ^ P.exponents.headD 0
  let unit := commonDenominator multipliers
  let terms := (splits.zip multipliers).map fun (P, x) =>
    ((P.checks?.getD []).map (·.foldr (· + 2 * ·) 0), (numeratorOver unit x).toNat)
  let columns := columnsOf c stem
  let name ← ringWith c (stem.length + 2) (columns.eraseDups.flatMap (descendants c.pushes 2 ⟨[], ·⟩))
  addFact name (1 / unit) (.splits ⟨columns, terms⟩ ·.toNat)

def addProducts (c : Cell) (lemmas : Lemmas) (D : Dual) : Drafting Unit := do
  let mut known : Johnson.Known := {}
  for P in D.products do
    atPlace P.place (P.requireProper c D.size.isSome)
    if P.checks?.isNone then known ← (·.2) <$> atPlace P.place ((addProduct c lemmas P).run known)
  let splits := D.products.filter (·.checks?.isSome)
  for stem in (splits.map (·.stem)).eraseDups do addSplits c stem (splits.filter (·.stem == stem))
