//! Fingerprints of functions on letters (Blum, Chandra and Wegman 1980).
//!
//! Each variable gets an arbitrary "probability" modulo a prime, and a block the sum over its
//! letters. The weighted sum of a function's values then does not depend on how finely the
//! alphabet is split. Equal functions have equal fingerprints; others almost never do.

use super::{Partition, Partitions};

const PRIME: u64 = (1 << 61) - 1;

/// A number below 2⁶³ with the same remainder, if `number` is below 2¹²³.
#[inline]
fn fold(number: u128) -> u64 {
    (number as u64 & PRIME) + (number >> 61) as u64
}

/// The same, but at most a few above the prime.
#[inline]
fn refold(number: u64) -> u64 {
    (number & PRIME) + (number >> 61)
}

/// Spreads a number over 61 bits.
fn scramble(number: u64) -> u64 {
    let product = u128::from(number ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    ((product as u64 ^ (product >> 64) as u64).wrapping_mul(0xbf58_476d_1ce4_e5b9)) >> 3
}

/// The weights of the blocks of partitions, each computed when it is first needed.
#[derive(Default)]
pub(crate) struct Fingerprints {
    starts: Vec<usize>,
    weights: Vec<u64>,
    /// For each node and block of the partition at hand.
    shares: Vec<u64>,
}

impl Fingerprints {
    /// Of the function with these values on these blocks, and 0 on the others.
    #[inline]
    pub fn of(
        &mut self,
        partitions: &Partitions,
        partition: Partition,
        values: impl Iterator<Item = (u32, u64)>,
    ) -> u64 {
        let start = match self.starts.get(partition.index()) {
            Some(&start) if start != usize::MAX => start,
            _ => self.weigh(partitions, partition),
        };
        let weights = &self.weights[start..];
        // With values hashed to 32 bits, the sum needs no reduction on the way.
        let term = |(block, value): (u32, u64)| {
            let short = (value ^ value >> 27).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
            u128::from(weights[block as usize]) * u128::from(short + 1)
        };
        // Callers keep only the low bits.
        scramble(fold(values.map(term).sum()) % PRIME)
    }

    fn weigh(&mut self, partitions: &Partitions, partition: Partition) -> usize {
        let (start, nodes) = (self.weights.len(), partitions.nodes(partition));
        let shares = &mut self.shares;
        shares.clear();
        shares.resize(nodes.len() + partitions.blocks(partition), 0);
        shares[partitions.root(partition).place(nodes.len())] = 1;
        for (at, node) in nodes.iter().enumerate().rev() {
            let chance = u128::from(scramble(node.variable.into()));
            let high = refold(fold(u128::from(shares[at]) * chance));
            for (side, share) in [(node.low, shares[at] + 2 * PRIME - high), (node.high, high)] {
                let sum = &mut shares[side.place(nodes.len())];
                *sum = refold(*sum + share);
            }
        }
        self.weights.extend_from_slice(&shares[nodes.len()..]);
        if self.starts.len() <= partition.index() {
            self.starts.resize(partition.index() + 1, usize::MAX);
        }
        self.starts[partition.index()] = start;
        start
    }
}
