import Sdpcert.Codes.Bound

/-! # The same check in stages, for the kernel

The kernel keeps all that it computes until a theorem ends. So the check is cut into *steps*, each of
which becomes a theorem, and what passes between them is written out. Facts are added up in batches.
The sum of each batch is given in pieces, one for each bin, and each bin is expanded by itself. -/

namespace Sdpcert

/-- A search tree, with the arguments of `Cell.rewriting` for each monomial. -/
inductive Hints where
  | leaf (order back : List Nat) (flip : Bool)
  | node (pivot : Nat) (below others : Hints)

noncomputable def Hints.naming (R : Ring) (c : Cell) (hints : Hints) : R.Naming c := fun m =>
  hints.rec (c.rewriting (R.Z c)) fun pivot _ _ below others => (Nat.ble pivot m).rec below others

structure Stages where
  ring : Ring
  hints : Hints
  batches : List (List Fact × List Poly)
  /-- The expansion of each bin. -/
  forms : List Poly

namespace Stages
variable (c : Cell) (S : Stages)

def pieces (batch : List Poly) : List Poly := (List.range S.forms.length).map (batch.getD · [])

noncomputable def steps (lemmas : Lemmas) : List Bool :=
  S.ring.valid c ::
    (S.batches.map fun batch =>
      batch.1.all (·.valid S.ring c lemmas) &&
        same (addAll (batch.1.map (·.polynomial S.ring c))) (addAll (S.pieces batch.2))) ++
    (List.range S.forms.length).map fun bin =>
      same (S.ring.expand c substitute (S.ring.tables c) (S.hints.naming S.ring c)
        (addAll (S.batches.map (·.2.getD bin []))))
        (S.forms.getD bin [])

def form : Poly := addAll (S.pieces S.forms)

theorem nonneg {c} {S : Stages} {lemmas : Lemmas} (hold : lemmas.Hold) (h : ∀ b ∈ S.steps c lemmas, b = true) :
    0 ≤ ev S.form c.value := by
  simp only [steps, List.forall_mem_cons, List.forall_mem_append, List.forall_mem_map, Bool.and_eq_true,
    List.all_eq_true] at h
  obtain ⟨⟨valid, batches⟩, bins⟩ := h
  rw [form, ev_addAll, pieces, sum_map, sum_congr fun bin h => (ev_of_same (bins bin h) _).symm]
  simp only [Ring.ev_expand _ _ ev_substitute, ev_addAll, sum_map]
  rw [sum_comm]
  refine sum_nonneg fun batch h => ?_
  have := ev_of_same (batches batch h).2 (S.ring.meaning c (S.hints.naming S.ring c))
  simp only [ev_addAll, pieces, sum_map] at this
  exact this ▸ sum_nonneg fun fact mem => Fact.nonneg hold (Ring.isGram valid _) ((batches batch h).1 fact mem)
end Stages

structure StagedDual where
  size : Nat
  parts : List Stages
  sizePart : Stages

noncomputable def StagedDual.steps (lemmas : Lemmas) (p : Problem) (M : Nat) (D : StagedDual) : List Bool :=
  let c := p.cell D.size
  (D.sizePart :: D.parts).flatMap (·.steps c lemmas) ++
    [decide (0 < p.n ∧ 0 < p.d ∧ D.size ≤ M + 1),
      c.contradicts (c.cancelWord (addAll (D.parts.map (·.form))) D.sizePart.form)]

theorem StagedDual.sound (lemmas : Lemmas) (p : Problem) (M : Nat) (D : StagedDual) (hold : lemmas.Hold)
    (h : ∀ b ∈ D.steps lemmas p M, b = true) : p.AtMost M := by
  simp only [steps, List.forall_mem_append, List.forall_mem_flatMap, List.forall_mem_cons] at h
  refine Problem.atMost (of_decide_eq_true h.2.1) (Cell.no_code ?_ (Stages.nonneg hold h.1.1) h.2.2.1)
  rw [ev_addAll, sum_map]
  exact sum_nonneg fun S hS => Stages.nonneg hold (h.1.2 S hS)
