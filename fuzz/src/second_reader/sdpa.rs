//! SDPA's formats, read as sparse and as dense.

use std::collections::BTreeMap;

use malachite_q::Rational;
use serde_json::Value;

use super::words::{Line, integer, number};

/// By matrix, block, row and column, in the upper triangle.
type Entries = BTreeMap<[i64; 4], Rational>;

#[derive(Debug, PartialEq)]
pub(super) struct Problem {
    blocks: Vec<i64>,
    cost: Vec<Rational>,
    entries: Entries,
}

impl Problem {
    fn new(blocks: &[i64], cost: &[Rational], mut entries: Entries) -> Self {
        entries.retain(|_, value| *value != 0);
        let blocks = blocks.iter().map(|&size| if size == -1 { 1 } else { size });
        Self {
            blocks: blocks.collect(),
            cost: cost.into(),
            entries,
        }
    }

    /// From the field `problem` of a certificate.
    pub(super) fn stated_by(problem: &Value) -> Self {
        assert!(problem["objective"].is_null());
        let items = |name: &str| problem[name].as_array().expect("a list").iter();
        let texts = |name| items(name).map(|item| item.as_str().expect("a string"));
        let blocks: Vec<i64> = items("blocks")
            .map(|size| size.as_i64().expect("a size"))
            .collect();
        let cost: Vec<Rational> = texts("cost")
            .map(|c| c.parse().expect("a number"))
            .collect();
        let lines = texts("entries").map(|entry| Line {
            words: entry.split(' ').collect(),
            has_brace: false,
        });
        let entries = sparse(&lines.collect::<Vec<_>>(), cost.len() as i64, &blocks);
        Self::new(&blocks, &cost, entries.expect("valid entries"))
    }
}

/// Every problem that the file can mean. Only dense files put their matrices in braces, and none is
/// wrapped untidily into lines that are all valid entries.
pub(super) fn readings(mut lines: &[Line], says_sparse: bool) -> Vec<Problem> {
    let Some((blocks, cost)) = header(&mut lines) else {
        return Vec::new();
    };
    let m = cost.len() as i64;
    let dense = dense(lines, m, &blocks).filter(|_| !says_sparse);
    let is_marked = dense.is_some() && lines.first().is_some_and(|line| line.has_brace);
    let sparse = sparse(lines, m, &blocks).filter(|_| !is_marked);
    let dense = dense.filter(|_| sparse.is_none() || is_tidy(lines, m, &blocks));
    let both = dense.into_iter().chain(sparse);
    both.map(|entries| Problem::new(&blocks, &cost, entries))
        .collect()
}

/// Whether each line of a dense file stays in a row, or has whole rows, blocks or matrices.
fn is_tidy(lines: &[Line], m: i64, blocks: &[i64]) -> bool {
    let mut places = Vec::new();
    for k in 0..=m {
        for (block, &size) in (0..).zip(blocks) {
            for row in 0..size.max(1) {
                places.extend((0..size.abs()).map(|_| [k, block, row]));
            }
        }
    }
    let is_edge = |at: usize, level: usize| {
        at == 0 || at == places.len() || places[at - 1][..=level] != places[at][..=level]
    };
    let mut end = 0;
    lines.iter().all(|line| {
        let start = end;
        end += line.words.len();
        let level = (0..3).find(|&level| places[start][level] != places[end - 1][level]);
        level.is_none_or(|level| is_edge(start, level) && is_edge(end, level))
    })
}

fn header(lines: &mut &[Line]) -> Option<(Vec<i64>, Vec<Rational>)> {
    // The format says to ignore whatever follows a count on its line.
    let mut count = || integer(lines.split_off_first()?.words[0]);
    let (m, block_count) = (count()?, count()?);
    let sizes = numbers(lines, block_count)?;
    let blocks = sizes
        .iter()
        .map(|size| i64::try_from(size).ok().filter(|&size| size != 0));
    Some((blocks.collect::<Option<_>>()?, numbers(lines, m)?))
}

/// Whole lines with just so many numbers. A remark may follow them, if it does not start with one.
fn numbers(lines: &mut &[Line], count: i64) -> Option<Vec<Rational>> {
    let count = usize::try_from(count).ok()?;
    let mut found = Vec::new();
    while found.len() < count {
        let mut words = lines.split_off_first()?.words.iter().peekable();
        while let Some(value) = words.peek().and_then(|word| number(word)) {
            found.push(value);
            words.next();
        }
        if found.len() < count && words.next().is_some() {
            return None;
        }
    }
    (found.len() == count).then_some(found)
}

fn sparse(lines: &[Line], m: i64, blocks: &[i64]) -> Option<Entries> {
    let mut entries = Entries::new();
    for line in lines {
        let [k, block, i, j, value] = line.words[..] else {
            return None;
        };
        let [k, block, i, j] = [integer(k)?, integer(block)?, integer(i)?, integer(j)?];
        let size = *blocks.get(usize::try_from(block).ok()?.checked_sub(1)?)?;
        let (i, j) = (i.min(j), i.max(j));
        let exists = (0..=m).contains(&k) && 1 <= i && j <= size.abs() && (size > 0 || i == j);
        if !exists || entries.insert([k, block, i, j], number(value)?).is_some() {
            return None;
        }
    }
    Some(entries)
}

fn dense(lines: &[Line], m: i64, blocks: &[i64]) -> Option<Entries> {
    let mut words = lines.iter().flat_map(|line| &line.words);
    let mut entries = Entries::new();
    for k in 0..=m {
        for (block, &size) in (1..).zip(blocks) {
            for i in 1..=size.abs() {
                for j in if size > 0 { 1..=size } else { i..=i } {
                    let value = number(words.next()?)?;
                    let at = [k, block, i.min(j), i.max(j)];
                    if *entries.entry(at).or_insert(value.clone()) != value {
                        return None;
                    }
                }
            }
        }
    }
    words.next().is_none().then_some(entries)
}
