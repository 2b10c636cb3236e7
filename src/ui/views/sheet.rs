//! The layout that every view shares.

use leptos::prelude::*;

use super::handout::Handout;
use super::saved::SavedLoans;
use crate::ui::components::button::{Button, CopyButton, with_way_to};
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::obstacle::Obstacle;
use crate::ui::components::text::{rich, styled};
use crate::ui::dom;
use crate::ui::entry::Field;
use crate::ui::entry::fields::OUTLOOK;
use crate::ui::field_words::{full_label, option_name};
use crate::ui::host::{self, Problem, ProblemKind};
use crate::ui::message::{key, msg};
use crate::ui::query::{AnyQuery, Complaint, Status};
use crate::ui::state::{follow, state};
use crate::ui::wording::refusals::{explain, explain_misread};
use crate::ui::words::t;

/// A sheet's answer in one sentence.
#[slot]
pub struct Verdict {
    children: Children,
}

/// The figures and the rule that go with a sheet's verdict.
#[slot]
pub struct Lead {
    children: Children,
}

/// The fields that a sheet's answer is made from.
#[slot]
pub struct Inputs {
    children: Children,
}

/// Buttons beside those that print a sheet and copy its link.
#[slot]
pub struct Downloads {
    children: Children,
}

/// The layout of one view. On a phone the verdict comes first and stays in view, followed by the lead, the inputs and
/// the children. On a wide screen the inputs stand beside the rest.
#[component]
pub fn Sheet(
    /// The name by which tests and other programs find the element.
    id: &'static str,
    /// The question that the verdict waits for.
    #[prop(into)]
    query: Signal<AnyQuery>,
    /// Whether the verdict is about the notice alone.
    #[prop(optional)]
    is_about_notice: bool,
    verdict: Verdict,
    lead: Lead,
    inputs: Inputs,
    #[prop(optional)] downloads: Option<Downloads>,
    children: Children,
) -> impl IntoView {
    follow(move || report_problem(query.get()));
    let whose = move || match state().is_example.get() {
        true => Some(styled("stance example", t(key!("example.invite")))),
        false => name_examples(&state().form.with(|form| form.examples_among(query.get().fields(), is_about_notice))),
    };
    let has_answer = move || !state().is_example.get() && !query.get().status().is_stale();
    let obstacle = Memo::new(move |_| Obstacle::of(query.get()));
    view! {
        <div class="sheet">
            <Handout />
            <div class="inputs">
                {(inputs.children)()}
                <Show when=has_answer><div class="to-answer"><Button says=key!("to_answer") action=|| dom::reveal("lead") /></div></Show>
            </div>
            <div
                class="answers"
                data-query=id
                data-state=move || query.get().status().name()
                data-obstacle=move || obstacle.with(|obstacle| obstacle.as_ref()?.name())
            >
                <div class="verdict">{whose}{(verdict.children)()}{move || obstacle.get().map(|obstacle| obstacle.view(query.get()))}</div>
                <div class="lead" id="lead" tabindex="-1">{(lead.children)()}</div>
                <div class="results">{children()}<TakeAlong>{downloads.map(|slot| (slot.children)())}</TakeAlong></div>
            </div>
        </div>
    }
}

/// Says that these fields, if there are any, still hold examples.
pub fn name_examples(examples: &[&'static Field]) -> Option<AnyView> {
    let fields = examples.iter().map(|field| full_label(field)).collect::<Vec<_>>().join(", ");
    (!fields.is_empty()).then(|| styled("whose tag", rich(msg!("whose.examples", fields))))
}

/// Tells an embedding page why there is no verdict, in the words that the user sees.
fn report_problem(query: AnyQuery) {
    let report = |kind, field: &str, message| host::report_problem(&Problem { kind, field, message });
    match (query.status(), query.shown_complaints().first()) {
        (Status::Failed, _) => report(ProblemKind::Failed, "", t(key!("failed"))),
        (Status::Stopped, _) => report(ProblemKind::Failed, "", t(key!("computing.stopped"))),
        (Status::Refused(refusal), _) if state().typing.with(Option::is_none) => {
            report(ProblemKind::Refused, refusal.field(), explain(&refusal))
        }
        (Status::Blocked, Some((field, Complaint::Misread(misread)))) => {
            report(ProblemKind::Invalid, field.key, explain_misread(misread))
        }
        _ => {}
    }
}

/// The buttons that print, copy the link and save. A portal's frame has no address of its own, and stores nothing.
#[component]
fn TakeAlong(children: Children) -> impl IntoView {
    view! {
        <Card title=key!("take_along")>
            <div class="actions">
                <Button says=key!("print") action=dom::print_page />
                {children()}
                <Show when=|| !state().is_embedded()><CopyButton says=key!("copy_link") text=|| state().address() /></Show>
            </div>
            <Show when=|| !state().is_embedded()><Disclosure title=key!("saved") lazy=true><SavedLoans /></Disclosure></Show>
        </Card>
    }
}

/// Says which outlook for rates the answer rests on, unless it is the usual one.
#[component]
pub fn OtherOutlook() -> impl IntoView {
    let chosen = Memo::new(|_| state().form.with(|form| form.text(OUTLOOK)));
    move || {
        let outlook = Some(chosen.get()).filter(|chosen| chosen != OUTLOOK.example)?;
        Some(with_way_to(
            OUTLOOK,
            msg!("outlook.other", outlook = option_name(OUTLOOK, &outlook)),
            key!("bargain.change"),
        ))
    }
}
