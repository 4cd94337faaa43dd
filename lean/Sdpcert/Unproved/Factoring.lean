import Sdpcert.Codes.Bound
import Std.Data.HashMap

/-! # Cutting blocks into pieces

A block with at most one move on each segment has a piece for each segment. The blocks whose segments have
the same lengths become one fact. -/

namespace Sdpcert.Format

def segmentsOf (B : Block) : List Nat := B.frame.eraseDups

/-- Its piece on a segment, and the number of that piece's move. -/
def pieceOn (R : Ring) (B : Block) (s : Nat) : Piece × Nat :=
  let i := B.moves.findIdx (·.segment == s)
  let most := (B.rows.flatMap (·.map (·.1.getD i 0))).max?.getD 0
  (⟨B.wedges.filter (·.frame.contains s), B.moves.getD i ⟨s, 0, if R.Has (s, 1) then 1 else 0⟩, most + 1⟩, i)

def merged (R : Ring) (blocks : List Block) : Factored :=
  let name (P : Piece) := [P.move.segment, P.move.source, P.move.target] ++ P.wedges.map (·.frame.length)
  let cut := blocks.map fun B => (B, (segmentsOf B).map (pieceOn R B))
  let longest : Std.HashMap (List Nat) Piece := (cut.flatMap (·.2)).foldl (init := {}) fun known (P, _) =>
    known.alter (name P) fun old => some ((old.filter (P.rows ≤ ·.rows)).getD P)
  let numbers := Std.HashMap.ofList (longest.toList.map (·.1)).zipIdx
  let blocks : List FactoredBlock := cut.map fun (B, pieces) =>
    ⟨pieces.map (numbers[name ·.1]!), B.rows.map (·.map fun (counts, x) => (pieces.map (counts.getD ·.2 0), x)),
      B.Y, B.witness, B.multiplier⟩
  ⟨longest.toList.map (·.2), (blocks.head?.elim 0 (·.pieces.length)), blocks.mergeSort (·.pieces ≤ ·.pieces)⟩

def factored (R : Ring) (facts : List Fact) : List Fact :=
  let (blocks, others) := facts.partitionMap fun
    | .block B => if (B.moves.map (·.segment)).Nodup then .inl B else .inr (.block B)
    | fact => .inr fact
  others ++ (blocks.groupByKey (·.frame)).toList.map (.factored <| merged R ·.2)
