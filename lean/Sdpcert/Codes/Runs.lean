import Sdpcert.Binomial
import Sdpcert.Codes.Admissible
import Sdpcert.Codes.Moment

/-! # Listing the words by their columns

Equal sites form a *run*. To a function that ignores the order of the sites, it matters only how many of
a run get each symbol, and a multinomial coefficient counts the words that do so. A word is left out if
it has the wrong weight or is too near an earlier one, since no code then holds the columns. -/

namespace Sdpcert

abbrev Runs := List (Site × Nat)

def sites (rs : Runs) : List Site := rs.flatMap fun r => List.replicate r.2 r.1

@[simp] theorem sites_nil : sites [] = [] := rfl
@[simp] theorem sites_cons (r rs) : sites (r :: rs) = List.replicate r.2 r.1 ++ sites rs := rfl
@[simp] theorem sites_append (rs ps) : sites (rs ++ ps) = sites rs ++ sites ps := List.flatMap_append

@[specialize] def countSites (p : Site → Bool) (rs : Runs) : Nat := fold (fun r k => bif p r.1 then r.2 + k else k) 0 rs

theorem countSites_eq (p rs) : countSites p rs = (sites rs).countP p := by
  induction rs with
  | nil => rfl
  | cons r rs ih => rw [countSites, fold_cons, ← countSites]; cases h : p r.1 <;> simp [List.countP_replicate, *]

/-- The `k`-th power of a formal sum of sites. -/
def spread : Formal Site → Nat → Formal Runs
  | _, 0 => [([], 1)]
  | [], _ => []
  | [(s, x)], k => [([(s, k)], x ^ k)]
  | (s, x) :: more, k => (List.range (k + 1)).flatMap fun i =>
    combine (· ++ ·) [(if i = 0 then [] else [(s, i)], choose k i * x ^ i)] (spread more (k - i))

theorem mem_spread {form k} : ∀ t ∈ spread form k, (sites t.1).length = k ∧ ∀ s ∈ sites t.1, s ∈ form.map (·.1) := by
  fun_induction spread form k <;> try simp +contextual; done
  rename_i s x more k _ _ ih
  simp only [combine, List.forall_mem_flatMap, List.forall_mem_map, List.forall_mem_singleton, List.mem_range]
  intro i _ t ht
  obtain ⟨length, known⟩ := ih i t ht
  split <;> simp [length] <;> grind

theorem ev_spread (form : Formal Site) (k) {f} (h : Symmetric f) :
    ev (spread form k) (f <| sites ·) = tensor id (List.replicate k form) f := by
  have first (s x more k f) (h : Symmetric f) : tensor id (List.replicate k ((s, x) :: more)) f =
      binomial k fun i j => x ^ i * tensor id (List.replicate j more) fun L : List Site => f (List.replicate i s ++ L) := by
    induction k generalizing f with
    | zero => simp [binomial_zero, tensor]
    | succ k ih =>
      have later (a i L) : f (List.replicate i s ++ a :: L) = f (a :: (List.replicate i s ++ L)) := h List.perm_middle
      rw [binomial_succ]
      simp only [List.replicate_succ, tensor, id, ev_cons, later, List.cons_append, fun a => ih (f <| a :: ·) (h.append [a])]
      simp only [binomial, ev_sum, ev_mul, ← sum_mul]
      exact congrArg (· + _) (sum_congr fun i _ => by rw [Int.pow_succ]; ac_rfl)
  have only (s x k f) : tensor id (List.replicate k [(s, x)]) f = x ^ k * f (List.replicate k (s : Site)) := by
    induction k generalizing f <;> simp [tensor, List.replicate_succ, Int.pow_succ, *]; ac_rfl
  fun_induction spread form k generalizing f with
  | case1 => simp [tensor]
  | case2 k => cases k <;> simp_all [tensor, List.replicate_succ]
  | case3 => simp [only]
  | case4 s x more k _ _ ih =>
    rw [first _ _ _ _ _ h, binomial, ev, sum_flatMap]
    refine sum_congr fun i _ => (ev_combine _ _ _ (f <| sites ·)).trans ?_
    rw [← ih i (h.append _)]
    split <;> simp [*, Int.mul_assoc]

/-- The product of the forms of all the sites, without the terms that have a part which is not viable. -/
def refine (form : Site → Formal Site) (viable : Runs → Bool) : Runs → Formal Runs
  | [] => [([], 1)]
  | r :: rs => (combine (· ++ ·) (spread (form r.1) r.2) (refine form viable rs)).filter (viable ·.1)

theorem mem_refine {form viable rs} : ∀ t ∈ refine form viable rs,
    (sites t.1).length = (sites rs).length ∧ ∀ s ∈ sites t.1, ∃ r ∈ sites rs, s ∈ (form r).map (·.1) := by
  induction rs with
  | nil => simp [refine]
  | cons r rs ih =>
    simp only [refine, combine, List.forall_mem_filter, List.forall_mem_flatMap, List.forall_mem_map]
    intro s hs t ht _
    have ⟨one, two⟩ := And.intro (mem_spread s hs) (ih t ht)
    refine ⟨by simp [one.1, two.1], sites_append .. ▸ List.forall_mem_append.2 ⟨fun a ha => ?_, fun a ha => ?_⟩⟩
    · exact ⟨r.1, by have := List.length_pos_of_mem ha; simp; omega, one.2 a ha⟩
    · exact (two.2 a ha).imp fun _ h => ⟨List.mem_append_right _ h.1, h.2⟩

theorem ev_refine (form) {viable : Runs → Bool} (rs) {f} (h : Symmetric f)
    (vanishes : ∀ L ps, ¬viable ps → f (L ++ sites ps) = 0) :
    ev (refine form viable rs) (f <| sites ·) = tensor form (sites rs) f := by
  have parted (s k L f) : tensor form (List.replicate k s ++ L) f =
      tensor id (List.replicate k (form s)) fun K => tensor form L (f <| K ++ ·) := by
    induction k generalizing f <;> simp [tensor, List.replicate_succ, *]
  induction rs generalizing f with
  | nil => simp [refine, tensor]
  | cons r rs ih =>
    rw [refine, ev_filter, ev_congr (g := (f <| sites ·)) fun t _ => by
      split; rfl; exact (vanishes [] _ ‹_›).symm, ev_combine, sites_cons, parted,
      ← ev_spread _ _ fun _ _ perm => congrArg _ (funext fun L => h (perm.append_right L))]
    simp only [sites_append]
    exact ev_congr fun t _ => ih (h.append _) fun L ps no => List.append_assoc .. ▸ vanishes _ ps no

namespace Cell
variable (c : Cell)

/-- The top word has neither too many ones nor too many zeros. -/
def light (rs : Runs) : Bool :=
  c.weight.all fun w => c.q != 2 ||
    countSites (c.symbol 0 ·.column == 1) rs ≤ w && countSites (c.symbol 0 ·.column == 0) rs ≤ c.n - w

/-- The top word is far from each of the others, or equal to it. -/
def spaced (rs : Runs) : Bool :=
  (List.range' 1 ((rs.head?.elim 0 (·.1.column.length)) - 1)).all fun j =>
    let k := countSites (c.differ 0 j ·.column) rs
    k == 0 || c.far k

def Unheld (L : List Site) : Prop := ∀ C, c.IsCode C → ¬c.Holds C (L.map (·.column))

theorem unheld_of_heavy {rs} (h : ¬c.light rs) (L) : c.Unheld (L ++ sites rs) := fun C code holds => h <| by
  simp only [light, Option.all_eq_true, countSites_eq, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, bne_iff_ne]
  refine fun w hw => Decidable.or_iff_not_imp_left.2 fun two => ?_
  have part (a) : (sites rs).countP (c.symbol 0 ·.column == a) ≤ (c.word ((L ++ sites rs).map (·.column)) 0).count a := by
    simp [word, List.count, List.countP_map, Function.comp_def]
  have both (u : Word) : u.count 0 + u.count 1 ≤ u.length := by induction u <;> simp [List.count_cons]; grind
  have zeros := part 0; have ones := part 1; have has := holds 0
  generalize c.word ((L ++ sites rs).map (·.column)) 0 = u at *
  rcases has with mem | blank
  · have := (code.words u mem).weight w hw; have := (code.words u mem).length; have := both u; omega
  · rw [List.count_eq_zero.2 fun mem => by have := blank _ mem; omega] at zeros ones; omega

theorem unheld_of_near {rs} (h : ¬c.spaced rs) : c.Unheld (sites rs) := fun C code holds => h <|
  List.all_eq_true.2 fun j _ => by
    simpa only [countSites_eq, List.countP_map, Function.comp_def, Bool.or_eq_true, beq_iff_eq] using holds.apart code 0 j

/-- The ways to write one more word. -/
def longer (form : Site → Formal Site) (rs : Runs) : Formal Runs := (refine form c.light rs).filter (c.spaced ·.1)

theorem ev_longer {form rs g f} (length : (sites rs).length = c.n) (h : Symmetric f)
    (vanishes : ∀ L, L.length = c.n → c.Unheld L → f L = 0)
    (agree : ∀ ps, (sites ps).length = c.n → (∀ s ∈ sites ps, ∃ r ∈ sites rs, s ∈ (form r).map (·.1)) →
      g ps = f (sites ps)) :
    ev (c.longer form rs) g = tensor form (sites rs) f := by
  have whole := ev_refine form (viable := c.light) rs (f := fun L => if L.length = c.n then f L else 0)
    (fun _ _ perm => by simp only [perm.length_eq, h perm])
    fun L ps heavy => ite_eq_right_iff.2 (vanishes _ · (c.unheld_of_heavy heavy L))
  rw [longer, ev_filter]
  refine .trans (ev_congr fun t ht => ?_)
    (whole.trans (tensor_congr (fun _ => True) (by simp) fun L size _ => if_pos (size.trans length)))
  obtain ⟨size, known⟩ := mem_refine t ht
  rw [length] at size
  rw [if_pos size, agree _ size known]
  exact ite_eq_left_iff.2 fun near => (vanishes _ size (c.unheld_of_near near)).symm
