//! Bounds within the tolerance, and rays, where the data or the feasible points are irrational.
//!
//! The rational search does the work, on a problem whose numbers are cut to more bits than any of its precisions
//! has. Its points keep their faces and their free unknowns, and the rest is solved for in the field. Where that
//! fails, the side is first restricted to the face on which it has an interior.

use formats::feasibility::has_no_objective;
use kernel::exact::Rational;
use kernel::sdp::Model;
use kernel::sdp::model::{Irrational, Sense, View};
use kernel::sdp::problem::{Problem, Side};
use kernel::sdp::proof::{DualBlock, Proof};
use numeric::{Real, Wide};

use super::affine::Affine;
use super::assemble::Assembly;
use super::data::Setting;
use super::face::Face;
use super::field::Near;
use super::point::Point;
use crate::answers::{Answer, AnswerBlock};
use crate::sdp::{
    Layout, NoCertificate, Options, Reporter, derive, exact_slack, opposite, prove_in_full,
};

/// The bits to which irrational data are cut.
const CUT_BITS: u64 = 400;

fn entries(problem: &Problem, blocks: &[DualBlock]) -> Vec<Rational> {
    let blocks = blocks.iter().zip(&problem.blocks);
    let blocks = Vec::from_iter(blocks.map(|(block, &shape)| AnswerBlock::of_exact(block, shape)));
    let layout = Layout::new(&problem.blocks);
    let entry = |(block, i, j): (usize, usize, usize)| blocks[block].get(i, j).clone();
    layout.positions().map(entry).collect()
}

/// A side's x, or the entries of its Y, unless the proof is a ray.
fn unknowns(problem: &Problem, proof: &Proof, side: Side) -> Option<Vec<Rational>> {
    let Proof::Bounds { dual, primal } = proof else {
        return None;
    };
    match side {
        Side::Primal => Some(primal.as_ref()?.x.clone()),
        Side::Dual => Some(entries(problem, dual.as_ref()?)),
    }
}

/// The model without cones and with its numbers cut, and what the rational search makes of it.
pub(super) struct Nearby {
    problem: Problem,
    tolerance: f64,
    pub(super) found: Result<(Proof, Vec<String>), NoCertificate>,
}

impl Nearby {
    pub(super) fn new(
        setting: &Setting,
        answer: Option<&Answer>,
        options: &Options,
        reporter: &mut Reporter,
    ) -> Option<Self> {
        let (given, blocks) = (setting.model, &setting.parts[0].blocks);
        let mut model = Model {
            problem: setting.approximate(CUT_BITS)?.problem(blocks),
            irrational: Vec::new(),
            ..given.clone()
        };
        if let Some(view) = &mut model.view {
            let term = |part: &Irrational| {
                Near::of_root(&part.constant, CUT_BITS).to_rational() * &part.offset
            };
            view.offset += given.irrational.iter().map(term).sum::<Rational>();
        }
        let answer = answer.filter(|_| *blocks == given.problem.blocks);
        Some(Self {
            found: prove_in_full(&model, answer, options, reporter),
            problem: model.problem,
            tolerance: options.tolerance,
        })
    }

    /// The side that it has a ray against.
    pub(super) fn infeasible(&self) -> Option<Side> {
        match self.found.as_ref().ok()?.0 {
            Proof::Bounds { .. } => None,
            Proof::PrimalInfeasible(_) => Some(Side::Primal),
            Proof::DualInfeasible(_) => Some(Side::Dual),
        }
    }

    /// Its point of a side, moved to the model itself. That is rounding, and so is done however late it is.
    pub(super) fn point(&self, setting: &Setting, side: Side) -> Option<Point> {
        let (problem, never) = (&self.problem, &|| false);
        if has_no_objective(setting.model, opposite(side)) {
            let origin = Face::origin(&setting.pieces, &setting.field);
            return Affine::new(setting, side, origin, never)?.point(Vec::new());
        }
        let point = unknowns(problem, &self.found.as_ref().ok()?.0, side)?;
        let rough = |entries: &[Rational]| Vec::from_iter(entries.iter().map(Wide::from_rational));
        let matrix = match side {
            Side::Primal => rough(&entries(
                problem,
                &exact_slack(problem, point.iter().enumerate()),
            )),
            Side::Dual => rough(&point),
        };
        let face = Face::of_point((&setting.pieces, &matrix), side, &setting.field, never)?;
        let affine = Affine::new(setting, side, face, never)?;
        affine.point_near(affine.free_of_whole(&point), self.tolerance)
    }
}

/// A nearly optimal point of the face on which a side has an interior, or failing that any point of it.
pub(super) fn on_own_face(
    setting: &Setting,
    side: Side,
    options: &Options,
    reporter: &mut Reporter,
) -> Option<Point> {
    let face = Face::evident(setting, side)?;
    let (affine, inside) = Affine::inside(setting, side, face, reporter)?;
    let is_single = inside.is_empty();
    let (data, any) = (affine.reduced(), affine.point(inside.clone())?);
    if is_single || has_no_objective(setting.model, side) {
        return Some(any);
    }
    // The tolerance is relative to the user's objective, of which the reduced problem lacks a constant.
    let mut offset = setting.model.value(&0.into());
    if setting.model.negates() {
        offset = -offset;
    }
    if side == Side::Primal {
        let terms = data.cost.iter().zip(&inside).map(|(cost, x)| cost * x);
        offset += any.approximate_value() - terms.sum::<Rational>();
    }
    let model = Model {
        view: Some(View {
            side: Side::Primal,
            sense: Sense::Min,
            offset,
        }),
        ..data.problem(&data.layout.shapes).into()
    };
    let options = Options {
        tolerance: options.tolerance / 2.0,
        ..*options
    };
    let mut best = || {
        let (proof, _) = prove_in_full(&model, None, &options, reporter).ok()?;
        let point = unknowns(&model.problem, &proof, side)?;
        affine.point_near(affine.free_of_reduced(point), options.tolerance)
    };
    best().or(Some(any))
}

/// A proof that a side is infeasible: any point of the other side of a derived problem.
pub(super) fn ray(
    setting: &Setting,
    infeasible: Side,
    reporter: &mut Reporter,
) -> Option<kernel::Certificate> {
    let (model, side) = (setting.model, opposite(infeasible));
    let part = |part: &Irrational| {
        // The 1 that scales the ray belongs to the rational part alone.
        let mut numbers = derive(&part.numbers, infeasible);
        numbers.cost.fill(Rational::default());
        numbers.constant.clear();
        Irrational {
            numbers,
            ..part.clone()
        }
    };
    let derived = Model {
        irrational: model.irrational.iter().map(part).collect(),
        ..derive(&model.problem, infeasible).into()
    };
    let derived = Setting::new(&derived, &|| reporter.is_late()).ok()?;
    let face = Face::evident(&derived, side)?;
    let (affine, inside) = Affine::inside(&derived, side, face, reporter)?;
    let mut point = affine.point(inside)?;
    point.blocks.truncate(model.problem.blocks.len());
    let points = match side {
        Side::Primal => [Some(point), None],
        Side::Dual => [None, Some(point)],
    };
    Assembly::new(setting, points)?.infeasibility(infeasible)
}
