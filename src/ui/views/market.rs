//! The market rate: its field, and what the page says of its source and its age.

use leptos::prelude::*;

use crate::market::RateBasis;
use crate::question::used::MarketUsed;
use crate::ui::components::button::Button;
use crate::ui::components::input::Input;
use crate::ui::components::text::{aside, rich, styled};
use crate::ui::entry::Form;
use crate::ui::entry::fields::MARKET_RATE;
use crate::ui::message::{Key, Message, key, msg};
use crate::ui::navigation::reveal;
use crate::ui::query::market;
use crate::ui::state::state;
use crate::ui::wording::market as wording;
use crate::ui::wording::verdict::Grounds;
use crate::ui::words::{day, month, percent, t};

/// The market rate, filled in with ours where the country has one.
#[component]
pub fn MarketRate() -> impl IntoView {
    let hint = || Some(t(hint(&market().get()?.market)));
    view! { <Input field=MARKET_RATE prefill=market().figure(|data| usual_rate(&data.market)) hint /> }
}

/// The rate that applies unless the user gives one.
pub fn usual_rate(market: &MarketUsed) -> Option<f64> {
    (!market.stands_in).then_some(market.mortgage_rate_pct)
}

/// The hint under the market rate's field.
pub fn hint(market: &MarketUsed) -> Message {
    wording::basis(market, state().has(MARKET_RATE))
}

/// Says where the rate of an answer comes from, and what is borrowed for want of the country's own history.
pub fn origin(market: &MarketUsed) -> Vec<Message> {
    let (date, month) = (day(market.rate_date), month(market.published_month));
    let source = market.source.as_deref().map(publisher);
    let rate = match (market.rate_basis, source) {
        (RateBasis::Estimate, Some(source)) => {
            Some(msg!("assume.rate.estimate", date, month, source, published = percent(market.published_rate_pct, 2)))
        }
        (RateBasis::Published, Some(source)) => Some(msg!("assume.rate.published", month, source)),
        (RateBasis::RateSheet, _) => Some(msg!("assume.rate.sheet", date)),
        (RateBasis::Offer, _) => Some(msg!("assume.rate.offer")),
        _ => None,
    };
    let history = match market.history_stands_in {
        true => Some(msg!("assume.history.german")),
        false => market.stated_volatility_pct.map(|_| msg!("assume.history.short")),
    };
    rate.into_iter().chain(history).collect()
}

fn publisher(source: &str) -> String {
    Key::find(&["publisher.", source]).map_or_else(|| source.into(), t)
}

/// What the figures on the page rest on.
pub fn grounds() -> Grounds {
    let data = market().get();
    state().form.with_untracked(|form| Grounds::of(form, data.as_ref().map(|data| &data.market)))
}

/// Warns of a rate that is too old to act on, unless the user has given one.
pub fn staleness() -> Option<AnyView> {
    let words = rich(wording::staleness(&market().get()?.market, state().form.with_untracked(|form| form.today))?);
    Some(styled(
        "notice inline-action",
        (words, view! { <Button says=key!("data.enter_rate") action=|| reveal(MARKET_RATE) /> }),
    ))
}

/// Warns that a saved loan has opened with the offers and the market rate of its own day.
pub fn old_rates() -> Option<AnyView> {
    let forget = || state().edit(Form::forget_rates_of_the_day);
    (state().is_reopened.get() && state().form.with(Form::has_rates_of_the_day)).then(|| {
        styled(
            "notice inline-action",
            (rich(msg!("saved.old_rates")), view! { <Button says=key!("saved.new_rates") action=forget /> }),
        )
    })
}

pub fn credit() -> Option<AnyView> {
    let data = market().get()?.market.clone();
    let date = data.curve_date.map(day).unwrap_or_default();
    Some(aside(match data.stands_in {
        true => msg!("data.credit.yields", date),
        false => msg!("data.credit", month = month(data.published_month), date),
    }))
}
