//! Both methods against brute force, the paper's decomposition, and each other.

use super::*;
use crate::market::Curve;
use crate::model::Volatility;

fn lattice(steps: usize, level: f64) -> Lattice {
    Lattice::fit(
        &Curve::try_from(vec![[0.0, 3.5], [5.0, 4.5]]).unwrap(),
        &Volatility::Decaying { level, decay: 0.05 },
        steps,
    )
    .unwrap()
}

/// A loan of one euro whose years last `year` steps, as an annuity where it has an instalment.
fn terms(steps: usize, year: usize, allowance: f64, instalment: Option<f64>) -> Terms {
    let coupon = 0.004_f64;
    let month = |step: usize| {
        let prepayment_factor = instalment.map_or(1.0, |_| (1.0 + coupon).powi(step as i32));
        let balance =
            instalment.map_or(1.0, |instalment| prepayment_factor - instalment * (prepayment_factor - 1.0) / coupon);
        Month {
            balance,
            prepayment_factor,
            may_repay: step > 0,
            ends_year: (step + 1).is_multiple_of(year),
            may_give_notice: false,
        }
    };
    Terms {
        months: (0..steps).map(month).collect(),
        coupon,
        allowance,
        left_this_year: allowance,
        notice_months: 0,
        switching_cost: 0.0,
        tax_relief: 0.0,
        savings_gap: 0.0,
    }
}

/// The least present value of the payments over every strategy that repays multiples of `unit`, on
/// a tree that does not recombine. `ends` is the step at which a notice takes effect.
struct BruteForce<'a> {
    terms: &'a Terms,
    lattice: &'a Lattice,
    instalment: Option<f64>,
    unit: f64,
}

impl BruteForce<'_> {
    fn excess(&self) -> f64 {
        self.cost(0, self.lattice.root(), 1.0, self.terms.left_this_year, None) - 1.0
    }

    fn cost(&self, step: usize, node: usize, owed: f64, left: f64, ends: Option<usize>) -> f64 {
        let Some(month) = self.terms.months.get(step).filter(|_| ends != Some(step) && owed > 1e-12) else {
            return owed;
        };
        let choices = if month.may_repay && ends.is_none() { (left / self.unit + 1e-9) as usize } else { 0 };
        let notices = [
            Some((ends, 0.0)),
            (month.may_give_notice && ends.is_none())
                .then_some((Some(step + self.terms.notice_months), self.terms.switching_cost)),
        ];
        let mut best = f64::INFINITY;
        for repaid in (0..=choices).map(|units| (units as f64 * self.unit).min(owed)) {
            let due = (owed - repaid) * (1.0 + self.terms.coupon);
            let payment = self.instalment.map_or((owed - repaid) * self.terms.coupon, |instalment| instalment.min(due));
            let left = if month.ends_year { self.terms.allowance } else { left - repaid };
            for (ends, fee) in notices.into_iter().flatten() {
                let later: f64 = self
                    .lattice
                    .next(step, node)
                    .map(|next| 0.5 * self.cost(step + 1, next, due - payment, left, ends))
                    .iter()
                    .sum();
                best = best.min(repaid + fee + (payment + later) / (1.0 + self.lattice.rates[step][node]));
            }
        }
        best
    }
}

#[test]
fn the_conversion_lattice_equals_brute_force() {
    let lattice = lattice(8, 0.9);
    // Allowances that divide the loan, that do not, and that are partly used.
    for (allowance, left, unit) in
        [(0.5, 0.5, 0.5), (0.4, 0.4, 0.2), (0.6, 0.2, 0.2), (0.75, 0.5, 0.25), (0.2, 0.0, 0.2), (1.0, 1.0, 1.0)]
    {
        let terms = Terms { left_this_year: left, ..terms(8, 2, allowance, None) };
        let brute = BruteForce { terms: &terms, lattice: &lattice, instalment: None, unit }.excess();
        assert!((conversion::value(&terms, &lattice).excess - brute).abs() < 1e-13, "{allowance}, {left}");
    }
}

#[test]
fn the_programme_meets_brute_force_for_an_annuity() {
    let (lattice, instalment) = (lattice(8, 0.9), Some(0.05));
    let terms = terms(8, 2, 0.15, instalment);
    let brute = BruteForce { terms: &terms, lattice: &lattice, instalment, unit: 0.075 }.excess();
    assert!((programme::value(&terms, &lattice, 400).excess - brute).abs() < 1e-8);
}

#[test]
fn with_notice_the_programme_meets_brute_force() {
    let lattice = lattice(9, 0.9);
    let mut terms = Terms { notice_months: 2, switching_cost: 1e-4, ..terms(9, 3, 0.25, None) };
    terms.months[4..7].iter_mut().for_each(|month| month.may_give_notice = true);
    let brute = BruteForce { terms: &terms, lattice: &lattice, instalment: None, unit: 0.25 }.excess();
    assert!((programme::value(&terms, &lattice, 3).excess - brute).abs() < 1e-13);
}

#[test]
fn few_years_decompose_into_bonds_callable_in_one_year_each() {
    let lattice = lattice(60, 0.25);
    let only_in = |year: Option<usize>| {
        let mut terms = terms(60, 12, 1.0, None);
        terms.months.iter_mut().enumerate().for_each(|(step, month)| month.may_repay &= Some(step / 12) == year);
        programme::value(&terms, &lattice, 1).excess
    };
    let five_steps = (0..5).map(|year| only_in(Some(year))).sum::<f64>() / 5.0;
    let value = |allowance| conversion::value(&terms(60, 12, allowance, None), &lattice).excess;
    assert!((value(0.2) - five_steps).abs() < 1e-13, "equation 2");
    assert!((value(0.125) - (5.0 / 8.0 * five_steps + 3.0 / 8.0 * only_in(None))).abs() < 1e-13, "equation 1");
}

#[test]
fn the_programme_agrees_with_the_exact_lattice() {
    let lattice = lattice(240, 0.2);
    for (allowance, tolerance) in [(0.1, 1e-12), (0.2, 1e-12), (0.15, 2e-5), (0.03, 2e-5)] {
        let terms = terms(240, 12, allowance, None);
        let gap = programme::value(&terms, &lattice, BALANCE_CELLS).excess - conversion::value(&terms, &lattice).excess;
        assert!(gap.abs() < tolerance, "{allowance}: {gap}");
    }
}

#[test]
fn the_programme_converges() {
    let (lattice, terms) = (lattice(240, 0.2), terms(240, 12, 0.1, Some(0.0055)));
    let [coarse, usual, fine] = [25, BALANCE_CELLS, 800].map(|cells| programme::value(&terms, &lattice, cells).excess);
    assert!(
        (usual - fine).abs() < 2e-5 && 8.0 * (usual - fine).abs() < (coarse - fine).abs(),
        "{coarse} {usual} {fine}"
    );
}
