//! The file from which a run resumes.
//!
//! It is a line naming the format, then little-endian 64-bit words, then their CRC-32. Numbers are
//! stored without the solver's scaling and with the variables in a fixed order, so the file
//! stays valid when the scaling or the solver's order changes.
//!
//! Format 2 is for a program with a cut. Its words start with the cut's size and priority, the number of
//! orbits that it keeps, and the place of each among the level's largest. The rest is as in format 1.
//! Format 3 is for a program with splits, and likewise starts with the size that they are for.

use std::io;
use std::path::Path;
use std::time::Duration;

use formats::store::write_atomically;
use itertools::iproduct;
use kernel::codes::{Cell, Family, Level, Orbit, Relaxation};
use numeric::solver::{Blocks, Iterate, Program};
use numeric::{Dd, Matrix, Real};

use super::cut::CutSize;
use super::layout::Layout;
use super::scaled::{ScaledProgram, power_of_two};
use super::state::{Best, Snapshot, Stage};

const PLAIN: &[u8] = b"sdpcert checkpoint 1\n";
const WITH_CUT: &[u8] = b"sdpcert checkpoint 2\n";
const WITH_SPLITS: &[u8] = b"sdpcert checkpoint 3\n";

#[derive(Debug, thiserror::Error)]
pub enum CheckpointError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("this is not a checkpoint of this version; name another with --checkpoint")]
    NotACheckpoint,
    #[error("the file is damaged or cut short; delete it to start again")]
    Damaged,
    #[error(
        "it belongs to another cell or level, or has another --cut or --rule-out; name another with --checkpoint"
    )]
    OtherProgram,
}

/// A checkpoint as stored, before it is matched with a program.
pub struct Contents {
    header: Header,
    iteration: u64,
    elapsed: Duration,
    stage: Stage,
    has_dual: bool,
    has_primal: bool,
    numbers: Vec<Dd>,
}

/// The format, and the words that tell the program.
type Header = (&'static [u8], Vec<u64>);

fn header(layout: &Layout) -> Header {
    let (magic, addition) = match (&layout.cut, layout.added.size) {
        (Some(cut), _) => {
            let largest = layout.largest_orbits();
            let mut words = [&stored_size(cut.size)[..], &[cut.kept.len() as u64]].concat();
            let place = |orbit| largest.partition_point(|other| other < orbit) as u64;
            words.extend(cut.kept.iter().map(place));
            (WITH_CUT, words)
        }
        (_, Some(size)) => (WITH_SPLITS, vec![size]),
        (None, None) => (PLAIN, Vec::new()),
    };
    (magic, [&addition[..], &name(layout)].concat())
}

fn stored_size(size: CutSize) -> [u64; 2] {
    [size.variables as u64, size.priority as u64]
}

/// n and d; and a word with a level's place in its low byte, or stems above that; then w + 1; then q.
fn name(layout: &Layout) -> [u64; 3] {
    let level = match layout.level {
        Relaxation::Named(name) => Level::ALL.partition_point(|&level| level < name) as u64,
        Relaxation::Stems(stems) => stems.kinds().map(|(s, t)| 1 << (8 + 4 * s + t)).sum(),
    };
    let Cell { n, d, family } = layout.cell;
    let family = match family {
        Family::Binary => 0,
        Family::Weight(w) => (w as u64 + 1) << 32,
        Family::Alphabet(q) => (q as u64) << 40,
    };
    [n as u64, d as u64, level | family]
}

/// Calls `visit` on every stored number in file order, with the power of two that unscales it.
fn walk(
    program: &ScaledProgram,
    iterate: &mut Iterate<Dd>,
    best: &mut Best,
    mut visit: impl FnMut(&mut Dd, i32),
) {
    let order = program.layout.stored_order();
    // Y answers to the cost −x(single), so the unit of that variable is part of its scale.
    let unit = program.variable_exponents[0];
    let mut vector = |values: &mut [Dd], sign: i32, shift: i32| {
        for &i in &order {
            visit(&mut values[i], sign * program.variable_exponents[i] + shift);
        }
    };
    vector(&mut iterate.x, 1, 0);
    vector(&mut iterate.slack.linear, 1, 0);
    vector(&mut iterate.dual.linear, -1, unit);
    best.primal.iter_mut().for_each(|(_, x)| vector(x, 1, 0));
    let mut matrices = |blocks: &mut [Matrix<Dd>], sign: i32, shift: i32| {
        for (block, rows) in blocks.iter_mut().zip(&program.row_exponents) {
            for (entry, (column, row)) in block.entries_mut().iter_mut().zip(iproduct!(rows, rows))
            {
                visit(entry, sign * (row + column) + shift);
            }
        }
    };
    matrices(&mut iterate.slack.full, -1, 0);
    matrices(&mut iterate.dual.full, 1, unit);
    best.dual.iter_mut().for_each(|(_, y)| matrices(y, 1, unit));
    best.primal.iter_mut().for_each(|(size, _)| visit(size, 0));
    best.dual.iter_mut().for_each(|(size, _)| visit(size, 0));
}

pub(super) fn save(
    path: &Path,
    program: &ScaledProgram,
    snapshot: &Snapshot,
    best: &Best,
) -> Result<(), CheckpointError> {
    let (magic, mut words) = header(&program.layout);
    words.extend([
        snapshot.iteration as u64,
        snapshot.elapsed.as_millis() as u64,
        snapshot.stage as u64,
        best.dual.is_some().into(),
        best.primal.is_some().into(),
    ]);
    let (mut iterate, mut best) = (snapshot.iterate.clone(), best.clone());
    walk(program, &mut iterate, &mut best, |value, exponent| {
        let unscaled = value.times(power_of_two(exponent));
        words.extend([unscaled.high.to_bits(), unscaled.low.to_bits()]);
    });
    let body: Vec<u8> = words.into_iter().flat_map(u64::to_le_bytes).collect();
    let parts = [magic, &body, &crc32fast::hash(&body).to_le_bytes()];
    Ok(write_atomically(path, |file| {
        parts.iter().try_for_each(|part| file.write_all(part))
    })?)
}

pub fn decode(bytes: &[u8]) -> Result<Contents, CheckpointError> {
    // A file that ends within its first line is only cut short.
    let agrees = |magic: &&[u8]| magic.iter().zip(bytes).all(|(a, b)| a == b);
    let magic = [PLAIN, WITH_CUT, WITH_SPLITS].into_iter().find(agrees);
    contents(magic.ok_or(CheckpointError::NotACheckpoint)?, bytes).ok_or(CheckpointError::Damaged)
}

fn contents(magic: &'static [u8], bytes: &[u8]) -> Option<Contents> {
    let (body, checksum) = bytes.strip_prefix(magic)?.split_last_chunk()?;
    let words = body.as_chunks().0.iter().copied();
    let words: Vec<u64> = words.map(u64::from_le_bytes).collect();
    let addition = match magic {
        WITH_CUT => usize::try_from(*words.get(2)?).ok()?.checked_add(3)?,
        WITH_SPLITS => 1,
        _ => 0,
    };
    let (header, rest) = words.split_at_checked(addition.checked_add(3)?)?;
    let (&[iteration, milliseconds, stage, has_dual, has_primal], rest) =
        rest.split_first_chunk()?;
    let number = |&[high, low]: &[u64; 2]| Dd {
        high: f64::from_bits(high),
        low: f64::from_bits(low),
    };
    let numbers: Vec<Dd> = rest.as_chunks().0.iter().map(number).collect();
    let is_whole = crc32fast::hash(body) == u32::from_le_bytes(*checksum)
        && numbers.iter().all(|x| (x.high + x.low).is_finite());
    let stages = [Stage::Single, Stage::Double, Stage::Extended];
    is_whole.then_some(Contents {
        header: (magic, header.to_vec()),
        iteration,
        elapsed: Duration::from_millis(milliseconds),
        stage: stages.into_iter().find(|&known| known as u64 == stage)?,
        has_dual: has_dual != 0,
        has_primal: has_primal != 0,
        numbers,
    })
}

/// `None` if there is no such file.
fn read(path: &Path) -> Result<Option<Contents>, CheckpointError> {
    match std::fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Ok(metadata) if !metadata.is_file() => Err(CheckpointError::NotACheckpoint),
        _ => decode(&std::fs::read(path)?).map(Some),
    }
}

/// What the run of that file has chosen for its cut. A choice made again might differ by rounding.
pub(super) fn kept_orbits(
    path: &Path,
    layout: &Layout,
    size: CutSize,
) -> Result<Option<Vec<Orbit>>, CheckpointError> {
    let Some((magic, words)) = read(path)?.map(|contents| contents.header) else {
        return Ok(None);
    };
    if magic != WITH_CUT
        || !words.starts_with(&stored_size(size))
        || !words.ends_with(&name(layout))
    {
        return Err(CheckpointError::OtherProgram);
    }
    let largest = layout.largest_orbits();
    let orbit = |&place: &u64| largest.get(usize::try_from(place).ok()?).copied();
    let kept: Option<Vec<Orbit>> = words[3..words.len() - 3].iter().map(orbit).collect();
    kept.map(Some).ok_or(CheckpointError::Damaged)
}

/// `None` if there is no such file.
pub(super) fn load(
    path: &Path,
    program: &ScaledProgram,
) -> Result<Option<(Snapshot, Best)>, CheckpointError> {
    let Some(contents) = read(path)? else {
        return Ok(None);
    };
    if contents.header != header(&program.layout) {
        return Err(CheckpointError::OtherProgram);
    }
    let shape: Blocks<Dd> = program.constant();
    let mut iterate = Iterate::cold(program, 0.0, 0.0);
    let mut best = Best {
        dual: contents.has_dual.then_some((Dd::ZERO, shape.full)),
        primal: contents.has_primal.then_some((Dd::ZERO, shape.linear)),
    };
    let mut count = 0;
    walk(program, &mut iterate, &mut best, |value, exponent| {
        let stored = contents.numbers.get(count).unwrap_or(&Dd::ZERO);
        *value = stored.times(power_of_two(-exponent));
        count += 1;
    });
    if count != contents.numbers.len() {
        return Err(CheckpointError::Damaged);
    }
    let snapshot = Snapshot {
        iterate,
        iteration: contents.iteration as usize,
        stage: contents.stage,
        elapsed: contents.elapsed,
    };
    Ok(Some((snapshot, best)))
}
