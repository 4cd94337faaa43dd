//! Products: their means against values on real codes, capacities against the largest codes, and forgeries.

use std::collections::BTreeMap;
use std::fs;

use crosscheck::codes as second;
use formats::certificate::ToJson;
use sdpcert_kernel::codes::ProductFault::{self, *};
use sdpcert_kernel::codes::region::Capacities;
use sdpcert_kernel::codes::{
    Cell, Extras, Factor, Family, Lemma, Part, Product, Region, Rejection, expand,
};
use sdpcert_kernel::exact::limits::Limit;
use sdpcert_kernel::exact::{
    Budgets, Context, Integer, Natural, Rational, ScaledMatrix, Symmetric,
};

use super::words::{Set, Word, all_words, arbitrary, cell, greedy_code, images, is_code, point};
use super::{check, checked, edit, q, read};

fn sample(name: &str) -> String {
    let root = env!("CARGO_MANIFEST_DIR");
    fs::read_to_string(format!("{root}/../../tests/fixtures/products/{name}.json")).unwrap()
}

fn capacity(cell: Cell, lemmas: &[Lemma], region: &Region) -> Natural {
    let (context, known) = (&Context::default(), Default::default());
    let mut capacities = Capacities {
        cell,
        lemmas,
        context,
        known,
    };
    capacities.of(region).unwrap()
}

/// Arbitrary choices for one cell.
struct Dice(Cell, usize);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.1 += 1;
        arbitrary(self.1) as usize % limit
    }

    fn word(&mut self) -> Word {
        Vec::from_iter((0..self.0.n).map(|_| self.below(self.0.family.symbols()) as u8))
    }

    fn region(&mut self) -> Region {
        let (parts, centre) = (self.below(3), self.word());
        let owners = Vec::from_iter((0..self.0.n).map(|_| self.below(parts + 1)));
        let part = |index| {
            let own = centre.iter().zip(&owners);
            let centre = Vec::from_iter(own.map(|(&x, &owner)| (owner == index).then_some(x)));
            let most = self.below(centre.iter().flatten().count() + 1);
            let least = self.below(most + 1);
            Part {
                centre,
                least,
                most,
            }
        };
        (0..parts).map(part).collect()
    }

    /// A factor, and how many words it speaks of.
    fn factor(&mut self) -> (Factor, usize) {
        let region = self.region();
        match self.below(4) {
            0 => (Factor::Count(region), 1),
            1 => {
                let capacity = capacity(self.0, &[], &region);
                (Factor::Room(region, capacity), 1)
            }
            2 => (Factor::Size([1, -1][self.below(2)]), 1),
            _ => {
                let terms = [Some(region), None, Some(self.region())];
                let terms = terms.map(|term| (Integer::from(self.below(7) as i8 - 3), term));
                (Factor::Integer(terms.into()), 2)
            }
        }
    }

    /// On at most four words.
    fn product(&mut self, code: &[Word]) -> (Product, ScaledMatrix) {
        let mut word = |_| match self.below(8) {
            0 => self.word(),
            _ => code[self.below(code.len())].clone(),
        };
        let mut stem = Vec::from_iter((0..3).map(&mut word));
        stem.truncate(self.below(4));
        let (mut words, mut factors, mut rows) = (stem.len(), Vec::new(), vec![None]);
        if words <= 2 && self.0.family == Family::Binary && self.below(3) == 0 {
            let checks = (0..self.below(5)).map(|_| self.word());
            (words, factors) = (4, vec![Factor::Split(checks.collect())]);
        }
        if words <= 2 && self.below(3) == 0 {
            rows.extend([Some(self.region()), Some(self.region())]);
            words += 2;
        }
        for _ in 0..3 {
            let (factor, more) = self.factor();
            if words + more <= 4 {
                factors.push(factor);
                words += more;
            }
        }
        let entry =
            |p, q| Rational::from_signeds(self.below(3) as i32 + if p == q { 5 } else { -1 }, 3);
        let matrix = ScaledMatrix {
            lower: Symmetric::from_fn(rows.len(), entry),
            exponents: rows.iter().map(|_| self.below(5) as i64 - 2).collect(),
        };
        let product = Product {
            stem,
            factors,
            rows,
        };
        (product, matrix)
    }
}

fn holds(region: &Region, word: &Word) -> bool {
    region.iter().all(|part| {
        let differs = |&i: &usize| part.centre[i].is_some_and(|symbol| symbol != word[i]);
        (part.least..=part.most).contains(&(0..word.len()).filter(differs).count())
    })
}

/// A product's matrix on one code, without Y. `size` is the M that it assumes.
fn entries(product: &Product, size: i64, code: &Set) -> Vec<i64> {
    let count = |region: Option<&Region>| {
        region.map_or(1, |own| {
            code.iter().filter(|word| holds(own, word)).count() as i64
        })
    };
    let factor = |factor: &Factor| match factor {
        Factor::Count(region) => count(Some(region)),
        Factor::Room(region, c) => i64::try_from(c).unwrap() - count(Some(region)),
        Factor::Size(sign) => (code.len() as i64 - size) * i64::from(*sign),
        Factor::Integer(sum) => {
            let terms = sum
                .iter()
                .map(|(a, own)| i64::try_from(a).unwrap() * count(own.as_ref()));
            let sum: i64 = terms.sum();
            sum * (sum - 1)
        }
        Factor::Split(checks) => {
            let mut sizes = BTreeMap::<Vec<u8>, i64>::new();
            for word in code {
                let parity =
                    |check: &Word| check.iter().zip(word).fold(0, |sum, (a, b)| sum ^ a & b);
                *sizes
                    .entry(checks.iter().map(parity).collect())
                    .or_default() += 1;
            }
            let classes = 1 << checks.len();
            let least: i64 = (0..classes)
                .map(|class| ((size + class) / classes).pow(2))
                .sum();
            let squares: i64 = sizes.values().map(|size| size * size).sum();
            classes * (squares - least) + size.pow(2) - (code.len() as i64).pow(2)
        }
    };
    let has_stem = product.stem.iter().all(|word| code.contains(word));
    let weight = i64::from(has_stem) * product.factors.iter().map(factor).product::<i64>();
    assert!(
        weight >= 0 || code.len() as i64 != size,
        "{product:?} {code:?}"
    );
    let rows = Vec::from_iter(product.rows.iter().map(|row| count(row.as_ref())));
    Vec::from_iter(
        rows.iter()
            .flat_map(|p| rows.iter().map(move |q| weight * p * q)),
    )
}

#[test]
fn a_product_is_nonnegative_on_real_codes_and_expands_to_its_mean() {
    let context = &Context::default();
    for cell in [
        Cell::binary(4, 2),
        Cell::binary(6, 4),
        cell(6, 2, Family::Weight(2)),
        cell(6, 4, Family::Weight(3)),
        cell(7, 4, Family::Weight(3)),
        cell(3, 2, Family::Alphabet(3)),
        cell(2, 1, Family::Alphabet(4)),
        cell(2, 2, Family::Alphabet(5)),
    ] {
        let (greedy, mut dice, mut telling) = (greedy_code(cell), Dice(cell, 0), 0);
        for size in [5, greedy.len()] {
            let code = &greedy[..size.min(greedy.len())];
            let images = images(cell.family, &code.iter().cloned().collect());
            let y = BTreeMap::from_iter(point(cell, &images, 4));
            for trial in 0..40 {
                let (product, matrix) = dice.product(code);
                // With a wrong size the factors may be negative, but must still have their means.
                let size = code.len() + trial % 2;
                let (order, mut sum) = (product.rows.len(), Rational::default());
                let all =
                    Vec::from_iter(images.iter().map(|one| entries(&product, size as i64, one)));
                for (p, q) in (0..order * order).map(|place| (place / order, place % order)) {
                    let total: i64 = all.iter().map(|entries| entries[p * order + q]).sum();
                    let shift = matrix.exponents[p] + matrix.exponents[q];
                    sum += (matrix.lower.get(p, q) << shift) * Rational::from(total);
                }
                let mean = sum * Rational::from(cell.words()) / Rational::from(images.len());
                let extras = Extras {
                    size: Some(size.into()),
                    products: vec![(product, matrix)],
                };
                let form = extras
                    .add_to(expand(cell, &[], context).unwrap(), cell, context)
                    .unwrap();
                let terms =
                    (form.coefficients.iter()).map(|(orbit, r)| Rational::from(r) * &y[orbit]);
                let value = (terms.sum::<Rational>() + Rational::from(&form.constant)) * &form.unit;
                assert_eq!(value, mean, "{code:?} {extras:?}");
                let confirms = second::confirms_form(cell, &[], &extras, &form, context);
                assert_eq!(confirms, Ok(true), "{extras:?}");
                telling += usize::from(mean != 0);
            }
        }
        assert!(telling > 12, "{cell}: {telling}");
    }
}

/// The most of these words that are at distances of at least d.
fn largest(words: &[Word], d: usize) -> usize {
    let mut best = 0;
    for (index, first) in words.iter().enumerate() {
        let is_far = |word: &&Word| word.iter().zip(first).filter(|(a, b)| a != b).count() >= d;
        let later = Vec::from_iter(words[index + 1..].iter().filter(is_far).cloned());
        if later.len() >= best {
            best = best.max(1 + largest(&later, d));
        }
    }
    best
}

#[test]
fn no_code_exceeds_a_capacity() {
    for cell in [
        Cell::binary(6, 4),
        Cell::binary(7, 6),
        cell(6, 4, Family::Weight(3)),
        cell(3, 3, Family::Alphabet(4)),
        cell(3, 2, Family::Alphabet(3)),
        cell(5, 5, Family::Alphabet(3)),
    ] {
        let (mut dice, mut met) = (Dice(cell, 0), 0);
        for _ in 0..150 {
            let (region, mut words) = (dice.region(), all_words(cell));
            words.retain(|word| holds(&region, word) && is_code(cell, &[word]));
            if words.len() < 100 {
                let capacity = capacity(cell, &[], &region);
                let largest = largest(&words, cell.d);
                assert!(capacity >= largest, "{cell} {region:?}");
                met += usize::from(capacity == largest && largest > 1);
            }
        }
        assert!(met > 0, "{cell}");
    }
}

#[test]
fn capacities_are_johnsons_bounds_or_end_at_a_lemma_of_the_same_distance_and_alphabet() {
    let capacity = |own: Cell, parts: &[[usize; 3]], lemmas: &[(Cell, u8)]| {
        let mut start = 0;
        let part = |&[length, least, most]: &[usize; 3]| {
            start += length;
            let centre = (0..own.n).map(|i| (start - length..start).contains(&i).then_some(0));
            Part {
                centre: centre.collect(),
                least,
                most,
            }
        };
        let lemmas = Vec::from_iter(lemmas.iter().map(|&(cell, at_most)| Lemma {
            cell,
            at_most: at_most.into(),
            dual: Vec::new(),
            extras: Extras::default(),
        }));
        let region = parts.iter().map(part).collect();
        capacity(own, &lemmas, &region)
    };
    let weight = |n, d, w| cell(n, d, Family::Weight(w));
    assert_eq!(capacity(weight(24, 8, 8), &[[24, 8, 8]], &[]), 759);
    assert_eq!(capacity(weight(24, 8, 8), &[[24, 16, 16]], &[]), 759);
    assert_eq!(
        capacity(weight(33, 10, 7), &[[7, 5, 5], [26, 5, 5]], &[]),
        93
    );
    assert_eq!(
        capacity(weight(29, 6, 11), &[[11, 3, 3], [18, 3, 3]], &[]),
        864
    );
    let (binary, ternary) = (Cell::binary(12, 4), cell(12, 4, Family::Alphabet(3)));
    let others = [
        (weight(11, 6, 3), 2),
        (weight(11, 4, 2), 100),
        (Cell::binary(11, 4), 72),
    ];
    assert_eq!(capacity(binary, &[[12, 4, 4]], &others), 51);
    assert_eq!(
        capacity(binary, &[[12, 4, 4]], &[(weight(11, 4, 3), 16)]),
        48
    );
    assert_eq!(capacity(binary, &[], &others), 144);
    assert_eq!(capacity(ternary, &[], &others), 19683);
    assert_eq!(
        capacity(ternary, &[[12, 2, 2]], &[(weight(12, 4, 2), 6)]),
        10
    );
    // The other centre makes it a lemma's cell.
    let complements = capacity(binary, &[[12, 9, 9]], &[(weight(12, 4, 3), 7)]);
    assert_eq!(complements, 7);
    // No shape on the way is the lemma's cell, though the first is like it.
    for (own, part, lemma) in [
        (binary, [12, 0, 3], binary),
        (ternary, [12, 0, 3], ternary),
        (binary, [12, 2, 3], weight(12, 4, 2)),
    ] {
        let alone = capacity(own, &[part], &[]);
        assert!(alone > 1 && capacity(own, &[part], &[(lemma, 1)]) == alone);
    }
}

#[test]
fn the_samples_are_proofs_and_can_be_written() {
    let kinds = ["room", "count", "size", "integer", "lemma", "matrix"];
    let names =
        ["binary", "weight", "ternary"].map(|one| kinds.map(|kind| format!("{one}-{kind}")));
    for name in names.as_flattened().iter().chain([&"binary-checks".into()]) {
        let certificate = read(&sample(name)).unwrap();
        let upper = checked(&certificate).expect(name).upper.unwrap();
        assert_eq!(upper.levels, [], "{name}");
        assert_eq!(read(&certificate.to_json()).unwrap(), certificate);
    }
    let upper = checked(&read(&sample("binary-checks")).unwrap())
        .unwrap()
        .upper;
    assert_eq!(upper.map(|own| (own.splits, own.products)), Some((3, 1)));
}

fn forged(name: &str, old: &str, new: &str) -> Rejection {
    check(&edit(&sample(name), &[(old, new)])).expect_err(new)
}

fn first(fault: ProductFault) -> Rejection {
    Rejection::Product(1, fault)
}

fn crowded(claimed: u8, capacity: u8) -> Rejection {
    first(Capacity(claimed.into(), capacity.into()))
}

#[test]
fn a_region_must_exist_and_have_no_greater_capacity() {
    let ball = r#"["0000000.", 0, 1]"#;
    for part in [
        r#"["0000000", 0, 1]"#,
        r#"["0000002.", 0, 1]"#,
        r#"["0000000.", 2, 1]"#,
        r#"["0000000.", 0, 8]"#,
        r#"["0000000.", 0, 1], ["......0.", 0, 1]"#,
    ] {
        assert_eq!(forged("binary-room", ball, part), first(NoSuchWords));
    }
    assert_eq!(forged("binary-room", "0000000.", "000000.."), crowded(1, 2));
    assert_eq!(
        forged("weight-room", r#""at_most": 3"#, r#""at_most": 2"#),
        crowded(2, 3)
    );
    assert_eq!(forged("ternary-room", "0000", "000."), crowded(1, 3));
    assert_eq!(
        forged("ternary-integer", "1.....", "3....."),
        first(NoSuchWords)
    );
    let row = forged("ternary-matrix", "00..", "00...");
    assert_eq!(row, Rejection::Product(2, NoSuchWords));
}

#[test]
fn a_product_needs_its_stem_its_size_and_few_words() {
    let (factors, count) = (r#""factors": ["#, r#"{"count": []}, "#);
    for stem in ["000", "0003", "00000"] {
        let new = format!(r#""stem": ["{stem}"], {factors}"#);
        assert_eq!(forged("ternary-room", factors, &new), first(NoSuchWords));
    }
    let five = format!(r#""stem": ["0000"], {factors}{}"#, count.repeat(3));
    assert!(matches!(
        forged("ternary-room", factors, &five),
        Rejection::NoBound { .. }
    ));
    for six in [
        format!("{five}{count}"),
        format!(r#""rows": [[]], {factors}{{"integer": []}}, {count}"#),
    ] {
        assert_eq!(forged("ternary-room", factors, &six), first(TooManyWords));
    }
    // One region among the rows makes two more words.
    let one = r#"{"size": -1}, {"count": []}, {"count": []}"#;
    let mixed = format!(r#"{one}], "rows": [null, []], "lower": ["1", "0 1"]"#);
    let old = format!(r#"{one}], "lower": ["1e-16"]"#);
    assert_eq!(
        forged("ternary-matrix", &old, &mixed),
        Rejection::Product(3, TooManyWords)
    );
    assert_eq!(forged("weight-size", r#""size": 8,"#, ""), first(NoSize));
    assert_eq!(forged("binary-checks", r#""size": 3,"#, ""), first(NoSize));
    let (size, bound) = (4u8.into(), q("4"));
    let real = forged("ternary-integer", r#""size": 5"#, r#""size": 4"#);
    assert_eq!(real, Rejection::SizeNotRuledOut { size, bound });
}

#[test]
fn a_multiplier_is_psd_and_fits_its_rows() {
    let negative = forged("weight-room", r#"["1"]"#, r#"["-1"]"#);
    assert!(matches!(negative, Rejection::Product(1, Matrix(_))));
    let indefinite = forged("binary-matrix", "-1 1", "-2 1");
    assert!(matches!(indefinite, Rejection::Product(2, Matrix(_))));
    let mut certificate = read(&sample("binary-room")).unwrap();
    certificate.extras.products[0].1.exponents[0] = i64::MIN;
    assert_eq!(checked(&certificate), Err(Limit::BinaryExponent.into()));
    certificate.extras.products[0].1.exponents.clear();
    assert_eq!(checked(&certificate), Err(first(WrongOrder)));
    (certificate.dual, certificate.claim.at_least) = (None, None);
    assert_eq!(checked(&certificate), Err(Rejection::ExtrasWithoutDual));
}

#[test]
fn a_split_stands_alone_and_has_at_most_n_binary_checks() {
    let (own, many) = (r#"["10000000"]}]"#, format!("{:?}}}]", ["10000000"; 9]));
    for new in [
        r#"["1000000"]}]"#,
        r#"["20000000"]}]"#,
        r#"["10000000"]}, {"size": 1}]"#,
        r#"["10000000"]}], "rows": [[]]"#,
        &many,
    ] {
        assert_eq!(forged("binary-checks", own, new), first(NoSuchSplit));
    }
    let weight = forged(
        "weight-size",
        r#"{"size": 1}"#,
        r#"{"checks": ["1000000"]}"#,
    );
    assert_eq!(weight, first(NoSuchSplit));
}

#[test]
fn a_lemma_is_checked_and_rests_only_on_earlier_ones() {
    let lemma = |number, cell, cause: Rejection| Rejection::Lemma(number, cell, cause.into());
    let genuine = read(&sample("binary-lemma")).unwrap();
    let forged = |edit: fn(&mut Vec<Lemma>)| {
        let mut certificate = genuine.clone();
        edit(&mut certificate.lemmas);
        checked(&certificate).unwrap_err()
    };
    let (claimed, bound) = (1u8.into(), q("2"));
    assert_eq!(
        forged(|lemmas| lemmas[0].at_most = 1u8.into()),
        lemma(
            1,
            Cell::binary(8, 6),
            Rejection::BoundTooWeak { claimed, bound }
        )
    );
    let longer = Cell::binary(9, 6);
    assert_eq!(
        forged(|lemmas| lemmas.reverse()),
        lemma(1, longer, crowded(2, 8))
    );
    assert_eq!(forged(Vec::clear), crowded(4, 16));
    assert_eq!(
        forged(|lemmas| lemmas[1].cell.d = 0),
        lemma(2, Cell::binary(9, 0), Rejection::NoProblem)
    );
    assert!(forged(|lemmas| lemmas[1].cell.n = 65).is_past_limit());
    // This one would follow from itself.
    let circular = |lemmas: &mut Vec<Lemma>| {
        lemmas[1].at_most = 1u8.into();
        lemmas[1].extras.products[0].0.factors[0] = Factor::Room(Vec::new(), 1u8.into());
    };
    assert_eq!(forged(circular), lemma(2, longer, crowded(1, 4)));
}

#[test]
fn the_cross_check_has_its_own_capacities_and_lemmas() {
    let context = &Context::default();
    for name in ["binary-lemma", "weight-lemma", "ternary-lemma"] {
        let genuine = read(&sample(name)).unwrap();
        let facts = genuine.check(context).unwrap();
        let at_most = &genuine.lemmas[0].at_most;
        for wrong in [at_most + Natural::from(1u8), at_most - Natural::from(1u8)] {
            let mut certificate = genuine.clone();
            certificate.lemmas[0].at_most = wrong;
            assert_eq!(second::confirms(&certificate, &facts, context), Ok(false));
        }
    }
}

#[test]
fn malformed_products_are_unreadable() {
    for (old, new, cause) in [
        (r#"{"size": -1}"#, r#"{"size": 2}"#, "expected a factor"),
        (
            r#"{"size": -1}"#,
            r#"{"size": 1, "count": []}"#,
            "expected a factor",
        ),
        (r#"{"size": -1}"#, r#"{"at_most": 1}"#, "expected a factor"),
        ("[-1, null]", "[-0.5, null]", "expected an integer"),
        ("[-1, null]", r#"["1", null]"#, "expected an integer"),
        ("1.......", "1...*...", "expected a centre"),
        (
            r#"["1/8"]"#,
            r#"["1", "0 1"]"#,
            "expected 1 rows in `lower`",
        ),
        (
            r#""dual": []"#,
            r#""splits": {"size": 3, "terms": []}"#,
            "no `splits` beside",
        ),
        (
            r#""dual": []"#,
            r#""lemmas": [{"lemmas": []}]"#,
            "unknown field `lemmas`",
        ),
    ] {
        let error = read(&edit(&sample("binary-integer"), &[(old, new)])).unwrap_err();
        assert!(error.to_string().contains(cause), "{new}: {error}");
    }
}

#[test]
fn costly_products_are_past_the_budget() {
    let word = |test: &dyn Fn(usize) -> char| String::from_iter((0..64).map(test));
    let bit = |one: usize| {
        word(&|i| {
            if i == one || i == 63 - one / 2 {
                '1'
            } else {
                '0'
            }
        })
    };
    let eighth = |k| {
        format!(
            r#"["{}", {}, 4]"#,
            word(&|i| if i / 8 == k { '0' } else { '.' }),
            k % 5
        )
    };
    for factors in [
        [r#"{"count": []}"#; 7].join(","),
        format!(
            r#"{{"count": [{}], "at_most": 1}}"#,
            Vec::from_iter((0..8).map(eighth)).join(",")
        ),
        format!(
            r#"{{"checks": {:?}}}"#,
            Vec::from_iter((0..63).map(|i| bit(i * 2 % 63)))
        ),
    ] {
        let text = format!(
            r#"{{"format": "sdpcert/1", "problem": {{"kind": "binary-code", "n": 64, "d": 2}},
            "claim": {{"at_most": 1}}, "dual": [], "size": 2, "products": [{{"factors": [{factors}], "lower": ["1"]}}]}}"#
        );
        let budgets = Budgets {
            max_work: Some(1 << 24),
            ..Budgets::default()
        };
        let refusal = read(&text).unwrap().check(&Context::new(budgets, 0));
        assert_eq!(refusal, Err(Rejection::Limit(Limit::Work(1 << 24))));
    }
}
