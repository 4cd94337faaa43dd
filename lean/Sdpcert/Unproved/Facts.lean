import Sdpcert.Codes.Checker
import Sdpcert.Unproved.Certificate
import Sdpcert.Unproved.Cholesky
import Sdpcert.Unproved.Naming

/-! # From the format's blocks to facts

Short names become general blocks, as in `docs/soundness.md`. The row `null` moves every letter to a
blank one. Factorials and powers of two go into the coefficients of rows. -/

namespace Sdpcert.Format

structure RingName where
  stem : Nat
  tuple : Nat
  absent : Bool := false
  /-- Whether each segment's letters begin with `countingLetters`. -/
  counting : Bool := false
  deriving BEq

structure Draft where
  name : RingName
  ring : Ring
  /-- Each with its multiplier. -/
  facts : Array (Rat × (Int → Fact)) := #[]
  /-- The column and basis of each segment. -/
  keys : List (Column × Option Nat) := []

abbrev Drafting := StateT (List Draft) Attempt

def withDraft {α : Type} (name : RingName) (f : Draft → α × Draft) : Drafting α := modifyGet fun drafts =>
  let (result, draft) := f <| (drafts.find? (·.name == name)).getD
    { name, ring := ⟨name.stem, name.tuple, name.absent, [], [], []⟩ }
  (result, draft :: drafts.filter (·.name != name))

def addFact (name : RingName) (multiplier : Rat) (fact : Int → Fact) : Drafting Unit :=
  withDraft name fun d => ((), { d with facts := d.facts.push (multiplier, fact) })

/-- The number of a segment, and how many functions its basis has. With `blank`, it gets a blank letter after them. -/
def findSegment (c : Cell) (name : RingName) (column : Column) (number : Option Nat) (blank := false) :
    Drafting (Nat × Nat) :=
  withDraft name fun d =>
    let s := d.keys.idxOf (column, number)
    let front := if name.counting then countingLetters c.q else []
    let d := if s < d.keys.length then d else { d with
      keys := d.keys ++ [(column, number)]
      ring.segments := d.ring.segments ++ [⟨column, front ++ number.elim [] (basis c column · name.tuple)⟩] }
    let letters := (d.ring.segment s).letters
    let d := if !blank || letters.contains [([], 1)] then d else
      { d with ring.segments := d.ring.segments.set s ⟨column, letters ++ [[([], 1)]]⟩ }
    ((s, (letters.drop front.length).countP (· != [([], 1)])), d)

def factorial : Nat → Nat
  | 0 => 1
  | k + 1 => (k + 1) * factorial k

/-- A term of a row: its counts, or all letters moved to `blank` or to `sign`. -/
inductive Term where
  | counts (counts : List Nat)
  | null
  | sign

def addBlock (c : Cell) (name : RingName) (segments : List Segment) (rows : List (List (Term × Rat))) (factor : Rat)
    (B : Block) : Drafting Unit := do
  let hasNull := rows.any (·.any (·.1 matches .null))
  let found ← segments.mapM fun g => (g, ·) <$> findSegment c name g.column g.basis hasNull
  require (found.all fun (g, _, m) => 0 < g.shape.length && g.shape.length ≤ m) "it has no such basis or shape"
  require (!hasNull || segments.all (·.shape.length == 1)) "it has no row null"
  let first := if name.counting then 3 else 0
  let plain : List Move := found.flatMap fun (_, s, m) =>
    (List.range m).flatMap fun j => (List.range' (j + 1) (m - j - 1)).map fun a => ⟨s, first + j, first + a⟩
  let moves := plain ++ (found.map fun (_, s, m) => ⟨s, first, if name.counting then 2 else m⟩) ++
    found.map fun (_, s, _) => ⟨s, first, 1⟩
  let lengths := segments.map (·.shape.sum)
  let zeros := List.map fun _ => 0
  let content (counts : List Nat) : List (Letter × Int) :=
    (found.flatMap fun (g, s, _) => g.shape.zipIdx.map fun (part, j) => ((s, first + j), (part : Int))) ++
      (moves.zip counts).flatMap fun (D, k) => [((D.segment, D.source), -(k : Int)), ((D.segment, D.target), (k : Int))]
  let rows ← (rows.zip B.exponents).mapM fun (row, e) => row.mapM fun (term, x) => do
    let counts ← match term with
      | .null => pure (plain.map (fun _ => 0) ++ lengths ++ zeros lengths)
      | .sign => pure (plain.map (fun _ => 0) ++ zeros lengths ++ lengths)
      | .counts counts =>
        let fits := found.all fun (g, s, m) => (List.range m).all fun j =>
          (((plain.zip counts).filter fun (D, _) => D.segment == s && D.source == first + j).map
            (·.2)).sum ≤ g.shape.getD j 0
        require (counts.length == plain.length && fits) s!"it has no row with the counts {counts}"
        pure (counts ++ zeros lengths ++ zeros lengths)
    return (counts, x * 2 ^ e / (counts.foldl (· * factorial ·) 1 : Nat))
  let used := (List.range moves.length).filter fun i => rows.any (·.any (·.1[i]! != 0))
  let unit := commonDenominator (rows.flatMap (·.map (·.2)))
  let wedges : List Wedge := found.flatMap fun (g, s, _) => (List.range (g.shape.headD 0)).map fun i =>
    let height := g.shape.countP (i < ·)
    ⟨List.replicate height s, permutations ((List.range' first height).map (s, ·))⟩
  -- If all blocks sort their rows alike, an entry and its mirror image are never both expanded.
  let ring ← withDraft name fun d => (d.ring, d)
  let kinds := ring.letters.map fun a => (a, ((hash (letterKind c ring a)).toNat % 2 ^ 24 : Nat))
  let ranked := rows.zipIdx.map fun (row, p) =>
    (ev (content (row.headD ([], 0)).1) fun a => (kinds.lookup a).getD 0, p, row)
  let ranked := ranked.mergeSort (·.1 ≤ ·.1)
  let (Y, denominator) := toTriangle B.lower (ranked.map (·.2.1))
  let some witness := findWitness Y | throw (.rejected "its matrix is not positive semidefinite")
  let rows := ranked.map (·.2.2.map fun (counts, x) => (used.map (counts[·]!), numeratorOver unit x))
  addFact name (factor / (wedges.foldl (· * ·.terms.length) (unit * unit * denominator) : Nat)) fun k =>
    .block ⟨wedges, used.filterMap (moves[·]?), rows, Y, witness, k.toNat⟩

/-- The row `null` of `complement` is `(1 + φ(sign) / M) / 2`, which is 1 on a code of even weights and 0 on the others.
Its entries then differ from the format's by these multiples of the equations for the size. -/
def correctComplement (c : Cell) (name : RingName) (B : Block) : Drafting Unit := do
  let (s, _) ← findSegment c name [0] (some 0)
  let present := { name with absent := false }
  let (s', _) ← findSegment c present [0] none
  let M : Rat := c.size
  let all (s letter : Nat) := List.replicate c.n (s, letter)
  for (_, p) in B.rows.zipIdx.filter (·.1.isNone) do
    for (row, q) in B.rows.zipIdx do
      let x := symmetricEntry B.lower p q * 2 ^ (B.exponents[p]! + B.exponents[q]!)
      if let some [_, j] := row then
        let ways : Nat := factorial c.n / (factorial j * factorial (c.n - j))
        addFact name (-x * ways / M) (.size (List.replicate j (s, 4) ++ List.replicate (c.n - j) (s, 3)))
      else
        addFact name (-x / (4 * M * M)) (.size (all s 0))
        addFact name (-x / (4 * M)) (.size (all s 2))
        addFact present (x / (2 * M)) (.size (all s' 2))

/-- A block with a short name cuts the coordinates into `h` and `n - h`. -/
def addShort (c : Cell) (B : Block) (name : RingName) (factor : Rat) (h k l : Nat) (one two : Column × Nat)
    (mirror : Option Int) (null : List (Term × Rat)) : Drafting Unit := do
  require (c.even && 2 * k ≤ h && h + 2 * l ≤ c.n) "it does not exist"
  let segments := [(one, h, k), (two, c.n - h, l)].filterMap fun ((column, basis), length, k) =>
    if length == 0 then none else some ⟨column, basis, [length - k, k].filter (· != 0)⟩
  let counts (i i' : Nat) := Term.counts ((if h == 0 then [] else [i - k]) ++ if h == c.n then [] else [i' - l])
  let rows ← B.rows.mapM fun
    | none => do require (!null.isEmpty && h == 0 && l == 0) "it has no row null"; return null
    | some [i, i'] => do
      require (k ≤ i && i + k ≤ h && l ≤ i' && i' + l + h ≤ c.n &&
        (!name.absent || i' % 2 == 0)) s!"it has no row {[i, i']}"
      return (counts i i', 1) :: mirror.toList.map fun (sign : Int) => (counts (h - i) i', sign)
    | some row => throw (.rejected s!"it has no row {row}")
  addBlock c name segments rows factor B

def mostWords (c : Cell) : Nat := if c.even then 7 else if c.q == 2 then 6 else 5

def addDual (c : Cell) (B : Block) : Drafting Unit := do
  match B.family with
  | .empty w k l => addShort c B ⟨0, 2, false, false⟩ (1 / 2 ^ c.n) w k l ([], 1) ([], 0) none [(.null, 1)]
  | .pair m k l sign =>
    require (sign != 0) "its sign is 0"
    addShort c B ⟨2, 1, false, false⟩ (if m == 0 then 1 else 1 / 2) m k l ([0, 1], 0) ([0, 0], 0)
      (if m == 0 then none else some (sign * (-1) ^ k)) []
  | .complement l =>
    let name : RingName := ⟨1, 1, true, true⟩
    addShort c B name 1 0 0 l ([0], 0) ([0], 0) none [(.null, 1 / 2), (.sign, 1 / (2 * c.size : Nat))]
    correctComplement c name B
  | .general absent t segments =>
    let s := (segments.head?.map (·.column.length)).getD 0
    let proper (g : Segment) := g.column.length == s && g.column.all (· < c.q) && c.rename g.column == g.column &&
      g.shape.Pairwise (· ≥ ·) && g.shape.all (0 < ·)
    require (0 < t && s + 2 * t ≤ mostWords c && (!absent || s == 1 && !c.even) &&
      segments.all proper && (segments.map (·.shape.sum)).sum == c.n && (segments.map fun g => (g.column, g.basis)).Nodup)
      "it does not exist"
    addBlock c ⟨s, t, absent, false⟩ segments (B.rows.map fun row => [(row.elim .null .counts, 1)]) 1 B

/-- Puts a place in the file before the message of a failure. -/
def atPlace {α : Type} (place : String) (add : Drafting α) : Drafting α :=
  tryCatch add fun
    | .rejected why => throw (.rejected s!"{place}: {why}")
    | .unreadable why => throw (.unreadable s!"{place}: {why}")
