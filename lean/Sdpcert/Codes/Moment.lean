import Sdpcert.Codes.Region
import Sdpcert.Codes.Words

/-! # The mean of a product of counts

A *site* is a coordinate, with the symbols of the centres and a column. To multiply by the count of a
region, write every word of the region on top of the columns. So the sum over all codes of
`[C holds the columns] · N(Q₁) ⋯ N(Qₖ)` is a sum of values of `y`, which we call a *moment*.

A moment ignores the order of the sites. It also treats alike the symbols that a site has not yet named,
so one of them can stand for all. -/

namespace Sdpcert

structure Site where
  centres : Centres
  column : Column
  deriving DecidableEq

namespace Site
def push (s : Site) (a : Nat) : Site := ⟨s.centres, a :: s.column⟩
def misses (j : Nat) (s : Site) : Bool := Sdpcert.misses j s.centres (s.column.headD 0)
def exchanged (a b : Nat) (s : Site) : Site := ⟨s.centres, s.column.map (Cell.exchange a b)⟩
end Site

def Symmetric {α : Type} (f : List α → Int) : Prop := ∀ ⦃l k⦄, l.Perm k → f l = f k

theorem Symmetric.append {α : Type} {f : List α → Int} (h : Symmetric f) (front) : Symmetric fun l => f (front ++ l) :=
  fun _ _ perm => h (perm.append_left front)

theorem Symmetric.tensor {ι α : Type} {f : List α → Int} (h : Symmetric f) (form : ι → Formal α) :
    Symmetric (tensor form · f) := fun l k perm => by
  induction perm generalizing f with
  | nil => rfl
  | cons _ _ ih => exact ev_congr fun t _ => ih (h.append [t.1])
  | trans _ _ ih ih' => exact (ih h).trans (ih' h)
  | swap => exact (ev_comm ..).trans (ev_congr fun _ _ => ev_congr fun _ _ => congrArg _ (funext fun _ => h (.swap ..)))

/-- `N(Q₁) ⋯ N(Qₖ)`. -/
def counts (frame : List Centres) (C : List Word) : List Region → Int
  | [] => 1
  | Q :: rest => C.countP (Q.has frame) * counts frame C rest

namespace Cell
variable (c : Cell)

def pushes (s : Site) : Formal Site := (List.range c.q).map fun a => (s.push a, 1)

/-- `f`, if the top word is in the region. -/
def within (Q : Region) (f : List Site → Int) (L : List Site) : Int :=
  if Q.admits fun j => L.countP (Site.misses j) then f L else 0

noncomputable def moment : List Region → List Site → Int
  | [], L => c.y (L.map (·.column))
  | Q :: rest, L => tensor c.pushes L (within Q (moment rest))

noncomputable def held (L : List Site) (C : List Word) : Int := indicator (c.Holds C (L.map (·.column)))

theorem tensor_pushes {c : Cell} {C L} (code : c.IsCode C) (positive : 0 < c.n) (length : L.length = c.n)
    (g : List Site → Int) :
    tensor c.pushes L (fun K => c.held K C * g K) = c.held L C * sum C fun w => g ((L.zip w).map fun t => t.1.push t.2) :=
  tensor_words code positive length Site.push (fun _ _ => rfl) _ _ (fun _ _ => rfl) g

theorem moment_eq (positive : 0 < c.n) (regions) {L : List Site} (length : L.length = c.n) :
    c.moment regions L = sum c.codes fun C => c.held L C * counts (L.map (·.centres)) C regions := by
  induction regions generalizing L with
  | nil => simp [moment, y, held, counts]
  | cons Q rest ih =>
    rw [moment, tensor_congr (fun _ => True) (by simp)
      (g := fun K => sum c.codes fun C => c.held K C * within Q (fun K => counts (K.map (·.centres)) C rest) K)
      fun K size _ => by simp only [within, ih (size.trans length)]; split <;> simp, tensor_sum]
    refine sum_congr fun C hC => ?_
    have code := mem_codes.1 hC
    rw [tensor_pushes code positive length, counts, ← sum_count, Int.mul_comm (sum ..), ← sum_mul _ (counts ..)]
    refine congrArg _ (sum_congr fun w hw => ?_)
    have frame : ((L.zip w).map fun t => t.1.push t.2).map (·.centres) = L.map (·.centres) := by
      conv => rhs; rw [← List.map_fst_zip (l₁ := L) (l₂ := w) (by have := (code.words w hw).length; omega)]
      simp only [List.map_map]; rfl
    have has : Q.has (L.map (·.centres)) w =
        Q.admits fun j => ((L.zip w).map fun t => t.1.push t.2).countP (Site.misses j) := by
      simp only [Region.has, List.zip_map_left, List.countP_map]; rfl
    simp only [within, frame, has]; split <;> simp

structure Invariant (f : List Site → Int) : Prop where
  symmetric : Symmetric f
  exchange {a b} (s : Site) (L) : c.weight = none → a < c.q → b < c.q → some a ∉ s.centres → some b ∉ s.centres →
    f (s.exchanged a b :: L) = f (s :: L)

variable {c} {f : List Site → Int}

theorem Invariant.cons (h : c.Invariant f) (t) : c.Invariant fun L => f (t :: L) :=
  ⟨h.symmetric.append [t], fun s L free ha hb na nb =>
    (h.symmetric (.swap ..)).trans ((h.exchange s (t :: L) free ha hb na nb).trans (h.symmetric (.swap ..)))⟩

theorem Invariant.within (h : c.Invariant f) (Q) : c.Invariant (within Q f) := by
  refine ⟨fun L K perm => by simp only [Cell.within, perm.countP_eq, h.symmetric perm], fun {a b} s L free ha hb na nb => ?_⟩
  have same (j) : (s.exchanged a b).misses j = s.misses j := by
    simp only [Site.misses, Site.exchanged, misses, List.getD_eq_getElem?_getD]
    rcases e : s.centres[j]? with _ | _ | x <;> try rfl
    have := List.mem_of_getElem? e
    cases s.column <;> simp [exchange_eq]; grind
  simp only [Cell.within, List.countP_cons, same, h.exchange s L free ha hb na nb]

theorem Invariant.pushes (h : c.Invariant f) : c.Invariant (tensor c.pushes · f) := by
  refine ⟨h.symmetric.tensor _, fun {a b} s L free ha hb na nb => ?_⟩
  have perm : ((List.range c.q).map (Cell.exchange a b)).Perm (List.range c.q) := by
    refine (List.perm_ext_iff_of_nodup (List.pairwise_map.2 (List.nodup_range.imp (by grind [exchange_eq])))
      List.nodup_range).2 fun x => ?_
    simp only [List.mem_map, List.mem_range]
    exact ⟨by grind [exchange_eq], fun _ => ⟨Cell.exchange a b x, by grind [exchange_eq]⟩⟩
  simp only [tensor]
  rw [Cell.pushes, Cell.pushes, ev, ev, sum_map, sum_map]
  refine (sum_perm perm _).symm.trans ((sum_map ..).trans (sum_congr fun x _ => ?_))
  exact congrArg (1 * tensor c.pushes L ·) (funext fun K => h.exchange (s.push x) K free ha hb na nb)

variable (c)

theorem invariant_moment (regions) : c.Invariant (c.moment regions) := by
  induction regions with
  | nil => exact ⟨fun _ _ perm => c.y_perm (perm.map _), fun s L free ha hb _ _ => c.y_exchange free ha hb [] ..⟩
  | cons Q rest ih => exact (ih.within Q).pushes

def unnamed (s : Site) (a : Nat) : Bool := c.weight.isNone && !s.column.contains a && !s.centres.contains (some a)

/-- `pushes`, with one symbol for all that the site has not named. -/
def children (s : Site) : Formal Site :=
  let alike := (List.range c.q).filter (c.unnamed s)
  ((List.range c.q).filter (!c.unnamed s ·)).map (fun a => (s.push a, 1)) ++
    (alike.take 1).map fun a => (s.push a, (alike.length : Int))

theorem Invariant.children {c : Cell} (h : c.Invariant f) (L) : tensor c.children L f = tensor c.pushes L f := by
  induction L generalizing f with
  | nil => rfl
  | cons s L ih =>
    let g (a) := tensor c.pushes L fun K => f (s.push a :: K)
    have alike : ∀ a ∈ (List.range c.q).filter (c.unnamed s), ∀ b ∈ (List.range c.q).filter (c.unnamed s), g b = g a := by
      intro a ha b hb
      simp [unnamed] at ha hb
      have kept : s.column.map (Cell.exchange a b) = s.column :=
        (List.map_congr_left (by grind [exchange_eq])).trans s.column.map_id
      refine congrArg (tensor c.pushes L) (funext fun K => ?_)
      rw [← h.exchange (a := a) (b := b) (s.push a) K (by grind) ha.1 hb.1 (by grind [Site.push]) (by grind [Site.push])]
      simp only [Site.exchanged, Site.push, List.map_cons, kept, exchange_eq, if_true]
    simp only [tensor, ih (h.cons _)]
    rw [Cell.children, Cell.pushes, ev_append, ev, ev, ev, sum_map, sum_map, sum_map,
      ← sum_perm (List.filter_append_perm (c.unnamed s) (List.range c.q)), sum_append, Int.add_comm]
    congr 1
    generalize (List.range c.q).filter (c.unnamed s) = l at alike
    obtain _ | ⟨a, l⟩ := l
    · rfl
    rw [sum_congr (l := a :: l) (g := fun _ => g a) fun b hb => (Int.one_mul _).trans (alike a (by simp) b hb), sum_const]
    simp [g]
