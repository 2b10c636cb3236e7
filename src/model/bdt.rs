//! The Black-Derman-Toy lattice in monthly steps: `ln r(i, t) = a(t) + 2 s(t) sqrt(1/12) i`.

use crate::market::Curve;
use crate::math::normal_quantile;

/// The yearly volatility `s(t)` of the log short rate.
#[derive(Clone, Debug)]
pub enum Volatility {
    Decaying { level: f64, decay: f64 },
    Given(Curve),
}

/// An at-the-money swaption with monthly payments, and its Black volatility.
#[derive(Clone, Copy, Debug)]
pub struct Swaption {
    pub expiry: usize,
    pub tenor: usize,
    pub volatility: f64,
}

/// The month in which the curve's forward rate is zero or less, which no lognormal rate can fit.
#[derive(Clone, Copy, Debug)]
pub struct NotPositive(pub usize);

/// A recombining tree of short rates. Every step has the same number of nodes, centred on the middle path. That drops
/// those beyond 5.5 standard deviations, and adds unreachable ones early on, so that a rule is known for them too.
#[derive(Clone, Debug)]
pub struct Lattice {
    /// Monthly rates by step, rising from node to node.
    pub rates: Vec<Vec<f64>>,
    pub width: usize,
}

impl Volatility {
    fn at(&self, years: f64) -> f64 {
        match self {
            Self::Decaying { level, decay } => level * libm::exp(-decay * years),
            Self::Given(curve) => curve.rate(years),
        }
    }

    /// The level and decay with the least squared error in the swaptions' volatilities, by Gauss-Newton
    /// steps, and that error's root mean square. One swaption leaves the decay at `decay`.
    pub fn fit(curve: &Curve, swaptions: &[Swaption], decay: f64) -> Result<([f64; 2], f64), NotPositive> {
        const NUDGE: f64 = 1e-4;
        let steps = swaptions.iter().map(|swaption| swaption.expiry + swaption.tenor).max().unwrap_or(1);
        let errors = |[level, decay]: [f64; 2]| {
            let lattice = Lattice::fit(curve, &Self::Decaying { level, decay }, steps)?;
            Ok(swaptions
                .iter()
                .map(|&swaption| lattice.black_volatility(curve, swaption) - swaption.volatility)
                .collect::<Vec<_>>())
        };
        let dot = |one: &[f64], other: &[f64]| one.iter().zip(other).map(|(x, y)| x * y).sum::<f64>();
        let mut point = [swaptions[0].volatility, decay];
        let mut here = errors(point)?;
        for _ in 0..8 {
            let slope = |moved| {
                Ok(errors(moved)?.iter().zip(&here).map(|(there, here)| (there - here) / NUDGE).collect::<Vec<_>>())
            };
            let by_level = slope([point[0] + NUDGE, point[1]])?;
            let by_decay = if swaptions.len() > 1 { slope([point[0], point[1] + NUDGE])? } else { vec![0.0] };
            // The small addition keeps the system solvable where the quotes do not tell the two apart.
            let (a, b, c) =
                (dot(&by_level, &by_level) + 1e-6, dot(&by_level, &by_decay), dot(&by_decay, &by_decay) + 1e-6);
            let (p, q) = (dot(&by_level, &here), dot(&by_decay, &here));
            let moves = [c * p - b * q, a * q - b * p].map(|part| (part / (a * c - b * b)).clamp(-0.15, 0.15));
            point = [(point[0] - moves[0]).clamp(0.001, 1.0), (point[1] - moves[1]).clamp(0.0, 1.0)];
            here = errors(point)?;
            if moves[0].abs() + moves[1].abs() < 1e-5 {
                break;
            }
        }
        Ok((point, (dot(&here, &here) / here.len() as f64).sqrt()))
    }
}

impl Lattice {
    /// The lattice that prices the curve's bond of every month exactly.
    pub fn fit(curve: &Curve, volatility: &Volatility, steps: usize) -> Result<Self, NotPositive> {
        let half = ((2.75 * (steps as f64).sqrt()).ceil() as usize).max(16);
        let mut lattice = Self { rates: Vec::with_capacity(steps), width: 2 * half + 1 };
        let mut prices = vec![0.0; lattice.width];
        prices[half] = 1.0;
        for step in 0..steps {
            let bond = curve.discount(step as i32 + 1);
            if prices.iter().sum::<f64>() <= bond * (1.0 + 1e-9) {
                return Err(NotPositive(step + 1));
            }
            let gap = 2.0 * volatility.at(step as f64 / 12.0) / 12_f64.sqrt();
            let shape: Vec<f64> = (0..lattice.width).map(|node| libm::exp(gap * (node as f64 - half as f64))).collect();
            // The bond's price is convex in the scale, so Newton's steps from zero never overshoot.
            let mut scale = 0.0;
            for _ in 0..200 {
                let (price, slope) = prices.iter().zip(&shape).fold((0.0, 0.0), |(price, slope), (node, shape)| {
                    let discount = 1.0 / (1.0 + scale * shape);
                    (price + node * discount, slope + node * shape * discount * discount)
                });
                scale += (price - bond) / slope;
                if price - bond < 1e-9 * bond {
                    break;
                }
            }
            lattice.rates.push(shape.iter().map(|shape| scale * shape).collect());
            prices = lattice.spread(step, |node| prices[node] / (1.0 + lattice.rates[step][node]));
        }
        Ok(lattice)
    }

    /// Today's node.
    pub fn root(&self) -> usize {
        self.width / 2
    }

    /// The two equally likely nodes that follow this one.
    pub fn next(&self, step: usize, node: usize) -> [usize; 2] {
        if step.is_multiple_of(2) { [node.saturating_sub(1), node] } else { [node, (node + 1).min(self.width - 1)] }
    }

    /// Carries each node's weight one step forward.
    pub fn spread(&self, step: usize, weight: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut later = vec![0.0; self.width];
        for node in 0..self.width {
            self.next(step, node).into_iter().for_each(|next| later[next] += 0.5 * weight(node));
        }
        later
    }

    /// The mean of `later` over the two nodes that follow.
    #[inline]
    pub fn expect(&self, step: usize, node: usize, later: &[f64]) -> f64 {
        let [down, up] = self.next(step, node);
        0.5 * (later[down] + later[up])
    }

    fn roll_back(&self, steps: std::ops::Range<usize>, coupon: f64, values: Vec<f64>) -> Vec<f64> {
        steps.rev().fold(values, |later, step| {
            (0..self.width)
                .map(|node| (self.expect(step, node, &later) + coupon) / (1.0 + self.rates[step][node]))
                .collect()
        })
    }

    fn black_volatility(&self, curve: &Curve, Swaption { expiry, tenor, .. }: Swaption) -> f64 {
        let discount = |month: usize| curve.discount(month as i32);
        let floating = discount(expiry) - discount(expiry + tenor);
        let strike = floating / (expiry + 1..=expiry + tenor).map(discount).sum::<f64>();
        let bond = self.roll_back(expiry..expiry + tenor, strike, vec![1.0; self.width]);
        let price =
            self.roll_back(0..expiry, 0.0, bond.iter().map(|bond| (bond - 1.0).max(0.0)).collect())[self.root()];
        2.0 * normal_quantile((0.5 + 0.5 * price / floating).min(1.0 - 1e-12)) / (expiry as f64 / 12.0).sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve() -> Curve {
        Curve::try_from(vec![[1.0, 2.0], [10.0, 4.0], [30.0, 4.5]]).unwrap()
    }

    #[test]
    fn every_bond_is_repriced() {
        let lattice = Lattice::fit(&curve(), &Volatility::Decaying { level: 0.35, decay: 0.02 }, 360).unwrap();
        for month in [1, 2, 59, 120, 360] {
            let price = lattice.roll_back(0..month, 0.0, vec![1.0; lattice.width])[lattice.root()];
            assert!((price - curve().discount(month as i32)).abs() < 1e-12);
        }
    }

    #[test]
    fn a_short_swaption_has_the_short_rates_volatility() {
        let lattice = Lattice::fit(&curve(), &Volatility::Decaying { level: 0.2, decay: 0.0 }, 61).unwrap();
        assert!(
            (lattice.black_volatility(&curve(), Swaption { expiry: 60, tenor: 1, volatility: 0.0 }) - 0.2).abs()
                < 0.002
        );
    }

    #[test]
    fn the_fit_recovers_the_volatilities_behind_the_quotes() {
        let lattice = Lattice::fit(&curve(), &Volatility::Decaying { level: 0.3, decay: 0.12 }, 180).unwrap();
        let quote = |(expiry, tenor)| Swaption {
            expiry,
            tenor,
            volatility: lattice.black_volatility(&curve(), Swaption { expiry, tenor, volatility: 0.0 }),
        };
        let ([level, decay], error) =
            Volatility::fit(&curve(), &[(12, 60), (60, 60), (24, 24), (60, 120)].map(quote), 0.03).unwrap();
        assert!((level - 0.3).abs() < 1e-4 && (decay - 0.12).abs() < 1e-4 && error < 1e-5, "{level} {decay} {error}");
    }
}
