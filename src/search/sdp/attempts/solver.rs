//! The attempts that run the embedded solver.

use std::ops::ControlFlow::{Break, Continue};

use super::state::{Attempt, Done, Search};
use crate::search::numeric::{Dd, Real, Wide, is_extended};
use crate::search::sdp::float::{Path, Sparse, Stop, affordable, cold_start, is_large};
use crate::search::sdp::outcome::{Method, Obstacle};
use crate::search::sdp::point::{Aim, Guess};
use crate::search::sdp::progress::Stage;
use crate::search::sdp::ray;
use crate::search::sdp::refine::Effort;
use crate::search::sdp::side::{TRIED_ITERATES, arrival};
use crate::search::sdp::unattained::{approach, approach_from};

/// The error of the iterate from which extended precision goes on. Later ones may be spoilt.
const HANDOVER: f64 = 1e-3;

/// Solves the whole problem in precision `T`, and then each side that still lacks its bound.
pub(super) fn solve<T: Real>(search: &mut Search) -> Attempt {
    let (problem, variables) = (search.original.problem, &search.original.variables);
    if !affordable::<T>(problem) || search.reporter.is_late() {
        return Continue(());
    }
    let tolerance = search.options.tolerance;
    let program = Sparse::<T>::select(problem, variables);
    let path = follow_path(search, &program);
    let guess_at = |iterate| Guess::from_iterate(iterate, variables, problem.cost.len());
    if path.stop != Stop::Arrived {
        let last = guess_at(&path.last().iterate);
        search.try_rays(&Sparse::of(problem), &last, Method::Solved)?;
    }

    let waypoints = path.by_error();
    let aim = Aim::at(&program, waypoints[0], tolerance);
    search.aim = Some(aim.clone());
    let tried = if path.stop == Stop::Diverged {
        0
    } else {
        TRIED_ITERATES
    };
    let guesses: Vec<Guess<T>> = waypoints
        .iter()
        .take(tried)
        .map(|waypoint| guess_at(&waypoint.iterate))
        .collect();
    if let Some(guess) = guesses.first().filter(|_| aim.error <= tolerance) {
        search.try_guess(guess, &aim, Effort::WithinTolerance, Method::Solved)?;
        if !is_extended::<T>() {
            search.try_extended(|program| guess.extended(program), Method::Solved)?;
        }
    }
    if is_extended::<T>() || !is_large(&program) {
        solve_side(search, 0, &guesses, &aim)?;
        return solve_side(search, 1, &guesses, &aim);
    }
    solve_side(search, 1, &guesses, &aim)?;
    from_dual_face(search)?;
    solve_side(search, 0, &guesses, &aim)
}

/// If Y has no interior, x may be near its optimum only where it is too large for double precision.
fn from_dual_face(search: &mut Search) -> Attempt {
    let [primal, dual] = &mut search.sides;
    if let Some(face) = dual.faces.proper().filter(|_| dual.best.is_some())
        && let Some(found) = approach_from(face, search.options.tolerance, search.reporter)
    {
        primal.record(found, Method::Solved);
    }
    search.stop_if_narrow()
}

/// For solutions of huge size, which no run in a lower precision has come near.
pub(super) fn solve_afresh<T: Real>(search: &mut Search) -> Attempt {
    search.handover = None;
    solve::<T>(search)
}

/// A face that is hard to recognise takes many digits, though the optimum on it need not.
pub(super) fn on_finer_faces(search: &mut Search) -> Attempt {
    let Some(aim) = search
        .aim
        .clone()
        .filter(|_| affordable::<Wide>(search.original.problem))
    else {
        return Continue(());
    };
    for side in search.sides.iter_mut().filter(|side| !side.reaches(&aim)) {
        side.find_interior::<Wide>(search.reporter);
        side.solve_on_face::<Dd>(search.options.tolerance, search.reporter);
    }
    search.stop_if_narrow()
}

/// For an optimum that a side does not attain, or not in a bounded set.
pub(super) fn on_both_faces(search: &mut Search) -> Attempt {
    for index in [0, 1] {
        let side = &mut search.sides[index];
        if affordable::<Wide>(search.original.problem) {
            side.find_interior::<Dd>(search.reporter);
        }
        let found = side
            .faces
            .smallest()
            .filter(|_| side.faces.interior.is_some());
        if let Some(found) = found.and_then(|own| approach(own, &search.options, search.reporter)) {
            side.record(found, Method::Solved);
        }
        search.stop_if_narrow()?;
    }
    Continue(())
}

pub(super) fn round_interior_points(search: &mut Search) -> Attempt {
    for side in &mut search.sides {
        side.round_interior::<f64>();
        side.round_interior::<Dd>();
        if search.options.wide && affordable::<Wide>(search.original.problem) {
            side.round_interior::<Wide>();
        }
    }
    search.stop_if_narrow()
}

fn follow_path<T: Real>(search: &mut Search, program: &Sparse<T>) -> Path<T> {
    let handed_over = search.handover.take();
    let start = handed_over.map_or_else(|| cold_start(program), |iterate| iterate.convert());
    search.reporter.begin(Stage::solving::<T>());
    let mut has_arrived = arrival(program, search.options.tolerance);
    let may_go_on = affordable::<Dd>(search.original.problem);
    Path::follow(program, start, |waypoint| {
        let must_stop = search.reporter.iterate(waypoint.error);
        if may_go_on && search.handover.is_none() && waypoint.error < HANDOVER {
            search.handover = Some(waypoint.iterate.convert());
        }
        must_stop || has_arrived(waypoint.error)
    })
}

/// The means that concern one side alone, if a run on the whole problem left it lacking.
fn solve_side<T: Real>(
    search: &mut Search,
    index: usize,
    guesses: &[Guess<T>],
    aim: &Aim,
) -> Attempt {
    let (problem, tolerance) = (search.original.problem, search.options.tolerance);
    let (side, reporter) = (&mut search.sides[index], &mut *search.reporter);
    let accurate = aim.error <= 0.5 * tolerance;
    if accurate && side.reaches(aim) {
        return Continue(());
    }
    side.find_interior::<T>(reporter);
    if side.best.is_none()
        && side.obstacle == Obstacle::SeemsInfeasible
        && let Some((proof, _)) = ray::from_nothing(problem, side.side, reporter, T::EPSILON)
    {
        return Break(Done::Infeasible(proof, Method::Solved));
    }
    if let Some(guess) = guesses.first().filter(|_| accurate) {
        side.try_guess(guess, aim, Effort::WithinTolerance, Method::Solved);
    }
    if !(accurate && side.reaches(aim)) {
        side.solve_on_face::<T>(tolerance, reporter);
    }
    for guess in guesses {
        if side.best.is_none() || side.faces.proper().is_none() {
            side.try_guess(guess, aim, side.effort(), Method::Solved);
        }
    }
    search.stop_if_narrow()
}
