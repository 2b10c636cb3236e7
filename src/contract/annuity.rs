//! The closed forms of a debt that is repaid in equal monthly instalments. Nothing here is rounded to cents.

/// The monthly instalment that pays off one euro in `months` at a nominal yearly rate.
pub fn annuity_share(rate: f64, months: i32) -> f64 {
    let monthly = rate / 12.0;
    if monthly.abs() > 1e-12 {
        monthly / -libm::expm1(-f64::from(months) * libm::log1p(monthly))
    } else {
        1.0 / f64::from(months)
    }
}

/// The months that an instalment takes to pay off a debt at a nominal yearly rate. It is not finite where the
/// instalment covers no more than the interest.
pub fn months_to_pay_off(debt: f64, instalment: f64, rate: f64) -> f64 {
    let (without_interest, monthly) = (debt / instalment, rate / 12.0);
    if monthly == 0.0 { without_interest } else { -libm::log1p(-without_interest * monthly) / libm::log1p(monthly) }
}

/// What `start` grows to in `months` at a monthly rate, with `added` at each month's end.
pub fn future_value(start: f64, added: f64, monthly: f64, months: f64) -> f64 {
    let gain = libm::expm1(months * libm::log1p(monthly));
    start * (1.0 + gain) + added * if monthly == 0.0 { months } else { gain / monthly }
}

/// What `end` in `months`, and `paid` at each month's end until then, are worth at a monthly rate.
pub fn present_value(end: f64, paid: f64, monthly: f64, months: f64) -> f64 {
    future_value(end, -paid, monthly, -months)
}

/// What `amount` grows to in whole months, with `added` at each month's end. Doubling is quicker than `future_value`.
#[inline]
pub fn compounded(mut amount: f64, mut added: f64, monthly: f64, mut months: usize) -> f64 {
    let mut growth = 1.0 + monthly;
    while months > 0 {
        if months % 2 == 1 {
            amount = amount * growth + added;
        }
        (added, growth, months) = (added * (1.0 + growth), growth * growth, months / 2);
    }
    amount
}
