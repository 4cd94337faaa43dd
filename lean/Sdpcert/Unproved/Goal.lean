import Lean.Meta.AppBuilder
import Lean.Meta.LitValues
import Sdpcert.Inequality.Statement

/-! # Reading a goal about polynomials

The goal is read as a `Claim` that unfolds to it. If it is misread, the kernel finds that the two differ. -/

namespace Sdpcert.Inequality
open Lean Meta

def valuesOf {K : Type} [Grind.Field K] (l : List K) (i : Nat) : K := l.getD i 0

def readNumeral (e : Expr) : MetaM Nat := do
  let_expr OfNat.ofNat _ n _ := e | throwError "expected a variable or a numeral: {e}"
  n.rawNatLit?.getDM (throwError "expected a numeral: {e}")

partial def readTerm (xs : Array Expr) (e : Expr) : MetaM Term :=
  match_expr e with
  | Neg.neg _ _ a => return .neg (← readTerm xs a)
  | HAdd.hAdd _ _ _ _ a b => return .add (← readTerm xs a) (← readTerm xs b)
  | HSub.hSub _ _ _ _ a b => return .sub (← readTerm xs a) (← readTerm xs b)
  | HMul.hMul _ _ _ _ a b => return .mul (← readTerm xs a) (← readTerm xs b)
  | HDiv.hDiv _ _ _ _ a n => return .div (← readTerm xs a) (← readNumeral n)
  | HPow.hPow _ _ _ _ a n => return .pow (← readTerm xs a) (← readNumeral n)
  | _ => (xs.idxOf? e.consumeMData).elim (.numeral <$> readNumeral e) (pure <| .var ·)

partial def readConditions (xs : Array Expr) (e : Expr) : MetaM (List Condition) :=
  match_expr e with
  | True => return []
  | And a b => return (← readConditions xs a) ++ (← readConditions xs b)
  | LE.le _ _ a b => return [.le (← readTerm xs a) (← readTerm xs b)]
  | Eq _ a b => return [.eq (← readTerm xs a) (← readTerm xs b)]
  | _ => throwError "expected a ≤ b or a = b: {e}"

/-- Gives a proof of `Claim.Holds`, for a field and a claim. -/
abbrev Prover := Expr → Claim → MetaM Expr

def proveForAll (prove : Prover) (goal : Expr) : MetaM Expr := forallTelescope goal fun binders conclusion => do
  let K := goal.bindingDomain!
  let xs ← binders.filterM fun x => return (← inferType x) == K
  let hypotheses := (binders.filter (!xs.contains ·)).toList
  let given ← hypotheses.flatMapM fun h => inferType h >>= readConditions xs
  let claim : Claim ← if conclusion.isFalse then pure (.infeasible given) else
    let [.le a b] ← readConditions xs conclusion | throwError "expected a ≤ b or False: {conclusion}"
    pure (.atMost given a b)
  let hold ← match hypotheses.reverse with
    | [] => pure (mkConst ``True.intro)
    | last :: others => others.foldlM (fun rest h => mkAppM ``And.intro #[h, rest]) last
  let x ← mkAppOptM ``valuesOf #[K, none, ← mkListLit K xs.toList]
  mkLambdaFVars binders (mkApp2 (← prove K claim) x hold)

partial def proveExists (prove : Prover) (K goal : Expr) : MetaM Expr := do
  let Point ← mkArrow (mkConst ``Nat) K
  withLocalDeclD `x Point fun x => do
    let (xs, body, introduce) := peel x #[] goal id
    let holds ← prove K (.feasible (← readConditions xs body))
    let conclude ← withLocalDeclD `h body fun h => mkLambdaFVars #[x, h] (introduce h)
    return mkApp5 (mkConst ``Exists.elim [1]) Point (← mkLambdaFVars #[x] body) goal holds conclude
where
  /-- Puts `x 0`, `x 1`, … for the variables, and tells how a proof of the rest proves the goal. -/
  peel (x : Expr) (xs : Array Expr) (e : Expr) (introduce : Expr → Expr) : Array Expr × Expr × (Expr → Expr) :=
    let value := mkApp x (mkRawNatLit xs.size)
    match_expr e with
    | Exists _ p => peel x (xs.push value) (p.beta #[value]) (introduce ∘ mkApp4 (mkConst ``Exists.intro [1]) K p value)
    | _ => (xs, e, introduce)

def proveGoal (prove : Prover) (goal : Expr) : MetaM Expr :=
  match_expr goal with
  | Exists K _ => proveExists prove K goal
  | _ => if goal.isForall then proveForAll prove goal else throwError "the goal is no claim about polynomials"
