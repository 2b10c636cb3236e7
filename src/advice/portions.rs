//! Which part of a loan a sum of money goes to.

use crate::valuation::Request;

/// The dearest first, and of two at one rate the one that stays fixed longer.
pub fn repay_order(parts: &[Request]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..parts.len()).collect();
    let rate = |part: &Request| if part.balance_today() > 0.0 { part.loan.rate } else { -1.0 };
    order.sort_by(|&one, &other| {
        rate(&parts[other])
            .total_cmp(&rate(&parts[one]))
            .then(parts[other].loan.fix_ends().cmp(&parts[one].loan.fix_ends()))
    });
    order
}

/// Adds to each portion, in `order`, up to its limit. Returns what is left of `sum`.
pub fn fill(portions: &mut [f64], order: &[usize], mut sum: f64, limit: impl Fn(usize) -> f64) -> f64 {
    for &index in order {
        let added = (limit(index) - portions[index]).clamp(0.0, sum);
        (portions[index], sum) = (portions[index] + added, sum - added);
    }
    sum
}

/// Fills in the order of repaying. Parts of one rate and one end share in proportion to their room.
pub fn spread(portions: &mut [f64], parts: &[Request], mut sum: f64, limit: impl Fn(usize) -> f64) -> f64 {
    let terms = |index: usize| (parts[index].loan.rate, parts[index].loan.fix_ends());
    for alike in repay_order(parts).chunk_by(|&one, &other| terms(one) == terms(other)) {
        let rooms: Vec<f64> = alike.iter().map(|&index| (limit(index) - portions[index]).clamp(0.0, sum)).collect();
        let room: f64 = rooms.iter().sum();
        let share = if room > sum { sum / room } else { 1.0 };
        alike.iter().zip(rooms).for_each(|(&index, room)| portions[index] += share * room);
        sum = (sum - room).max(0.0);
    }
    sum
}
