//! Reading a certificate of kind `sdp`, as `docs/spec/format-sdp.md` defines it.

use std::collections::BTreeMap;

use itertools::Itertools;
use kernel::exact::{Rational, cost};
use kernel::sdp::certificate::Certificate;
use kernel::sdp::model::{Irrational, Model, Recovered, View};
use kernel::sdp::names::{Kind, Name, Names, Part};
use kernel::sdp::problem::{Problem, Shape, Side};
use kernel::sdp::proof::{DualBlock, PrimalPoint, Proof, SparseVector};
use kernel::sdp::radii::{Radii, Slot, terms};
use kernel::sdp::spread::Steps;
use serde::Deserialize;

use super::{SENSES, SIDES, Words};
use crate::certificate::algebraic::root;
use crate::input::json::{Fault, Parsed, Raw, Source};
use crate::sdpa::entries::{Entries, check_shapes, entry_at};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FileFields<'a> {
    #[serde(borrow, rename = "format")]
    _format: Raw<'a>,
    problem: Raw<'a>,
    claim: Raw<'a>,
    dual: Option<Raw<'a>>,
    primal: Option<Raw<'a>>,
    steps: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProblemFields<'a> {
    #[serde(borrow, rename = "kind")]
    _kind: Raw<'a>,
    objective: Option<Raw<'a>>,
    blocks: Raw<'a>,
    cost: Raw<'a>,
    entries: Vec<Raw<'a>>,
    #[serde(default)]
    irrational: Vec<Raw<'a>>,
    radii: Option<Raw<'a>>,
    recovered: Option<Raw<'a>>,
    #[serde(default)]
    may_be_dual: bool,
    names: Option<Vec<Raw<'a>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct IrrationalFields<'a> {
    #[serde(borrow)]
    constant: Raw<'a>,
    offset: Raw<'a>,
    cost: Raw<'a>,
    entries: Vec<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RadiiFields<'a> {
    #[serde(borrow)]
    offset: Raw<'a>,
    cost: Raw<'a>,
    entries: Vec<Raw<'a>>,
    equations: Vec<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RecoveredFields<'a> {
    fractions: usize,
    zeros: usize,
    #[serde(default)]
    mirrored: usize,
    #[serde(borrow)]
    moved: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StepFields<'a> {
    #[serde(borrow)]
    primal: Vec<Raw<'a>>,
    dual: Vec<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ConeFields {
    quadratic: Option<usize>,
    rotated: Option<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NameFields {
    variable: Option<String>,
    constraint: Option<String>,
    index: Option<usize>,
    block: Option<usize>,
    row: Option<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ObjectiveFields<'a> {
    #[serde(borrow)]
    side: Raw<'a>,
    sense: Raw<'a>,
    offset: Raw<'a>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct ClaimFields<'a> {
    #[serde(borrow)]
    pub at_least: Option<Raw<'a>>,
    pub at_most: Option<Raw<'a>>,
    pub infeasible: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct BlockFields<'a> {
    #[serde(borrow)]
    pub diagonal: Option<Raw<'a>>,
    pub basis: Option<Raw<'a>>,
    pub lower: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PrimalFields<'a> {
    #[serde(borrow)]
    x: Raw<'a>,
    kernels: Option<Vec<Raw<'a>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct KernelFields<'a> {
    block: usize,
    #[serde(borrow)]
    vectors: Raw<'a>,
}

pub fn read(source: &Source) -> Parsed<Certificate> {
    let file: FileFields = source.file()?;
    let model = model(source, file.problem)?;
    let dual = source.optional(file.dual, |source, raw| source.list(raw, dual_block))?;
    let primal = source.optional(file.primal, primal)?;
    let claim: ClaimFields = source.object(file.claim)?;
    let at_least = source.optional(claim.at_least, Source::quoted)?;
    let at_most = source.optional(claim.at_most, Source::quoted)?;
    let infeasible = source.optional(claim.infeasible, |source, raw| word(source, raw, &SIDES))?;
    let has_bounds = at_least.is_some() || at_most.is_some();
    let proof = match (has_bounds, infeasible, dual, primal) {
        (true, None, dual, primal) => Proof::Bounds { dual, primal },
        (false, Some(Side::Primal), Some(y), None) => Proof::PrimalInfeasible(y),
        (false, Some(Side::Dual), None, Some(x)) => Proof::DualInfeasible(x),
        _ => {
            let claims = "a claim of bounds, or of `infeasible` with a ray in the other side's field and nothing else";
            return Err(source.expected(file.claim, claims));
        }
    };
    let steps = source.optional(file.steps, |source, raw| steps(source, raw, &model))?;
    Ok(Certificate {
        steps: steps.unwrap_or_default(),
        model: model.into(),
        at_least,
        at_most,
        proof,
    })
}

pub(in crate::certificate) fn model(source: &Source, raw: Raw) -> Parsed<Model> {
    let fields: ProblemFields = source.object(raw)?;
    let blocks = source.list(fields.blocks, shape)?;
    source.at(fields.blocks, check_shapes(&blocks))?;
    let cost = source.list(fields.cost, Source::quoted)?;
    let mut model = Model::from(problem(source, &fields.entries, blocks, cost)?);
    if let Some(raw) = fields.objective {
        let fields: ObjectiveFields = source.object(raw)?;
        model.view = Some(View {
            side: word(source, fields.side, &SIDES)?,
            sense: word(source, fields.sense, &SENSES)?,
            offset: source.quoted(fields.offset)?,
        });
    }
    let part = |source: &Source, raw: Raw| irrational(source, raw, &model.problem);
    model.irrational = source.each(&fields.irrational, part)?;
    if let Some(raw) = fields.radii {
        model.radii = Some(radii(source, raw, &model.problem)?);
    }
    if let Some(raw) = fields.recovered {
        let fields: RecoveredFields = source.object(raw)?;
        model.recovered = Recovered {
            fractions: fields.fractions,
            zeros: fields.zeros,
            mirrored: fields.mirrored,
            moved: source.optional(fields.moved, Source::quoted)?,
        };
    }
    model.may_be_dual = fields.may_be_dual;
    model.names = names(source, &fields.names.unwrap_or_default(), &model.problem)?;
    Ok(model)
}

fn irrational(source: &Source, raw: Raw, rational: &Problem) -> Parsed<Irrational> {
    let fields: IrrationalFields = source.object(raw)?;
    let cost = source.list(fields.cost, Source::quoted)?;
    source.count(fields.cost, "costs", rational.cost.len(), cost.len())?;
    source.keep(raw, cost::times(rational.blocks.len(), 16))?;
    Ok(Irrational {
        constant: root(source, fields.constant)?,
        numbers: problem(source, &fields.entries, rational.blocks.clone(), cost)?,
        offset: source.quoted(fields.offset)?,
    })
}

fn radii(source: &Source, raw: Raw, centre: &Problem) -> Parsed<Radii> {
    let fields: RadiiFields = source.object(raw)?;
    let cost = source.list(fields.cost, Source::quoted)?;
    if cost.len() != centre.cost.len() {
        return Err(source.expected(fields.cost, "a radius for each cost"));
    }
    let pair = |source: &Source, raw: Raw| {
        let rows = source.parse::<[[usize; 2]; 2]>(raw)?;
        let [first, second] = rows.map(|[block, row]| block.checked_sub(1).zip(row.checked_sub(1)));
        let pair = first.zip(second).map(Into::into);
        source.require(raw, pair, "blocks and rows counted from 1")
    };
    let radii = Radii {
        numbers: problem(source, &fields.entries, centre.blocks.clone(), cost)?,
        offset: source.quoted(fields.offset)?,
        equations: source.each(&fields.equations, pair)?,
    };
    if radii.offset < 0 || terms(&radii.numbers, Side::Primal).any(|(.., radius)| *radius < 0) {
        return Err(source.expected(raw, "no negative radius"));
    }
    Ok(radii)
}

fn steps(source: &Source, raw: Raw, model: &Model) -> Parsed<Steps> {
    source.require(raw, model.radii.as_ref(), "`steps` only with `radii`")?;
    let (StepFields { primal, dual }, problem) = (source.object(raw)?, &model.problem);
    let of_x = |source: &Source, raw: Raw| {
        let change = |(k, value)| (k < problem.cost.len()).then_some((Slot::Index(k), value));
        let changes = sparse_vector(source, raw)?.into_iter().map(change);
        source.require(raw, changes.collect(), "indices of x")
    };
    let of_y = |source: &Source, raw: Raw| {
        let change = |pair: &str| {
            let (position, value) = pair.split_once(':').unwrap_or_default();
            let indices = match position.splitn(3, ',').collect_array() {
                Some([b, i, j]) if [b, i, j].into_iter().all(is_digits) => ["0", b, i, j],
                _ => return Err(source.expected(raw, "pairs `block,row,column:value`")),
            };
            let entry = entry_at(indices, source.number(raw, value)?, 0, &problem.blocks);
            let (_, entry) = source.at(raw, entry)?;
            Ok((Slot::of(&entry), entry.value))
        };
        let text: String = source.parse(raw)?;
        text.split_ascii_whitespace().map(change).collect()
    };
    Ok(Steps {
        primal: source.each(&primal, of_x)?,
        dual: source.each(&dual, of_y)?,
    })
}

fn shape(source: &Source, raw: Raw) -> Parsed<Shape> {
    if !raw.get().starts_with('{') {
        return Ok(match source.parse::<isize>(raw)? {
            size if size < 0 => Shape::Diagonal(size.unsigned_abs()),
            size => Shape::Full(size.unsigned_abs()),
        });
    }
    let cone: ConeFields = source.object(raw)?;
    match (cone.quadratic, cone.rotated) {
        (Some(order), None) => Ok(Shape::Quadratic(order)),
        (None, Some(order)) => Ok(Shape::Rotated(order)),
        _ => Err(source.expected(raw, "one of `quadratic` and `rotated`")),
    }
}

fn names(source: &Source, list: &[Raw], problem: &Problem) -> Parsed<Names> {
    let mut names = Names::default();
    for raw in list {
        let fields: NameFields = source.object(raw)?;
        let as_kind = |kind, text: Option<String>| text.map(|text| Name { kind, text });
        let name = as_kind(Kind::Variable, fields.variable)
            .xor(as_kind(Kind::Constraint, fields.constraint));
        let below = |number: usize, count| number.checked_sub(1).filter(|&index| index < count);
        let part = match (fields.index, fields.block, fields.row) {
            (Some(k), None, None) => below(k, problem.cost.len()).map(Part::Index),
            (None, Some(block), row) => {
                below(block, problem.blocks.len()).and_then(|block| match row {
                    None => Some(Part::Block(block)),
                    Some(row) => Some(Part::Row(block, below(row, problem.blocks[block].order())?)),
                })
            }
            _ => None,
        };
        let is_new = |(part, name)| names.insert(part, name).is_none();
        if !part.zip(name).is_some_and(is_new) {
            let expected = "`variable` or `constraint`, with an `index`, a `block`, or a `block` and its `row`, which the problem has and which is named only once";
            return Err(source.expected(raw, expected));
        }
    }
    Ok(names)
}

fn problem(
    source: &Source,
    lines: &[Raw],
    blocks: Vec<Shape>,
    cost: Vec<Rational>,
) -> Parsed<Problem> {
    let mut entries = Entries::new(cost.len());
    for (index, raw) in lines.iter().enumerate() {
        let text: String = source.parse(raw)?;
        let fields: Vec<&str> = text.split_ascii_whitespace().collect();
        let (indices, value) = match fields[..] {
            [k, b, i, j, value] if [k, b, i, j].into_iter().all(is_digits) => ([k, b, i, j], value),
            _ => return Err(source.expected(raw, "`matrix block row column value`")),
        };
        let entry = entry_at(indices, source.number(raw, value)?, cost.len(), &blocks);
        let (matrix, entry) = source.at(raw, entry)?;
        entries.add(matrix, entry, index);
    }
    let once = "each position of a matrix at most once";
    let problem = entries.into_problem(blocks, cost);
    problem.map_err(|repeated| source.expected(lines[repeated.line], once))
}

fn dual_block(source: &Source, raw: Raw) -> Parsed<DualBlock> {
    let fields: BlockFields = source.object(raw)?;
    Ok(match (fields.diagonal, fields.basis, fields.lower) {
        (Some(diagonal), None, None) => DualBlock::Diagonal(source.list(diagonal, Source::quoted)?),
        (None, None, Some(lower)) => DualBlock::Full(source.matrix(lower, None)?.lower),
        (Some(diagonal), Some(basis), None) => DualBlock::Squares {
            basis: source.list(basis, sparse_vector)?,
            weights: source.list(diagonal, Source::quoted)?,
        },
        (None, Some(basis), Some(lower)) => DualBlock::Factored {
            basis: source.list(basis, sparse_vector)?,
            core: source.matrix(lower, None)?.lower,
        },
        _ => return Err(source.expected(raw, "`diagonal` or `lower`, with or without `basis`")),
    })
}

fn primal(source: &Source, raw: Raw) -> Parsed<PrimalPoint> {
    let fields: PrimalFields = source.object(raw)?;
    let mut kernels = BTreeMap::new();
    for raw in fields.kernels.unwrap_or_default() {
        let KernelFields { block, vectors } = source.object(raw)?;
        let block = block.checked_sub(1).filter(|at| !kernels.contains_key(at));
        let block = source.require(raw, block, "a block counted from 1, and named only once")?;
        kernels.insert(block, source.list(vectors, sparse_vector)?);
    }
    let x = source.list(fields.x, Source::quoted)?;
    Ok(PrimalPoint { x, kernels })
}

/// `"1:1 7:-2/3"`
fn sparse_vector(source: &Source, raw: Raw) -> Parsed<SparseVector> {
    let pair = |pair: &str| {
        let parts = pair.split_once(':');
        let parts = parts.and_then(|(index, value)| Some((index_from_one(index)?, value)));
        let (index, value) = source.require(raw, parts, "pairs `index:value`, counted from 1")?;
        Ok((index, source.number(raw, value)?))
    };
    let text: String = source.parse(raw)?;
    let mut vector: SparseVector = text.split_ascii_whitespace().map(pair).try_collect()?;
    vector.shrink_to_fit();
    Ok(vector)
}

pub(in crate::certificate) fn word<T: Copy>(
    source: &Source,
    raw: Raw,
    words: &Words<T>,
) -> Parsed<T> {
    let word: String = source.parse(raw)?;
    let found = words.values.iter().find(|(name, _)| *name == word);
    source.require(raw, found.map(|&(_, value)| value), words.expected)
}

pub(in crate::certificate) fn index_from_one(text: &str) -> Option<usize> {
    let number = text.parse::<usize>().ok().filter(|_| is_digits(text));
    number?.checked_sub(1)
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

impl From<crate::sdpa::fault::Fault> for Fault {
    fn from(fault: crate::sdpa::fault::Fault) -> Self {
        Self::Problem(fault.to_string())
    }
}
