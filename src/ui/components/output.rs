//! A question's answer on the page, and what stands in its way.

use leptos::prelude::*;

use crate::question;
use crate::ui::components::button::{Button, named_button};
use crate::ui::components::text::{group, styled};
use crate::ui::entry::fields::{HISTORY_MONTHS, MARKET_RATE, OFFER};
use crate::ui::field_words::{explain, full_label};
use crate::ui::message::key;
use crate::ui::navigation::reveal;
use crate::ui::query::{AnyQuery, Query, Status};
use crate::ui::state::state;
use crate::ui::words::t;

/// What `show` makes of a query's newest answer.
#[component]
pub fn Output<Q: question::Question, V: IntoView + 'static>(of: Query<Q>, show: fn(&Q::Answer) -> V) -> impl IntoView {
    view! { <Dimmed by=*of>{move || of.get().map(|answer| show(&answer))}</Dimmed> }
}

/// Children that are dimmed while a query's answer no longer matches the form.
#[component]
pub fn Dimmed(by: AnyQuery, children: Children) -> impl IntoView {
    view! { <div class="answer" inert=move || by.status().is_stale()>{children()}</div> }
}

/// A question of its own within a view, with its progress and its complaints above the children.
#[component]
pub fn Question(id: &'static str, of: AnyQuery, children: Children) -> impl IntoView {
    view! { <div class="query" data-query=id data-state=move || of.status().name()>{move || obstacle(of)}{children()}</div> }
}

/// Whether empty fields are all that keeps a question from being asked.
pub fn is_incomplete(query: AnyQuery) -> bool {
    let missing = query.missing();
    matches!(query.status(), Status::Blocked)
        && !missing.is_empty()
        && query.shown_complaints().iter().all(|(field, _)| missing.contains(field))
}

/// The progress of an answer, or why there is none.
pub fn obstacle(query: AnyQuery) -> Option<AnyView> {
    let (missing, mut complaints) = (query.missing(), query.shown_complaints());
    complaints.retain(|(field, _)| !missing.contains(field));
    match query.status() {
        _ if is_incomplete(query) => {
            let to_field = |field| named_button(full_label(field), move || reveal(field));
            let fields = group("actions inline-action", missing.into_iter().map(to_field).collect_view());
            Some(group("blocked missing", (styled("", t(key!("missing"))), fields)))
        }
        Status::Running(share) => {
            Some(view! { <progress value=share.max(0.02) aria-label=t(key!("computing"))></progress> }.into_any())
        }
        Status::Failed => {
            Some(banner(t(key!("failed")), view! { <Button says=key!("retry") action=move || query.retry() /> }))
        }
        status if status.lacks_rate() => {
            let takes_offer = query.fields().iter().any(|field| field.home() == OFFER);
            let fields = takes_offer.then_some(OFFER).into_iter().chain([MARKET_RATE]);
            let to_field = |field| named_button(full_label(field), move || reveal(field));
            let text = t(if takes_offer { key!("no_rate.or_offer") } else { key!("no_rate") });
            Some(group("blocked asking", (styled("", text), group("actions", fields.map(to_field).collect_view()))))
        }
        Status::Blocked | Status::Refused(_) if !complaints.is_empty() => {
            let to_field = |(field, _)| named_button(full_label(field), move || reveal(field));
            Some(banner(t(key!("check_fields")), complaints.into_iter().take(2).map(to_field).collect_view()))
        }
        Status::Refused(refusal) if state().typing.get().is_none() => {
            let is_data = refusal.field().starts_with("market.history");
            let to_data =
                is_data.then(|| view! { <Button says=key!("history.open") action=|| reveal(HISTORY_MONTHS) /> });
            Some(banner(explain(&refusal), to_data))
        }
        _ => None,
    }
}

fn banner(text: String, actions: impl IntoView + 'static) -> AnyView {
    group("blocked fault", (styled("", text), group("actions", actions)))
}
