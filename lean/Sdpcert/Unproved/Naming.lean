import Sdpcert.Unproved.Bases

/-! # Choosing one name for each orbit

Words are sorted by a score that isometries keep. Of the orders that are left, the one with the least
name is taken. -/

namespace Sdpcert.Format

/-- A function on short lists of small numbers, each value of which is computed once. -/
def Memo (α : Type) : Nat → Type
  | 0 => α
  | k + 1 => Array (Thunk (Memo α k))

def Memo.of {α : Type} (width : Nat) : (k : Nat) → (List Nat → α) → Memo α k
  | 0, f => f []
  | k + 1, f => (Array.range width).map fun i => Thunk.mk fun _ => Memo.of width k fun l => f (i :: l)

def Memo.get? {α : Type} : {k : Nat} → Memo α k → List Nat → Option α
  | 0, a, _ => some a
  | k + 1, table, l => ((show Array (Thunk (Memo α k)) from table)[l.headD 0]?).bind (·.get.get? l.tail)

/-- A rewriting, with the arguments that make it. -/
structure Choice (c : Cell) (R : Ring) where
  order : List Nat
  back : List Nat
  flip : Bool
  rewriting : c.Rewriting (R.Z c)

/-- `back` has each word's new number, or one past all for a blank. -/
def Choice.of (c : Cell) (R : Ring) (flip : Bool) (back : List Nat) : Choice c R :=
  let order := ((List.range R.words).filter back.contains).map back.idxOf
  ⟨order, back, flip, c.rewriting (R.Z c) order back flip⟩

structure Namer (c : Cell) (R : Ring) where
  /-- Each column's place, and what it adds to the distance of each pair and to the length of each word. -/
  measures : List (Nat × List Nat)
  /-- By each word's first copy and its rank, in turn. -/
  choices : Memo (List (Choice c R)) (2 * R.words)

def Namer.of (c : Cell) (R : Ring) : Namer c R :=
  let k := R.words
  let words := List.range k
  let single : Memo (Choice c R) (k + 1) := .of (k + 2) _ fun l => .of c R (l.headD 0 == 1) l.tail
  { measures := (R.Z c).places.map fun (z, place) => (place, words.flatMap fun i => words.filterMap fun j =>
      if j < i && c.differ i j z || i == j && c.symbol i z != c.q then some (i * k + j) else none)
    choices := .of (k + 1) _ fun l =>
      let first := words.map (l[2 * ·]!)
      let ranked := (words.filter fun i => first[i]! == i).map fun i => (l[2 * i + 1]!, i)
      let orders := (runs (·.1) (ranked.mergeSort (·.1 ≤ ·.1))).foldr (init := [[]]) fun tie rest =>
        (permutations (tie.2.map (·.2))).flatMap fun (front, _) => rest.map (front ++ ·)
      orders.flatMap fun order =>
        let back := first.map fun i => if i == k then k else order.idxOf i
        (if c.balanced then [0, 1] else [0]).filterMap fun flip => single.get? (flip :: back) }

/-- The least number from `j` on that has a property, or else `k`. -/
@[specialize] def firstWith (p : Nat → Bool) (k j : Nat) : Nat :=
  if k ≤ j then k else if p j then j else firstWith p k (j + 1)

/-- This runs once for each monomial, so it builds few lists. A blank word has `R.words` as its first copy. -/
def Namer.choose {c R} (N : Namer c R) (m : Nat) : Choice c R :=
  let k := R.words
  let sums := N.measures.foldl (init := Array.replicate (k * k) 0) fun sums (place, cells) =>
    let count := digit (c.n + 1) place m
    if count == 0 then sums else cells.foldl (·.modify · (· + count)) sums
  let between (i j : Nat) : Nat := if i == j then 0 else sums[max i j * k + min i j]!
  let first := (Array.range k).map fun i =>
    if sums[i * k + i]! == 0 then k else firstWith (fun j => sums[j * k + j]! != 0 && between i j == 0) k 0
  let scores := (Array.range k).map fun i =>
    k.fold (init := 0) fun j _ s => let x := between i j; if first[j]! == j then s + x * x * (x * x + 257) else s
  let pattern := k.foldRev (init := []) fun i _ l =>
    first[i]! :: k.fold (init := 0) (fun j _ rank => if scores[j]! < scores[i]! then rank + 1 else rank) :: l
  match (N.choices.get? pattern).getD [] with
  | [] => .of c R false (List.range k)
  | [only] => only
  | one :: others => Prod.fst <| others.foldl (init := (one, one.rewriting.name m)) fun best choice =>
    let name := choice.rewriting.name m
    if name < best.2 then (choice, name) else best

/-- The renamed column of the stem and a letter's first tuple. -/
def letterKind (c : Cell) (R : Ring) (a : Letter) : Column :=
  c.rename ((R.segment a.1).column ++ ((R.function a).headD ([], 0)).1)

/-- Monomials in `X` have columns in common only if they have as many letters of each pair of kinds. -/
def labelWeights (c : Cell) (R : Ring) : List (Nat × Nat) :=
  (R.X c).places.map fun (X, place) => (place, (hash (letterKind c R X.1, letterKind c R X.2)).toNat % 2 ^ 40)
