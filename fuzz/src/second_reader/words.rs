//! Lines, words and numbers.

use malachite_q::Rational;

const SEPARATORS: [char; 7] = [' ', '\t', ',', '(', ')', '{', '}'];

pub(super) struct Line<'a> {
    /// At least one.
    pub(super) words: Vec<&'a str>,
    /// Whether a brace opens before the first word, on this line or on wordless ones just above it, and
    /// stays open.
    pub(super) has_brace: bool,
}

pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut has_brace) = (Vec::new(), false);
    for line in text.split(['\n', '\r']).map(without_comment) {
        let word_start = line.find(|mark| !SEPARATORS.contains(&mark));
        let mut braces = line[..word_start.unwrap_or(line.len())].matches(['{', '}']);
        has_brace = braces.next_back().map_or(has_brace, |last| last == "{");
        let words = line.split(SEPARATORS);
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        if !words.is_empty() {
            let has_brace = std::mem::take(&mut has_brace);
            lines.push(Line { words, has_brace });
        }
    }
    lines
}

/// In SDPA's formats a line also ends at `=`, and at `*` or `%` that starts a word.
pub(super) fn without_remarks(text: &str) -> String {
    let data = |line: &str| {
        let marks = line.match_indices(['=', '*', '%']);
        let mut starts =
            marks.filter(|&(at, mark)| mark == "=" || line[..at].ends_with(SEPARATORS));
        format!(
            "{}\n",
            &line[..starts.next().map_or(line.len(), |(at, _)| at)]
        )
    };
    text.split(['\n', '\r']).map(data).collect()
}

/// Whether a comment line has just the word `sparse`.
pub(super) fn says_sparse(text: &str) -> bool {
    let is_mark = |mark: char| "*%#\"".contains(mark);
    let lines = text.split(['\n', '\r']).map(str::trim);
    let mut comments = lines.filter(|line| line.starts_with(is_mark));
    comments.any(|line| line.trim_matches(|c: char| is_mark(c) || c.is_whitespace()) == "sparse")
}

fn without_comment(line: &str) -> &str {
    if line.trim_start().starts_with(['*', '%']) {
        return "";
    }
    // Microsoft's C library prints infinity as 1.#INF, and NaN as 1.#QNAN.
    let is_number = |at: usize| line[..at].ends_with('.') && line[at..].starts_with('#');
    let mut marks = line.match_indices(['"', '#']).map(|(at, _)| at);
    &line[..marks.find(|&at| !is_number(at)).unwrap_or(line.len())]
}

pub(super) fn number(word: &str) -> Option<Rational> {
    let (sign, word) = signed(word);
    if let Some((above, below)) = word.split_once('/') {
        let below = digits(below).filter(|below| *below != 0)?;
        return Some(sign * digits(above)? / below);
    }
    let (decimal, exponent) = word.split_once(['e', 'E', 'd', 'D']).unwrap_or((word, "0"));
    let (whole, places) = decimal.split_once('.').unwrap_or((decimal, ""));
    let (exponent_sign, exponent) = signed(exponent);
    let exponent = exponent_sign * digits(exponent)? - Rational::from(places.len());
    let exponent = i16::try_from(&exponent).ok()?;
    let power = digits(&format!("1{}", "0".repeat(exponent.unsigned_abs().into())))?;
    let value = sign * digits(&format!("{whole}{places}"))?;
    Some(if exponent < 0 {
        value / power
    } else {
        value * power
    })
}

pub(super) fn integer(word: &str) -> Option<i64> {
    i64::try_from(&number(word)?).ok()
}

fn signed(word: &str) -> (Rational, &str) {
    match word.strip_prefix('-') {
        Some(rest) => (Rational::from(-1), rest),
        None => (Rational::from(1), word.strip_prefix('+').unwrap_or(word)),
    }
}

fn digits(word: &str) -> Option<Rational> {
    let is_digits = word.bytes().all(|byte| byte.is_ascii_digit());
    word.parse().ok().filter(|_| is_digits)
}
