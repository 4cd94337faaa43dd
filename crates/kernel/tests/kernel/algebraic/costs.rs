//! Large proofs fit their budgets, and small files that ask for much are stopped by them.

use sdpcert_kernel::algebraic::{Field, Number};
use sdpcert_kernel::exact::Budgets;
use sdpcert_kernel::exact::limits::Limit;

use super::sdp::sample;
use super::*;

fn joined(count: usize, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(" ")
}

/// Digits with no pattern.
fn digits(seed: usize, count: usize) -> String {
    let next = |x: &u64| Some(x.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    let states = std::iter::successors(Some(seed as u64), next).skip(2);
    states
        .take(count)
        .map(|x| char::from(b'1' + ((x >> 40) % 9) as u8))
        .collect()
}

/// Both checks, within an eighth of the work that its text earns.
fn is_affordable(json: &Value) {
    let text = json.to_string();
    let context = Context::for_text(&text);
    let certificate = read_in(&text, &context).unwrap();
    certificate.check(&context).unwrap();
    assert_eq!(
        crosscheck::algebraic::confirms(&certificate, &context),
        Ok(true)
    );
    assert!(
        context.spent().0 < context.allowed().0 / 8,
        "{:?}",
        context.spent()
    );
}

#[test]
fn large_a_gram_matrix_of_order_100_with_3000_multiples() {
    let word = |a: usize| format!("A{}*A{}", a / 10, a % 10);
    let back = |a: usize| format!("A{}*A{}", a % 10, a / 10);
    let entry = |a: usize, b: usize| format!("{}.{}", 200 * usize::from(a == b), digits(a * b, 18));
    let squares = joined(10_000, |k| {
        format!(
            "{}*{}:{}",
            back(k / 100),
            word(k % 100),
            entry(k / 100, k % 100)
        )
    });
    let multiples = joined(3000, |k| {
        format!(
            "{0}*A0^2*{1}:{k}/7 {0}*{1}:-{k}/7",
            word(k % 100),
            word(k / 100)
        )
    });
    let multiple = |k: usize| json!({"constraint": 1, "left": format!("{}:{k}/7", word(k % 100)), "right": word(k / 100)});
    is_affordable(&about_polynomials(json!({
        "claim": {"at_least": "0"},
        "problem": {
            "operators": [Vec::from_iter((0..10).map(|a| format!("A{a}")))],
            "minimize": format!("{squares} {multiples}"),
            "constraints": [{"zero": "A0^2:1 1:-1"}],
        },
        "identity": {
            "squares": [{
                "basis": Vec::from_iter((0..100).map(|a| format!("{}:1", word(a)))),
                "lower": Vec::from_iter((0..100).map(|a| joined(a + 1, |b| entry(a, b)))),
            }],
            "multiples": Vec::from_iter((0..3000).map(multiple)),
        },
    })));
}

#[test]
fn large_a_thousand_small_gram_matrices() {
    let weight = |k| format!("2.{}", digits(k, 18));
    let terms = |k| format!("x{k}^4:{0} x{k}^2:{0} x{k}^3:2 1:1", weight(k));
    let gram = |k| json!({"basis": ["1:1", format!("x{k}:1"), format!("x{k}^2:1")], "lower": ["1", format!("0 {}", weight(k)), format!("0 1 {}", weight(k))]});
    is_affordable(&about_polynomials(json!({
        "claim": {"at_least": "0"},
        "problem": {"variables": Vec::from_iter((0..1000).map(|k| format!("x{k}"))), "minimize": joined(1000, terms)},
        "identity": {"squares": Vec::from_iter((0..1000).map(gram))},
    })));
}

#[test]
fn large_a_matrix_of_order_30_in_a_field_of_degree_8() {
    let number = |seed: usize, whole: usize| {
        let coefficient =
            |k: usize| format!("{}/{}", digits(8 * seed + k, 36), digits(seed % 5, 40));
        format!("({whole},{})", joined(7, coefficient).replace(' ', ","))
    };
    let column = |a: usize| {
        format!(
            "{}:1 {}",
            a + 1,
            joined(10, |i| format!("{}:{}", 31 + i, number(99 * a + i, 0)))
        )
    };
    let gram = json!({
        "basis": Vec::from_iter((0..30).map(column)),
        "lower": Vec::from_iter((0..30).map(|a| joined(a + 1, |b| number(30 * a + b, 99 * usize::from(a == b))))),
    });
    is_affordable(&sample(&[
        (
            "/field",
            json!({"polynomial": "(-5,1,0,0,0,0,0,0,3)", "between": ["1.03", "1.04"]}),
        ),
        ("/problem/blocks", json!([40])),
        ("/problem/cost", json!(["0"])),
        ("/problem/entries", json!([])),
        ("/claim", json!({"at_least": "0"})),
        ("/dual", json!([gram])),
        ("/primal", json!(null)),
    ]));
}

/// The steps and the bytes that the kernel alone charges, and those that the cross-check does.
fn charges(json: &Value) -> [(u64, u64); 2] {
    let (certificate, first, second) = (read(json), Context::default(), Context::default());
    certificate.check(&first).unwrap();
    assert_eq!(
        crosscheck::algebraic::confirms(&certificate, &second),
        Ok(true)
    );
    [first.spent(), second.spent()]
}

fn identity(constraint: &str, identity: Value) -> Value {
    let names = Vec::from_iter((0..40).map(|a| format!("x{a}")));
    about_polynomials(json!({
        "claim": {"at_least": "0"},
        "problem": {"operators": [names], "constraints": [{"zero": constraint}, {"nonnegative": ""}]},
        "identity": identity,
    }))
}

#[test]
fn each_sum_is_charged_its_place_even_if_it_is_zero() {
    let (ones, zeros) = (
        joined(40, |a| format!("x{a}:1")),
        joined(40, |a| format!("x{a}:0")),
    );
    let gram = json!({"constraint": 2, "basis": [format!("1:1 {ones}")], "lower": ["1"]});
    let multiple = json!({"constraint": 1, "left": zeros});
    for proof in [json!({"squares": [gram]}), json!({"multiples": [multiple]})] {
        // The cross-check keeps one triangle.
        let [(_, first), (_, second)] = charges(&identity(&ones, proof));
        assert!((1600 * 150..1600 * 600).contains(&first), "{first}");
        assert!((800 * 150..1600 * 600).contains(&second), "{second}");
    }
}

#[test]
fn a_product_is_charged_by_its_terms_and_by_the_length_of_the_sum() {
    let root = formats::certificate::algebraic::rationals();
    let charged = |mut sum: Number, factor: &Number| {
        let context = Context::default();
        let field = Field::new(&root, &context).unwrap();
        field.add_product(&mut sum, factor, factor).unwrap();
        context.spent()
    };
    let dense = (0..32).fold(Number::from(1), |p, _| {
        p * &root.polynomial + Number::from(1)
    });
    let (steps, bytes) = charged(Number::default(), &dense);
    assert!(steps > 33 * 33 * 20 && bytes > 65 * 40, "{steps} {bytes}");
    let (steps, _) = charged(Number::from(1) << 640_000u32, &Number::from(1));
    assert!(steps > 10_000, "{steps}");
}

#[test]
fn a_point_is_charged_for_every_pair_of_operators() {
    let names = Vec::from_iter((0..6000).map(|a| format!("A{a}")));
    let [(steps, _), _] = charges(&about_polynomials(json!({
        "claim": {"at_most": "0"},
        "problem": {"operators": [names]},
        "point": {"weights": ["1"], "matrices": vec![["0"]; 6000]},
    })));
    assert!(steps > 6000 * 6000 / 2, "{steps}");
}

#[test]
fn long_words_are_charged_by_their_letters_and_kept_once() {
    let again = joined(200, |_| "x0^250:1".into());
    let multiple = json!({"constraint": 1, "left": format!("{again} x0^250:-200")});
    for (steps, bytes) in charges(&identity("x1^250:1", json!({"multiples": [multiple]}))) {
        assert!(
            steps > 200 * 500 * 50 && (4000..100_000).contains(&bytes),
            "{steps} {bytes}"
        );
    }
}

#[test]
fn long_numbers_are_charged_by_their_length() {
    // The square has 33,000 bits, and is multiplied by an inequality with no terms.
    let gram =
        json!({"constraint": 2, "basis": [format!("1:{}", digits(1, 5000))], "lower": ["1"]});
    for (steps, bytes) in charges(&identity("", json!({"squares": [gram]}))) {
        assert!(steps > 50_000 && bytes > 6000, "{steps} {bytes}");
    }
}

#[test]
fn a_budget_that_runs_out_anywhere_is_no_verdict() {
    for json in [super::identity::disc(&[]), sample(&[])] {
        let (certificate, [(steps, bytes), _]) = (read(&json), charges(&json));
        for part in 0..20 {
            let (work, memory) = (steps * part / 20, bytes * part / 20);
            for (max_work, max_memory, limit) in [
                (Some(work), None, Limit::Work(work)),
                (None, Some(memory), Limit::Memory(memory)),
            ] {
                let context = Context::new(
                    Budgets {
                        max_work,
                        max_memory,
                    },
                    0,
                );
                assert_eq!(certificate.check(&context), Err(limit.into()));
            }
        }
        let budgets = Budgets {
            max_work: Some(1000),
            max_memory: None,
        };
        let verdict = crosscheck::algebraic::confirms(&certificate, &Context::new(budgets, 0));
        assert_eq!(verdict, Err(Limit::Work(1000)));
    }
}

#[test]
fn a_number_is_charged_for_its_common_denominator() {
    let short = format!("(1e-9999{})", ",1".repeat(32));
    let context = Context::default();
    read_in(
        &sample(&[("/claim/at_most", json!(short))]).to_string(),
        &context,
    )
    .unwrap();
    assert!(context.spent().1 > 32 * 4000, "{:?}", context.spent());
}
