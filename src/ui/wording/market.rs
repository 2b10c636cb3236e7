//! What the market rate rests on, and how old it is.

use crate::calendar::Day;
use crate::market::RateBasis;
use crate::question::used::MarketUsed;
use crate::ui::message::{Message, msg};
use crate::ui::words::{duration, month, points, short_day};

/// Says in a few words which length of fix the rate is for and, where it is ours, what it rests on.
pub fn basis(market: &MarketUsed, is_given: bool) -> Message {
    let (years, date) = (market.fixed_months / 12, short_day(market.rate_date));
    match if is_given { RateBasis::Given } else { market.rate_basis } {
        RateBasis::Estimate => msg!("rate.estimate", years, date),
        RateBasis::Published => msg!("rate.published", years, month = month(market.published_month)),
        RateBasis::RateSheet => msg!("rate.sheet", years, date),
        RateBasis::Given | RateBasis::Offer | RateBasis::StandIn => msg!("rate.length", years),
    }
}

/// Warns of a rate that is too old to act on.
pub fn staleness(market: &MarketUsed, today: Day) -> Option<Message> {
    let (last, age) = (today.month().plus(-market.age_months), duration(market.age_months));
    (market.is_stale && !market.stands_in).then(|| msg!("data.old", month = month(last), age))
}

/// Says how far the offer lies from the market's average. Later offers are taken to keep that margin.
pub fn margin(margin_pct: f64) -> Option<Message> {
    let points = points(margin_pct.abs());
    match margin_pct {
        0.005.. => Some(msg!("decide.margin.above", points)),
        ..=-0.005 => Some(msg!("decide.margin.below", points)),
        _ => None,
    }
}
