import Lean.Elab.Tactic.ElabTerm
import Lean.Elab.Deriving.ToExpr
import Sdpcert.Unproved.Goal
import Sdpcert.Unproved.Inequality
import Sdpcert.Unproved.Staging

/-! # The tactic `certificate`

`certificate text` proves a claim about codes, an SDP or polynomials from the text of a certificate. It
writes the steps of the check as definitions and theorems. The kernel checks all of them, so nothing
here is trusted. -/

namespace Sdpcert
open Lean Meta Elab

theorem steps_zero (l : List Bool) : ∀ i < 0, l.getD i true = true := nofun

theorem steps_succ (l : List Bool) (k : Nat) (before : ∀ i < k, l.getD i true = true) (next : l.getD k true = true) :
    ∀ i < k + 1, l.getD i true = true := by grind

theorem steps_all (l : List Bool) (k : Nat) (each : ∀ i < k, l.getD i true = true) (length : Nat.ble l.length k = true) :
    ∀ b ∈ l, b = true := fun b h => by
  obtain ⟨i, lt, rfl⟩ := List.getElem_of_mem h
  simpa [lt] using each i (Nat.lt_of_lt_of_le lt (Nat.le_of_ble_eq_true length))

/-- A raw literal spares the kernel an instance. One with many equal low bits is written as a sum, for its hash. -/
def literal (k : Nat) : Expr :=
  if k < 2 ^ 64 || (k + 1) % 2 ^ 32 > 1 then mkRawNatLit k
  else mkApp2 (mkConst ``Nat.add) (mkRawNatLit (k - k % 4294967291)) (mkRawNatLit (k % 4294967291))

local instance : ToExpr Nat := ⟨literal, mkConst ``Nat⟩
local instance : ToExpr Int := ⟨fun
  | .ofNat k => .app (mkConst ``Int.ofNat) (literal k)
  | .negSucc k => .app (mkConst ``Int.negSucc) (literal k), mkConst ``Int⟩
deriving instance ToExpr for Problem
deriving instance ToExpr for Segment
deriving instance ToExpr for Ring
deriving instance ToExpr for Wedge
deriving instance ToExpr for Move
deriving instance ToExpr for PsdWitness
deriving instance ToExpr for Block
deriving instance ToExpr for Piece
deriving instance ToExpr for FactoredBlock
deriving instance ToExpr for Factored
deriving instance ToExpr for Site
deriving instance ToExpr for Shell
deriving instance ToExpr for Johnson.Range
deriving instance ToExpr for Johnson.Step
deriving instance ToExpr for Factor
deriving instance ToExpr for Product
deriving instance ToExpr for Splits
deriving instance ToExpr for Fact
deriving instance ToExpr for Hints
deriving instance ToExpr for Stages
deriving instance ToExpr for StagedDual
local instance : ToExpr Rat := ⟨fun x => mkApp2 (mkConst ``mkRat) (toExpr x.num) (toExpr x.den), mkConst ``Rat⟩
deriving instance ToExpr for Sdp.Square
deriving instance ToExpr for Sdp.Squares
deriving instance ToExpr for Sdp.Tree
deriving instance ToExpr for Sdp.Witness
deriving instance ToExpr for Inequality.Term
deriving instance ToExpr for Inequality.Condition
deriving instance ToExpr for Inequality.Claim
deriving instance ToExpr for Inequality.Square
deriving instance ToExpr for Inequality.Multiple
deriving instance ToExpr for Inequality.Identity
deriving instance ToExpr for Inequality.Witness

def define (type value : Expr) : MetaM Expr := do
  let name ← mkAuxDeclName `witness
  let value := ShareCommon.shareCommon' value
  addDecl (.defnDecl { name, levelParams := [], type, value, hints := .abbrev, safety := .safe })
  return mkConst name

/-- A theorem of its own that `b` evaluates to `true`. -/
def evaluate (b : Expr) : MetaM Expr := do
  let name ← mkAuxDeclName `step
  let type := mkApp3 (mkConst ``Eq [1]) (mkConst ``Bool) b (toExpr true)
  let value := mkApp2 (mkConst ``Eq.refl [1]) (mkConst ``Bool) (toExpr true)
  addDecl (.thmDecl { name, levelParams := [], type, value })
  return mkConst name

/-- Proves that all `count` items of the list `steps` are `true`. -/
def evaluateAll (steps : Expr) (count : Nat) : MetaM Expr := do
  let mut each := mkApp (mkConst ``steps_zero) steps
  for k in [0:count] do
    let step ← evaluate (mkApp4 (mkConst ``List.getD [0]) (mkConst ``Bool) steps (toExpr k) (toExpr true))
    each := mkApp4 (mkConst ``steps_succ) steps (toExpr k) each step
  let length := mkApp2 (mkConst ``List.length [0]) (mkConst ``Bool) steps
  let length ← evaluate (mkApp2 (mkConst ``Nat.ble) length (toExpr count))
  return mkApp4 (mkConst ``steps_all) steps (toExpr count) each length

def orFail {α : Type} : Attempt α → MetaM α
  | .ok a => pure a
  | .error (.rejected why) => throwError "the certificate is rejected: {why}"
  | .error (.unreadable why) => throwError "cannot read the certificate: {why}"

/-- `hold` is a proof of the lemmas. -/
def proveDual (lemmas : Lemmas) (hold : Expr) (p : Problem) (M : Nat) (dual : Dual p) : MetaM Expr := do
  let D : StagedDual := ⟨dual.size, dual.parts.map Format.toStages, Format.toStages dual.sizePart⟩
  orFail ((checkSize p M D.size).mapError .rejected)
  orFail (((p.cell D.size).conclude (D.parts.map (·.form)) D.sizePart.form).mapError .rejected)
  let arguments := #[toExpr lemmas, toExpr p, toExpr M, ← define (mkConst ``StagedDual) (toExpr D)]
  let count := ((D.sizePart :: D.parts).map fun S => 1 + S.batches.length + S.forms.length).sum + 2
  let steps ← evaluateAll (mkAppN (mkConst ``StagedDual.steps) arguments) count
  return mkAppN (mkConst ``StagedDual.sound) (arguments ++ #[hold, steps])

def proveAtMost (cert : Format.Certificate) (M : Nat) : MetaM Expr := do
  let proof ← orFail (cert.toProof M (compiled := false))
  let (lemmas, hold) ← proof.lemmas.foldlM (init := ([], mkConst ``Lemmas.Hold.nil)) fun ((known : Lemmas), hold) L => do
    let own ← proveDual known hold L.problem L.atMost L.dual
    return ((L.problem, L.atMost) :: known,
      mkApp5 (mkConst ``Lemmas.Hold.cons) (toExpr known) (toExpr L.problem) (toExpr L.atMost) hold own)
  proveDual lemmas hold cert.problem M proof.dual

def proveAtLeast (cert : Format.Certificate) (M : Nat) : MetaM Expr := do
  let C ← orFail cert.words
  orFail ((checkAtLeast cert.problem M C).mapError .rejected)
  let stride := 4000 / C.length + 1
  let arguments := #[toExpr cert.problem, toExpr M, toExpr stride, ← define (toTypeExpr (List Word)) (toExpr C)]
  let steps ← evaluateAll (mkAppN (mkConst ``Problem.codeSteps) arguments) (C.length / stride + 2)
  return mkAppN (mkConst ``Problem.atLeast) (arguments.push steps)

def proveAboutCodes (v : Value) (goal : Expr) : MetaM Expr := do
  let cert ← orFail (Format.readCertificate v)
  let some (name, _) := goal.getAppFn.const? | throwError "the goal is no bound on codes"
  let some [a, b, c, M] := (← goal.getAppArgs.toList.mapM (getNatValue? ·)).mapM id
    | throwError "the goal is no bound on codes"
  let p : Problem := if [``AtMost, ``AtLeast].contains name then .plain a b c else .ofWeight a b c
  unless toExpr p == toExpr cert.problem do throwError "the certificate is about another cell than the goal"
  if [``AtMost, ``AtMostOfWeight].contains name then proveAtMost cert M
  else if [``AtLeast, ``AtLeastOfWeight].contains name then proveAtLeast cert M
  else throwError "the goal is no bound on codes"

def proveAboutSdp (v : Value) (goal : Expr) : MetaM Expr := do
  let cert ← orFail (Sdp.readCertificate v)
  let (P, claim, like) ← match_expr goal with
    | Sdp.AtLeast P L => pure (P, mkApp (mkConst ``Sdp.Claim.atLeast) L, Sdp.Claim.atLeast 0)
    | Sdp.AtMost P U => pure (P, mkApp (mkConst ``Sdp.Claim.atMost) U, .atMost 0)
    | Sdp.Infeasible P side =>
      pure (P, mkApp (mkConst ``Sdp.Claim.infeasible) side,
        .infeasible (if side.isConstOf ``Sdp.Side.primal then .primal else .dual))
    | _ => throwError "the goal is no claim about an SDP"
  let arguments := #[P, claim, ← define (toTypeExpr Sdp.Witness) (toExpr (← orFail (cert.witness like)))]
  return mkAppN (mkConst ``Sdp.check_sound) (arguments.push (← evaluate (mkAppN (mkConst ``Sdp.check) arguments)))

def proveAboutPolynomials (v : Value) : Expr → MetaM Expr := Inequality.proveGoal fun K claim => do
  let witness ← orFail (Inequality.readProblem v >>= (·.witness claim))
  orFail (require (Inequality.check claim witness) claim.failure)
  let arguments := #[← define (toTypeExpr Inequality.Claim) (toExpr claim),
    ← define (toTypeExpr Inequality.Witness) (toExpr witness)]
  let sound ← mkAppOptM ``Inequality.check_sound #[K, none, none, none, none, none, none]
  return mkAppN sound (arguments.push (← evaluate (mkAppN (mkConst ``Inequality.check) arguments)))

elab "certificate " text:term : tactic => Tactic.withMainContext do
  let .lit (.strVal text) ← whnfD (← Tactic.elabTermEnsuringType text (mkConst ``String))
    | throwError "expected the text of a certificate"
  let goal ← Tactic.getMainGoal
  let type := (← instantiateMVars (← goal.getType)).consumeMData
  let limitless (options : Options) := (options.set `maxHeartbeats (0 : Nat)).set `maxRecDepth (10 ^ 7 : Nat)
  goal.assign <| ← withOptions limitless <| withTheReader Core.Context ({ · with maxHeartbeats := 0 }) do
    let (v, kind) ← orFail (Value.parse text)
    match kind with
    | "polynomial" => proveAboutPolynomials v type
    | "sdp" => proveAboutSdp v type
    | _ => proveAboutCodes v type
