//! The variables and blocks of a code program, in the solver's order.

use kernel::codes::binary::{Label, Row};
use kernel::codes::{Block, Cell, Family, Orbit, Relaxation, hierarchy};
use kernel::exact::Rational;
use kernel::exact::limits::Limit;
use numeric::{Dd, Real};

use super::beyond::Added;
use super::cut::Cut;
use super::operator::Operator;
use super::{binary, general};
use crate::halt;

pub(super) struct Layout {
    /// A reduced one.
    pub(super) cell: Cell,
    pub(super) level: Relaxation,
    /// The single word comes first.
    pub(super) orbits: Vec<Orbit>,
    pub(super) blocks: Vec<Block>,
    /// The binary levels that have names have a faster operator of their own.
    pub(super) binary: Option<binary::Layout>,
    /// The blocks on one more word, whose variables and blocks come after the level's.
    pub(super) cut: Option<Cut>,
    /// To the solver, its inequalities come after all blocks.
    pub(super) added: Added,
}

/// The number of words that a code of a reduced cell is chosen from.
pub(super) fn space(cell: Cell) -> f64 {
    f64::from_rational(&(Rational::from(cell.words()) >> u8::from(cell.family == Family::Binary)))
}

impl Layout {
    pub(super) fn new(cell: Cell, level: Relaxation) -> Result<Self, Limit> {
        let (orbits, blocks, binary) = match (cell.family, level) {
            (Family::Binary, Relaxation::Named(name)) => {
                let binary = binary::Layout::new(cell, name);
                let orbits = binary.orbits.iter().map(|set| set.orbit()).collect();
                let blocks = binary.blocks.iter().cloned().map(Block::Binary).collect();
                (orbits, blocks, Some(binary))
            }
            _ => {
                let context = &halt::unlimited();
                let sizes = hierarchy::orbits(cell, level.stems().words(), context)?;
                let orbits =
                    Vec::from_iter(sizes[1..].iter().flat_map(|of| of.iter().rev()).copied());
                let blocks = level.blocks(cell, context)?;
                let blocks = general::essential_blocks(cell, blocks, &orbits, context)?;
                (orbits, blocks, None)
            }
        };
        Ok(Self {
            cell,
            level,
            orbits,
            blocks,
            binary,
            cut: None,
            added: Added::default(),
        })
    }

    /// The level's orbits on the most words, in a fixed order.
    pub(super) fn largest_orbits(&self) -> Vec<Orbit> {
        let words = self.level.stems().words();
        let mut orbits = self.orbits.clone();
        orbits.retain(|orbit| orbit.size == words);
        orbits.sort_unstable();
        orbits
    }

    pub(super) fn with_cut(mut self, cut: Cut) -> Result<Self, Limit> {
        self.orbits.extend(&cut.variables);
        let (cell, context) = (self.cell, &halt::unlimited());
        let blocks = general::essential_blocks(cell, cut.blocks(cell)?, &self.orbits, context)?;
        self.blocks.extend(blocks);
        self.cut = Some(cut);
        Ok(self)
    }

    /// The order of each of the solver's blocks.
    pub(super) fn orders(&self) -> impl Iterator<Item = usize> {
        let blocks = self.blocks.iter().map(Block::order);
        blocks.chain(self.added.inequalities.iter().map(|_| 1))
    }

    /// The operator in double precision, and in double-double if that comes on the way.
    pub(super) fn operators(&self) -> Result<(Operator<f64>, Option<Operator<Dd>>), Limit> {
        let general = self.general_operator()?;
        Ok(match &self.binary {
            Some(binary) => (binary.operator().followed_by(general.untiled()), None),
            None => (general.untiled(), Some(general)),
        })
    }

    pub(super) fn extended_operator(&self) -> Result<Operator<Dd>, Limit> {
        let general = self.general_operator()?;
        Ok(match &self.binary {
            Some(binary) => binary.operator().followed_by(general),
            None => general,
        })
    }

    /// That of the blocks that have no short name, and of the added inequalities.
    fn general_operator(&self) -> Result<Operator<Dd>, Limit> {
        let named = self.binary.as_ref().map_or(0, |binary| binary.blocks.len());
        let context = &halt::unlimited();
        let blocks = general::operator(self.cell, &self.blocks[named..], &self.orbits, context)?;
        Ok(blocks.followed_by(self.added.operator(self.orbits.len())))
    }

    /// The variables in the order in which a checkpoint has them.
    pub(super) fn stored_order(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.orbits.len());
        match &self.binary {
            Some(binary) => order[..binary.orbits.len()].sort_by_key(|&i| binary.orbits[i]),
            None => order.sort_by_key(|&variable| self.orbits[variable]),
        }
        order
    }

    /// The place of the block's row `null`, with the constant term of its corner.
    pub(super) fn corner(&self, block: &Block) -> Option<(usize, Dd)> {
        match block {
            Block::General(_, rows) => {
                let row = rows.iter().position(Option::is_none)?;
                Some((row, Dd::from_rational(&self.cell.words().into())))
            }
            Block::Binary(block) => {
                let row = block.rows.iter().position(|row| *row == Row::Null)?;
                Some(match block.label {
                    Label::Complement { .. } => (row, Dd::from_f64(space(self.cell))),
                    _ => (row, Dd::ONE),
                })
            }
        }
    }

    /// Whether the block holds the all-ones direction, in which a code's moments are far the largest.
    pub(super) fn is_dominated(block: &Block) -> bool {
        match block {
            Block::General(frame, _) => (frame.segments.iter())
                .all(|segment| segment.basis == 0 && segment.shape.len() == 1),
            Block::Binary(block) => {
                let (cut, k, l) = block.label.shape();
                (k, l) == (0, 0) && (cut == 0 || !matches!(block.label, Label::Empty { .. }))
            }
        }
    }
}
