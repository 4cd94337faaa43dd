//! Where each constraint starts and ends.
//!
//! One ends at a comma or a semicolon, or with its line. But a line that is incomplete goes on in the next, and
//! so does one before a line that could not stand alone.

use super::fault::{Fault, ReadError};
use super::tokens::{Kind, Token};

type Tokens<'a> = &'a [Token<'a>];

/// Its sides, and the relations between them.
pub(super) struct Constraint<'a> {
    pub(super) sides: Vec<Tokens<'a>>,
    pub(super) relations: Vec<Token<'a>>,
}

impl<'a> Constraint<'a> {
    fn of(tokens: Tokens<'a>) -> Self {
        Self {
            sides: tokens.split(Token::is_relation).collect(),
            relations: tokens.iter().copied().filter(Token::is_relation).collect(),
        }
    }
}

/// Cuts between each two tokens outside all brackets for which `is_cut` holds.
fn cut<'a>(tokens: Tokens<'a>, is_cut: impl Fn(&Token, &Token) -> bool) -> Vec<Tokens<'a>> {
    let mut depth = 0usize;
    let stays = |before: &Token, after: &Token| {
        depth = depth.strict_add(before.is_one_of("([{").into());
        depth = depth.saturating_sub(before.is_one_of(")]}").into());
        depth > 0 || !is_cut(before, after)
    };
    tokens.chunk_by(stays).collect()
}

pub(super) fn constraints<'a>(tokens: Tokens<'a>) -> Result<Vec<Constraint<'a>>, ReadError> {
    let mut found: Vec<Constraint> = Vec::new();
    // The names before the last of `x, y >= 0`.
    let mut listed: Vec<Tokens> = Vec::new();
    let mut comma_after: Option<Token> = None;
    let mut is_bulleted = true;
    for piece in cut(tokens, |before, _| before.is_one_of(",;")) {
        let (piece, separator) = match piece {
            [rest @ .., last] if last.is_one_of(",;") => (rest, Some(*last)),
            _ => (piece, None),
        };
        for (index, tokens) in by_lines(piece)?.into_iter().enumerate() {
            let constraint = Constraint::of(tokens);
            require_no_label(tokens)?;
            require_one_chain(&constraint)?;
            let is_bullet = matches!(tokens, [dash, next, ..]
                if dash.is_one_of("-") && dash.starts_line && !dash.touches(next));
            is_bulleted &= is_bullet;
            let is_listing = index == 0 && comma_after.is_some();
            if let Some(before) = found
                .last()
                .filter(|_| is_listing && !tokens[0].starts_line)
            {
                require_one_reading(before, listed.first().copied(), &constraint)?;
            }
            match (&constraint.sides[..], listed.first()) {
                ([name], _)
                    if is_lone_name(name)
                        && piece.len() == 1
                        && separator.is_some_and(|sign| sign.is_one_of(",")) =>
                {
                    listed.push(name);
                    continue;
                }
                ([_], _) => return Err(no_relation(tokens)),
                ([name, bound], Some(_)) if is_lone_name(name) => {
                    found.extend(listed.drain(..).map(|name| Constraint {
                        sides: vec![name, bound],
                        relations: constraint.relations.clone(),
                    }));
                }
                (_, Some(first)) => return Err(no_relation(first)),
                (_, None) => {}
            }
            found.push(constraint);
        }
        comma_after = separator.filter(|sign| sign.is_one_of(","));
    }
    match (listed.first(), found.is_empty()) {
        (Some(name), _) => Err(no_relation(name)),
        (None, false) if is_bulleted => {
            let readings = "the dashes may be bullets or minus signs; leave out the one, or the space after the other";
            Err(tokens[0].ambiguous(readings))
        }
        _ => Ok(found),
    }
}

/// As in `(2) x <= 1` and `2. x <= 1`.
fn require_no_label(tokens: Tokens) -> Result<(), ReadError> {
    let (end, next) = match tokens {
        [open, number, close, next, ..]
            if open.is_one_of("([{") && number.kind == Kind::Number && close.is_one_of(")]}") =>
        {
            (close, next)
        }
        [number, next, ..] if number.kind == Kind::Number && number.text.ends_with('.') => {
            (number, next)
        }
        _ => return Ok(()),
    };
    if !end.touches(next) && (next.starts_factor() || next.is_one_of("+-")) {
        let readings =
            "the number may be a label or a part of the constraint; put a label in a comment";
        return Err(tokens[0].ambiguous(readings));
    }
    Ok(())
}

/// As in `x >= 0 y >= 0` and `x >= 0 => y >= 0`, which are no chains.
fn require_one_chain(Constraint { sides, relations }: &Constraint) -> Result<(), ReadError> {
    let [_, inner @ .., _] = &sides[..] else {
        return Ok(());
    };
    let is_gap = |before: &Token, after: &Token| {
        let ends_factor = before.is_one_of(")]}")
            || matches!(before.kind, Kind::Name | Kind::Number | Kind::Raised);
        ends_factor && after.starts_factor() && !before.touches(after)
    };
    for (side, relation) in inner.iter().zip(&relations[1..]) {
        if let [_, second, ..] = cut(side, is_gap)[..] {
            let readings =
                "the space may be a product or part two constraints; put in a * or a comma";
            return Err(second[0].ambiguous(readings));
        } else if relation.text == "=>" {
            return Err(
                relation.ambiguous("=> may be >= or an implication, which no constraint can be")
            );
        }
    }
    Ok(())
}

fn no_relation(tokens: Tokens) -> ReadError {
    tokens[0].error(Fault::Refused("a constraint needs <=, >= or ="))
}

fn is_lone_name(side: Tokens) -> bool {
    matches!(side, [only] if only.kind == Kind::Name)
}

/// For two constraints on one line, with a comma between them and perhaps some names.
fn require_one_reading(
    before: &Constraint,
    listed: Option<Tokens>,
    after: &Constraint,
) -> Result<(), ReadError> {
    let (end, start) = (
        before.sides[before.relations.len()],
        listed.unwrap_or(after.sides[0]),
    );
    let has_name = |side: Tokens| side.iter().any(|token| token.kind == Kind::Name);
    let may_share_bounds = matches!(before.sides[..], [bound, _] if !has_name(bound))
        && has_name(end)
        && has_name(start)
        && after.relations.first().map(|own| own.kind) == Some(before.relations[0].kind);
    match (end.last(), start.first()) {
        (Some(last), Some(first))
            if [last.kind, first.kind] == [Kind::Number; 2]
                && last.column.strict_add(last.text.len()).strict_add(1) == first.column =>
        {
            let readings = "the comma may be a decimal mark or part two constraints; write a point, or a space after it";
            Err(first.ambiguous(readings))
        }
        (_, Some(first)) if may_share_bounds || (is_lone_name(end) && is_lone_name(start)) => {
            let readings = "in 0 <= x, y <= 1 each bound may be for one name or for both; write each on its own line";
            Err(first.ambiguous(readings))
        }
        _ => Ok(()),
    }
}

/// The constraints among tokens that have no separator.
fn by_lines<'a>(tokens: Tokens<'a>) -> Result<Vec<Tokens<'a>>, ReadError> {
    let is_break = |before: &Token, after: &Token| {
        let is_open = before.is_one_of("+-*/^") || after.is_one_of("*/^");
        after.starts_line && !is_open && !before.is_relation() && !after.is_relation()
    };
    let relation = |tokens: Tokens<'a>| tokens.iter().find(|token| token.is_relation());
    // Each constraint so far: where it starts, and its first relation.
    let mut starts: Vec<(usize, Option<&Token>)> = Vec::new();
    let (mut at, mut was_continued) = (0usize, false);
    for line in cut(tokens, is_break) {
        let (first, own) = (line[0], relation(line));
        let goes_on = match (starts.last().filter(|_| first.is_one_of("+-")), own) {
            (None, _) => false,
            (Some((_, None)), _) | (_, None) => true,
            (Some(&(start, Some(earlier))), Some(own)) => {
                let looks_joined =
                    first.is_one_of("+") || first.column > tokens[start].column.strict_add(1);
                if was_continued || (looks_joined && own.kind == earlier.kind) {
                    let readings = "the line may go on with the constraint above or start another; end each constraint with a semicolon";
                    return Err(first.ambiguous(readings));
                }
                false
            }
        };
        was_continued = goes_on && starts.last().is_some_and(|start| start.1.is_some());
        match starts.last_mut().filter(|_| goes_on) {
            Some((_, earlier)) => *earlier = earlier.or(own),
            None => starts.push((at, own)),
        }
        at = at.strict_add(line.len());
    }
    let ends = starts.iter().skip(1).map(|start| start.0).chain([at]);
    Ok(starts
        .iter()
        .zip(ends)
        .map(|(start, end)| &tokens[start.0..end])
        .collect())
}
