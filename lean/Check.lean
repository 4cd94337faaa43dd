import Sdpcert.Unproved.Proof
import Sdpcert.Unproved.Sdp

/-! # `lake exe check CERT...`

A line `proved:` is printed only for the problem and the numbers that `checkAtMost`,
`checkAtLeast` or `Sdp.check` has accepted. This file is all that one has to read to see that. -/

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

/-- The statement that the text proves. -/
def check (text : String) : Attempt String := do
  let (v, kind) ← Value.parse text
  if kind == "sdp" then Sdp.readCertificate v >>= checkSdp else Format.readCertificate v >>= checkCodes

def checkFile (path : String) : IO (Attempt String) := do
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
    | .ok statement => IO.println s!"proved: {statement}"
    | .error (.rejected why) => IO.eprintln s!"rejected: {path}: {why}"; status := max status 1
    | .error (.unreadable why) => IO.eprintln s!"cannot read {path}: {why}"; status := 2
  return status
