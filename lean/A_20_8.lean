import Sdpcert

/-! # A(20,8) = 256

The certificate has the blocks of the level `empty` without their rows at distance 10. That halves the
kernel's work, and still gives a bound below 257. `scripts/lean_witness.py` makes one. -/

namespace Sdpcert

def A_20_8.text : String := include_str "A_20_8.json"

theorem A_20_8 : AtMost 2 20 8 256 ∧ AtLeast 2 20 8 256 :=
  ⟨by certificate A_20_8.text, by certificate A_20_8.text⟩
