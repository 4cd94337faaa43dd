import Sdpcert.Codes.Average

/-! # One more word

Put each symbol in turn on top of each of some columns. That writes every word on top of them once. A
code holds the longer columns if it holds the old ones and the new word, so a sum over all the longer
columns is a sum over the words of the code. -/

namespace Sdpcert.Cell
variable {c : Cell} {ι α : Type} {C : List Word} {l : List ι}

theorem Holds.tail {first : ι → Nat} {column : ι → Column} (h : c.Holds C (l.map fun i => first i :: column i)) :
    c.Holds C (l.map column) := fun j => by
  simpa [word, symbol, Function.comp_def] using h (j + 1)

theorem holds_cons {first : ι → Nat} (column : ι → Column) (positive : 0 < l.length) (real : ∀ i ∈ l, first i < c.q) :
    indicator (c.Holds C (l.map fun i => first i :: column i)) =
      indicator (c.Holds C (l.map column)) * if l.map first ∈ C then 1 else 0 := by
  have top : c.word (l.map fun i => first i :: column i) 0 = l.map first := by simp [word, symbol]
  have same : c.Holds C (l.map fun i => first i :: column i) ↔ c.Holds C (l.map column) ∧ l.map first ∈ C := by
    refine ⟨fun h => ⟨h.tail, Or.resolve_right (top ▸ h 0 : c.Has C (l.map first)) fun blank => ?_⟩, fun h j => ?_⟩
    · obtain ⟨i, hi⟩ := List.exists_mem_of_length_pos positive
      exact Nat.ne_of_lt (real i hi) (blank _ (List.mem_map_of_mem hi))
    · obtain _ | j := j
      · exact .inl (top.symm ▸ h.2)
      · simpa [word, symbol, Function.comp_def] using h.1 j
  rw [same, indicator_and]
  by_cases mem : l.map first ∈ C <;> simp [indicator, mem]

theorem tensor_words (code : c.IsCode C) (positive : 0 < c.n) (length : l.length = c.n) {form : ι → Formal α}
    (push : ι → Nat → α) (all : ∀ i ∈ l, form i = (List.range c.q).map fun a => (push i a, 1))
    (old : ι → Column) (column : α → Column) (pushed : ∀ i a, column (push i a) = a :: old i) (g : List α → Int) :
    tensor form l (fun L => indicator (c.Holds C (L.map column)) * g L) =
      indicator (c.Holds C (l.map old)) * sum C fun w => g ((l.zip w).map fun t => push t.1 t.2) := by
  let symbols (_ : ι) : Formal Nat := (List.range c.q).map (·, 1)
  have words (l : List ι) (f) (all : ∀ i ∈ l, form i = (List.range c.q).map fun a => (push i a, 1)) :
      tensor form l f = tensor symbols l fun w => f ((l.zip w).map fun t => push t.1 t.2) := by
    induction l generalizing f with
    | nil => rfl
    | cons i l ih => simp [tensor, all i, ev, symbols, ih _ fun j hj => all j (.tail _ hj)]
  have single (x : Int) (l : List ι) (v : Word) (length : v.length = l.length) (real : ∀ a ∈ v, a < c.q) :
      tensor symbols l (fun w => if w = v then x else 0) = x := by
    induction l generalizing v with
    | nil => simp [tensor, List.length_eq_zero_iff.1 length]
    | cons i l ih =>
      obtain _ | ⟨a, v⟩ := v
      · simp at length
      rw [List.forall_mem_cons] at real
      refine .trans ?_ ((sum_single (List.nodup_range (n := c.q)) a fun _ => x).trans (if_pos (List.mem_range.2 real.1)))
      rw [tensor, ev, sum_map]
      refine sum_congr fun b _ => ?_
      by_cases e : a = b
      · simpa [e] using ih v (Nat.succ.inj length) real.2
      · simp [e, Ne.symm e, tensor_zero]
  rw [words _ _ all, ← sum_mul, ← sum_congr fun v hv =>
    single _ l v ((code.words v hv).length.trans length.symm) (code.words v hv).symbols, ← tensor_sum]
  refine tensor_congr (· < c.q) (by simp [symbols]) fun w size real => ?_
  have holds := holds_cons (c := c) (C := C) (l := l.zip w) (first := (·.2)) (old ∘ (·.1)) (by simp; omega)
    fun t ht => real _ (List.of_mem_zip ht).2
  rw [← List.map_map, List.map_fst_zip (by omega), List.map_snd_zip (by omega)] at holds
  simp only [sum_single code.nodup, List.map_map, Function.comp_def, pushed] at holds ⊢
  rw [holds]; split <;> simp
