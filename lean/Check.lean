import Sdpcert.Unproved.Inequality
import Sdpcert.Unproved.Proof

/-! # `lake exe check CERT...`

A line `proved:` is printed only for the problem and the numbers that `checkAtMost`,
`checkAtLeast`, `Sdp.check` or `Inequality.check` has accepted. This file is all that one has to read
to see that. -/

open Sdpcert

def cellName : Problem → String
  | .plain 2 n d => s!"A({n},{d})"
  | .plain q n d => s!"A_{q}({n},{d})"
  | .ofWeight n d w => s!"A({n},{d},{w})"

def checkCodes (cert : Format.Certificate) : Attempt String := do
  let p := cert.problem
  if let some M := cert.atMost then (checkAtMost p M (← cert.toProof M)).mapError .rejected
  if let some M := cert.atLeast then (checkAtLeast p M (← cert.words)).mapError .rejected
  match cert.atLeast, cert.atMost with
  | some L, some M => return if L = M then s!"{cellName p} = {M}" else s!"{L} <= {cellName p} <= {M}"
  | none, some M => return s!"{cellName p} <= {M}"
  | some L, none => return s!"{cellName p} >= {L}"
  | none, none => throw (.rejected "the claim has neither at_least nor at_most")

def checkSdp (cert : Sdp.Certificate) : Attempt String := do
  require (!cert.claims.isEmpty) "nothing is claimed"
  " and ".intercalate <$> cert.claims.mapM fun claim => do
    let statement := match claim with
      | .atLeast L => s!"optimum >= {L}"
      | .atMost U => s!"optimum <= {U}"
      | .infeasible .primal => "the primal is infeasible"
      | .infeasible .dual => "the dual is infeasible"
    require (Sdp.check cert.problem claim (← cert.witness claim)) s!"its point does not show that {statement}"
    return statement

/-- In brackets, if its operation binds less tightly than its place needs. -/
def spell (names : Array String) (needs : Nat) (term : Inequality.Term) : String :=
  let (binds, text) : Nat × String := match term with
    | .add a b => (0, spell names 0 a ++ " + " ++ spell names 1 b)
    | .sub a b => (0, spell names 0 a ++ " - " ++ spell names 1 b)
    | .neg a => (0, "-" ++ spell names 1 a)
    | .mul a b => (1, spell names 1 a ++ "*" ++ spell names 2 b)
    | .div a n => (1, s!"{spell names 1 a}/{n}")
    | .pow a n => (2, s!"{spell names 3 a}^{n}")
    | .numeral n => (3, toString n)
    | .var i => (3, names[i]!)
  if binds < needs then s!"({text})" else text

def checkPolynomials (cert : Inequality.Certificate) : Attempt String := do
  -- A name that could pass for more than a name is quoted.
  let names := cert.names.toArray.map fun name => if name.all Lean.isIdRest then name else name.quote
  let condition : Inequality.Condition → String
    | .le a b => s!"{spell names 0 a} <= {spell names 0 b}"
    | .eq a b => s!"{spell names 0 a} = {spell names 0 b}"
  let domain (given : List Inequality.Condition) :=
    ", ".intercalate names.toList ++ if given.isEmpty then "" else " with " ++ " and ".intercalate (given.map condition)
  "; ".intercalate <$> cert.claims.mapM fun claim => do
    require (Inequality.check claim (← cert.witness claim)) claim.failure
    return match claim with
      | .atMost given a b => s!"{condition (.le a b)} for all {domain given}"
      | .infeasible given => s!"there are no {domain given}"
      | .feasible given => s!"there are {domain given}"

/-- The statement that the text proves, and whether that is all of its claim. -/
def check (text : String) : Attempt (String × Bool) := do
  let (v, kind) ← Value.parse text
  if kind == "polynomial" then
    let cert ← Inequality.readCertificate v
    return (← checkPolynomials cert, !cert.leavesOutPoint)
  (·, true) <$> if kind == "sdp" then Sdp.readCertificate v >>= checkSdp else Format.readCertificate v >>= checkCodes

def checkFile (path : String) : IO (Attempt (String × Bool)) := do
  match ← (IO.FS.readBinFile path).toBaseIO with
  | .error error => return .error (.unreadable (toString error))
  | .ok bytes =>
    if bytes.size > 1 && bytes[0]! == 0x1f && bytes[1]! == 0x8b then
      return .error (.unreadable "it is gzipped; unpack it first")
    return (String.fromUTF8? bytes).elim (.error (.unreadable "it is not UTF-8")) check

def main (paths : List String) : IO UInt32 := do
  if paths.isEmpty then
    IO.eprintln "usage: check CERT..."
    return 2
  let mut status := 0
  for path in paths do
    match ← checkFile path with
    | .ok (statement, isAll) =>
      IO.println s!"proved: {statement}"
      unless isAll do IO.eprintln s!"left out: {path}: an irrational point is not covered"; status := 2
    | .error (.rejected why) => IO.eprintln s!"rejected: {path}: {why}"; status := max status 1
    | .error (.unreadable why) => IO.eprintln s!"cannot read {path}: {why}"; status := 2
  return status
