import Sdpcert

/-! # The main theorems, with their axioms

`lake env lean Audit.lean` must print `Audit.txt`. -/

open Sdpcert

#print distance
#print IsCode
#print AtMost
#print AtLeast
#print AtMostOfWeight
#print AtLeastOfWeight
#print Problem.AtMost
#print Problem.AtLeast
#check checkAtMost_sound
#print axioms checkAtMost_sound
#check checkAtLeast_sound
#print axioms checkAtLeast_sound
#print Lemmas.Hold
#check StagedDual.sound
#print axioms StagedDual.sound

#print Sdp.number
#print Sdp.total
#print Sdp.IsPsd
#print Sdp.Problem.mirrored
#print Sdp.Problem.indices
#print Sdp.Problem.c
#print Sdp.Problem.objective
#print Sdp.Problem.slack
#print Sdp.Problem.inner
#print Sdp.Problem.Reaches
#print Sdp.Problem.sign
#print Sdp.Problem.userValue
#print Sdp.InEveryOrderedField
#print Sdp.AtLeast
#print Sdp.AtMost
#print Sdp.Infeasible
#print Sdp.Claim.Holds
#check Sdp.check_sound
#print axioms Sdp.check_sound

#check Inequality.Term.value.eq_def
#print Inequality.Condition.Holds
#check Inequality.allHold_iff
#print Inequality.Claim.Holds
#check Inequality.check_sound
#print axioms Inequality.check_sound
