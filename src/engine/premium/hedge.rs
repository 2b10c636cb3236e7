//! A control variate: what a lender would gain by hedging each month's surprise in the rate.
//!
//! Surprises have a mean of nil, and so has this gain, however rough the slopes are. Added to the
//! profit it changes no expectation, and takes out most of the noise.

use wide::f32x4;

use crate::engine::paths::Row;
use crate::model::CirVasicek;

pub const CELLS: usize = 256;

pub struct Hedge {
    /// The rates that the cells span.
    pub rates: [f64; 2],
    /// By month and cell, how the right's value moves with the rate.
    pub slopes: Vec<[f32; CELLS]>,
}

impl Hedge {
    /// Fills `gains` with each path's gain up to each month.
    #[inline(never)]
    pub fn run(&self, model: CirVasicek, rates: &[Row], gains: &mut Vec<Row>) {
        let [low, high] = self.rates;
        let [low, per_rate, top] =
            [low, CELLS as f64 / (high - low), CELLS as f64 - 0.5].map(|value| f32x4::splat(value as f32));
        let (step, mut sums) = (model.stepper(), Row::default());
        gains.clear();
        gains.push(sums);
        for (pair, slopes) in rates.windows(2).zip(&self.slopes) {
            for (sum, (&rate, &next)) in sums.iter_mut().zip(pair[0].iter().zip(&pair[1])) {
                let cells = ((rate - low) * per_rate).fast_max(f32x4::ZERO).fast_min(top).fast_trunc_int();
                *sum += f32x4::from_array(cells.to_array().map(|cell| slopes[cell as usize % CELLS]))
                    * (next - step(rate, f32x4::ZERO));
            }
            gains.push(sums);
        }
    }
}
