import Sdpcert.Sdp.Checker
import Sdpcert.Unproved.Cholesky
import Sdpcert.Unproved.Json
import Sdpcert.Unproved.SearchTree
import Std.Data.HashMap

/-! # A certificate about an SDP, as `docs/spec/format-sdp.md` has it

Each block of a point is written as a sum of squares: those of its PSD witness, and one for each
entry of the diagonally dominant rest. The `kernels` are not needed for that, and are not read. -/

namespace Sdpcert.Sdp

structure Certificate where
  problem : Problem
  /-- As in the file: negative for a diagonal block. -/
  orders : List Int
  claims : List Claim
  dual : Option Value
  primal : Option Value

def readSide (v : Value) : Attempt Side := do
  match ← v.text with
  | "primal" => pure .primal
  | "dual" => pure .dual
  | _ => v.refuse "expected primal or dual"

def readEntry (orders : Array Int) (m : Nat) (v : Value) : Attempt Entry := do
  let parts := tokens (← v.text)
  let (some [k, block, row, column], [value]) := ((parts.take 4).mapM String.toNat?, parts.drop 4)
    | v.refuse "expected four indices and a value"
  let order := orders.getD (block - 1) 0
  unless k ≤ m && 0 < min block (min row column) && max row column ≤ order.natAbs && (0 < order || row == column) do
    v.refuse "there is no such position"
  return ⟨k, block, row, column, ← v.numberIn value⟩

def readCertificate (v : Value) : Attempt Certificate := do
  let p ← v.field "problem"
  if let some field := v.field? "field" then field.refuse "an SDP with a number field is not covered"
  if let some radii := p.field? "radii" then radii.refuse "radii are not covered"
  p.allowOnly ["kind", "blocks", "cost", "entries", "objective", "may_be_dual", "names"]
  v.allowOnly ["format", "problem", "claim", "dual", "primal"]
  let orders ← (← p.field "blocks").list fun block =>
    if block.json matches .obj _ then block.refuse "second-order cones are not covered" else block.integer (-2 ^ 25) 8192
  let cost ← (← p.field "cost").list (·.number)
  let entries ← (← p.field "entries").list (readEntry orders.toArray cost.length)
  unless (Std.HashMap.unitOfList (entries.map fun e =>
    (e.k, e.block, min e.row e.column, max e.row e.column))).size == entries.length do
    p.refuse "a position has two entries"
  let mut problem : Problem := { cost, entries }
  if let some o := p.field? "objective" then
    o.allowOnly ["side", "sense", "offset"]
    let sense : Sense ← match ← (← o.field "sense").text with
      | "min" => pure .min
      | "max" => pure .max
      | _ => o.refuse "expected the sense min or max"
    problem := { problem with sense, side := ← readSide (← o.field "side"), offset := ← (← o.field "offset").number }
  let claim ← v.field "claim"
  claim.allowOnly ["at_least", "at_most", "infeasible"]
  let claims := [(← (claim.field? "at_least").mapM (·.number)).map Claim.atLeast,
    (← (claim.field? "at_most").mapM (·.number)).map .atMost,
      (← (claim.field? "infeasible").mapM readSide).map .infeasible]
  return ⟨problem, orders, claims.filterMap id, v.field? "dual", v.field? "primal"⟩

/-- Weighted squares of one block. -/
abbrev Terms := List (Rat × List (Nat × Rat))

def notPsd {α : Type} (block : Nat) : Attempt α := throw (.rejected s!"block {block} is not positive semidefinite")

def diagonalTerms (block : Nat) (l : List Rat) : Attempt Terms :=
  if l.all (0 ≤ ·) then pure (l.zipIdx 1 |>.map fun (x, i) => (x, [(i, 1)])) else notPsd block

def matrixTerms (block : Nat) (lower : Array (Array Rat)) : Attempt Terms := do
  let (Y, denominator) := toTriangle lower (List.range lower.size)
  let some w := findWitness Y | notPsd block
  let rest := (w.squares.foldl (fun Y s => subtractSquare s.1 Y s.2) (Y.map (·.map (w.multiple * ·)))).zipIdx 1
  let edges := rest.flatMap fun (row, i) => (row.tail.zipIdx (i + 1)).filterMap fun (a, j) =>
    if a == 0 then none else some (i, j, a)
  let owed := edges.foldl (fun owed (i, j, a) => (owed.modify i (· + a.natAbs)).modify j (· + a.natAbs))
    (Array.replicate (lower.size + 1) 0)
  let squares : List (Int × Formal Nat) := (w.squares.map fun s => ((s.1 : Int), (s.2.zipIdx 1).map Prod.swap)) ++
    (edges.map fun (i, j, a) => ((a.natAbs : Int), [(i, 1), (j, a.sign)])) ++
    rest.map fun (row, i) => (row.headD 0 - (owed[i]! : Nat), [(i, 1)])
  return squares.map fun (weight, v) => (mkRat weight (denominator * w.multiple), v.map fun (i, a) => (i, (a : Rat)))

def readVector (order : Nat) (v : Value) : Attempt (List (Nat × Rat)) := do
  (tokens (← v.text)).mapM fun token => do
    let [index, value] := token.splitOn ":" | v.refuse "expected index:value"
    let some i := index.toNat?.filter fun i => 0 < i && i ≤ order | v.refuse "an index is outside the block"
    return (i, ← v.numberIn value)

def dualTerms (block order : Nat) (v : Value) : Attempt Terms := do
  v.allowOnly ["basis", if (v.field? "diagonal").isSome then "diagonal" else "lower"]
  let (size, terms) ← match v.field? "diagonal" with
    | some diagonal => do let l ← diagonal.list (·.number); pure (l.length, ← diagonalTerms block l)
    | none => do let lower ← (← v.field "lower").lower; pure (lower.size, ← matrixTerms block lower)
  let basis ← (v.field? "basis").mapM fun basis => List.toArray <$> basis.list (readVector order)
  require (size == basis.elim order (·.size)) s!"block {block} has the wrong order"
  let some basis := basis | return terms
  return terms.map fun (weight, l) => (weight, l.flatMap fun (j, a) => basis[j - 1]!.map fun (i, x) => (i, a * x))

def toSquares (orders : List Int) (blocks : List Terms) : Squares :=
  let squares := (blocks.zipIdx 1).flatMap fun (terms, block) => (terms.filter (·.1 != 0)).map fun (weight, v) =>
    let D := commonDenominator (v.map (·.2))
    (weight / (D * D : Nat), block, (collect (v.map fun (i, x) => (i, numeratorOver D x))).filter (·.2 != 0))
  let D := commonDenominator (squares.map (·.1))
  ⟨(orders.foldl (max · ·.natAbs) 0) + 1, mkRat 1 D, squares.map fun (weight, block, v) =>
    ⟨block, (numeratorOver D weight).toNat, v⟩⟩

def Certificate.dualWitness (cert : Certificate) : Attempt Witness := do
  let some dual := cert.dual | throw (.rejected "the claim needs a dual")
  let values ← dual.list pure
  require (values.length == cert.orders.length) "the dual has the wrong number of blocks"
  let S := toSquares cert.orders (← ((values.zip cert.orders).zipIdx 1).mapM fun ((v, order), block) =>
    dualTerms block order.natAbs v)
  let entries := S.entries.toArray
  let T := searchTree (.leaf 0 0) Tree.node (entries.map fun t => (t.1, .leaf t.1 t.2))
  let value : Rat := ((cert.problem.mirrored.filter (·.k == 0)).map fun (e : Entry) =>
    e.value * (T.get (S.key e.block e.row e.column) : Int)).sum
  return .dual (S.unit * value) T S

def Certificate.primalWitness (cert : Certificate) (height : Rat) : Attempt Witness := do
  let some primal := cert.primal | throw (.rejected "the claim needs a primal point")
  primal.allowOnly ["x", "kernels"]
  let x ← (← primal.field "x").list (·.number)
  require (x.length == cert.problem.cost.length) "x has the wrong length"
  let weights := (-height :: x).toArray
  let slack : Std.HashMap (Nat × Nat × Nat) Rat := cert.problem.mirrored.foldl (init := {}) fun sums e =>
    sums.alter (e.block, e.row, e.column) fun sum => some (sum.getD 0 + weights[e.k]! * e.value)
  let blocks ← (cert.orders.zipIdx 1).mapM fun (order, block) =>
    if order < 0 then diagonalTerms block ((List.range' 1 order.natAbs).map fun i => slack.getD (block, i, i) 0)
    else matrixTerms block ((Array.range' 1 order.natAbs).map fun i => (Array.range' 1 i).map fun j =>
      slack.getD (block, i, j) 0)
  return .primal (List.zipWith (· * ·) cert.problem.cost x).sum x (toSquares cert.orders blocks)

/-- The point that a claim needs. -/
def Certificate.witness (cert : Certificate) : Claim → Attempt Witness
  | .atLeast _ => if cert.problem.sign == 1 then cert.dualWitness else cert.primalWitness 1
  | .atMost _ => if cert.problem.sign == 1 then cert.primalWitness 1 else cert.dualWitness
  | .infeasible .primal => cert.dualWitness
  | .infeasible .dual => cert.primalWitness 0
