"""The page's figures: an interval is never printed narrower than it was proved."""

from sdplib_audit import Row, claim, page


def row(verdict="confirmed", **proof):
    return Row({"problem": "a|b", "published": "0.3", "verdict": verdict}, proof)


def test_intervals_are_rounded_outwards():
    assert row(at_least="-1/3", at_most="1/3").proved() == "[-0.333333334, 0.333333334]"
    assert row(at_least="2/3").proved() == "[0.666666666, ∞)"
    assert row(infeasible="dual").proved() == "dual infeasible"


def test_only_a_ray_or_a_narrow_interval_settles_a_problem():
    assert row(infeasible="primal").is_settled()
    assert row(at_least="1000", at_most="1000001/1000").is_settled()
    assert not row(at_least="1/1000", at_most="1001/1000000").is_settled()
    assert not row(at_most="1").is_settled()


def test_a_refutation_has_the_other_reading_beside_it():
    rows = {"a": row("refuted", at_least="0", at_most="0"), "b": row("unproved")}
    text = page(rows, {"a": row("unproved", at_most="1/2")})
    assert "| a\\|b | 0.3 | [0, 0] | (−∞, 0.5] | unproved |" in text
    assert "Of its 2 problems, 1 have a certificate" in text


def test_a_certificate_counts_only_if_the_audit_used_it(tmp_path):
    file = tmp_path / "a.cert.json"
    file.write_text('{"format": "sdpcert/1", "claim": {"at_most": "1"}, "problem": {')
    assert claim(file, {"certificates": [str(file)]}) == {"at_most": "1"}
    assert claim(file, {"note": "no certificate is about a.dat-s"}) == {}
