//! The page's root: its header, its warnings and its footer, around the chosen view.

use leptos::either::Either;
use leptos::prelude::*;

use super::entry::link::Flaw;
use super::entry::{Form, Language};
use super::host;
use super::views::Views;
use super::views::market::{credit, old_rates, staleness};
use super::views::tabs::AdvisersLink;
use crate::ui::components::text::{SmallPrint, aside, label, notice, rich, styled};
use crate::ui::entry::fields::MARKET_RATE;
use crate::ui::message::{key, msg};
use crate::ui::query::market;
use crate::ui::state::{follow, state};
use crate::ui::words::{language, set_country, t};

pub fn main() {
    mount_to_body(Page);
}

#[component]
fn Page() -> impl IntoView {
    let state = state();
    // The shared query must be made here, so that it outlasts every view.
    market();
    host::on_change(host::callback(move || state.follow_host()));
    host::on_step(host::callback(move || state.follow_step()));
    follow(move || set_country(state.form.with(Form::country)));
    view! {
        <div class="page">
            <header>
                <h1>{title()}</h1>
                <div class="languages" hidden=move || !state.setting("lang").is_empty() role="group" aria-label=move || t(key!("language"))>
                    {Language::ALL.map(language_button)}
                </div>
            </header>
            <main>{intro()}<Views><Warnings /></Views></main>
            <footer>{hosts_disclaimer}<SmallPrint says=key!("disclaimer") />{recipient()}{credit}{version}{links()}</footer>
        </div>
    }
}

/// The page's name, which leads back to the bare address and so to the saved loans.
fn title() -> impl IntoView {
    match state().is_embedded() {
        true => Either::Left(label(key!("title"))),
        false => Either::Right(view! { <a href="#">{label(key!("title"))}</a> }),
    }
}

/// Says what the page is. A portal says that itself, and receives what is typed.
fn intro() -> impl IntoView {
    (!state().is_embedded()).then_some(|| styled("intro", rich(msg!("intro"))))
}

fn language_button(choice: Language) -> impl IntoView {
    let name = match choice {
        Language::De => "Deutsch",
        Language::En => "English",
        Language::Nl => "Nederlands",
    };
    let is_chosen = move || if language() == choice { "true" } else { "false" };
    view! { <button type="button" lang=choice.code() aria-pressed=is_chosen on:click=move |_| state().switch(choice)>{name}</button> }
}

/// Warns of a damaged link, and of market data that is old or missing.
#[component]
fn Warnings() -> impl IntoView {
    let fell_back = RwSignal::new(false);
    host::on_data_fallback(host::callback(move || fell_back.set(true)));
    let link = || {
        state().link_flaw.get().map(|flaw| match flaw {
            Flaw::CutShort => notice(msg!("link.cut_short")),
            Flaw::Unknown => notice(msg!("link.unknown")),
        })
    };
    let has_own_rate = Memo::new(|_| state().has(MARKET_RATE));
    let data = move || if has_own_rate.get() { None } else { staleness() };
    view! { <div class="warnings">{link}{data}{old_rates}{move || fell_back.get().then(|| notice(msg!("data.fallback")))}</div> }
}

fn version() -> Option<AnyView> {
    let version = state().setting("version");
    (!version.is_empty()).then(|| aside(msg!("version", version)))
}

/// Says who gets what is typed into a portal's frame.
fn recipient() -> impl IntoView {
    state().is_embedded().then(|| view! { <SmallPrint says=key!("portal_receives") /> })
}

fn hosts_disclaimer() -> Option<AnyView> {
    let text = state().setting("disclaimer");
    (!text.is_empty()).then(|| styled("", text))
}

/// The links to the advisers' topics and the site's other pages. A portal and a single file have no such pages.
fn links() -> impl IntoView {
    let pages = (host::setting("mode") == "site").then(|| {
        view! {
            <a href="imprint.html">{label(key!("imprint"))}</a>
            <a href="privacy.html">{label(key!("privacy"))}</a>
            <a href="prepay-offline.html" download="">{label(key!("offline_copy"))}</a>
        }
    });
    view! { <div class="links"><AdvisersLink />{pages}</div> }
}
