//! What stands between a question and its answer.

use leptos::prelude::*;

use crate::refusal::Refusal;
use crate::ui::components::button::{Button, named_button};
use crate::ui::components::text::{group, label, styled};
use crate::ui::entry::Field;
use crate::ui::entry::fields::{FORMULA, HISTORY_MONTHS, MARKET_RATE, OFFER};
use crate::ui::field_words::full_label;
use crate::ui::message::{Key, key};
use crate::ui::navigation::reveal;
use crate::ui::query::{AnyQuery, Status, resume_work, stop_work};
use crate::ui::state::state;
use crate::ui::wording::refusals::explain;
use crate::ui::words::t;

#[derive(Clone, PartialEq)]
pub enum Obstacle {
    /// The workers have done this share of the work.
    Running(f64),
    /// These empty fields are all that keeps the question from being asked.
    Missing(Vec<&'static Field>),
    /// We lack the country's market rate or rule, as the sentence says. Any of these fields can make up for it.
    Asking(Key, Vec<&'static Field>),
    /// These fields have a complaint.
    Faulty(Vec<&'static Field>),
    /// The question is refused, and no field is at fault.
    Refused(Refusal),
    Stopped,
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
            Status::Stopped => Some(Self::Stopped),
            Status::Failed => Some(Self::Failed),
            status if status.lacks_rate() => Some(match query.fields().iter().any(|field| field.home() == OFFER) {
                true => Self::Asking(key!("no_rate.or_offer"), vec![OFFER, MARKET_RATE]),
                false => Self::Asking(key!("no_rate"), vec![MARKET_RATE]),
            }),
            status => {
                let missing = query.missing();
                match (status, fields_at_fault(&missing)) {
                    (_, faulty) if faulty == [FORMULA] && state().form.with(|form| form.penalty_rule().is_none()) => {
                        Some(Self::Asking(key!("no_rule"), faulty))
                    }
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
            Self::Stopped => Some("stopped"),
            Self::Missing(_) => Some("missing"),
            Self::Asking(..) => Some("asking"),
            Self::Faulty(_) | Self::Refused(_) | Self::Failed => Some("fault"),
        }
    }

    /// Shows the progress, or says why the query has no answer and offers the way on.
    pub fn view(self, query: AnyQuery) -> AnyView {
        let ways_to = |fields: &[&'static Field]| {
            fields.iter().map(|&field| named_button(full_label(field), move || reveal(field))).collect_view()
        };
        match self {
            // The style sheet holds the button back for a second, by when most work is done.
            Self::Running(share) => view! {
                <progress value=share.max(0.02) aria-label=t(key!("computing"))></progress>
                <button type="button" class="stop" on:click=|_| stop_work()>{label(key!("computing.stop"))}</button>
            }
            .into_any(),
            Self::Stopped => stopped(resume_work),
            Self::Missing(fields) => group(
                "blocked missing",
                (styled("", t(key!("missing"))), group("actions inline-action", ways_to(&fields))),
            ),
            Self::Asking(says, fields) => {
                group("blocked asking", (styled("", t(says)), group("actions", ways_to(&fields))))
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

/// Says that the user has stopped the work, and offers to take it up again.
pub fn stopped(resume: fn()) -> AnyView {
    let button = view! { <Button says=key!("computing.resume") action=resume /> };
    group("blocked stopped", (styled("", t(key!("computing.stopped"))), group("actions", button)))
}

fn banner(text: String, actions: impl IntoView + 'static) -> AnyView {
    group("blocked", (styled("", text), group("actions", actions)))
}
