import Sdpcert.Codes.Stages
import Sdpcert.Unproved.Proof
import Sdpcert.Unproved.SearchTree

/-! # Cutting a check into steps for the kernel

The check is run once, to learn what passes between its steps. Facts and groups of monomials are
packed into steps by their numbers of terms, which is what the kernel's memory depends on. -/

namespace Sdpcert.Format

/-- Cuts a list into runs whose costs stay within a limit, but for single items. -/
def packed {α : Type} (limit : Nat) (cost : α → Nat) (l : List α) : List (List α) :=
  Prod.snd <| l.foldr (init := (0, [])) fun a (used, runs) =>
    match runs with
    | run :: rest => if used + cost a ≤ limit then (used + cost a, (a :: run) :: rest) else (cost a, [a] :: runs)
    | [] => (cost a, [[a]])

def toStages {c : Cell} (P : Part c) : Stages :=
  let R := P.ring
  let tables := R.tables c
  let namer := Namer.of c R
  -- A product tries many more words than it has terms, so it gets a step of its own.
  let cost : Fact × Poly → Nat | (.product .., _) | (.splits .., _) => 600 | (_, p) => p.length + 20
  let batches := (packed 600 cost (P.facts.map fun fact => (fact, fact.polynomial R c))).map fun batch =>
    (batch.map (·.1), addAll (batch.map (·.2)))
  let expanded := (groups P.label (addAll (batches.map (·.2)))).map fun group =>
    let p := R.inColumns c substitute tables group
    let kept := (p.filter (Cell.passes (c.n + 1) tables.tests ·.1)).map fun t => (t, namer.choose t.1)
    (P.label (group.headD (0, 0)).1, p.length + 2 * kept.length + 2 * group.length, kept)
  let bins := packed 4000 (·.2.1) expanded
  let binOf := Std.HashMap.ofList (bins.zipIdx.flatMap fun (bin, i) => bin.map (·.1, i))
  let leaves := expanded.flatMap (·.2.2.map fun (t, choice) => (t.1, Hints.leaf choice.order choice.back choice.flip))
  { ring := R
    hints := searchTree (.leaf [] [] false) .node (leaves.mergeSort (·.1 ≤ ·.1)).toArray
    batches := batches.map fun (facts, p) =>
      (facts, (p.foldr (fun t pieces => pieces.modify binOf[P.label t.1]! (t :: ·))
        (Array.replicate bins.length [])).toList)
    forms := bins.map fun bin => collect (bin.flatMap (·.2.2.map fun (t, choice) => (choice.rewriting.name t.1, t.2))) }
