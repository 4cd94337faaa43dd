//! One side of a relation, or an objective. What people read in two ways is refused.

use std::collections::HashMap;

use kernel::algebraic::polynomial::{Problem, Word};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, cost};

use super::expansion::Expansion;
use super::fault::{Fault, ReadError};
use super::tokens::{Kind, Token};
use crate::input::excerpt;
use crate::number::{charge_number, parse_number};

type Read = Result<Expansion, ReadError>;

/// The declared names.
pub(super) struct Scope<'a> {
    pub(super) letters: &'a Problem,
    pub(super) by_name: HashMap<&'a str, usize>,
    pub(super) context: &'a Context,
}

impl Scope<'_> {
    /// `beside` is the token next to these, which stands for their place if there are none.
    pub(super) fn read(&self, tokens: &[Token], beside: Token) -> Read {
        // One side may be read for many constraints.
        let steps = |token: &Token| cost::times(token.text.len(), 100);
        let charge = self.context.work(cost::total(tokens.iter().map(steps)));
        charge.map_err(|limit| beside.error(limit))?;
        let mut parser = Parser {
            scope: self,
            rest: tokens,
            last: beside,
            depth: 0,
        };
        let sum = parser.sum()?;
        match parser.rest.first() {
            Some(token) if token.is_relation() => {
                Err(token.is_not("`subject to` before any constraint"))
            }
            Some(token) => Err(token.is_not("an operation, or the end of the polynomial")),
            None => Ok(sum),
        }
    }

    fn undeclared(&self, token: Token) -> ReadError {
        let mut cuts = token.text.char_indices().take(20);
        let is_product =
            cuts.any(|(at, c)| c.is_alphabetic() && self.by_name.contains_key(&token.text[..at]));
        let hint = if is_product {
            ", or put * between the factors of a product"
        } else {
            ""
        };
        token.error(Fault::Undeclared(excerpt(token.text), hint))
    }
}

struct Parser<'a> {
    scope: &'a Scope<'a>,
    rest: &'a [Token<'a>],
    last: Token<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn take_if(&mut self, is_wanted: impl Fn(&Token) -> bool) -> Option<Token<'a>> {
        let (first, rest) = self
            .rest
            .split_first()
            .filter(|(token, _)| is_wanted(token))?;
        (self.last, self.rest) = (*first, rest);
        Some(*first)
    }

    fn take_sign(&mut self, signs: &str) -> Option<Token<'a>> {
        self.take_if(|token| token.is_one_of(signs))
    }

    fn missing(&self, expected: &'static str) -> ReadError {
        let nothing = || {
            Fault::Expected(
                expected,
                format!("nothing beside `{}`", excerpt(self.last.text)),
            )
        };
        (self.rest.first()).map_or_else(
            || self.last.error(nothing()),
            |token| token.is_not(expected),
        )
    }

    fn times(&self, a: &Expansion, b: &Expansion, at: Token) -> Read {
        let product = a.times(b, self.scope.letters, self.scope.context);
        product.map_err(|fault| at.error(fault))
    }

    fn plus(&self, a: Expansion, sign: i8, b: Expansion) -> Read {
        (a.plus(sign, b, self.scope.context)).map_err(|limit| self.last.error(limit))
    }

    fn sum(&mut self) -> Read {
        let mut sum = self.product()?;
        while self.rest.first().is_some_and(|token| token.is_one_of("+-")) {
            let term = self.product()?;
            sum = self.plus(sum, 1, term)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Read {
        let (mut product, mut follows_division) = (self.signed()?, false);
        loop {
            let (before, sign) = (self.last, self.take_sign("*/"));
            let at = match (sign, self.rest.first().filter(|next| next.starts_factor())) {
                (Some(sign), _) if self.may_be_adjoint(before, sign) => {
                    let readings = "the * may be a product or an adjoint; write an adjoint out, and put a sign in brackets";
                    return Err(sign.ambiguous(readings));
                }
                (Some(sign), _) => sign,
                (None, Some(next)) if follows_division => {
                    let readings = "1/2x may be (1/2)*x or 1/(2*x); put in a * or brackets";
                    return Err(next.ambiguous(readings));
                }
                (None, Some(next)) if next.starts_line => {
                    return Err(next.is_not("an operation between these lines"));
                }
                (None, Some(next)) if self.may_be_index(before) => {
                    let readings = "the bracket may be a factor, or an index or a label; put in a *, or use names such as x1";
                    return Err(next.ambiguous(readings));
                }
                (None, Some(next)) => *next,
                (None, None) => return Ok(product),
            };
            let factor = self.signed()?;
            follows_division = at.is_one_of("/");
            product = match follows_division {
                true => (product.over(factor, self.scope.letters, self.scope.context))
                    .map_err(|fault| at.error(fault))?,
                false => self.times(&product, &factor, at)?,
            };
        }
    }

    /// As in `A*B* + 1` and `(A*B)* (A*B)`.
    fn may_be_adjoint(&self, before: Token, star: Token) -> bool {
        let hangs_on = |next: &Token| before.touches(&star) && !star.touches(next);
        let is_odd =
            |next: &Token| next.is_one_of("+-") || (before.is_one_of(")]}") && hangs_on(next));
        let has_operators = self.scope.letters.parties.is_some();
        has_operators && star.is_one_of("*") && self.rest.first().is_some_and(is_odd)
    }

    /// As in `x[1]`, `x(i)`, and `x <= 1 (2)`.
    fn may_be_index(&self, before: Token) -> bool {
        matches!(self.rest, [open, inner, close, ..] if open.is_one_of("([{")
            && close.is_one_of(")]}")
            && (inner.kind == Kind::Number || before.kind == Kind::Name))
    }

    /// A sign applies after a power: −x² is never positive.
    fn signed(&mut self) -> Read {
        let mut is_negative = false;
        while let Some(sign) = self.take_sign("+-") {
            is_negative ^= sign.is_one_of("-");
        }
        let power = self.power()?;
        match is_negative {
            true => self.plus(Expansion::default(), -1, power),
            false => Ok(power),
        }
    }

    fn power(&mut self) -> Read {
        let base = self.operand()?;
        let is_power = |token: &Token| token.kind == Kind::Raised || token.is_one_of("^");
        let Some(at) = self.take_if(is_power) else {
            return Ok(base);
        };
        let exponent = match at.kind {
            Kind::Raised => Some(self.number(at)?),
            _ if self.rest.first().is_some_and(|next| next.is_one_of("-*")) => None,
            _ => Some(self.operand()?),
        };
        if let Some(again) = self.take_if(is_power) {
            let readings = "x^2^3 may be (x^2)^3 or x^(2^3); put in brackets";
            return Err(again.ambiguous(readings));
        }
        let exponent = exponent.and_then(|exponent| exponent.as_fraction());
        let exponent =
            exponent.filter(|exponent| *exponent >= 0 && *exponent.denominator_ref() == 1u8);
        let whole = Fault::Refused("an exponent is a whole number that is not negative");
        let exponent = usize::try_from(&exponent.ok_or(at.error(whole))?).unwrap_or(usize::MAX);
        let degree = base.0.keys().map(|(word, _)| word.len()).max();
        let within = Limit::Degree.check(exponent.saturating_mul(degree.unwrap_or(0)));
        (within.and(Limit::DecimalExponent.check(exponent))).map_err(|limit| at.error(limit))?;
        let one = Expansion::term(Word::new(), 1.into());
        (0..exponent).try_fold(one, |power, _| {
            self.scope
                .context
                .work(50)
                .map_err(|limit| at.error(limit))?;
            self.times(&power, &base, at)
        })
    }

    fn operand(&mut self) -> Read {
        if let Some(token) = self.take_if(|token| token.kind == Kind::Number) {
            self.number(token)
        } else if let Some(token) = self.take_if(|token| token.kind == Kind::Name) {
            let letter = self.scope.by_name.get(token.text);
            let letter = letter.ok_or_else(|| self.scope.undeclared(token))?;
            Ok(Expansion::term(vec![*letter], 1.into()))
        } else if let Some(token) = self.take_if(|token| token.kind == Kind::Root) {
            self.root(token)
        } else {
            self.bracket()
        }
    }

    fn number(&self, token: Token) -> Read {
        // Where `e` is a name, 2e-1 may be 2·e − 1.
        let tail = token
            .text
            .trim_start_matches(|c: char| c != 'e' && c != 'E');
        let name = tail.split(['+', '-']).next().unwrap_or_default();
        if self.scope.by_name.contains_key(name) {
            let readings =
                "its `e` may start an exponent or be a name; put in a *, or write the number out";
            return Err(token.ambiguous(readings));
        }
        let digits = token.digits();
        charge_number(&digits, self.scope.context).map_err(|limit| token.error(limit))?;
        let bad = |cause| token.error(Fault::Number(excerpt(token.text), cause));
        Ok(Expansion::term(
            Word::new(),
            parse_number(&digits).map_err(bad)?,
        ))
    }

    fn root(&mut self, sign: Token) -> Read {
        let radicand = match self.take_if(|token| token.kind == Kind::Number) {
            Some(number) => {
                let may_be_under = |next: &&Token| next.kind == Kind::Name || next.is_one_of("([{");
                if let Some(next) = self.rest.first().filter(may_be_under) {
                    let readings = "√2x may be sqrt(2)*x or sqrt(2*x); put in a *";
                    return Err(next.ambiguous(readings));
                }
                self.number(number)?
            }
            None => self.bracket()?,
        };
        (radicand.square_root(self.scope.context)).map_err(|fault| sign.error(fault))
    }

    /// Of operators, [A, B] is A·B − B·A, and {A, B} is A·B + B·A.
    fn bracket(&mut self) -> Read {
        let open = self.take_sign("([{");
        let open = open.ok_or_else(|| self.missing("a number, a name or a bracket"))?;
        self.depth = self.depth.strict_add(1);
        let deep = Fault::Refused("past the limit on nesting depth, 32 brackets");
        Limit::Nesting
            .check(self.depth)
            .map_err(|_| open.error(deep))?;
        let mut inside = self.sum()?;
        let (close, expected, sign) = match open.kind {
            Kind::Sign('(') => (")", "`)`", None),
            Kind::Sign('[') => ("]", "`]`", Some(-1)),
            _ => ("}", "`}`", Some(1)),
        };
        if let Some(sign) = sign.filter(|_| self.scope.letters.parties.is_some())
            && self.take_sign(",").is_some()
        {
            let other = self.sum()?;
            if inside.is_constant() || other.is_constant() {
                let readings = "with a number in it, the bracket may be a set, an interval or an index rather than a commutator";
                return Err(open.ambiguous(readings));
            }
            let backwards = self.times(&other, &inside, open)?;
            inside = self.plus(self.times(&inside, &other, open)?, sign, backwards)?;
        }
        self.take_sign(close)
            .ok_or_else(|| self.missing(expected))?;
        self.depth = self.depth.strict_sub(1);
        Ok(inside)
    }
}
