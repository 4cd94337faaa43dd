//! The smallest faces that hold the optimal points of the two sides, read from the limit of a run.
//!
//! A run converges to optimal points of the greatest rank. Their entries may have a far higher degree than the
//! optimum, but their ranges do not depend on which such points they are. So only the ranges are recognised.
//! `newton` supplies ever more digits where it can, and otherwise the run's own must do.

use std::rc::Rc;

use kernel::exact::Rational;
use kernel::sdp::Side;
use numeric::solver::Iterate;
use numeric::{Dd, Real, Wide};

use super::data::Data;
use super::face::{Face, MOST_DEGREE, Span, piece};
use super::field::{Field, Near};
use super::newton::Newton;
use super::recognise::generated_by;
use crate::exact::NotSharp;
use crate::sdp::{Layout, Precision, Reporter, SIDES, afford, path_to_limit};

/// The degree up to which optima are sought.
const OPTIMUM_DEGREE: usize = 8;
/// A run that ends with a larger error does not show the ranks.
const LEAST_ACCURACY: f64 = 1e-11;
/// How many pairs of iterates are read.
const TRIED_PAIRS: usize = 3;
/// An optimum that is no fraction within so many bits is taken to be irrational.
const TELLING_BITS: u64 = 512;
/// An optimum that is not recognised with so many bits is given up, and in a large problem sooner.
const HOPEFUL_BITS: u64 = 2048;

pub(super) struct Limit {
    /// The primal side's first. Each has a field that holds the one given.
    pub(super) faces: [Option<Face>; 2],
    /// The optimum, and how far off that may be.
    pub(super) value: (Rational, f64),
    /// Whether a higher precision would show no more.
    pub(super) is_refined: bool,
    pub(super) is_irrational: bool,
}

/// The accuracy that takes `newton` about a second.
pub(super) fn affordable_bits(pieces: &Layout) -> u64 {
    let cube = |piece| (pieces.order(piece) as f64).powi(3) + 10.0;
    let products: f64 = (0..pieces.shapes.len()).map(cube).sum();
    let is_cheap = |bits: &u64| products * (*bits as f64 / 256.0).powf(2.5) <= 4e6;
    [16384, 8192, 4096, 2048, 1024, 512]
        .into_iter()
        .find(is_cheap)
        .unwrap_or(256)
}

impl Limit {
    /// The `data` must have independent Fᵢ, and be right to somewhat more than `bits`.
    pub(super) fn new(
        (data, bits): (&Data<Rational>, u64),
        field: &Rc<Field>,
        precision: Precision,
        reporter: &mut Reporter,
    ) -> Result<Self, NotSharp> {
        let problem = data.problem(&data.layout.shapes);
        afford(&problem, precision).map_err(|_| NotSharp::TooLarge)?;
        match precision {
            _ if data.cost.is_empty() || reporter.is_late() => Err(NotSharp::NoConvergence),
            Precision::Wide => Self::in_precision::<Wide>(data, bits, field, reporter),
            _ => Self::in_precision::<Dd>(data, bits, field, reporter),
        }
    }

    fn in_precision<T: Real>(
        data: &Data<Rational>,
        most_bits: u64,
        field: &Rc<Field>,
        reporter: &mut Reporter,
    ) -> Result<Self, NotSharp> {
        let program = data.floating::<T>();
        let path = path_to_limit(&data.floating(), &program, reporter);
        let (best, is_late) = (path.by_error()[0], &|| reporter.is_late());
        if best.error > LEAST_ACCURACY {
            return Err(NotSharp::NoConvergence);
        }
        let value = program.primal_objective(&best.iterate.x);
        let size = value.to_f64().abs().max(best.largest_term).max(1e-3);
        let mut limit = Self {
            faces: [None, None],
            value: (value.to_rational(), 1e3 * best.error.max(1e-27) * size),
            is_refined: false,
            is_irrational: false,
        };
        let read = |pair| (pair, SIDES.map(|side| ranges(&data.layout, pair, side)));
        let readings = Vec::from_iter(path.pairs().take(TRIED_PAIRS).map(read));
        for ((late, _), [(of_x, _), (of_y, _)]) in &readings {
            let adds_up = |(x, y): (&Span<T>, &Span<T>)| x.pivots.len() == y.rest().len();
            if of_x.iter().zip(of_y).all(adds_up)
                && let Some(mut newton) = Newton::new((data, &program), late, of_y)
            {
                limit.refine(&mut newton, most_bits, field, is_late);
            }
            if limit.is_refined {
                return Ok(limit);
            }
        }
        for (_, both) in &readings {
            for (face, (spans, doubt)) in limit.faces.iter_mut().zip(both) {
                let bits = -doubt.max(T::EPSILON.powf(0.6)).log2().min(-2.0) as u64;
                let near = |span: &Span<T>| span.map(|it| Near::new(&it.to_rational(), bits));
                let spans = Vec::from_iter(spans.iter().map(near));
                let most = OPTIMUM_DEGREE.max(2 * field.degree());
                *face = (face.take()).or_else(|| Face::recognise(&spans, field, most, is_late));
            }
        }
        Ok(limit)
    }

    fn refine<T: Real>(
        &mut self,
        newton: &mut Newton<T>,
        most_bits: u64,
        field: &Rc<Field>,
        is_late: &dyn Fn() -> bool,
    ) {
        let rungs = (7..).map(|power| 1 << power);
        for bits in rungs.take_while(|bits| *bits <= most_bits) {
            let Some((value, spans)) = newton.refine(bits, is_late) else {
                return;
            };
            let own = generated_by(&value, OPTIMUM_DEGREE, is_late);
            // Only an optimum that is in reach is worth the search for a larger field.
            let most = match (own.is_some() || field.degree() > 1) && bits <= HOPEFUL_BITS {
                true => MOST_DEGREE,
                false => OPTIMUM_DEGREE,
            };
            self.is_refined = true;
            self.is_irrational =
                (own.as_ref()).map_or(bits >= TELLING_BITS, |own| own.degree() > 1);
            // The face has the optimum in its field.
            let least = own
                .as_ref()
                .filter(|_| field.degree() == 1)
                .unwrap_or(field);
            if let Some(face) = Face::recognise(&spans, least, most, is_late) {
                self.faces = [Some(face.complement()), Some(face)];
                return;
            } else if own.is_none() && bits >= (most_bits / 2).clamp(TELLING_BITS, HOPEFUL_BITS) {
                return;
            }
        }
    }

    /// The side's own face, and then the one that annihilates the other side's, if that is larger.
    pub(super) fn faces_for(&self, side: Side) -> impl Iterator<Item = Face> {
        let [mut own, mut other] = self.faces.clone();
        if side == Side::Dual {
            std::mem::swap(&mut own, &mut other);
        }
        let is_new = |face: &Face| own.as_ref().is_none_or(|own| own.rank() != face.rank());
        let other = other.as_ref().map(Face::complement).filter(is_new);
        own.into_iter().chain(other)
    }
}

/// Those of a side's pieces, and their doubt.
fn ranges<T: Real>(
    pieces: &Layout,
    (late, early): (&Iterate<T>, &Iterate<T>),
    side: Side,
) -> (Vec<Span<T>>, f64) {
    let matrices = [late, early].map(|iterate| match side {
        Side::Primal => &iterate.slack,
        Side::Dual => &iterate.dual,
    });
    let span = |index: usize| {
        let both = matrices.map(|matrix| piece(pieces, index, |at| pieces.get(matrix, at)));
        Span::of_limit(both, 0.0, side)
    };
    let (spans, changes): (_, Vec<f64>) = (0..pieces.shapes.len()).map(span).unzip();
    (spans, changes.into_iter().fold(0.0, f64::max))
}
