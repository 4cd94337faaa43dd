//! Faults planted in the first evaluation, each of which the second must catch.

use super::families::{FANO, TETRACODE};
use super::{HAMMING, edit, q, read};
use crate::checker::codes::{Orbit, Rejection, evaluate, expand, second};
use crate::checker::exact::{Context, Integer, Natural};

#[test]
fn a_false_bound_that_the_first_check_lets_through_is_caught() {
    let certificate = read(&edit(FANO, &[(r#""at_most": 7"#, r#""at_most": 6"#)])).unwrap();
    let check = |mut context: Context| {
        context.planted.sum = Some([q("7"), q("6")]);
        certificate
            .check(&context)
            .map(|proof| proof.upper.unwrap().bound)
    };
    assert_eq!(check(Context::default()), Ok(q("6")));
    assert_eq!(
        check(Context::cross_checking()),
        Err(Rejection::Disagreement)
    );
}

#[test]
fn a_wrong_coefficient_is_caught() {
    let context = &Context::default();
    for text in [HAMMING, FANO, TETRACODE] {
        let certificate = read(text).unwrap();
        let (cell, dual) = (certificate.cell, certificate.dual.as_ref().unwrap());
        let bound = certificate.check(context).unwrap().upper.unwrap().bound;
        let mut form = expand(cell, dual, context).unwrap();
        assert_eq!(
            second::confirms_bound(cell, dual, None, &form, &bound, context),
            Ok(true)
        );
        let pair: Orbit = certificate.primal.as_ref().unwrap().values[1].0;
        *form.coefficients.entry(pair).or_default() -= Integer::from(1);
        assert_eq!(
            second::confirms_bound(cell, dual, None, &form, &bound, context),
            Ok(false)
        );
    }
}

#[test]
fn a_wrong_entry_of_a_block_is_caught() {
    let context = &Context::default();
    for text in [HAMMING, FANO, TETRACODE] {
        let certificate = read(text).unwrap();
        let (cell, primal) = (certificate.cell, certificate.primal.unwrap());
        let blocks = primal.level.blocks(cell, context).unwrap();
        let mut evaluated = evaluate(cell, &blocks, &primal.values, context).unwrap();
        assert_eq!(
            second::confirms_blocks(cell, &blocks, &primal.values, &evaluated, context),
            Ok(true)
        );
        *evaluated.blocks[1].get_mut(0, 0) += q("1");
        assert_eq!(
            second::confirms_blocks(cell, &blocks, &primal.values, &evaluated, context),
            Ok(false)
        );
    }
}

#[test]
fn a_wrong_size_or_distance_of_a_code_is_caught() {
    for (text, size) in [(HAMMING, 16u8), (FANO, 7), (TETRACODE, 9)] {
        let certificate = read(text).unwrap();
        let confirms = |d: usize, size: u8| {
            let cell = crate::checker::codes::Cell {
                d,
                ..certificate.cell
            };
            second::confirms_code(
                cell,
                certificate.code.as_ref().unwrap(),
                &Natural::from(size),
                &Context::default(),
            )
            .unwrap()
        };
        let d = certificate.cell.d;
        assert_eq!(
            [
                confirms(d, size),
                confirms(d, size + 1),
                confirms(d + 1, size)
            ],
            [true, false, false]
        );
    }
}
