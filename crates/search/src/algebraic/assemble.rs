//! From points, each in a field of its own, to a certificate.

use std::rc::Rc;
use std::sync::Arc;

use formats::certificate::sdp::claiming;
use formats::number::parse_number;
use kernel::algebraic::sdp::Points;
use kernel::algebraic::{Certificate, Claim, Number, Proof, Rejection, Root};
use kernel::exact::{Context, Rational, Round, significant};
use kernel::sdp::Side;
use malachite_base::num::arithmetic::traits::{Floor, Pow};
use malachite_base::polynomial::Polynomial;

use super::data::Setting;
use super::field::{FLOATING_BITS, Field};
use super::generator::simplest;
use super::point::{Point, rational_proof};
use super::recognise::common_field;

/// Points in one field, the primal's first.
pub(super) struct Assembly<'a> {
    setting: &'a Setting<'a>,
    pub(super) field: Rc<Field>,
    constants: Vec<Number>,
    pub(super) points: [Option<Point>; 2],
}

impl<'a> Assembly<'a> {
    pub(super) fn new(setting: &'a Setting, points: [Option<Point>; 2]) -> Option<Self> {
        let fields = Vec::from_iter(points.iter().flatten().map(|point| &point.field));
        let largest =
            (fields.iter().copied().chain([&setting.field])).max_by_key(|it| it.degree())?;
        let roots = fields.iter().copied().chain([&setting.field]);
        let common = common_field(largest.clone(), roots.map(|field| &field.root), &|| false)?;
        let within = |field: Rc<Field>, points: &[Option<Point>; 2]| {
            let moved = |point: &Option<Point>| match point {
                Some(point) => point.moved(&field).map(Some),
                None => Some(None),
            };
            Some(Self {
                setting,
                constants: setting.constants(&field)?,
                points: [moved(&points[0])?, moved(&points[1])?],
                field,
            })
        };
        let first = within(common, &points)?;
        let numbers = first.points.iter().flatten().flat_map(Point::numbers);
        let field = simplest(&first.field, first.constants.iter().chain(numbers));
        within(field, &first.points).or(Some(first))
    }

    /// Whether the two bounds are equal.
    pub(super) fn is_sharp(&self) -> bool {
        matches!(&self.points, [Some(x), Some(y)] if x.value == y.value)
    }

    /// A point's objective, as the user has it.
    pub(super) fn bound(&self, point: &Point) -> Number {
        let model = self.setting.model;
        let signed = Number::from(if model.negates() { -1 } else { 1 }) * &point.value;
        let parts = model.irrational.iter().zip(&self.constants);
        parts.fold(
            signed + Number::from(model.value(&0.into())),
            |sum, (part, constant)| sum + Number::from(part.offset.clone()) * constant,
        )
    }

    /// A rational certificate if that can be. A bound that is not the optimum gets so many digits.
    pub(super) fn bounds(&self, digits: u64) -> Option<kernel::Certificate> {
        let model = self.setting.model;
        if self.field.degree() == 1 && model.irrational.is_empty() {
            let certificate = claiming(model.clone(), rational_proof(&self.points), <_>::default());
            return certificate.ok().map(kernel::Certificate::Sdp);
        }
        let [mut upper, mut lower] = self.points.each_ref();
        if model.negates() {
            std::mem::swap(&mut upper, &mut lower);
        }
        let claimed = [(lower, Round::Down), (upper, Round::Up)].map(|(point, outward)| {
            let (point, bound) = point.as_ref().map(|point| (point, self.bound(point)))?;
            if point.is_optimal || self.is_sharp() || bound.len() <= 1 {
                return Some(bound);
            }
            let near = self.field.fraction(&bound, FLOATING_BITS);
            let decimal = parse_number(&significant(&near, digits, outward));
            Some(decimal.map_or(bound, Number::from))
        });
        self.claiming(Claim::Bounds(claimed))
    }

    /// For a point of the other side that is a ray.
    pub(super) fn infeasibility(&self, side: Side) -> Option<kernel::Certificate> {
        self.claiming(Claim::Infeasible(side))
    }

    /// With an interval for α that is not much narrower than the kernel needs.
    fn claiming(&self, claim: Claim) -> Option<kernel::Certificate> {
        let [x, y] = self.points.clone();
        let points = Points {
            x: x.map(|point| (point.x, point.blocks)),
            y: y.map(|point| point.blocks),
        };
        let mut certificate = Certificate {
            field: self.field.root.clone(),
            constants: self.constants.clone(),
            claim,
            proof: Proof::Sdp(Arc::new(self.setting.model.clone()), points),
        };
        // Checks of a large certificate cost more than a few digits are worth.
        let first = if self.setting.pieces.width() < 2000 {
            1
        } else {
            5
        };
        for places in (first..13).map(|power| 1u64 << power) {
            if self.field.degree() > 1 {
                let scale = Rational::from(10).pow(places);
                let near = self.field.near(&Number::x(), 4 * places + 64).to_rational();
                let low = Rational::from((near * &scale).floor());
                certificate.field = Root {
                    high: (&low + Rational::from(1)) / &scale,
                    low: low / scale,
                    ..certificate.field
                };
            }
            match certificate.check(&Context::unlimited()) {
                Ok(_) => return Some(kernel::Certificate::Algebraic(certificate)),
                Err(Rejection::NotZero(..) | Rejection::Malformed(_)) => return None,
                Err(_) => {}
            }
        }
        None
    }
}
