//! An integer for long runs of `sum += a·b`, which needs no allocation below 256 bits.

use malachite_base::num::arithmetic::traits::AddMulAssign;
use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_nz::integer::Integer;

#[derive(Clone, Debug)]
pub enum Total {
    /// In two's complement, the lowest word first.
    Short([u64; 4]),
    Long(Integer),
}

impl Total {
    pub const ONE: Self = Self::Short([1, 0, 0, 0]);

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Short(words) => *words == [0; 4],
            Self::Long(value) => *value == 0u32,
        }
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: &Self, b: &Integer) {
        if let (Self::Short(sum), Self::Short(a), Ok(size)) =
            (&mut *self, a, u64::try_from(b.unsigned_abs_ref()))
            && let Ok(size) = i64::try_from(size).map(i128::from)
            && let Some(new) =
                add_short_product(sum, a, if *b < 0u64 { size.strict_neg() } else { size })
        {
            *sum = new;
        } else {
            self.add_long_product(a, b);
        }
    }

    fn add_long_product(&mut self, a: &Self, b: &Integer) {
        let mut sum = Integer::from(std::mem::take(self));
        sum.add_mul_assign(Integer::from(a.clone()), b);
        *self = Self::Long(sum);
    }
}

/// `None` if a number on the way does not fit.
#[inline(always)]
fn add_short_product(sum: &[u64; 4], a: &[u64; 4], b: i128) -> Option<[u64; 4]> {
    let (mut new, mut carry) = ([0; 4], 0i128);
    for k in 0..3 {
        let word = (i128::from(a[k]).strict_mul(b)).checked_add(carry.strict_add(sum[k].into()))?;
        (new[k], carry) = (u64::wrapping_from(word), word >> 64);
    }
    let [sum, a] = [sum[3], a[3]].map(|word| i128::from(word.cast_signed()));
    let top = a.strict_mul(b).strict_add(sum).strict_add(carry);
    new[3] = i64::try_from(top).ok()?.cast_unsigned();
    Some(new)
}

impl Default for Total {
    fn default() -> Self {
        Self::Short([0; 4])
    }
}

impl From<Integer> for Total {
    fn from(value: Integer) -> Self {
        let mut words = [if value < 0u32 { u64::MAX } else { 0 }; 4];
        let mut own = value.twos_complement_limbs();
        (words.iter_mut().zip(&mut own)).for_each(|(word, own)| *word = own);
        match own.next() {
            None => Self::Short(words),
            Some(_) => Self::Long(value),
        }
    }
}

impl From<Total> for Integer {
    fn from(total: Total) -> Self {
        match total {
            Total::Short(words) => Self::from_twos_complement_limbs_asc(&words),
            Total::Long(value) => value,
        }
    }
}
