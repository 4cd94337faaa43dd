/-! # Finite sums, and formal ones

A formal sum is a list of things with integer coefficients. It is known by what it does to a
function: `ev u f` is `Σ c · f a`. Every later proof is an identity between such sums. -/

namespace Sdpcert
variable {α β ι : Type}

def sum : List α → (α → Int) → Int
  | [], _ => 0
  | a :: l, f => f a + sum l f

@[simp] theorem sum_nil (f : α → Int) : sum [] f = 0 := rfl
@[simp] theorem sum_cons (a : α) (l f) : sum (a :: l) f = f a + sum l f := rfl
@[simp] theorem sum_append (l k : List α) (f) : sum (l ++ k) f = sum l f + sum k f := by
  induction l <;> simp [*, Int.add_assoc]
@[simp] theorem sum_map (l : List α) (g : α → β) (f) : sum (l.map g) f = sum l fun a => f (g a) := by
  induction l <;> simp [*]
@[simp] theorem sum_flatMap (l : List α) (g : α → List β) (f) :
    sum (l.flatMap g) f = sum l fun a => sum (g a) f := by induction l <;> simp [*]
@[simp] theorem sum_zero (l : List α) : sum l (fun _ => 0) = 0 := by induction l <;> simp [*]
theorem sum_one (l : List α) : sum l (fun _ => 1) = l.length := by induction l <;> simp [*]; omega
theorem sum_add (l : List α) (f g : α → Int) : sum l (fun a => f a + g a) = sum l f + sum l g := by
  induction l <;> simp [*]; omega
theorem sum_sub (l : List α) (f g : α → Int) : sum l (fun a => f a - g a) = sum l f - sum l g := by
  induction l <;> simp [*]; omega
theorem sum_mul (l : List α) (c : Int) (f : α → Int) : sum l (fun a => c * f a) = c * sum l f := by
  induction l <;> simp [*, Int.mul_add]
theorem sum_comm (l : List α) (k : List β) (f : α → β → Int) :
    sum l (fun a => sum k (f a)) = sum k fun b => sum l (f · b) := by
  induction l <;> simp [*, sum_add]
theorem sum_congr {l : List α} {f g : α → Int} (h : ∀ a ∈ l, f a = g a) : sum l f = sum l g := by
  induction l <;> simp_all
theorem sum_nonneg {l : List α} {f : α → Int} (h : ∀ a ∈ l, 0 ≤ f a) : 0 ≤ sum l f := by
  induction l <;> simp_all; omega
theorem sum_le {l : List α} {f g : α → Int} (h : ∀ a ∈ l, f a ≤ g a) : sum l f ≤ sum l g := by
  induction l <;> simp_all; omega
theorem sum_const (l : List α) (c : Int) : sum l (fun _ => c) = l.length * c := by induction l <;> simp [*]; grind
theorem le_sum {l : List α} {f : α → Int} (h : ∀ a ∈ l, 0 ≤ f a) {a} (ha : a ∈ l) : f a ≤ sum l f := by
  obtain ⟨s, t, rfl⟩ := List.append_of_mem ha
  have := sum_nonneg (l := s) (f := f) (by grind)
  have := sum_nonneg (l := t) (f := f) (by grind)
  simp; omega
theorem sum_perm {l k : List α} (h : l.Perm k) (f) : sum l f = sum k f := by
  induction h <;> simp [*]; omega
theorem sum_filter (l : List α) (p : α → Bool) (f) :
    sum (l.filter p) f = sum l fun a => if p a then f a else 0 := by
  induction l <;> grind [sum]
theorem sum_filterMap (l : List α) (g : α → Option β) (f) :
    sum (l.filterMap g) f = sum l fun a => (g a).elim 0 f := by
  induction l with
  | nil => rfl
  | cons a l ih => cases h : g a <;> simp [h, ih]
theorem sum_count (l : List α) (p : α → Bool) : sum l (fun a => if p a then 1 else 0) = l.countP p := by
  induction l <;> grind [sum]
theorem sum_single [DecidableEq α] {l : List α} (h : l.Nodup) (a : α) (f : α → Int) :
    sum l (fun b => if a = b then f b else 0) = if a ∈ l then f a else 0 := by
  induction l <;> grind [sum]

theorem square_nonneg (x : Int) : 0 ≤ x * x := by
  rw [← Int.natAbs_mul_self]; exact Int.natCast_nonneg _

abbrev Formal (α : Type) := List (α × Int)

def ev (u : Formal α) (f : α → Int) : Int := sum u fun t => t.2 * f t.1

@[simp] theorem ev_nil (f : α → Int) : ev [] f = 0 := rfl
@[simp] theorem ev_cons (t : α × Int) (u f) : ev (t :: u) f = t.2 * f t.1 + ev u f := rfl
@[simp] theorem ev_append (u v : Formal α) (f) : ev (u ++ v) f = ev u f + ev v f := sum_append ..
@[simp] theorem ev_zero (u : Formal α) : ev u (fun _ => 0) = 0 := by simp [ev]
theorem ev_congr {u : Formal α} {f g : α → Int} (h : ∀ t ∈ u, f t.1 = g t.1) : ev u f = ev u g :=
  sum_congr fun t ht => by rw [h t ht]
theorem ev_mul (u : Formal α) (c : Int) (f : α → Int) : ev u (fun a => c * f a) = c * ev u f := by
  induction u <;> grind [ev_cons, ev_nil]
theorem ev_mul_right (u : Formal α) (c : Int) (f : α → Int) : ev u (fun a => f a * c) = ev u f * c := by
  simp only [Int.mul_comm _ c, ev_mul]
theorem ev_sub (u : Formal α) (f g : α → Int) : ev u (fun a => f a - g a) = ev u f - ev u g := by
  simp [ev, Int.mul_sub, sum_sub]
theorem ev_sum (u : Formal α) (l : List β) (f : α → β → Int) :
    ev u (fun a => sum l (f a)) = sum l fun b => ev u (f · b) := by
  simp only [ev, ← sum_mul]; exact sum_comm ..
theorem ev_filter (u : Formal α) (p : α → Bool) (f) :
    ev (u.filter (p ·.1)) f = ev u fun a => if p a then f a else 0 := by
  simp only [ev, sum_filter]; exact sum_congr (by grind)
theorem ev_comm (u : Formal α) (v : Formal β) (f : α → β → Int) :
    ev u (fun a => ev v (f a)) = ev v fun b => ev u (f · b) :=
  (ev_sum ..).trans (sum_congr fun _ _ => ev_mul ..)

/-- The bilinear extension of `g`. -/
def combine (g : α → β → ι) (u : Formal α) (v : Formal β) : Formal ι :=
  u.flatMap fun s => v.map fun t => (g s.1 t.1, s.2 * t.2)

theorem ev_combine (g : α → β → ι) (u v f) :
    ev (combine g u v) f = ev u fun a => ev v fun b => f (g a b) := by
  simp [combine, ev, Int.mul_assoc, sum_mul]

/-- `f` at the product of the `form i`, multiplied out into a formal sum of lists. -/
def tensor (form : ι → Formal α) : List ι → (List α → Int) → Int
  | [], f => f []
  | i :: l, f => ev (form i) fun a => tensor form l fun w => f (a :: w)

theorem tensor_congr {form : ι → Formal α} {l : List ι} {f g : List α → Int} (p : α → Prop)
    (hp : ∀ i ∈ l, ∀ t ∈ form i, p t.1) (h : ∀ w, w.length = l.length → (∀ a ∈ w, p a) → f w = g w) :
    tensor form l f = tensor form l g := by
  induction l generalizing f g with
  | nil => exact h [] rfl (by simp)
  | cons i l ih =>
    exact ev_congr fun t ht => ih (by grind) fun w _ _ => h _ (by simpa) (by grind)

theorem tensor_sum (form : ι → Formal α) (l) (k : List β) (f : List α → β → Int) :
    tensor form l (fun w => sum k (f w)) = sum k fun b => tensor form l (f · b) := by
  induction l generalizing f <;> simp [tensor, *, ev_sum]

theorem tensor_mul (form : ι → Formal α) (l) (c : Int) (f : List α → Int) :
    tensor form l (fun w => c * f w) = c * tensor form l f := by
  induction l generalizing f <;> simp [tensor, *, ev_mul]

theorem tensor_zero (form : ι → Formal α) (l) : tensor form l (fun _ => 0) = 0 := by
  induction l <;> simp [tensor, *]

def commonDenominator (l : List Rat) : Nat := l.foldl (Nat.lcm · ·.den) 1
