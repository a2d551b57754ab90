//! The monomials up to some degree, in variables that each run from −1 to 1.

use rustc_hash::FxHashMap;

use crate::rounding::{dot_error, norm, padded};

pub(super) const MAX_DEGREE: usize = 10;

/// Monomials come by degree: 1, then each variable, and so on. So a basis of lower degree is the
/// start of one of higher degree.
pub(crate) struct Basis {
    pub(crate) variables: usize,
    pub(crate) degree: usize,
    /// The variables of each monomial in order, each as often as it is a factor.
    pub(super) factors: Vec<Vec<u8>>,
    /// A bit for each variable that has an odd power in the monomial.
    pub(super) odd: Vec<u32>,
    /// For each monomial, its product with each of those that keep it within the degree.
    pub(super) products: Vec<Vec<u32>>,
    /// How many such products there are in all.
    pub(crate) pairs: usize,
}

impl Basis {
    pub(crate) const MAX_VARIABLES: usize = 32;

    pub(crate) fn new(variables: usize, degree: usize) -> Self {
        let degree = if variables == 0 { 0 } else { degree.min(MAX_DEGREE) };
        let mut factors: Vec<Vec<u8>> = vec![Vec::new()];
        let mut next = 0;
        while let Some(lower) = factors.get(next).filter(|lower| lower.len() < degree).cloned() {
            let least = lower.last().copied().unwrap_or(0);
            factors.extend(
                (least..variables as u8).map(|variable| [&lower[..], &[variable]].concat()),
            );
            next += 1;
        }
        // Sums of random keys tell monomials apart, and the key of a product is the sum of two keys.
        let mut random = fastrand::Rng::with_seed(1);
        let keys_of_variables = Vec::from_iter((0..variables).map(|_| random.u64(..) >> 8));
        let key = |factors: &Vec<u8>| {
            factors.iter().map(|&one| keys_of_variables[usize::from(one)]).sum()
        };
        let keys: Vec<u64> = factors.iter().map(key).collect();
        let index = FxHashMap::from_iter(keys.iter().copied().zip(0_u32..));
        assert_eq!(index.len(), factors.len(), "two monomials have one key");
        let products = Vec::from_iter(factors.iter().zip(&keys).map(|(own, key)| {
            let count = factors.partition_point(|other| own.len() + other.len() <= degree);
            Vec::from_iter(keys[..count].iter().map(|other| index[&(key + other)]))
        }));
        Self {
            variables,
            degree,
            odd: factors
                .iter()
                .map(|all| all.iter().fold(0, |odd, one| odd ^ (1 << one)))
                .collect(),
            pairs: products.iter().map(Vec::len).sum(),
            factors,
            products,
        }
    }

    /// About how many pairs a basis would have.
    pub(crate) fn pairs_of(variables: usize, degree: usize) -> f64 {
        (1..=degree).map(|factor| (2 * variables + factor) as f64 / factor as f64).product()
    }

    pub(crate) fn len(&self) -> usize {
        self.factors.len()
    }

    /// The most pairs that have one product.
    pub(super) fn most_pairs(&self) -> usize {
        self.len().min(1 << self.degree)
    }

    /// The product of two polynomials within the degree, and a bound on all that it leaves out.
    pub(crate) fn multiply(&self, a: &[f64], b: &[f64]) -> (Vec<f64>, f64) {
        let mut product = vec![0.0; self.len()];
        let mut tails = vec![0.0; self.len() + 1];
        for index in (0..self.len()).rev() {
            tails[index] = tails[index + 1] + b[index].abs();
        }
        let mut lost = dot_error(self.most_pairs()) * norm(a) * tails[0];
        for (&a, targets) in a.iter().zip(&self.products) {
            for (&target, &b) in targets.iter().zip(b) {
                product[target as usize] += a * b;
            }
            lost += a.abs() * tails[targets.len()];
        }
        (product, padded(lost))
    }

    /// For each variable, how much it weighs in monomials of the given sizes. Curved ones count most.
    pub(crate) fn weights(&self, sizes: &[f64]) -> Vec<f64> {
        let mut weights = vec![0.0; self.variables];
        for (factors, size) in self.factors.iter().zip(sizes) {
            for &variable in factors {
                weights[usize::from(variable)] += size * if factors.len() == 1 { 0.1 } else { 1.0 };
            }
        }
        weights
    }
}
