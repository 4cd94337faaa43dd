//! `--best`: the search that chooses programs, inequalities and lemmas.

use super::*;

/// The bound, from a certificate that also passes the cross-check, and the words of its proof.
fn best(arguments: &str) -> (f64, String) {
    let desk = Desk::new();
    let text = desk.certify(0, &format!("code {arguments} --best -o out.json"));
    (
        number(&desk.report("--cross-check out.json"), "at_most"),
        text,
    )
}

#[test]
fn each_family_gets_below_its_level() {
    // Three words alone give 3276, 352, 110 and 2291. The first three bounds are the claims of others.
    for (cell, most, part) in [
        ("17 4", 3272.0, "splits"),
        ("17 6", 339.0, "products"),
        ("31 10 --weight 7", 106.0, "products"),
        ("7 3 --alphabet 5", 2240.0, "products"),
    ] {
        let (bound, text) = best(&format!("{cell} --level triple"));
        assert!(bound <= most, "{text}");
        assert_says(&text, part);
    }
}

#[test]
fn a_lemma_is_proved_and_only_what_is_needed_is_kept() {
    let (bound, text) = best("18 4 --level triple");
    assert!(bound <= 2.0 * 3272.0, "{text}");
    assert_says(&text, " 1 lemma ");
}

#[test]
fn no_bound_is_below_a_known_code() {
    for (cell, size) in [
        ("9 4", 20),
        ("10 3", 72),
        ("64 41", 4),
        ("12 4 --weight 5", 80),
        ("11 4 --weight 8", 17),
        ("16 6 --weight 5", 48),
        ("6 3 --alphabet 3", 38),
        ("7 5 --alphabet 3", 10),
    ] {
        let (bound, text) = best(&format!("{cell} --level triple"));
        assert!(bound >= f64::from(size), "{text}");
    }
}

#[test]
fn the_search_chooses_its_programs_and_ends_at_an_exact_value() {
    for (cell, theorem) in [
        ("9 4", "A(9,4) = 20"),
        ("7 3", "A(7,3) = 16"),
        ("5 1", "A(5,1) = 32"),
        ("5 9", "A(5,9) = 1"),
        ("6 2 --weight 3", "A(6,2,3) = 20"),
        ("6 4 --weight 6", "A(6,4,6) = 1"),
        ("4 3 --alphabet 3", "A_3(4,3) = 9"),
    ] {
        assert_says(&best(cell).1, &format!("proved: {theorem}\n"));
    }
}

#[test]
fn a_cut_and_a_first_size_go_with_it() {
    let arguments = "11 4 --alphabet 3 --level triple --cut 200 --cut-by distance --rule-out 2540";
    let (bound, text) = best(arguments);
    assert!(bound < 2540.0, "{text}");
    assert_says(&text, "with a cut of 200 by distance");
}

#[test]
fn a_time_limit_leaves_the_best_bound_so_far() {
    let (bound, text) = best("24 6 --level quadruple --time-limit 1");
    assert!(bound >= 16384.0);
    assert_says(&text, "this is the best certificate so far");
}

#[test]
fn options_of_one_program_are_refused() {
    for (arguments, cause) in [
        ("9 4 --sharp", "--best cannot be used with --sharp"),
        ("9 4 --dry-run", "--best cannot be used with --dry-run"),
        (
            "9 4 --checkpoint x",
            "--best cannot be used with --checkpoint",
        ),
        ("9 4 --cut 9", "--cut needs --level"),
        ("9 0", "at least 1"),
        ("65 4", "the length n"),
    ] {
        let text = Desk::new().certify(2, &format!("code {arguments} --best"));
        assert_says(&text, cause);
    }
}
