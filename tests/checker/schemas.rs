//! The JSON Schemas, against real certificates and against files that the checker refuses.

use std::fs;
use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;
use jsonschema::Validator;
use sdpcert::Certificate;
use serde_json::Value;

use crate::{files_in, fixture, in_project};

fn json_in(path: &Path) -> Value {
    let mut bytes = fs::read(path).unwrap();
    if path.extension().unwrap() == "gz" {
        let packed = std::mem::take(&mut bytes);
        MultiGzDecoder::new(&packed[..])
            .read_to_end(&mut bytes)
            .unwrap();
    }
    serde_json::from_slice(&bytes).unwrap()
}

fn schema(kind: &str) -> Validator {
    jsonschema::validator_for(&json_in(&in_project(&format!("schema/{kind}.json")))).unwrap()
}

fn assert_all_conform(folder: &str) {
    let schemas = ["code", "sdp"].map(|kind| (kind, schema(kind)));
    let mut files = files_in(&in_project(folder));
    files.retain(|path| {
        path.extension()
            .is_some_and(|end| end == "json" || end == "gz")
    });
    assert!(!files.is_empty());
    for path in files {
        let certificate = json_in(&path);
        for (kind, schema) in &schemas {
            assert_eq!(
                schema.is_valid(&certificate),
                certificate["problem"]["kind"]
                    .as_str()
                    .unwrap()
                    .ends_with(kind),
                "{} as {kind}",
                path.display()
            );
        }
    }
}

#[test]
fn frozen_certificates_conform() {
    assert_all_conform("tests/fixtures/format-1");
}

#[test]
#[ignore = "needs certificates/, which is not in the published package"]
fn shipped_certificates_conform() {
    assert_all_conform("certificates");
}

#[test]
fn the_schemas_refuse_what_the_checker_refuses() {
    let code = [
        ("sdpcert/1", "sdpcert/2"),
        ("\"n\": 8", "\"n\": 0"),
        ("\"at_least\": 16, \"at_most\": 16", ""),
        ("\"at_most\": 16", "\"at_most\": \"16\""),
        ("\"w\": 1", "\"m\": 1"),
        ("\"w\": 1", "\"w\": 1, \"note\": 1"),
        ("\"empty\", \"w\": 1", "\"pair\", \"sign\": 0, \"m\": 1"),
        ("\"empty\", \"w\": 1,", "\"complement\","),
        ("[null, [0, 0]]", "[null, [0]]"),
        ("\"0.5\"", "0.5"),
        ("\"0.5\"", "\"half\""),
        ("00011110", "0001111-"),
        ("delsarte", "A2"),
        ("0 8 0 0 0 0 0 0 16", "0 8 16"),
    ];
    let weight = [
        (", \"w\": 3", ""),
        ("\"w\": 3", "\"q\": 3"),
        ("\"t\": 1", "\"t\": 0"),
        ("\"t\": 1", "\"t\": 1, \"l\": 0"),
        ("[6, 1]", "[7, 0]"),
    ];
    let splits = [
        ("\"size\": 3, ", ""),
        ("\"28\"", "28"),
        ("[[1, 0]]", "[[1]]"),
        ("\"m\": 6", "\"m\": 6, \"w\": 1"),
        ("\"binary-code\"", "\"constant-weight-code\", \"w\": 4"),
    ];
    let sdp = [
        ("\"cost\"", "\"costs\""),
        ("\"5/2\"", "2.5"),
        ("[2, -1]", "[2, 0]"),
    ];
    for (name, kind, edits) in [
        ("hamming.json", "code", &code[..]),
        ("fano.json", "code", &weight[..]),
        ("splits.json", "code", &splits[..]),
        ("sdp-bounds.json", "sdp", &sdp[..]),
    ] {
        let schema = schema(kind);
        for (old, new) in edits {
            let text = fixture(name).replace(old, new);
            assert!(
                !schema.is_valid(&serde_json::from_str(&text).unwrap()),
                "{new}"
            );
            assert!(
                Certificate::read(text.as_bytes())
                    .and_then(|certificate| certificate.check())
                    .is_err(),
                "{new}"
            );
        }
    }
}
