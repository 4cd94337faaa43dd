//! The operator, applied in both directions and rescaled.

use std::ops::Range;

use numeric::{Matrix, Real, parallel};

use super::dense::{DenseTile, apply, gather};
use super::family::Family;

pub(crate) struct Operator<T> {
    pub(crate) variables: usize,
    pub(crate) orders: Vec<usize>,
    /// Families whose moments are variables, with the variable of each.
    pub(crate) direct: Vec<(Family<T>, Vec<usize>)>,
    /// Families whose moments come from tiles, with the place of each.
    pub(crate) tiled: Vec<(Family<T>, Vec<Place>)>,
    pub(crate) tiles: Vec<Tile<T>>,
    pub(crate) bands: Vec<Band>,
    pub(crate) dense: Vec<DenseTile<T>>,
}

/// A tile, and a column in it.
type Place = (usize, usize);

pub(crate) struct Tile<T> {
    pub(crate) variables: Vec<usize>,
    /// A row for each variable and a column for each moment.
    pub(crate) coefficients: Matrix<T>,
    /// For each tiled family, its columns.
    pub(crate) columns: Vec<Range<usize>>,
}

/// Consecutive tiles, with the positions in each tiled family whose moments they hold.
#[derive(Clone)]
pub(crate) struct Band {
    pub(crate) tiles: Range<usize>,
    pub(crate) positions: Vec<Range<usize>>,
}

impl<T: Real> Operator<T> {
    pub(crate) fn empty(variables: usize, orders: Vec<usize>) -> Self {
        Self {
            variables,
            orders,
            direct: Vec::new(),
            tiled: Vec::new(),
            tiles: Vec::new(),
            bands: Vec::new(),
            dense: Vec::new(),
        }
    }

    /// The direct ones first.
    fn families(&self) -> impl Iterator<Item = &Family<T>> {
        let direct = self.direct.iter().map(|(family, _)| family);
        direct.chain(self.tiled.iter().map(|(family, _)| family))
    }

    /// With the blocks of `later` after its own. That has no tiled families, and no fewer variables.
    pub(crate) fn followed_by(mut self, later: Self) -> Self {
        assert!(later.tiled.is_empty());
        for (mut family, variables) in later.direct {
            for block in &mut family.blocks {
                block.index += self.orders.len();
            }
            self.direct.push((family, variables));
        }
        for mut tile in later.dense {
            for (block, ..) in &mut tile.entries {
                *block += self.orders.len();
            }
            self.dense.push(tile);
        }
        self.orders.extend(later.orders);
        self.variables = later.variables;
        self
    }

    /// The same in place of all blocks after the first so many, which must be in dense tiles of their own.
    pub(crate) fn replace_after(&mut self, blocks: usize, later: Self) {
        self.orders.truncate(blocks);
        self.dense.retain(|tile| tile.entries[0].0 < blocks);
        *self = std::mem::replace(self, Self::empty(0, Vec::new())).followed_by(later);
    }

    /// The blocks at `x`, without their constant terms.
    pub(crate) fn combine(&self, x: &[T]) -> Vec<Matrix<T>> {
        let tile_moments: Vec<Vec<T>> = parallel::map(&self.tiles, |tile| {
            apply(tile.coefficients.transposed(), &gather(x, &tile.variables))
        });
        let direct = self.direct.iter().map(|(_, indices)| gather(x, indices));
        let moment = |&(tile, place): &Place| tile_moments[tile][place];
        let tiled = (self.tiled.iter()).map(|(_, places)| places.iter().map(moment).collect());
        let families = self.families().zip(direct.chain(tiled));
        let found = parallel::map(families, |(family, moments)| family.combine(&moments));
        let mut blocks = vec![Matrix::zeros(0, 0); self.orders.len()];
        for (index, block) in found.into_iter().flatten() {
            blocks[index] = block;
        }
        let values = parallel::map(&self.dense, |tile| tile.combine(x));
        for (tile, values) in self.dense.iter().zip(values) {
            for (&(index, row, column), value) in tile.entries.iter().zip(values) {
                if blocks[index].rows() == 0 {
                    blocks[index].reset(self.orders[index], self.orders[index]);
                }
                (blocks[index][(row, column)], blocks[index][(column, row)]) = (value, value);
            }
        }
        blocks
    }

    /// The adjoint of [`Self::combine`].
    pub(crate) fn pair(&self, blocks: &[Matrix<T>]) -> Vec<T> {
        let mut direct = parallel::map(self.families(), |family| family.pair(blocks));
        let tiled = direct.split_off(self.direct.len());
        let zeros = |tile: &Tile<T>| vec![T::ZERO; tile.coefficients.columns()];
        let mut tile_moments = Vec::from_iter(self.tiles.iter().map(zeros));
        for ((_, places), moments) in self.tiled.iter().zip(tiled) {
            for (&(tile, place), moment) in places.iter().zip(moments) {
                tile_moments[tile][place] = moment;
            }
        }
        let tiled = parallel::map(self.tiles.iter().zip(tile_moments), |(tile, moments)| {
            (&tile.variables, apply(tile.coefficients.view(), &moments))
        });
        let direct = self.direct.iter().map(|(_, indices)| indices).zip(direct);
        let dense = parallel::map(&self.dense, |tile| (&tile.variables, tile.pair(blocks)));
        let mut sums = vec![T::ZERO; self.variables];
        for (variables, terms) in direct.chain(tiled).chain(dense) {
            for (&variable, term) in variables.iter().zip(terms) {
                sums[variable] += term;
            }
        }
        sums
    }

    /// For each block and each of its rows, the diagonal entry as (variable, coefficient) terms,
    /// condensed by `summary`.
    pub(crate) fn diagonals<R: Clone + Send>(
        &self,
        summary: impl Fn(&[(usize, T)]) -> R + Sync,
    ) -> Vec<Vec<R>> {
        let terms = |variables: &[usize], values: &[T]| {
            Vec::from_iter(variables.iter().copied().zip(values.iter().copied()))
        };
        let direct = parallel::map(&self.direct, |(family, variables)| {
            family.diagonals(|first, gammas| summary(&terms(&variables[first..], gammas)))
        });
        let tiled = parallel::map(&self.tiled, |(family, places)| {
            family.diagonals(|first, gammas| {
                // The moments of one position lie in different tiles or next to each other.
                let (mut all, mut gammas) = (Vec::new(), gammas.iter());
                for run in places[first..][..gammas.len()].chunk_by(|a, b| a.0 == b.0) {
                    let tile = &self.tiles[run[0].0];
                    let weights: Vec<T> = gammas.by_ref().take(run.len()).copied().collect();
                    let columns = tile.coefficients.view().subcols(run[0].1, run.len());
                    all.extend(terms(&tile.variables, &apply(columns, &weights)));
                }
                summary(&all)
            })
        });
        let mut summaries =
            Vec::from_iter(self.orders.iter().map(|&order| vec![summary(&[]); order]));
        for (index, rows) in direct.into_iter().chain(tiled).flatten() {
            summaries[index] = rows;
        }
        for tile in &self.dense {
            for (j, &(index, row, column)) in tile.entries.iter().enumerate() {
                if row == column {
                    let terms = terms(&tile.variables, tile.coefficients.column(j));
                    summaries[index][row] = summary(&terms);
                }
            }
        }
        summaries
    }

    /// Multiplies each row and column of each block, and each variable's coefficients, by a factor.
    pub(crate) fn rescale(&mut self, rows: &[Vec<f64>], variables: &[f64]) {
        parallel::map(&mut self.direct, |(family, indices)| {
            family.rescale(rows, &gather(variables, indices));
        });
        parallel::map(&mut self.tiled, |(family, places)| {
            family.rescale(rows, &vec![1.0; places.len()])
        });
        parallel::map(&mut self.dense, |tile| tile.rescale(rows, variables));
        parallel::map(&mut self.tiles, |tile| {
            let factors = gather(variables, &tile.variables);
            let entries = tile.coefficients.entries_mut();
            for (entry, &factor) in entries.iter_mut().zip(factors.iter().cycle()) {
                *entry = entry.times(factor);
            }
        });
    }
}

impl Operator<f64> {
    /// The same map in single precision. Moments span more than its range of exponents, so each is
    /// scaled to make its largest coefficient 1.
    pub(crate) fn to_single(&self) -> Operator<f32> {
        let largest = |column: &[f64]| column.iter().fold(0.0, |most, entry| entry.abs().max(most));
        let sizes = Vec::from_iter(self.tiles.iter().map(|Tile { coefficients, .. }| {
            Vec::from_iter((0..coefficients.columns()).map(|j| largest(coefficients.column(j))))
        }));
        let tiled = self.tiled.iter().map(|(family, places)| {
            let size = |(tile, column): Place| sizes[tile][column];
            let family = family.map(|gamma, moment| (gamma * size(places[moment])) as f32);
            (family, places.clone())
        });
        let tiles = self.tiles.iter().zip(&sizes).map(|(tile, sizes)| {
            let (rows, columns) = tile.coefficients.view().shape();
            Tile {
                variables: tile.variables.clone(),
                coefficients: Matrix::from_fn(rows, columns, |i, j| {
                    (tile.coefficients[(i, j)] / sizes[j].max(f64::MIN_POSITIVE)) as f32
                }),
                columns: tile.columns.clone(),
            }
        });
        Operator {
            tiled: tiled.collect(),
            tiles: tiles.collect(),
            bands: self.bands.clone(),
            ..self.untiled()
        }
    }
}

impl<T: Real> Operator<T> {
    /// The map without its tiled families, in double precision or less.
    pub(crate) fn untiled<U: Real>(&self) -> Operator<U> {
        let rounded = |value: T| U::from_f64(value.to_f64());
        Operator {
            direct: parallel::map(&self.direct, |(family, variables)| {
                (family.map(|gamma, _| rounded(gamma)), variables.clone())
            }),
            dense: parallel::map(&self.dense, |tile| tile.map(rounded)),
            ..Operator::empty(self.variables, self.orders.clone())
        }
    }
}
