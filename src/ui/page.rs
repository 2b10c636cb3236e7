//! The frame around the views.

use leptos::prelude::*;

use super::entry::Language;
use super::entry::link::Flaw;
use super::host;
use super::views::Views;
use crate::market::FRESH_MONTHS;
use crate::question::calibration;
use crate::ui::entry::fields::MARKET_RATE;
use crate::ui::positional::flow::{live, nothing};
use crate::ui::positional::text::{SmallPrint, aside, group, label, notice, styled};
use crate::ui::positional::words::{day, language, month, set_abroad, set_currency, t};
use crate::ui::query::market;
use crate::ui::state::{follow, state};

pub fn main() {
    mount_to_body(Page);
}

#[component]
fn Page() -> impl IntoView {
    let (state, market) = (state(), market());
    host::on_change(host::callback(move || state.follow_host()));
    host::on_step(host::callback(move || state.follow_step()));
    let is_german = Memo::new(move |_| state.is_german());
    follow(move || set_abroad(!is_german.get()));
    let currency = Memo::new(move |_| market.get::<calibration::Answer>().map(|data| data.market.currency));
    follow(move || currency.get().map_or((), set_currency));
    view! {
        <div class="page">
            <header>
                <h1>{label("title")}</h1>
                <SmallPrint says="tagline" />
                <div class="languages" hidden=move || !state.setting("lang").is_empty() role="group" aria-label=move || t("language")>
                    {Vec::from(Language::ALL.map(language_button))}
                </div>
            </header>
            <main><Views><Warnings /></Views></main>
            <footer>{live(hosts_disclaimer)}<SmallPrint says="disclaimer" />{live(data_credit)}{live(version)}{links()}</footer>
        </div>
    }
}

fn language_button(choice: Language) -> AnyView {
    let name = match choice {
        Language::De => "Deutsch",
        Language::En => "English",
        Language::Nl => "Nederlands",
    };
    let is_chosen = move || if language() == choice { "true" } else { "false" };
    view! { <button type="button" lang=choice.code() aria-pressed=is_chosen on:click=move |_| state().switch(choice)>{name}</button> }.into_any()
}

/// What is amiss with the link or the market data.
#[component]
fn Warnings() -> impl IntoView {
    let fell_back = RwSignal::new(false);
    host::on_data_fallback(host::callback(move || fell_back.set(true)));
    let link = live(|| match state().link_flaw.get() {
        Some(Flaw::CutShort) => notice("link.cut_short", &[]),
        Some(Flaw::Unknown) => notice("link.unknown", &[]),
        None => nothing(),
    });
    let has_own_rate = Memo::new(|_| state().has(MARKET_RATE));
    let data = live(move || {
        let Some(calibration::Answer { market: data, .. }) = market().get().filter(|_| !has_own_rate.get()) else {
            return nothing();
        };
        let is_old = state().form.with_untracked(|form| form.today).month().since(data.history_last) > FRESH_MONTHS;
        let keys = [is_old.then_some("data.old"), data.stands_in.then_some("data.stand_in")];
        keys.into_iter().flatten().map(|key| notice(key, &[&month(data.history_last)])).collect::<Vec<_>>().into_any()
    });
    group(
        "warnings",
        vec![link, data, live(move || if fell_back.get() { notice("data.fallback", &[]) } else { nothing() })],
    )
}

fn data_credit() -> AnyView {
    market().get::<calibration::Answer>().map_or_else(nothing, |data| {
        aside("data.credit", &[&month(data.market.history_last), &data.market.curve_date.map(day).unwrap_or_default()])
    })
}

fn version() -> AnyView {
    let version = state().setting("version");
    if version.is_empty() { nothing() } else { aside("version", &[&version]) }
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
