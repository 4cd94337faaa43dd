import Sdpcert.Unproved.Factoring
import Sdpcert.Unproved.Products

/-! # From a certificate to the checker's input

The facts of a dual have their multipliers brought to one denominator, and each ring gets its tables
and its naming. For the `compiled` checker, blocks are factored where they can be. -/

namespace Sdpcert.Format

def toParts (compiled : Bool) (c : Cell) (drafting : Drafting Unit) : Attempt (List (Part c)) := do
  let (_, drafts) ← drafting.run []
  let denominator := commonDenominator (drafts.flatMap (·.facts.toList.map (·.1)))
  return drafts.map fun d =>
    let ring := completed c d.ring
    let namer := Namer.of c ring
    let weights := labelWeights c ring
    let facts := d.facts.toList.map fun (x, fact) => fact (numeratorOver denominator x)
    { ring, facts := if compiled then factored ring facts else facts
      naming := fun m => (namer.choose m).rewriting
      -- A monomial in bare columns meets no other, so any few groups will do.
      label := if ring.tuple == 0 then (· % 251) else Cell.imageOf (c.n + 1) weights }

/-- `place` is where the dual stands in the file. -/
def Dual.prepare (D : Dual) (compiled : Bool) (place : String) (lemmas : Lemmas) (p : Problem) (M : Nat) :
    Attempt (Sdpcert.Dual p) := do
  let size := D.size.getD (M + 1)
  let c := p.cell size
  let parts ← toParts compiled c do
    for (B, i) in D.blocks.zipIdx do atPlace s!"{place}[{i}]" (addDual c B)
    addProducts c lemmas D
  let sizeRing := completed c ⟨0, 1, false, [⟨[], countingLetters c.q⟩], [], []⟩
  let namer := Namer.of c sizeRing
  return ⟨size, parts, ⟨sizeRing, [.size (List.replicate c.n (0, 2)) 1], fun m => (namer.choose m).rewriting, fun _ => 0⟩⟩

def Certificate.toProof (cert : Certificate) (M : Nat) (compiled := true) : Attempt (Proof cert.problem) := do
  let some dual := cert.dual | throw (.rejected "at_most is claimed, but there is no dual")
  let claims : Lemmas := cert.lemmas.map fun (p, M, _) => (p, M)
  let lemmas ← cert.lemmas.zipIdx.mapM fun ((p, M, D), i) =>
    Lemma.mk p M <$> D.prepare compiled s!"lemmas[{i}].dual" (claims.take i) p M
  return ⟨lemmas, ← dual.prepare compiled "dual" claims cert.problem M⟩
