import Sdpcert.Codes.Problem
import Sdpcert.Codes.Symmetry

/-! # Johnson's bound

A *shape* cuts a word into pieces, and gives each a length and a range for its number of nonzero
symbols. A code has one word in a shape whose diameter is below `d`. Otherwise some symbol is common at
some coordinate, and the words that have it lie in a shorter shape. A bound follows one path of such
steps, which may end at a cell that a *lemma* bounds. Whatever finds the path needs no proof. -/

namespace Sdpcert

abbrev Lemmas := List (Problem × Nat)
def Lemmas.Hold (lemmas : Lemmas) : Prop := ∀ l ∈ lemmas, l.1.AtMost l.2

theorem Lemmas.Hold.nil : Hold [] := nofun
theorem Lemmas.Hold.cons {lemmas : Lemmas} {p : Problem} {M} (hold : lemmas.Hold) (h : p.AtMost M) :
    Hold ((p, M) :: lemmas) :=
  List.forall_mem_cons.2 ⟨h, hold⟩

namespace Johnson

def support (w : Word) : Nat := w.countP (· != 0)

structure Range where
  length : Nat
  least : Nat
  most : Nat
  deriving DecidableEq, Hashable

abbrev Shape := List Range

def Range.Has (q : Nat) (r : Range) (w : Word) : Prop :=
  w.length = r.length ∧ (∀ a ∈ w, a < q) ∧ r.least ≤ support w ∧ support w ≤ r.most

def Fits (q : Nat) : Shape → List Word → Prop
  | [], _ => True
  | r :: s, x => r.Has q (x.headD []) ∧ Fits q s x.tail

/-- The distance of two words that are given in pieces. -/
def gap : Shape → List Word → List Word → Nat
  | [], _, _ => 0
  | _ :: s, x, y => distance (x.headD []) (y.headD []) + gap s x.tail y.tail

/-- No code in the shape has more than `J` words. -/
def Caps (q d : Nat) (s : Shape) (J : Nat) : Prop :=
  ∀ (α : Type) (C : List α) (f : α → List Word), (∀ x ∈ C, Fits q s (f x)) →
    C.Pairwise (fun x y => d ≤ gap s (f x) (f y)) → C.length ≤ J

def Embeds (q : Nat) (s t : Shape) : Prop :=
  ∃ f : List Word → List Word, ∀ x, Fits q s x → Fits q t (f x) ∧ ∀ y, Fits q s y → gap s x y ≤ gap t (f x) (f y)

variable {q d J : Nat} {s t u : Shape} {r : Range}

theorem Embeds.caps (h : Embeds q s t) (caps : Caps q d t J) : Caps q d s J := fun α C f fits far =>
  let ⟨g, h⟩ := h
  caps α C (g ∘ f) (fun x hx => (h _ (fits x hx)).1) <|
    far.imp_of_mem fun hx hy far => Nat.le_trans far ((h _ (fits _ hx)).2 _ (fits _ hy))

theorem Embeds.refl : Embeds q s s := ⟨id, by simp⟩

theorem Embeds.trans : Embeds q s t → Embeds q t u → Embeds q s u := fun ⟨f, hf⟩ ⟨g, hg⟩ =>
  ⟨g ∘ f, fun x hx => ⟨(hg _ (hf x hx).1).1, fun y hy =>
    Nat.le_trans ((hf x hx).2 y hy) ((hg _ (hf x hx).1).2 _ (hf y hy).1)⟩⟩

theorem Embeds.cons : Embeds q s t → Embeds q (r :: s) (r :: t) := fun ⟨f, h⟩ =>
  ⟨fun x => x.headD [] :: f x.tail, fun _ hx =>
    ⟨⟨hx.1, (h _ hx.2).1⟩, fun _ hy => Nat.add_le_add_left ((h _ hx.2).2 _ hy.2) _⟩⟩

theorem embeds_perm (h : s.Perm t) : Embeds q s t := by
  induction h with
  | nil => exact .refl
  | cons _ _ ih => exact ih.cons
  | trans _ _ ih ih' => exact ih.trans ih'
  | swap =>
    exact ⟨fun x => x.tail.headD [] :: x.headD [] :: x.tail.tail, fun x hx =>
      ⟨⟨hx.2.1, hx.1, hx.2.2⟩, fun _ _ => Nat.le_of_eq (Nat.add_left_comm ..)⟩⟩

def Range.diameter (r : Range) : Nat := min r.length (2 * r.most)

theorem Range.Has.distance_le {v w} (hv : r.Has q v) (hw : r.Has q w) : distance v w ≤ r.diameter := by
  have both (v w : Word) : distance v w ≤ v.length ∧ distance v w ≤ support v + support w := by
    induction v generalizing w <;> cases w <;> try simp; done
    rename_i a v ih b w
    have := ih w
    simp only [support, distance_cons, List.countP_cons, List.length_cons] at *; grind
  have := both v w
  simp only [Has, diameter] at *; omega

/-- With two symbols, the other centre serves as well. -/
def Range.flipped (q : Nat) (r : Range) : Range :=
  if q = 2 ∧ r.length < r.least + r.most then ⟨r.length, r.length - r.most, r.length - r.least⟩ else r

def normal (q : Nat) (s : Shape) : Shape := (s.map (·.flipped q)).filter (·.most != 0)

theorem embeds_flipped : Embeds q (r :: s) (r.flipped q :: s) := by
  unfold Range.flipped; split
  case isFalse => exact .refl
  obtain ⟨rfl, _⟩ := ‹q = 2 ∧ _›
  let flip : Word → Word := List.map (Cell.exchange 0 1)
  have far (v w) : distance (flip v) (flip w) = distance v w := by
    induction v generalizing w <;> cases w <;> simp_all [flip, distance_cons, Cell.exchange_eq]; grind
  have count (w : Word) : (∀ a ∈ w, a < 2) → support (flip w) + support w = w.length := by
    induction w <;> simp_all [flip, support, List.countP_cons, Cell.exchange_eq]; grind
  refine ⟨fun x => flip (x.headD []) :: x.tail, fun x ⟨⟨length, real, _, _⟩, rest⟩ =>
    ⟨⟨⟨(List.length_map ..).trans length, List.forall_mem_map.2 (by grind [Cell.exchange_eq]), ?_⟩, rest⟩, fun y _ => ?_⟩⟩
  · have := count _ real; simp only [List.headD_cons]; omega
  · simp only [gap, List.headD_cons, List.tail_cons, far, Nat.le_refl]

theorem embeds_normal : Embeds q s (normal q s) := by
  induction s with
  | nil => exact .refl
  | cons r s ih =>
    refine embeds_flipped.trans ?_
    rw [normal, List.map_cons, List.filter_cons]; split
    · exact ih.cons
    · refine .trans ⟨List.tail, fun x hx => ⟨hx.2, fun y hy => ?_⟩⟩ ih
      have := hx.1.distance_le hy.1
      simp only [gap, Range.diameter] at *; grind

/-- The symbols of which one is to be common at some coordinate. -/
inductive Step where
  | nonzero | zero | any

namespace Step
def symbols (q : Nat) : Step → List Nat
  | nonzero => List.range' 1 (q - 1) | zero => [0] | any => List.range q

/-- Each word has at least so many of those symbols. -/
def own (r : Range) : Step → Nat
  | nonzero => r.least | zero => r.length - r.most | any => r.length

def shorter (r : Range) : Step → Range
  | nonzero => ⟨r.length - 1, r.least - 1, r.most - 1⟩
  | zero => ⟨r.length - 1, r.least, r.most⟩
  | any => ⟨r.length - 1, 0, r.length - 1⟩

def bound (step : Step) (q : Nat) (r : Range) (J : Nat) : Nat := r.length * ((step.symbols q).length * J) / step.own r

theorem own_le (step : Step) {w} (h : r.Has q w) : step.own r ≤ w.countP (· ∈ step.symbols q) := by
  obtain ⟨length, real, least, most⟩ := h
  cases step
  · exact Nat.le_trans least (List.countP_mono_left fun a ha => by have := real a ha; simp [symbols]; omega)
  · have : w.length = support w + w.countP (· ∈ zero.symbols q) := by
      simpa [symbols, support] using List.length_eq_countP_add_countP (· != 0) (l := w)
    simp only [own]; omega
  · exact Nat.le_of_eq (length.symm.trans (List.countP_eq_length.2 (by simpa [symbols] using real)).symm)

theorem has_shorter (step : Step) {w i} (h : r.Has q w) (lt : i < r.length) (mem : w.getD i 0 ∈ step.symbols q) :
    (step.shorter r).Has q (w.eraseIdx i) := by
  obtain ⟨length, real, least, most⟩ := h
  have count (w : Word) (i) : support w = support (w.eraseIdx i) + if w.getD i 0 = 0 then 0 else 1 := by
    induction w generalizing i <;> cases i <;> simp [support, List.countP_cons] at * <;> grind
  have size : (w.eraseIdx i).length = r.length - 1 := by rw [List.length_eraseIdx_of_lt (by omega), length]
  have : support (w.eraseIdx i) ≤ (w.eraseIdx i).length := List.countP_le_length
  have counted := count w i
  generalize w.getD i 0 = a at mem counted
  refine ⟨by cases step <;> exact size, fun a ha => real a (List.mem_of_mem_eraseIdx ha), ?_⟩
  cases step <;> simp [symbols, shorter] at mem ⊢ <;> split at counted <;> omega

theorem caps (step : Step) (positive : 0 < step.own r) (h : Caps q d (step.shorter r :: s) J) :
    Caps q d (r :: s) (step.bound q r J) := fun α C f fits far => by
  let letter (x i) := ((f x).headD []).getD i 0
  have erased (v w : Word) (i) : v.getD i 0 = w.getD i 0 → distance v w ≤ distance (v.eraseIdx i) (w.eraseIdx i) := by
    induction v generalizing w i <;> cases w <;> try simp; done
    rename_i a v ih b w
    cases i <;> simp only [List.getD_cons_zero, List.getD_cons_succ, List.eraseIdx, distance_cons] <;> grind
  have common (i) (lt : i ∈ List.range r.length) (a) (mem : a ∈ step.symbols q) :
      sum C (fun x => if letter x i = a then 1 else 0) ≤ J := by
    have counted := sum_count C (letter · i = a)
    simp only [decide_eq_true_eq, List.countP_eq_length_filter] at counted
    refine counted ▸ Int.ofNat_le.2 (h α _ (fun x => ((f x).headD []).eraseIdx i :: (f x).tail) (fun x hx => ?_) ?_)
    · obtain ⟨own, rfl⟩ : x ∈ C ∧ letter x i = a := by simpa using hx
      exact ⟨step.has_shorter (fits x own).1 (List.mem_range.1 lt) mem, (fits x own).2⟩
    · refine (far.filter _).imp_of_mem fun hx hy far => Nat.le_trans far (Nat.add_le_add_right (erased _ _ i ?_) _)
      exact (of_decide_eq_true (List.mem_filter.1 hx).2).trans (of_decide_eq_true (List.mem_filter.1 hy).2).symm
  have each (x) (hx : x ∈ C) :
      step.own r ≤ sum (List.range r.length) fun i => sum (step.symbols q) fun a => if letter x i = a then 1 else 0 := by
    have distinct : (step.symbols q).Nodup := by cases step <;> simp [symbols, List.nodup_range, List.nodup_range']
    have listed : (List.range r.length).map (letter x) = (f x).headD [] :=
      List.ext_getElem (by rw [(fits x hx).1.1]; simp) fun i _ lt => by
        rw [List.getElem_map, List.getElem_range]; exact (List.getElem_eq_getD 0).symm
    have := Int.ofNat_le.2 (step.own_le (fits x hx).1)
    rw [← sum_count, ← listed, sum_map] at this
    simpa only [sum_single distinct, decide_eq_true_eq] using this
  have total := sum_le each
  rw [sum_comm, sum_congr fun i _ => sum_comm C ..] at total
  have := Int.le_trans total (sum_le fun i hi => sum_le (common i hi))
  simp only [sum_const, List.length_range] at this
  exact (Nat.le_div_iff_mul_le positive).2 (by exact_mod_cast this)
end Step

/-- The cell whose codes are those in a shape of one piece. -/
def Range.problem (q d : Nat) (r : Range) : Option Problem :=
  if r.least = 0 ∧ r.most = r.length then some (.plain q r.length d)
  else if q = 2 ∧ r.least = r.most then some (.ofWeight r.length d r.most) else none

theorem caps_of_lemma {p} (same : r.problem q d = some p) (h : p.AtMost J) : Caps q d [r] J := fun α C f fits far => by
  have code : IsCode q r.length d (C.map fun x => (f x).headD []) :=
    ⟨List.forall_mem_map.2 fun x hx => ⟨(fits x hx).1.1, (fits x hx).1.2.1⟩, List.pairwise_map.2 far⟩
  have weight (w : Word) : (∀ a ∈ w, a < 2) → w.sum = support w := fun binary =>
    (sum_eq_count binary).trans (List.countP_congr (by grind))
  rw [← C.length_map fun x => (f x).headD []]
  unfold Range.problem at same; split at same
  · cases same; exact h _ code
  split at same <;> cases same
  obtain ⟨rfl, _⟩ := ‹q = 2 ∧ _›
  refine h _ code (List.forall_mem_map.2 fun x hx => ?_)
  obtain ⟨_, binary, _, _⟩ := (fits x hx).1
  rw [weight _ binary]; omega

/-- The bound at the end of a path. -/
def ending (q d : Nat) (lemmas : Lemmas) (s : Shape) : Option Nat :=
  if (s.map (·.diameter)).sum < d then some 1 else match s with
    | [r] => ((lemmas.filter fun l => r.problem q d = some l.1).map (·.2)).min?
    | _ => none

theorem caps_of_ending {lemmas : Lemmas} (hold : lemmas.Hold) (h : ending q d lemmas s = some J) : Caps q d s J := by
  have narrow (s : Shape) (x y) : Fits q s x → Fits q s y → gap s x y ≤ (s.map (·.diameter)).sum := by
    induction s generalizing x y with
    | nil => simp [gap]
    | cons r s ih => exact fun hx hy => Nat.add_le_add (hx.1.distance_le hy.1) (ih _ _ hx.2 hy.2)
  unfold ending at h; split at h
  · cases h
    rintro α (_ | ⟨x, _ | ⟨y, C⟩⟩) f fits far <;> try simp; done
    have := narrow s _ _ (fits x (by simp)) (fits y (by simp))
    have := (List.pairwise_cons.1 far).1 y (by simp)
    omega
  split at h
  · obtain ⟨l, mem, rfl⟩ := List.mem_map.1 (List.min?_mem h)
    exact caps_of_lemma (of_decide_eq_true (List.mem_filter.1 mem).2) (hold l (List.mem_filter.1 mem).1)
  · cases h

abbrev Path := List (Range × Step)

def capacity (q d : Nat) (lemmas : Lemmas) : Path → Shape → Option Nat
  | [], s => ending q d lemmas (normal q s)
  | (r, step) :: path, s =>
    if r ∈ normal q s ∧ 0 < step.own r then
      (capacity q d lemmas path (step.shorter r :: (normal q s).erase r)).map (step.bound q r)
    else none

theorem caps_of_capacity {lemmas : Lemmas} {path} (hold : lemmas.Hold) (h : capacity q d lemmas path s = some J) :
    Caps q d s J := by
  fun_induction capacity q d lemmas path s generalizing J with
  | case1 => exact embeds_normal.caps (caps_of_ending hold h)
  | case2 r step path s proper ih =>
    obtain ⟨J, rest, rfl⟩ := Option.map_eq_some_iff.1 h
    exact (embeds_normal.trans (embeds_perm (List.perm_cons_erase proper.1))).caps (step.caps proper.2 (ih rest))
  | case3 => cases h
