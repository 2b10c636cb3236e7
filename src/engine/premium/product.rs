//! The penalty-free loan's cash flows, for each euro lent.

/// How the loan amortises. A term is in months, and need not be whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Annuity {
        term: f64,
    },
    /// Equal repayments. With an infinite term the loan is interest-only.
    Linear {
        term: f64,
    },
}

#[derive(Clone, Debug)]
pub struct Product {
    /// The rate of the regular loan, which has no free right to refinance.
    pub rate: f64,
    pub shape: Shape,
    /// For each month of the fix, how much cheaper than the first a loan for the rest of it is.
    pub discounts: Vec<f64>,
    /// The lowest rate that the right can lead to.
    pub floor: f64,
    /// The borrower's costs of refinancing, for each euro lent.
    pub cost: f64,
    /// The share of the borrower's interest that the tax office gives back.
    pub tax_relief: f64,
}

/// The product at one premium.
pub struct Priced<'a> {
    pub product: &'a Product,
    pub premium: f64,
    /// The present value of the instalments paid so far. Like the lists below, it is indexed by their number.
    paid: Vec<f64>,
    balances: Vec<f64>,
    discounts: Vec<f64>,
    /// What a yearly rate of 100 % on the later balances is worth today.
    annuities: Vec<f64>,
    /// The present value of a euro a month at the regular rate.
    annuity_factors: Vec<f64>,
}

/// The present value of a euro a month.
fn annuity_factor(monthly: f64, months: f64) -> f64 {
    if monthly.abs() < 1e-12 { months } else { -libm::expm1(-months * libm::log1p(monthly)) / monthly }
}

impl Product {
    pub fn months(&self) -> usize {
        self.discounts.len()
    }

    pub fn at(&self, premium: f64) -> Priced<'_> {
        let (monthly, months) = ((self.rate + premium) / 12.0, self.months());
        let (mut paid, mut balances, mut discounts, mut annuity_factors) =
            (vec![0.0], vec![1.0_f64], vec![1.0], vec![0.0]);
        let instalment =
            if let Shape::Annuity { term } = self.shape { 1.0 / annuity_factor(monthly, term) } else { 0.0 };
        for month in 0..months {
            let (owed, discount) = (balances[month], discounts[month] / (1.0 + self.rate / 12.0));
            let principal = owed.min(match self.shape {
                Shape::Annuity { .. } => instalment - owed * monthly,
                Shape::Linear { term } => 1.0 / term,
            });
            paid.push(paid[month] + discount * (principal + owed * monthly));
            balances.push(owed - principal);
            discounts.push(discount);
            annuity_factors.push(annuity_factors[month] + discount);
        }
        let mut annuities = vec![0.0; months + 1];
        for month in (0..months).rev() {
            annuities[month] = annuities[month + 1] + balances[month] / 12.0 * discounts[month + 1];
        }
        Priced { product: self, premium, paid, balances, discounts, annuities, annuity_factors }
    }
}

impl Priced<'_> {
    pub fn profit_if_kept(&self) -> f64 {
        self.premium * self.annuities[0]
    }

    /// The lender's profit if the borrower decides in `month` at this market rate, and the new rate
    /// applies after `lag` more instalments. The new loan carries the premium too.
    #[inline]
    pub fn profit(&self, month: usize, lag: usize, market: f64) -> f64 {
        let (product, switch) = (self.product, month + lag);
        let rate = (market + self.premium - product.discounts[month]).max(product.floor).max(-1.0);
        let Shape::Annuity { term } = product.shape else {
            return self.profit_if_kept() + (rate - product.rate - self.premium) * self.annuities[switch];
        };
        let left = product.months() - switch;
        let (whole, after_fix) = ((term - switch as f64).max(left as f64), (term - product.months() as f64).max(0.0));
        let balloon = if after_fix > 0.0 { annuity_factor(rate / 12.0, after_fix) * self.discounts[left] } else { 0.0 };
        self.paid[switch]
            + self.balances[switch] * self.discounts[switch] * (self.annuity_factors[left] + balloon)
                / annuity_factor(rate / 12.0, whole)
            - 1.0
    }

    /// Today's value of the borrower's costs of refinancing in `month`.
    pub fn cost(&self, month: usize) -> f64 {
        self.product.cost * self.discounts[month]
    }

    pub fn discount(&self, month: usize) -> f64 {
        self.discounts[month]
    }

    /// What a yearly rate of 100 % on the balances after `month` is worth today.
    pub fn annuity(&self, month: usize) -> f64 {
        self.annuities[month]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example_of_section_5_2() {
        let product = Product {
            rate: 0.031,
            shape: Shape::Linear { term: f64::INFINITY },
            discounts: vec![0.0; 6],
            floor: -1.0,
            cost: 0.0,
            tax_relief: 0.0,
        };
        assert!((1e5 * (1.0 + product.at(0.005).profit(1, 1, 0.022)) - 99_951.22).abs() < 0.005);
    }

    #[test]
    fn closed_forms_equal_the_instalments_one_by_one() {
        for (shape, months) in [
            (Shape::Annuity { term: 360.0 }, 360),
            (Shape::Annuity { term: 330.5 }, 180),
            (Shape::Linear { term: 240.0 }, 200),
        ] {
            let product =
                Product { rate: 0.03, shape, discounts: vec![0.002; months], floor: -1.0, cost: 0.0, tax_relief: 0.0 };
            let (mut owed, mut worth) = (1.0, 0.0);
            for paid in 0..months {
                let monthly = if paid <= 50 { 0.034 } else { 0.015 + 0.004 - 0.002 } / 12.0;
                let payment = match shape {
                    Shape::Annuity { term } => owed * monthly / (1.0 - (1.0_f64 + monthly).powf(paid as f64 - term)),
                    Shape::Linear { term } => owed * monthly + 1.0 / term,
                };
                owed += owed * monthly - payment;
                worth += (payment + if paid + 1 == months { owed } else { 0.0 }) / 1.0025_f64.powi(paid as i32 + 1);
            }
            assert!((product.at(0.004).profit(50, 1, 0.015) - (worth - 1.0)).abs() < 1e-12, "{shape:?}");
        }
    }
}
