//! Certificates about polynomials, and with algebraic numbers. The cross-check judges every one too.

mod costs;
mod field;
mod identity;
mod oracle;
mod point;
mod reading;
mod sdp;

use formats::certificate::ToJson;
use formats::input::json::ReadError;
use sdpcert_kernel::algebraic::{Certificate, Place, Rejection};
use sdpcert_kernel::exact::{Context, PsdError};
use sdpcert_kernel::{Statement, Theorem};
use serde_json::{Value, json};

use crate::sdp::{changed, q};

/// The field of √2, which is `(0,1)` in it.
fn root_two() -> Value {
    json!({"polynomial": "(-2,0,1)", "between": ["1.414", "1.415"]})
}

/// A certificate about polynomials, from its other fields.
fn about_polynomials(mut fields: Value) -> Value {
    fields["format"] = json!("sdpcert/1");
    fields["problem"]["kind"] = json!("polynomial");
    fields
}

fn read_in(text: &str, context: &Context) -> Result<Certificate, ReadError> {
    match formats::certificate::read(text, context)? {
        sdpcert_kernel::Certificate::Algebraic(certificate) => Ok(certificate),
        _ => panic!("it is of another kind"),
    }
}

/// Also holds the certificate against its own written form.
fn read(json: &Value) -> Certificate {
    let certificate = read_in(&json.to_string(), &Context::default()).unwrap();
    let again = read_in(&certificate.to_json(), &Context::default());
    assert_eq!(again.unwrap(), certificate);
    certificate
}

fn own_statement(certificate: &Certificate) -> Statement {
    let Certificate { field, claim, .. } = certificate.clone();
    Statement::Algebraic(certificate.subject(), field, claim)
}

fn confirms(certificate: &Certificate, statement: &Statement) -> bool {
    let certificate = sdpcert_kernel::Certificate::Algebraic(certificate.clone());
    crosscheck::confirms(&certificate, statement, &Context::default()).unwrap()
}

/// The kernel's verdict, and whether the cross-check confirms the claim.
fn verdicts(certificate: &Certificate) -> (Result<(), Rejection>, bool) {
    let statement = own_statement(certificate);
    let whole = sdpcert_kernel::Certificate::Algebraic(certificate.clone());
    let verdict = match Theorem::check(&whole, &Context::default()) {
        Err(sdpcert_kernel::Rejection::Algebraic(rejection)) => Err(rejection),
        theorem => {
            assert_eq!(*theorem.unwrap().statement(), statement);
            Ok(())
        }
    };
    (verdict, confirms(certificate, &statement))
}

#[track_caller]
fn accept(json: &Value) {
    assert_eq!(verdicts(&read(json)), (Ok(()), true), "{json}");
}

/// Why the kernel rejects a forgery, which the cross-check refuses too.
#[track_caller]
fn forged(json: &Value) -> Rejection {
    let (verdict, is_confirmed) = verdicts(&read(json));
    assert!(!is_confirmed, "{json}");
    verdict.expect_err("a forgery is accepted")
}

/// Why the kernel rejects a true claim, which the cross-check's sharper methods confirm.
#[track_caller]
fn unshown(json: &Value) -> Rejection {
    let (verdict, is_confirmed) = verdicts(&read(json));
    assert!(is_confirmed, "{json}");
    verdict.expect_err("it is accepted")
}

#[track_caller]
fn where_indefinite(rejection: Rejection) -> Place {
    match rejection {
        Rejection::NotPsd(place, PsdError::Indefinite { .. }) => place,
        other => panic!("{other:?}"),
    }
}

fn off(place: Place, amount: &str) -> Rejection {
    Rejection::NotZero(place, q(amount))
}

fn sign(place: Place, amount: &str) -> Rejection {
    Rejection::Sign(place, q(amount))
}
