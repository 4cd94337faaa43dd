import Sdpcert.Codes.Explicit
import Sdpcert.Unproved.Json
import Std.Data.HashSet

/-! # A certificate about codes, as `docs/spec/format.md` has it

The `primal` point says nothing about codes, and is not read. The field `splits` is spelled out as products. -/

namespace Sdpcert.Format

structure Segment where
  column : Column
  basis : Nat
  shape : List Nat

inductive Family where
  | general (absent : Bool) (t : Nat) (segments : List Segment)
  | empty (w k l : Nat)
  | pair (m k l : Nat) (sign : Int)
  | complement (l : Nat)

structure Block where
  family : Family
  rows : List (Option (List Nat))
  lower : Array (Array Rat)
  exponents : List Int

/-- Each part as its centre and its range. -/
abbrev Region := List (List (Option Nat) × Nat × Nat)

inductive Factor where
  | count (Q : Region)
  | room (Q : Region) (most : Nat)
  | size (sign : Int)
  | integer (terms : List (Int × Option Region))
  | checks (checks : List Word)

structure Product where
  /-- Where it stands in the file. -/
  place : String
  stem : List Word
  factors : List Factor
  rows : List (Option Region)
  lower : Array (Array Rat)
  exponents : List Int

/-- What proves an upper bound, in a certificate or in a lemma. -/
structure Dual where
  blocks : List Block
  size : Option Nat
  products : List Product

structure Certificate where
  problem : Problem
  atMost : Option Nat
  atLeast : Option Nat
  dual : Option Dual
  lemmas : List (Problem × Nat × Dual)
  /-- Its words and its generators. -/
  code : Option (List Word × List Word)

def readSymbol (v : Value) (x : Char) : Attempt Nat :=
  if x.isDigit then pure (x.toNat - '0'.toNat)
  else if x.isLower then pure (x.toNat - 'a'.toNat + 10)
  else v.refuse s!"{x} is not a symbol"

def readSymbols (v : Value) : Attempt (List Nat) := do (← v.text).toList.mapM (readSymbol v)

def readMatrix (v : Value) (order : Nat) : Attempt (Array (Array Rat) × List Int) := do
  let lower ← (← v.field "lower").lower
  let exponents ← (v.field? "exponents").elim (pure (.replicate order 0)) (·.list (·.integer (-32768) 32768))
  unless lower.size == order && exponents.length == order do v.refuse "the matrix does not fit the rows"
  return (lower, exponents)

def orNull {α : Type} (read : Value → Attempt α) (v : Value) : Attempt (Option α) :=
  if v.json.isNull then pure none else some <$> read v

def readProblem (v : Value) : Attempt Problem := do
  let kind ← (← v.field "kind").text
  let lengths (others : List String) := do
    v.allowOnly (["kind", "n", "d"] ++ others)
    return (← (← v.field "n").natural 1 64, ← (← v.field "d").natural 1)
  match kind with
  | "binary-code" => let (n, d) ← lengths []; return .plain 2 n d
  | "q-ary-code" => let (n, d) ← lengths ["q"]; return .plain (← (← v.field "q").natural 3 36) n d
  | "constant-weight-code" => let (n, d) ← lengths ["w"]; return .ofWeight n d (← (← v.field "w").natural 0 n)
  | _ => v.refuse s!"the kind {kind} is not covered"

def readSegment (v : Value) : Attempt Segment := do
  v.allowOnly ["column", "basis", "shape"]
  return ⟨← readSymbols (← v.field "column"), ← (← v.field "basis").natural, ← (← v.field "shape").list (·.natural)⟩

def readBlock (v : Value) : Attempt Block := do
  let allow (own : List String) := v.allowOnly (["family", "rows", "lower", "exponents"] ++ own)
  let natural (name : String) := v.field name >>= (·.natural)
  let name ← (← v.field "family").text
  let family : Family ← match name with
    | "stem" | "absent" =>
      allow ["t", "segments"]
      pure (.general (name == "absent") (← natural "t") (← (← v.field "segments").list readSegment))
    | "empty" => allow ["w", "k", "l"]; pure (.empty (← natural "w") (← natural "k") (← natural "l"))
    | "pair" =>
      allow ["m", "k", "l", "sign"]
      pure (.pair (← natural "m") (← natural "k") (← natural "l") (← (← v.field "sign").integer (-1) 1))
    | "complement" => allow ["l"]; pure (.complement (← natural "l"))
    | _ => v.refuse s!"unknown family {name}"
  let rows ← (← v.field "rows").list (orNull (·.list (·.natural)))
  let (lower, exponents) ← readMatrix v rows.length
  return ⟨family, rows, lower, exponents⟩

def readRegion (v : Value) : Attempt Region := v.list fun part => do
  let [centre, least, most] ← part.list pure | part.refuse "expected a centre and two integers"
  let symbols ← (← centre.text).toList.mapM fun x => if x == '.' then pure none else some <$> readSymbol centre x
  return (symbols, ← least.natural, ← most.natural)

def readFactor (v : Value) : Attempt Factor := do
  v.allowOnly ["count", "at_most", "size", "integer", "checks"]
  match v.field? "count", v.field? "at_most", v.field? "size", v.field? "integer", v.field? "checks" with
  | some Q, none, none, none, none => .count <$> readRegion Q
  | some Q, some most, none, none, none => return .room (← readRegion Q) (← most.natural)
  | none, none, some sign, none, none =>
    let s ← sign.integer (-1) 1
    if s == 0 then sign.refuse "expected 1 or -1" else return .size s
  | none, none, none, some terms, none => .integer <$> terms.list fun term => do
    let [a, Q] ← term.list pure | term.refuse "expected an integer and a region"
    return (← a.integer (-2 ^ 512) (2 ^ 512), ← orNull readRegion Q)
  | none, none, none, none, some checks => .checks <$> checks.list readSymbols
  | _, _, _, _, _ => v.refuse "expected one factor"

def readProduct (v : Value) : Attempt Product := do
  v.allowOnly ["stem", "factors", "rows", "lower", "exponents"]
  let rows ← (v.field? "rows").elim (pure [none]) (·.list (orNull readRegion))
  let (lower, exponents) ← readMatrix v rows.length
  return ⟨v.place, ← (v.field? "stem").elim (pure []) (·.list readSymbols), ← (← v.field "factors").list readFactor,
    rows, lower, exponents⟩

def readSplit (n : Nat) (v : Value) : Attempt Product := do
  v.allowOnly ["m", "checks", "multiplier"]
  let m ← (← v.field "m").natural
  let multiplier ← (← v.field "multiplier").number
  let word (ones : Nat → Bool) : Word := (List.range n).map (ones · |>.toNat)
  let pairs ← (← v.field "checks").list fun check => do
    let [f, g] ← check.list (·.natural) | check.refuse "expected two integers"
    return (f, g)
  let (first, other, checks) := pairs.foldl (init := (0, m, [])) fun (a, b, checks) (f, g) =>
    (a + f, b + g, checks ++ [word fun i => a ≤ i && i < a + f || b ≤ i && i < b + g])
  require (first ≤ m && other ≤ n && !pairs.contains (0, 0)) s!"{v.place}: it does not exist"
  return ⟨v.place, [0, m].eraseDups.map fun k => word (· < k), [.checks checks], [none], #[#[multiplier]], [0]⟩

def readDual (p : Problem) (v : Value) : Attempt Dual := do
  let blocks ← (← v.field "dual").list readBlock
  let some splits := v.field? "splits"
    | return ⟨blocks, ← (v.field? "size").mapM (·.natural), ← (v.field? "products").elim (pure []) (·.list readProduct)⟩
  if (v.field? "size" <|> v.field? "products").isSome then splits.refuse "expected no splits beside size or products"
  splits.allowOnly ["size", "terms"]
  require (p.cell 0).even "splits are for plain binary codes"
  return ⟨blocks, some (← (← splits.field "size").natural), ← (← splits.field "terms").list (readSplit (p.cell 0).n)⟩

def readLemma (v : Value) : Attempt (Problem × Nat × Dual) := do
  v.allowOnly ["problem", "at_most", "dual", "size", "products"]
  let problem ← readProblem (← v.field "problem")
  return (problem, ← (← v.field "at_most").natural, ← readDual problem v)

def readCertificate (v : Value) : Attempt Certificate := do
  let problem ← readProblem (← v.field "problem")
  v.allowOnly ["format", "problem", "claim", "dual", "splits", "size", "products", "lemmas", "code", "primal"]
  let claim ← v.field "claim"
  claim.allowOnly ["at_least", "at_most"]
  for name in ["splits", "size", "products"] do
    require ((v.field? name).isNone || (v.field? "dual").isSome) s!"there is a field {name}, but there is no dual"
  let code ← (v.field? "code").mapM fun s => do
    s.allowOnly ["words", "generators"]
    return (← (s.field? "words").elim (pure [List.replicate problem.n 0]) (·.list readSymbols),
      ← (s.field? "generators").elim (pure []) (·.list readSymbols))
  return ⟨problem, ← (claim.field? "at_most").mapM (·.natural), ← (claim.field? "at_least").mapM (·.natural),
    ← (v.field? "dual").mapM (fun _ => readDual problem v), ← (v.field? "lemmas").elim (pure []) (·.list readLemma), code⟩

/-- The distinct words of the code. Each pair is compared, so a few generators can ask for too much. -/
def Certificate.words (cert : Certificate) : Attempt (List Word) := do
  let some (words, generators) := cert.code | throw (.rejected "at_least is claimed, but there is no code")
  let binary := cert.problem matches .plain 2 ..
  require (generators.isEmpty || binary && (words ++ generators).all cert.problem.isWord)
    "the code is not made of words of this kind"
  let mut all := Std.HashSet.ofList words
  for g in generators do
    all := all.insertMany (all.toList.map (List.zipWith (· ^^^ ·) g))
    if all.size > 2 ^ 17 then throw (.unreadable s!"a code of more than {2 ^ 17} words is not covered")
  return all.toList
