import Sdpcert.Codes.Johnson
import Std.Data.HashMap

/-! # Finding the best path for Johnson's bound

This is the capacity of `docs/spec/format.md`. Each shape is tried once. -/

namespace Sdpcert.Johnson

abbrev Known := Std.HashMap Shape (Nat × Path)

partial def bestPath (q d : Nat) (lemmas : Lemmas) (shape : Shape) : StateM Known (Nat × Path) := do
  let s := (normal q shape).mergeSort fun a b => [a.length, a.least, a.most] ≤ [b.length, b.least, b.most]
  if (s.map (·.diameter)).sum < d then return (1, [])
  if let some best := (← get)[s]? then return best
  let mut best : Option (Nat × Path) := (ending q d lemmas s).map (·, [])
  for r in s do
    for step in if r.least == 0 && r.most == r.length then [Step.any] else [.nonzero, .zero].filter (0 < ·.own r) do
      let (J, path) ← bestPath q d lemmas (step.shorter r :: s.erase r)
      if best.all (step.bound q r J < ·.1) then best := some (step.bound q r J, (r, step) :: path)
  let found := best.getD (1, [])
  modify (·.insert s found)
  return found
