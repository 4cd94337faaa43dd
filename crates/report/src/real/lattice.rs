//! The algorithm of Lenstra, Lenstra and Lovász, in de Weger's form without fractions.

use kernel::exact::limits::Limit;
use kernel::exact::{Context, Integer, cost};
use malachite_base::num::arithmetic::traits::{DivExact, DivRound, Square};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;

/// A reduced basis of the lattice of these independent rows.
pub fn reduced(basis: Vec<Vec<Integer>>, context: &Context) -> Result<Vec<Vec<Integer>>, Limit> {
    let mut lattice = Lattice {
        basis,
        volumes: vec![1.into()],
        weights: Vec::new(),
    };
    let mut k = 0;
    while k < lattice.basis.len() {
        if k == lattice.weights.len() {
            lattice.take_in(k);
        }
        let size = lattice.volumes[lattice.weights.len()].significant_bits();
        context.work(cost::times(
            lattice.basis.len().strict_mul(6),
            cost::product(size, size),
        ))?;
        if k > 0 && lattice.exchange_if_shorter(k) {
            k = k.strict_sub(1);
        } else {
            (0..k).rev().for_each(|j| lattice.shorten(k, j));
            k = k.strict_add(1);
        }
    }
    Ok(lattice.basis)
}

struct Lattice {
    basis: Vec<Vec<Integer>>,
    /// Entry k is the Gram determinant of the first k rows.
    volumes: Vec<Integer>,
    /// Gram–Schmidt's coefficient of row j in row k, times `volumes[j + 1]`.
    weights: Vec<Vec<Integer>>,
}

impl Lattice {
    fn take_in(&mut self, k: usize) {
        self.weights.push(Vec::new());
        for j in 0..=k {
            let pairs = self.basis[k].iter().zip(&self.basis[j]);
            let mut weight: Integer = pairs.map(|(a, b)| a * b).sum();
            for i in 0..j {
                let known = &self.weights[k][i] * &self.weights[j][i];
                weight =
                    (weight * &self.volumes[i.strict_add(1)] - known).div_exact(&self.volumes[i]);
            }
            match j < k {
                true => self.weights[k].push(weight),
                false => self.volumes.push(weight),
            }
        }
    }

    /// Takes the nearest multiple of row j from row k.
    fn shorten(&mut self, k: usize, j: usize) {
        let (multiple, _) =
            (&self.weights[k][j]).div_round(&self.volumes[j.strict_add(1)], RoundingMode::Nearest);
        if multiple == 0 {
            return;
        }
        self.weights[k][j] -= &multiple * &self.volumes[j.strict_add(1)];
        for rows in [&mut self.basis, &mut self.weights] {
            let (earlier, later) = rows.split_at_mut(k);
            for (entry, other) in later[0].iter_mut().zip(&earlier[j]) {
                *entry -= &multiple * other;
            }
        }
    }

    /// Swaps rows k − 1 and k, if that takes a quarter off the volume between them.
    fn exchange_if_shorter(&mut self, k: usize) -> bool {
        let (back, next) = (k.strict_sub(1), k.strict_add(1));
        self.shorten(k, back);
        let (volumes, weight) = (&mut self.volumes, self.weights[k][back].clone());
        let smaller = (&volumes[back] * &volumes[next] + (&weight).square()).div_exact(&volumes[k]);
        if &smaller << 2_u32 >= &volumes[k] * Integer::from(3) {
            return false;
        }
        self.basis.swap(back, k);
        self.weights.swap(back, k);
        self.weights[back].pop();
        self.weights[k].push(weight.clone());
        for row in &mut self.weights[next..] {
            let old = std::mem::take(&mut row[k]);
            row[k] = (&volumes[next] * &row[back] - &weight * &old).div_exact(&volumes[k]);
            row[back] = (&smaller * old + &weight * &row[k]).div_exact(&volumes[next]);
        }
        volumes[k] = smaller;
        true
    }
}
