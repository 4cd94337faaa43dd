//! What a faulty first evaluation might give, each of which the second must catch.

use crosscheck::codes as second;
use sdpcert_kernel::codes::{Certificate, Facts, Orbit, evaluate, expand};
use sdpcert_kernel::exact::{Context, Integer, Natural};

use super::families::{FANO, TETRACODE};
use super::{HAMMING, q, read};

#[test]
fn false_facts_are_caught() {
    let confirms = |forge: fn(&mut Certificate, &mut Facts)| {
        let mut certificate = read(FANO).unwrap();
        let mut facts = certificate.check(&Context::default()).unwrap();
        forge(&mut certificate, &mut facts);
        facts.claim = certificate.claim.clone();
        second::confirms(&certificate, &facts, &Context::default()).unwrap()
    };
    assert!(confirms(|_, _| ()));
    assert!(!confirms(|file, _| file.claim.at_most = Some(6u8.into())));
    assert!(!confirms(|file, _| file.claim.at_least = Some(8u8.into())));
    assert!(!confirms(|file, facts| {
        file.claim.at_most = Some(6u8.into());
        facts.upper.as_mut().unwrap().bound = q("6");
    }));
    assert!(!confirms(|_, facts| facts.upper = None));
    assert!(!confirms(|_, facts| facts.lower = None));
    assert!(!confirms(|_, facts| facts.cell.n += 1));
    assert!(!confirms(
        |_, facts| facts.primal.as_mut().unwrap().value = q("8")
    ));
}

#[test]
fn a_psd_test_that_accepts_everything_is_caught() {
    let context = &Context::default();
    let genuine = read(FANO).unwrap();
    let facts = genuine.check(context).unwrap();

    // A block and its negative cancel in the sum.
    let mut forged = genuine.clone();
    let dual = forged.dual.as_mut().unwrap();
    let (own, mut negative) = (dual[0].clone(), dual[0].clone());
    negative.matrix.lower = own.matrix.lower.map(|entry| -entry);
    dual.extend([own, negative]);
    assert_eq!(second::confirms(&forged, &facts, context), Ok(false));

    let mut forged = genuine.clone();
    forged.primal.as_mut().unwrap().values[1].1 *= q("100");
    assert_eq!(second::confirms(&forged, &facts, context), Ok(false));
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
            second::confirms_bound(cell, dual, &Default::default(), &form, &bound, context),
            Ok(true)
        );
        let pair: Orbit = certificate.primal.as_ref().unwrap().values[1].0;
        *form.coefficients.entry(pair).or_default() -= Integer::from(1);
        assert_eq!(
            second::confirms_bound(cell, dual, &Default::default(), &form, &bound, context),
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
            let cell = sdpcert_kernel::codes::Cell {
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
