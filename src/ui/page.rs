//! The frame around the views.

use leptos::prelude::*;

use super::entry::link::Flaw;
use super::entry::{Language, requests};
use super::loan_form::loan_form;
use super::query::{Query, Rank};
use super::state::state;
use super::widgets::{aside, group, label, live, nothing, notice, styled};
use super::{host, views, words};
use crate::market::FRESH_MONTHS;
use crate::question::calibration;

pub fn main() {
    mount_to_body(page);
}

fn page() -> AnyView {
    let state = state();
    host::on_change(host::callback(move || state.follow_host()));
    let is_german = Memo::new(move |_| state.is_german());
    Effect::new(move || words::set_abroad(!is_german.get()));
    let market = Query::new(Rank::Instant, requests::calibration);
    let currency = Memo::new(move |_| market.get::<calibration::Answer>().map(|data| data.market.currency));
    Effect::new(move || currency.get().map_or((), words::set_currency));
    view! {
        <div class="page">
            <header>
                <div><h1>{label("title")}</h1><p class="aside">{label("tagline")}</p></div>
                <div class="languages" hidden=move || !state.setting("lang").is_empty() role="group" aria-label=move || words::t("language")>{Vec::from(Language::ALL.map(language_button))}</div>
            </header>
            <main>
                {warnings(market)}
                {group("inputs", vec![loan_form(market)])}
                {group("results", vec![views::views(market)])}
            </main>
            <footer>{vec![live(hosts_disclaimer), live(|| aside("disclaimer", &[])), live(move || data_credit(market)), links()]}</footer>
        </div>
    }
    .into_any()
}

fn language_button(language: Language) -> AnyView {
    let switch = move |_| state().switch(language);
    let name = match language {
        Language::De => "Deutsch",
        Language::En => "English",
        Language::Nl => "Nederlands",
    };
    let is_chosen = move || if words::language() == language { "true" } else { "false" };
    view! { <button type="button" lang=language.code() aria-pressed=is_chosen on:click=switch>{name}</button> }
        .into_any()
}

fn warnings(market: Query) -> AnyView {
    let fell_back = RwSignal::new(false);
    host::on_data_fallback(host::callback(move || fell_back.set(true)));
    let link = live(|| match state().link_flaw.get() {
        Some(Flaw::CutShort) => notice("link.cut_short", &[]),
        Some(Flaw::Unknown) => notice("link.unknown", &[]),
        None => nothing(),
    });
    let age = live(move || {
        let today = state().form.with_untracked(|form| form.today);
        let last = market.get::<calibration::Answer>().map(|data| data.market.history_last);
        last.filter(|last| today.month().since(*last) > FRESH_MONTHS)
            .map_or_else(nothing, |last| notice("data.old", &[&words::month(last)]))
    });
    let stand_in = live(move || {
        let stands_in = market.get::<calibration::Answer>().is_some_and(|data| data.market.stands_in);
        if stands_in && !state().form.with(|form| form.has(super::entry::fields::MARKET_RATE)) {
            notice("data.stand_in", &[])
        } else {
            nothing()
        }
    });
    group(
        "warnings",
        vec![link, age, stand_in, live(move || if fell_back.get() { notice("data.fallback", &[]) } else { nothing() })],
    )
}

fn data_credit(market: Query) -> AnyView {
    market.get::<calibration::Answer>().map_or_else(nothing, |data| {
        let curve = data.market.curve_date.map(words::day).unwrap_or_default();
        aside("data.credit", &[&words::month(data.market.history_last), &curve])
    })
}

fn hosts_disclaimer() -> AnyView {
    let text = state().setting("disclaimer");
    if text.is_empty() { nothing() } else { styled("", text.into_any()) }
}

/// A portal has its own, and a single file has no pages beside it.
fn links() -> AnyView {
    if host::setting("mode") != "site" {
        return nothing();
    }
    let link = |(key, file): (&'static str, &'static str)| {
        view! { <a href=file download=(key == "offline_copy").then_some("")>{label(key)}</a> }.into_any()
    };
    group(
        "links",
        [("imprint", "imprint.html"), ("privacy", "privacy.html"), ("offline_copy", "prepay-offline.html")]
            .map(link)
            .into(),
    )
}
