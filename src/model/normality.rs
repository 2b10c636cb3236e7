//! Tests of whether a sample is normal, with mean and variance estimated from it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::math::{mean, normal_cdf, round};

/// The result of a test of whether a sample is normal. A small `p_value` speaks against that.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Test {
    pub statistic: f64,
    pub p_value: f64,
}

impl Test {
    fn new(statistic: f64, p_value: f64) -> Self {
        Self { statistic: round(statistic, 6), p_value: round(p_value.clamp(0.0, 1.0), 6) }
    }

    /// Whether it rejects normality at the usual level of 5 %.
    #[cfg(feature = "web")]
    pub fn rejects(self) -> bool {
        self.p_value < 0.05
    }

    /// The Anderson-Darling test. Its p-value follows D'Agostino and Stephens (1986), as R's `nortest` does.
    pub fn anderson_darling(sample: &[f64]) -> Self {
        let (scores, n) = (sorted_scores(sample), sample.len() as f64);
        let log_cdf = |z: f64| libm::log(normal_cdf(z).max(f64::MIN_POSITIVE));
        let terms = scores.iter().zip(scores.iter().rev()).enumerate();
        let statistic = -n
            - terms.map(|(rank, (&low, &high))| (2 * rank + 1) as f64 * (log_cdf(low) + log_cdf(-high))).sum::<f64>()
                / n;
        let a = (statistic * (1.0 + 0.75 / n + 2.25 / (n * n))).min(10.0);
        let p_value = match a {
            ..0.2 => 1.0 - libm::exp(-13.436 + 101.14 * a - 223.73 * a * a),
            ..0.34 => 1.0 - libm::exp(-8.318 + 42.796 * a - 59.938 * a * a),
            ..0.6 => libm::exp(0.9177 - 4.279 * a - 1.38 * a * a),
            _ => libm::exp(1.2937 - 5.709 * a + 0.0186 * a * a),
        };
        Self::new(statistic, p_value)
    }

    /// The Kolmogorov-Smirnov test, with Stephens's correction for the sample size. It does not allow for the estimated
    /// parameters, so it is the more lenient test.
    pub fn kolmogorov_smirnov(sample: &[f64]) -> Self {
        let (scores, n) = (sorted_scores(sample), sample.len() as f64);
        let gap = |(rank, &z): (usize, &f64)| (normal_cdf(z) - (rank as f64 + 0.5) / n).abs() + 0.5 / n;
        let statistic = scores.iter().enumerate().map(gap).fold(0.0, f64::max);
        let scaled = statistic * (n.sqrt() + 0.12 + 0.11 / n.sqrt());
        let term =
            |k: i32| f64::from(if k % 2 == 1 { 2 } else { -2 }) * libm::exp(-2.0 * f64::from(k * k) * scaled * scaled);
        Self::new(statistic, if scaled < 0.2 { 1.0 } else { (1..=40).map(term).sum() })
    }
}

fn sorted_scores(sample: &[f64]) -> Vec<f64> {
    let centre = mean(sample);
    let variance =
        sample.iter().map(|value| (value - centre) * (value - centre)).sum::<f64>() / (sample.len() - 1) as f64;
    let mut scores: Vec<f64> = sample.iter().map(|value| (value - centre) / variance.sqrt().max(1e-300)).collect();
    scores.sort_by(f64::total_cmp);
    scores
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The figures are those of `statsmodels.stats.diagnostic.normal_ad` and the exact `scipy.stats.kstest`.
    #[test]
    fn agrees_with_statsmodels_and_scipy() {
        for (terms, [ad, ad_p, ks, ks_p]) in [
            (1, [3.851755, 0.000000, 0.119646, 0.060906]),
            (2, [0.717074, 0.059795, 0.082121, 0.378011]),
            (3, [0.547021, 0.156231, 0.061744, 0.730917]),
            (5, [0.436364, 0.292953, 0.068771, 0.602150]),
            (9, [0.417182, 0.325549, 0.057585, 0.803274]),
        ] {
            let sample: Vec<f64> =
                (1..120).map(|i| (1..=terms).map(|k| f64::from(i * i * k * k + k).sin()).sum()).collect();
            let (anderson, kolmogorov) = (Test::anderson_darling(&sample), Test::kolmogorov_smirnov(&sample));
            assert!((anderson.statistic - ad).abs() < 2e-6 && (anderson.p_value - ad_p).abs() < 2e-6, "{anderson:?}");
            assert!(
                (kolmogorov.statistic - ks).abs() < 2e-6 && (kolmogorov.p_value - ks_p).abs() < 0.02,
                "{kolmogorov:?}"
            );
        }
    }
}
