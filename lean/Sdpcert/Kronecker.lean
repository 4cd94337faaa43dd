import Sdpcert.Substitute

/-! # Many coefficients in one integer

Compiled, an operation on a long integer costs little more than one on a short one. So a substitution is
done with `2ʷ z` in place of a variable `z′`, which folds many terms into one. The exponents of `z′` are
then read off the digits in base `2ʷ`. That is Kronecker's trick.

The true result and the one that is read off fold to the same polynomial. If the sizes of all their
coefficients add up to less than `2ʷ`, they are equal. -/

namespace Sdpcert.Kronecker
variable {α : Type}

def norm (u : Formal α) : Nat := (u.map (·.2.natAbs)).sum

@[simp] theorem norm_nil : norm ([] : Formal α) = 0 := rfl
@[simp] theorem norm_cons (t) (u : Formal α) : norm (t :: u) = t.2.natAbs + norm u := rfl
@[simp] theorem norm_append (u v : Formal α) : norm (u ++ v) = norm u + norm v := by simp [norm]

theorem norm_combine {β γ : Type} (g : α → β → γ) (u v) : norm (combine g u v) = norm u * norm v := by
  have row (s : α × Int) : norm (v.map fun t => (g s.1 t.1, s.2 * t.2)) = s.2.natAbs * norm v := by
    induction v <;> simp [*, Int.natAbs_mul, Nat.mul_add]
  induction u <;> simp_all [combine, Nat.add_mul]

/-- Terms, each as its folded monomial and its exponent of `z′`. -/
abbrev Unfolded := Formal (Nat × Nat)

def folding (B : Nat) (f : Nat → Int) (t : Nat × Nat) : Int := B ^ t.2 * f t.1

theorem eq_zero_of_folded {B} {R : Unfolded} (small : norm R < B) (zero : ∀ f, ev R (folding B f) = 0) (g) : ev R g = 0 := by
  have coefficients (p : Poly) (h : ∀ k, ev p (if · = k then 1 else 0) = 0) (f) : ev p f = 0 := by
    have : ev p f = ev p fun m => sum (List.range ((p.map (·.1)).max?.getD 0 + 1)) fun k => f k * if m = k then 1 else 0 :=
      ev_congr fun t ht => by
        rw [sum_congr (g := fun k => if t.1 = k then f k else 0) (by grind), sum_single List.nodup_range,
          if_pos (List.mem_range.2 (Nat.lt_succ_of_le (List.le_max?_getD_of_mem (List.mem_map_of_mem ht))))]
    simp only [this, ev_sum, ev_mul, h, Int.mul_zero, sum_zero]
  have parted (R : Unfolded) : ∃ (low : Poly) (high : Unfolded), norm low + norm high = norm R ∧
      (∀ t ∈ high, ((t.1.1, t.1.2 + 1), t.2) ∈ R) ∧
      ∀ g, ev R g = ev low (fun k => g (k, 0)) + ev high fun t => g (t.1, t.2 + 1) := by
    induction R with
    | nil => exact ⟨[], [], by simp⟩
    | cons t R ih =>
      obtain ⟨low, high, size, lower, value⟩ := ih
      obtain ⟨⟨k, _ | e⟩, x⟩ := t
      · exact ⟨(k, x) :: low, high, by simp; omega, by grind, fun g => by simp [value]; omega⟩
      · exact ⟨low, ((k, e), x) :: high, by simp; omega, by grind, fun g => by simp [value]; omega⟩
  obtain ⟨E, bounded⟩ : ∃ E, ∀ t ∈ R, t.1.2 < E :=
    ⟨(R.map (·.1.2)).max?.getD 0 + 1, fun t ht => Nat.lt_succ_of_le (List.le_max?_getD_of_mem (List.mem_map_of_mem ht))⟩
  induction E generalizing R g with
  | zero => cases R; rfl; exact absurd (bounded _ (.head _)) (by omega)
  | succ E ih =>
    obtain ⟨low, high, size, lower, value⟩ := parted R
    have step (f) : ev low f + B * ev high (folding B f) = 0 := by
      rw [← zero f, value, ← ev_mul]
      simp only [folding, Int.pow_zero, Int.one_mul, Int.pow_succ']; simp only [Int.mul_assoc]
    have first := coefficients low fun k => by
      have bound (p : Poly) : (ev p (if · = k then 1 else 0)).natAbs ≤ norm p := by
        induction p <;> simp; split <;> omega
      refine Int.eq_zero_of_dvd_of_natAbs_lt_natAbs (d := B) ⟨-ev high (folding B (if · = k then 1 else 0)), ?_⟩ ?_
      · have := step (if · = k then 1 else 0); rw [Int.mul_neg]; omega
      · have := bound low; omega
    rw [value, first, Int.zero_add]
    refine ih (by omega) (fun f => ?_) _ fun t ht => Nat.lt_of_succ_lt_succ (bounded _ (lower t ht))
    have := step f
    rw [first, Int.zero_add, Int.mul_eq_zero] at this; omega

/-- The exchange of `z′ = z + step` for `B · z`, in a form. -/
def fold (z step B : Nat) (form : Poly) : Poly := collect (form.map fun t => if t.1 = z + step then (z, B * t.2) else t)

/-- `value` and `folded` come from one sum of terms, whose norm is at most `N`. -/
def Lifts (step B N : Nat) (value folded : (Nat → Int) → Int) : Prop :=
  ∃ P : Unfolded, norm P ≤ N ∧ (∀ f, value f = ev P fun t => f (t.1 + t.2 * step)) ∧ ∀ f, folded f = ev P (folding B f)

def bits (form : Poly) : Nat := (2 * norm form - 1).log2

theorem Lifts.multiplied {step B N value folded} (z form) (h : Lifts step B N value folded) :
    Lifts step B (N * 2 ^ bits form) (value <| multiplied form ·) (folded <| multiplied (fold z step B form) ·) := by
  obtain ⟨P, small, one, two⟩ := h
  let Q : Unfolded := form.map fun t => (if t.1 = z + step then (z, 1) else (t.1, 0), t.2)
  refine ⟨combine (fun s t => (s.1 + t.1, s.2 + t.2)) P Q, ?_, fun f => ?_, fun f => ?_⟩
  · have : norm Q = norm form := by simp [Q, norm, Function.comp_def]
    have := Nat.lt_log2_self (n := 2 * norm form - 1)
    exact norm_combine .. ▸ Nat.mul_le_mul small (by rw [bits]; omega)
  · simp only [one, ev_combine, Sdpcert.multiplied]
    refine ev_congr fun s _ => .symm ((sum_map ..).trans (sum_congr fun t _ => ?_))
    split <;> exact congrArg (t.2 * f ·) (by grind)
  · simp only [two, ev_combine]
    refine ev_congr fun s _ => ?_
    simp only [folding, Sdpcert.multiplied, fold, ev_collect]
    simp only [ev, Q, sum_map, ← sum_mul]
    exact sum_congr fun t _ => by split <;> simp [Int.pow_succ] <;> ac_rfl

/-- A bound on the norm of the result, from the bits and the place of each form. -/
def bound (base : Nat) (sizes : List (Nat × Nat)) (p : Poly) : Nat :=
  (p.map fun t => t.2.natAbs <<< Sdpcert.fold (fun X k => k + digit base X.2 t.1 * X.1) 0 sizes).sum

theorem lifts (z step B base) (forms : List (Poly × Nat)) (p) :
    Lifts step B (bound base (forms.map fun X => (bits X.1, X.2)) p) (ev p <| substituted base forms ·)
      (ev p <| substituted base (forms.map fun X => (fold z step B X.1, X.2)) ·) := by
  have power {N value folded} (form k) (h : Lifts step B N value folded) : Lifts step B (N * 2 ^ (k * bits form))
      (value <| iterate (multiplied form) k ·) (folded <| iterate (multiplied (fold z step B form)) k ·) := by
    induction k with
    | zero => simpa [iterate] using h
    | succ k ih => rw [Nat.succ_mul, Nat.pow_add, ← Nat.mul_assoc]; exact ih.multiplied z form
  have monomial (m) :
      Lifts step B (2 ^ Sdpcert.fold (fun X k => k + digit base X.2 m * X.1) 0 (forms.map fun X => (bits X.1, X.2)))
      (substituted base forms · m) (substituted base (forms.map fun X => (fold z step B X.1, X.2)) · m) := by
    induction forms with
    | nil => exact ⟨[((0, 0), 1)], by simp [substituted, pull, folding]⟩
    | cons X forms ih => rw [List.map_cons, fold_cons, Nat.pow_add]; exact power X.1 _ ih
  induction p with
  | nil => exact ⟨[], by simp⟩
  | cons t p ih =>
    obtain ⟨P, small, one, two⟩ := ih
    obtain ⟨Q, small', one', two'⟩ := monomial t.1
    refine ⟨combine (fun _ s => s) [((), t.2)] Q ++ P, ?_, by simp_all [ev_combine], by simp_all [ev_combine]⟩
    rw [norm_append, norm_combine, bound, List.map_cons, List.sum_cons, Nat.shiftLeft_eq]
    exact Nat.add_le_add (Nat.mul_le_mul_left _ small') small

/-- The signed digits of `x`, as terms from the exponent `e` on. The last takes all that is left. -/
def digits (width : Nat) (half : Int) (m : Nat) : Nat → Nat → Int → Unfolded
  | 0, e, x => [((m, e), x)]
  | fuel + 1, e, x =>
    let high := (x + half) >>> width
    if high = 0 then [((m, e), x)] else ((m, e), x - high <<< width) :: digits width half m fuel (e + 1) high

theorem ev_digits (width half m fuel e x f) :
    ev (digits width half m fuel e x) (folding (2 ^ width) f) = x * folding (2 ^ width) f (m, e) := by
  fun_induction digits width half m fuel e x <;> simp only [ev_cons, ev_nil, Int.add_zero, *]
  simp only [folding, Int.shiftLeft_eq, Int.pow_succ, Int.natCast_pow]; grind

/-- `pᵏ q`. A high power of a binomial is found first, while its coefficients are short. -/
def power (p : Poly) (k : Nat) (q : Poly) : Poly :=
  if 2 < k ∧ p.length = 2 then mul (mulPower p k [(0, 1)]) q else mulPower p k q

theorem ev_power (p k q f) : ev (power p k q) f = ev q (iterate (multiplied p) k f) := by
  have commute (k f) : iterate (multiplied p) k (multiplied q f) = multiplied q (iterate (multiplied p) k f) := by
    induction k generalizing f <;> simp [iterate, multiplied_comm p q, *]
  unfold power; split <;> simp only [ev_product, ev_mulPower]
  simpa [multiplied, Nat.add_comm, show multiplied q f = fun m => ev q fun j => f (m + j) from rfl]
    using congrFun (commute k f) 0

/-- `substitute`, where the last form of two terms names `z` and `z′`. -/
def substitute (base : Nat) (forms : List (Poly × Nat)) (p : Poly) : Poly :=
  match forms.reverse.find? (·.1.length == 2) with
  | some ([(z, _), (z', _)], _) =>
    let N := bound base (forms.map fun X => (bits X.1, X.2)) p
    let width := N.log2 + 2
    let folded := substituteBy power base (forms.map fun X => (fold z (z' - z) (2 ^ width) X.1, X.2)) p
    let half : Int := 2 ^ (width - 1)
    let Q := folded.flatMap fun t => digits width half t.1 base 0 t.2
    if N + norm Q < 2 ^ width then Q.map fun t => (t.1.1 + t.1.2 * (z' - z), t.2) else Sdpcert.substitute base forms p
  | _ => Sdpcert.substitute base forms p

theorem ev_substitute (base forms p G) : ev (substitute base forms p) G = ev p (substituted base forms G) := by
  fun_cases substitute base forms p <;> try exact Sdpcert.ev_substitute ..
  rename_i z _ z' _ _ _ N width folded half Q small
  obtain ⟨P, bounded, one, two⟩ := lifts z (z' - z) (2 ^ width) base forms p
  have same (f) : ev Q (folding (2 ^ width) f) = ev P (folding (2 ^ width) f) := by
    rw [← two, ev, sum_flatMap]
    exact (sum_congr fun t _ => (ev_digits ..).trans (by simp [folding])).trans (ev_substituteBy ev_power _ _ p f)
  have equal := eq_zero_of_folded (B := 2 ^ width) (R := Q ++ combine (fun _ s => s) [((), -1)] P)
    (by simp [norm_combine]; omega) (fun f => by simp [ev_combine, same, Int.add_right_neg])
    fun t => G (t.1 + t.2 * (z' - z))
  simp only [ev_append, ev_combine, ev_cons, ev_nil, ← one] at equal
  exact (sum_map ..).trans (show ev Q (fun t => G (t.1 + t.2 * (z' - z))) = _ by omega)
