//! What a file of these kinds may say.

use super::identity::{chsh, disc};
use super::sdp::sample;
use super::*;

#[test]
fn a_fault_is_named() {
    let too_long = format!("({}1)", "0,".repeat(33));
    for (certificate, cause) in [
        (disc(&[("/claim", json!({}))]), "a claim of bounds"),
        (
            disc(&[("/claim/infeasible", json!("primal"))]),
            "a claim of bounds",
        ),
        (
            disc(&[("/claim/at_most", json!("(1, 2)"))]),
            "not an integer",
        ),
        (disc(&[("/claim/at_most", json!("()"))]), "not an integer"),
        (
            disc(&[("/claim/at_most", json!(too_long))]),
            "the degree of an algebraic number, 32",
        ),
        (disc(&[("/dual", json!([]))]), "no field of another kind"),
        (sample(&[("/point", json!({}))]), "no field of another kind"),
        (sample(&[("/steps", json!({}))]), "unknown field `steps`"),
        (
            sample(&[("/dual/0/basis", json!(["0:1"]))]),
            "indices counted from 1",
        ),
        (
            sample(&[("/dual/0/basis", json!(null))]),
            "`basis` with `lower`",
        ),
        (
            sample(&[("/dual/0/lower", json!(["1", "0 1"]))]),
            "a row for each member",
        ),
        (
            disc(&[("/problem/minimize", json!("x:1"))]),
            "one objective at most",
        ),
        (
            disc(&[("/problem/operators", json!([["x"]]))]),
            "a list of `variables`",
        ),
        (
            chsh(&[("/problem/operators/1", json!([]))]),
            "a list of `variables`",
        ),
        (disc(&[("/problem/variables/1", json!("x"))]), "none twice"),
        (
            disc(&[("/problem/variables/1", json!("y with y = 0"))]),
            "names as a problem's file has them",
        ),
        (
            disc(&[("/problem/variables/1", json!("sqrt(2)"))]),
            "names as a problem's file has them",
        ),
        (disc(&[("/problem/radicands", json!([2, 2]))]), "none twice"),
        (
            disc(&[("/problem/maximize", json!("x:(0,1)"))]),
            "not an integer",
        ),
        (
            disc(&[("/problem/maximize", json!("x"))]),
            "pairs with a colon",
        ),
        (
            disc(&[("/problem/maximize", json!("z:1"))]),
            "the problem's names",
        ),
        (
            disc(&[("/problem/maximize", json!("x^0:1"))]),
            "the problem's names",
        ),
        (
            disc(&[("/problem/maximize", json!("x^200*y^57:1"))]),
            "the degree of a polynomial, 256",
        ),
        (
            disc(&[("/problem/constraints/0/zero", json!("x:1"))]),
            "one of `nonnegative` and `zero`",
        ),
        (
            disc(&[("/identity/squares/1/constraint", json!(0))]),
            "counted from 1",
        ),
        (
            disc(&[(
                "/identity/denominator",
                disc(&[])["identity"]["squares"].clone(),
            )]),
            "no constraint in the denominator",
        ),
        (
            disc(&[("/point/weights", json!(["1"]))]),
            "`values` of variables",
        ),
    ] {
        let error = read_in(&certificate.to_string(), &Context::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn a_polynomial_is_the_same_however_its_terms_are_listed() {
    let listed = "B1*A1:-1 A0^3:0 A1*B0:1/2 A0*B1:1 B0*A1:1/2 B0*A0:1 A0*A1:1 A0*A1:-1";
    assert_eq!(
        read(&chsh(&[("/problem/maximize", json!(listed))])),
        read(&chsh(&[]))
    );
    let text = "variables x y\nminimize sqrt(3)*x + x*y + sqrt(2)*x + x + sqrt(2) + 1";
    let typed = formats::polynomial::read(text, &Context::default()).unwrap();
    let problem = json!({
        "kind": "polynomial",
        "variables": ["x", "y"],
        "radicands": [2, 3],
        "minimize": "y*x:1 x*sqrt(3):1 sqrt(2):1 x:1 sqrt(2)*x:1 1:1",
    });
    let stored = read(&disc(&[("/problem", problem)])).subject();
    assert_eq!(
        stored,
        sdpcert_kernel::algebraic::Subject::Polynomial(typed.into())
    );
}
