//! The public interface, on the frozen files of format 1. Never edit those files: every later release
//! must accept them, with the same meaning.

use std::fs;

use sdpcert::{Certificate, ErrorKind, Proof};

use crate::{files_in, fixture, in_project};

fn check(text: &str) -> Result<Proof, ErrorKind> {
    Certificate::read(text.as_bytes())
        .and_then(|certificate| certificate.check())
        .map_err(|error| error.kind())
}

#[test]
fn frozen_certificates_keep_their_meaning() {
    let expected = [
        ("fano.json", None, Some("7"), Some("7")),
        ("hamming.json", Some((8, 4)), Some("16"), Some("16")),
        ("quadruple.json.gz", Some((10, 5)), Some("12"), Some("12")),
        ("sdp-bounds.json", None, Some("2"), Some("5/2")),
        ("sdp-infeasible.json", None, None, None),
        ("splits.json", Some((8, 6)), Some("2"), Some("2")),
        ("tetracode.json", None, Some("9"), Some("9")),
        ("triple.json", Some((12, 6)), Some("24"), Some("24")),
    ];
    let files = files_in(&in_project("tests/fixtures/format-1"));
    assert_eq!(files.len(), expected.len());
    for (path, (name, cell, at_least, at_most)) in files.iter().zip(expected) {
        assert!(path.ends_with(name));
        let certificate = Certificate::open(path).unwrap();
        let proof = certificate.cross_check().unwrap();
        assert_eq!(proof.code_parameters(), cell);
        assert_eq!(
            (proof.at_least().as_deref(), proof.at_most().as_deref()),
            (at_least, at_most)
        );
        assert_eq!(proof.is_infeasibility(), name == "sdp-infeasible.json");
        assert_eq!(
            check(&certificate.to_json()).unwrap().to_string(),
            proof.to_string()
        );
    }
}

#[test]
fn the_examples_in_the_specification_are_proofs() {
    for (page, place, theorem) in [
        ("format", 1, "A(7,4,3) = 7"),
        ("format", 3, "A_3(6,5) <= 4"),
        ("format-binary", 1, "A(8,4) = 16"),
        ("format-binary", 3, "A(8,6) = 2"),
    ] {
        let page = fs::read_to_string(in_project(&format!("docs/spec/{page}.md"))).unwrap();
        let example = page
            .split("```")
            .nth(place)
            .unwrap()
            .strip_prefix("json")
            .unwrap();
        assert!(
            check(example)
                .unwrap()
                .to_string()
                .starts_with(&format!("proved: {theorem}\n"))
        );
    }
}

#[test]
fn a_wrong_proof_is_told_from_a_file_that_cannot_be_judged() {
    let after = |old, new| check(&fixture("hamming.json").replace(old, new)).unwrap_err();
    assert_eq!(
        after("\"at_most\": 16", "\"at_most\": 15"),
        ErrorKind::Rejected
    );
    assert_eq!(after("\"at_most\"", "\"at_best\""), ErrorKind::Unreadable);
    assert_eq!(
        Certificate::open("no/such/file").unwrap_err().kind(),
        ErrorKind::Unreadable
    );
    // This limit is met only while checking.
    let costly = r#"{"format": "sdpcert/1", "problem": {"kind": "binary-code", "n": 64, "d": 2}, "claim": {"at_least": 1},
        "code": {"generators": [GENERATORS]}}"#;
    let generators = (0..40).map(|i| format!("\"{:064b}\"", (0xff_ffff << 40) | (1_u64 << i)));
    let costly = costly.replace("GENERATORS", &Vec::from_iter(generators).join(","));
    let error = Certificate::read(costly.as_bytes())
        .unwrap()
        .check()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unreadable);
}

#[cfg(feature = "search")]
#[test]
fn a_search_for_an_impossible_cell_is_refused() {
    for (n, d) in [(0, 2), (8, 0), (65, 4)] {
        let error = sdpcert::certify_code(n, d, sdpcert::Level::Delsarte).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unreadable);
    }
}
