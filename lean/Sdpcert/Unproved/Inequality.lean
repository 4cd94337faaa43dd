import Lean.Data.Json.Printer
import Sdpcert.Inequality.Checker
import Sdpcert.Unproved.Sdp

/-! # A certificate about polynomials, as `docs/spec/format-algebraic.md` has it

Each Gram matrix is written as a sum of squares, as a block of an SDP is. Only rational numbers are
read, so `field` is not. -/

namespace Sdpcert.Inequality

abbrev Letters := Std.HashMap String Nat
abbrev Pairs := List (Monomial × Rat)

structure Certificate where
  file : Value
  names : List String
  letters : Letters
  given : List Condition
  claims : List Claim
  /-- There is also a claim that rests on an irrational point. -/
  leavesOutPoint : Bool := false

/-- Only a number of the field has a bracket. -/
def isIrrational (v : Value) : Bool := v.json.compress.contains '('

def readMonomial (letters : Letters) (v : Value) (word : String) : Attempt Monomial := do
  if word == "1" then return []
  (word.splitOn "*").foldlM (init := []) fun m factor => do
    let (name, power) := match factor.splitOn "^" with
      | [name, power] => (name, power.toNat?.filter (0 < ·))
      | _ => (factor, some 1)
    let (some i, some power) := (letters[name]?, power) | v.refuse s!"{word} is no product of powers of the problem's names"
    if m.length + power > 256 then v.refuse "the degree is above 256"
    return m.merge (List.replicate power i)

def readPairs (letters : Letters) (v : Value) : Attempt Pairs := do
  (tokens (← v.text)).mapM fun token => do
    let [word, value] := token.splitOn ":" | v.refuse "expected word:coefficient"
    return (← readMonomial letters v word, ← v.numberIn value)

def toTerm (pairs : Pairs) : Term :=
  let size (m : Monomial) (c : Rat) : Term :=
    let number : Term := if c.den = 1 then .numeral c.num.natAbs else .div (.numeral c.num.natAbs) c.den
    let powers : List Term := m.eraseDups.map fun i => if m.count i = 1 then .var i else .pow (.var i) (m.count i)
    match c.abs == 1, powers with
    | true, first :: others => others.foldl .mul first
    | _, _ => powers.foldl .mul number
  match pairs with
  | [] => .numeral 0
  | (m, c) :: others => others.foldl (init := if c < 0 then .neg (size m c) else size m c) fun sum (m, c) =>
    if c < 0 then .sub sum (size m c) else .add sum (size m c)

def readCondition (letters : Letters) (v : Value) : Attempt Condition := do
  v.allowOnly ["nonnegative", "zero"]
  match v.field? "nonnegative", v.field? "zero" with
  | some g, none => return .le (.numeral 0) (toTerm (← readPairs letters g))
  | none, some h => return .eq (toTerm (← readPairs letters h)) (.numeral 0)
  | _, _ => v.refuse "expected one of nonnegative and zero"

def listAt {α : Type} (v : Value) (name : String) (read : Value → Attempt α) : Attempt (List α) :=
  (v.field? name).elim (pure []) (·.list read)

def readProblem (v : Value) : Attempt Certificate := do
  let p ← v.field "problem"
  if let some operators := p.field? "operators" then operators.refuse "operators are not covered"
  unless (← listAt p "radicands" pure).isEmpty do p.refuse "square roots in the problem are not covered"
  p.allowOnly ["kind", "variables", "radicands", "minimize", "maximize", "constraints"]
  v.allowOnly ["format", "problem", "claim", "field", "identity", "point"]
  let names ← (← p.field "variables").list (·.text)
  let letters : Letters := .ofList names.zipIdx
  let isName (name : String) := name.front?.any (fun c => c.isAlpha || c.val > 127) &&
    name.all fun c => c.isAlphanum || c == '_' || c == '\'' || c.val > 127
  unless !names.isEmpty && names.all isName && letters.size == names.length do p.refuse "expected names, and none twice"
  return { file := v, names, letters, given := ← listAt p "constraints" (readCondition letters), claims := [] }

def readCertificate (v : Value) : Attempt Certificate := do
  let mut cert ← readProblem v
  let (p, claim) := (← v.field "problem", ← v.field "claim")
  if let some side := claim.field? "infeasible" then
    claim.allowOnly ["infeasible"]
    require ((← Sdp.readSide side) matches .primal) "a problem about polynomials has only a primal"
    return { cert with claims := [.infeasible cert.given] }
  claim.allowOnly ["at_least", "at_most"]
  let (least, most) := (p.field? "minimize", p.field? "maximize")
  if least.isSome && most.isSome then p.refuse "expected one objective at most"
  let objective := toTerm (← (least <|> most).elim (pure []) (readPairs cert.letters))
  let (everywhere, somewhere) := if most.isSome then ("at_most", "at_least") else ("at_least", "at_most")
  let sides (name : String) (bound : Value) : Attempt (Term × Term) := do
    let bound := toTerm [([], ← bound.number)]
    return if name == "at_least" then (bound, objective) else (objective, bound)
  if let some bound := claim.field? everywhere then
    if isIrrational bound then bound.refuse "an irrational identity is not covered"
    let (a, b) ← sides everywhere bound
    cert := { cert with claims := [.atMost cert.given a b] }
  if let some bound := claim.field? somewhere then
    if isIrrational bound || (v.field? "point").any isIrrational then
      if cert.claims.isEmpty then bound.refuse "an irrational point is not covered"
      return { cert with leavesOutPoint := true }
    let (a, b) ← sides somewhere bound
    cert := { cert with claims := cert.claims ++ [.feasible (cert.given ++ [.le a b])] }
  if cert.claims.isEmpty then claim.refuse "nothing is claimed"
  return cert

/-- Each monomial once, with integer coefficients over a denominator. -/
def toIntegers (pairs : Pairs) : Nat × Formal Monomial :=
  let sums : Std.HashMap Monomial Rat := pairs.foldl (fun sums (m, c) => sums.alter m (some <| ·.getD 0 + c)) {}
  let pairs := sums.toList.filter (·.2 != 0)
  let den := commonDenominator (pairs.map (·.2))
  (den, pairs.map fun (m, c) => (m, numeratorOver den c))

def readSquares (letters : Letters) (v : Value) : Attempt (List Square) := do
  let basis := (← (← v.field "basis").list (readPairs letters)).toArray
  let lower ← (← v.field "lower").lower
  unless lower.size == basis.size do v.refuse "the matrix does not fit the basis"
  let terms ← (Sdp.matrixTerms 0 lower).mapError fun _ => .rejected s!"{v.place} is not positive semidefinite"
  return (terms.filter (·.1 != 0)).map fun (weight, l) =>
    let (den, terms) := toIntegers ((l.filter (·.2 != 0)).flatMap fun (j, a) => basis[j - 1]!.map fun (m, c) => (m, a * c))
    ⟨weight.num.toNat, weight.den * den * den, terms⟩

def Certificate.readIdentity (cert : Certificate) (v : Value) : Attempt Identity := do
  if isIrrational v then v.refuse "an irrational identity is not covered"
  v.allowOnly ["squares", "denominator", "multiples"]
  let isEquation := cert.given.toArray.map (· matches .eq ..)
  let index (equation : Bool) (v : Value) : Attempt Nat := do
    let i := (← v.natural 1) - 1
    require (isEquation[i]? == some equation) s!"{v.place} is no {if equation then "equation" else "inequality"}"
    return i
  let denominator ← listAt v "denominator" fun v => v.allowOnly ["basis", "lower"] *> readSquares cert.letters v
  let squares ← listAt v "squares" fun v => do
    v.allowOnly ["constraint", "basis", "lower"]
    return (← (v.field? "constraint").mapM (index false), ← readSquares cert.letters v)
  let multiples ← listAt v "multiples" fun v => do
    -- Real variables commute, so `adjoint` changes nothing.
    v.allowOnly ["constraint", "left", "right", "adjoint"]
    let right ← (v.field? "right").elim (pure []) fun word => word.text >>= readMonomial cert.letters word
    let (den, terms) := toIntegers ((← readPairs cert.letters (← v.field "left")).map fun (m, c) => (m.merge right, c))
    return ⟨← index true (← v.field "constraint"), den, terms⟩
  return ⟨denominator.flatten, squares, multiples⟩

/-- The identity or the point that a claim needs. -/
def Certificate.witness (cert : Certificate) (claim : Claim) : Attempt Witness := do
  let part := if claim matches .feasible _ then "point" else "identity"
  let some v := cert.file.field? part | throw (.rejected s!"the claim needs the field {part}")
  if part == "identity" then return .identity (← cert.readIdentity v)
  v.allowOnly ["values"]
  let values ← (← v.field "values").list (·.number)
  require (values.length == cert.names.length) "the point has the wrong length"
  return .point values

def Claim.failure : Claim → String
  | .feasible _ => "its point misses a constraint or the bound"
  | _ => "its identity does not hold"
