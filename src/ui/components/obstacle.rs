//! What stands between a question and its answer.

use leptos::prelude::*;

use crate::refusal::Refusal;
use crate::ui::components::button::{Button, named_button};
use crate::ui::components::text::{group, styled};
use crate::ui::entry::Field;
use crate::ui::entry::fields::{HISTORY_MONTHS, MARKET_RATE, OFFER};
use crate::ui::field_words::{explain, full_label};
use crate::ui::message::key;
use crate::ui::navigation::reveal;
use crate::ui::query::{AnyQuery, Status};
use crate::ui::state::state;
use crate::ui::words::t;

#[derive(Clone, PartialEq)]
pub enum Obstacle {
    /// The workers have done this share of the work.
    Running(f64),
    /// These empty fields are all that keeps the question from being asked.
    Missing(Vec<&'static Field>),
    /// The country has no market rate, and any of these fields can give one.
    NoRate(Vec<&'static Field>),
    /// These fields have a complaint.
    Faulty(Vec<&'static Field>),
    /// The question is refused, and no field is at fault.
    Refused(Refusal),
    Failed,
}

impl Obstacle {
    pub fn of(query: AnyQuery) -> Option<Self> {
        let fields_at_fault = |missing: &[&Field]| -> Vec<_> {
            query
                .shown_complaints()
                .into_iter()
                .map(|(field, _)| field)
                .filter(|field| !missing.contains(field))
                .collect()
        };
        match query.status() {
            Status::Done => None,
            Status::Running(share) => Some(Self::Running(share)),
            Status::Failed => Some(Self::Failed),
            status if status.lacks_rate() => {
                let takes_offer = query.fields().iter().any(|field| field.home() == OFFER);
                Some(Self::NoRate(takes_offer.then_some(OFFER).into_iter().chain([MARKET_RATE]).collect()))
            }
            status => {
                let missing = query.missing();
                match (status, fields_at_fault(&missing)) {
                    (_, faulty) if !faulty.is_empty() => Some(Self::Faulty(faulty)),
                    (Status::Refused(refusal), _) => {
                        state().typing.with(Option::is_none).then_some(Self::Refused(refusal))
                    }
                    _ => (!missing.is_empty()).then_some(Self::Missing(missing)),
                }
            }
        }
    }

    /// The style sheet's name for an obstacle that takes the answer's place.
    pub fn name(&self) -> Option<&'static str> {
        match self {
            Self::Running(_) => None,
            Self::Missing(_) => Some("missing"),
            Self::NoRate(_) => Some("asking"),
            Self::Faulty(_) | Self::Refused(_) | Self::Failed => Some("fault"),
        }
    }

    /// Shows the progress, or says why the query has no answer and offers the way on.
    pub fn view(self, query: AnyQuery) -> AnyView {
        let ways_to = |fields: &[&'static Field]| {
            fields.iter().map(|&field| named_button(full_label(field), move || reveal(field))).collect_view()
        };
        match self {
            Self::Running(share) => {
                view! { <progress value=share.max(0.02) aria-label=t(key!("computing"))></progress> }.into_any()
            }
            Self::Missing(fields) => group(
                "blocked missing",
                (styled("", t(key!("missing"))), group("actions inline-action", ways_to(&fields))),
            ),
            Self::NoRate(fields) => {
                let text = t(if fields.contains(&OFFER) { key!("no_rate.or_offer") } else { key!("no_rate") });
                group("blocked asking", (styled("", text), group("actions", ways_to(&fields))))
            }
            Self::Faulty(fields) => banner(t(key!("check_fields")), ways_to(&fields[..fields.len().min(2)])),
            Self::Refused(refusal) => {
                let is_data = refusal.field().starts_with("market.history");
                let to_data =
                    is_data.then(|| view! { <Button says=key!("history.open") action=|| reveal(HISTORY_MONTHS) /> });
                banner(explain(&refusal), to_data)
            }
            Self::Failed => {
                banner(t(key!("failed")), view! { <Button says=key!("retry") action=move || query.retry() /> })
            }
        }
    }
}

fn banner(text: String, actions: impl IntoView + 'static) -> AnyView {
    group("blocked", (styled("", text), group("actions", actions)))
}
