//! Numerical helpers. Transcendental functions come from `libm`, so that native code and
//! WebAssembly agree to the last bit.

use std::f64::consts::SQRT_2;

/// Rounds to `decimals` places for an answer. Never gives a negative zero.
pub fn round(value: f64, decimals: u32) -> f64 {
    let scale = f64::from(10_u32.pow(decimals));
    (value * scale).round() / scale + 0.0
}

/// An amount in euros, rounded to the cent.
pub fn euros(value: f64) -> f64 {
    round(value, 2)
}

/// A fraction as a percentage with four decimals.
pub fn percent(fraction: f64) -> f64 {
    round(100.0 * fraction, 4)
}

/// The point between `low` and `high` where `is_beyond` turns from false to true.
pub fn bisect(mut low: f64, mut high: f64, is_beyond: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..52 {
        let middle = 0.5 * (low + high);
        if is_beyond(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    0.5 * (low + high)
}

/// The zero of a smooth function between `low` and `high`, or the nearer end where it has none.
/// Takes far fewer evaluations than halving does (the Illinois form of the secant method).
pub fn solve(low: f64, high: f64, function: impl Fn(f64) -> f64) -> f64 {
    let (mut kept, mut newest) = ((low, function(low)), (high, function(high)));
    if kept.1 * newest.1 >= 0.0 {
        return if kept.1.abs() <= newest.1.abs() { low } else { high };
    }
    for round in 0..200 {
        // The first steps halve, which tames a function that is steep at one end.
        let share = if round < 4 { 0.5 } else { newest.1 / (newest.1 - kept.1) };
        let point = newest.0 + share * (kept.0 - newest.0);
        let found = (point, function(point));
        if found.1 == 0.0 || (kept.0 - newest.0).abs() < 1e-12 {
            return point;
        }
        kept = if found.1 * newest.1 < 0.0 { newest } else { (kept.0, if round < 4 { kept.1 } else { 0.5 * kept.1 }) };
        newest = found;
    }
    newest.0
}

/// The point at which a costly function turns from positive at `low` to negative at `high`, to within the tolerance and
/// from below. Each end comes with its value (the Anderson-Björck form of the secant method).
pub fn solve_roughly(low: (f64, f64), high: (f64, f64), tolerance: f64, function: impl Fn(f64) -> f64) -> f64 {
    let (mut kept, mut newest) = (low, high);
    for _ in 0..60 {
        if (kept.0 - newest.0).abs() < tolerance {
            break;
        }
        // A step of at least half the tolerance closes the bracket once the root is found.
        let step = newest.1 / (newest.1 - kept.1) * (kept.0 - newest.0);
        let point = newest.0 + step.abs().max(0.5 * tolerance).copysign(kept.0 - newest.0);
        let found = (point, function(point));
        let fall = 1.0 - found.1 / newest.1;
        kept = if (found.1 > 0.0) != (newest.1 > 0.0) {
            newest
        } else {
            (kept.0, kept.1 * if fall > 0.0 { fall } else { 0.5 })
        };
        newest = found;
    }
    kept.0.min(newest.0)
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The smallest of 1, 2 or 5 times a power of ten that is at least `size`.
pub fn round_step(size: f64) -> f64 {
    let power = libm::pow(10.0, libm::log10(size).floor());
    let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= size);
    factor.unwrap_or(10.0) * power
}

pub fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / SQRT_2)
}

/// The standard normal quantile of `0 < p < 1`, with a relative error near 1e-9
/// (Peter Acklam's rational approximation).
pub fn normal_quantile(p: f64) -> f64 {
    const CENTRE: [[f64; 6]; 2] = [
        [
            -39.69683028665376,
            220.9460984245205,
            -275.9285104469687,
            138.357751867269,
            -30.66479806614716,
            2.506628277459239,
        ],
        [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1.0],
    ];
    const TAIL: [[f64; 6]; 2] = [
        [
            -0.007784894002430293,
            -0.3223964580411365,
            -2.400758277161838,
            -2.549732539343734,
            4.374664141464968,
            2.938163982698783,
        ],
        [0.0, 0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1.0],
    ];
    let ratio = |[above, below]: &[[f64; 6]; 2], x: f64| {
        let horner = |terms: &[f64; 6]| terms[1..].iter().fold(terms[0], |sum, term| sum * x + term);
        horner(above) / horner(below)
    };
    let (offset, tail) = (p - 0.5, p.min(1.0 - p));
    if tail < 0.02425 {
        ratio(&TAIL, (-2.0 * libm::log(tail)).sqrt()).copysign(offset)
    } else {
        offset * ratio(&CENTRE, offset * offset)
    }
}

/// The larger of two numbers, for hot loops: `f64::max` is a call in WebAssembly.
#[inline(always)]
pub fn at_least(value: f64, least: f64) -> f64 {
    if value > least { value } else { least }
}

/// The smaller of two numbers, for hot loops: `f64::min` is a call in WebAssembly.
#[inline(always)]
pub fn at_most(value: f64, most: f64) -> f64 {
    if most < value { most } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quantile_inverts_the_distribution_function() {
        for tenth in -60..=60 {
            let z = f64::from(tenth) / 10.0;
            assert!((normal_quantile(normal_cdf(z)) - z).abs() < 1e-7, "{z}");
        }
    }

    #[test]
    fn solves_steep_and_rootless_functions() {
        assert!((solve(-0.5, 1.0, |x| (-40.0 * x).exp() - 0.2) - 5_f64.ln() / 40.0).abs() < 1e-11);
        assert_eq!(solve(0.0, 1.0, |x| x + 1.0), 0.0);
    }

    #[test]
    fn steps_are_round() {
        assert_eq!([1.0, 130.0, 2001.0, 7000.0].map(round_step), [1.0, 200.0, 5000.0, 10000.0]);
    }
}
