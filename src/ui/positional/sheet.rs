//! The layout that every view shares.

use leptos::prelude::*;

use crate::ui::entry::fields::ALLOWANCE;
use crate::ui::entry::link;
use crate::ui::field_words::{explain, full_label};
use crate::ui::host;
use crate::ui::positional::button::{Button, CopyButton};
use crate::ui::positional::card::{Card, Disclosure};
use crate::ui::positional::flow::{When, live, nothing};
use crate::ui::positional::output::obstacle;
use crate::ui::positional::text::{rich, styled};
use crate::ui::positional::words::t;
use crate::ui::query::{Complaint, Query, Status};
use crate::ui::state::{follow, state};
use crate::ui::views::handout::Handout;
use crate::ui::views::saved::SavedLoans;

/// One question. On a phone the verdict comes first and stays in view, followed by the lead, the inputs and
/// the children. On a wide screen the inputs stand beside the rest.
#[component]
pub fn Sheet(
    id: &'static str,
    /// The question that the verdict waits for.
    query: Memo<Query>,
    /// One sentence.
    verdict: AnyView,
    /// The figures and the rule that go with it.
    lead: AnyView,
    inputs: AnyView,
    /// Buttons beside those that print and copy.
    #[prop(optional)]
    downloads: Option<AnyView>,
    children: Children,
) -> impl IntoView {
    follow(move || report_problem(query.get()));
    let whose = live(move || {
        // In Germany the allowance has no bearing on the verdict about the right of notice.
        let counts = |field| field != ALLOWANCE || id != "value" || !state().is_german();
        let mut examples = query.get().fields();
        examples.retain(|&field| counts(field) && state().form.with(|form| form.is_example(field)));
        examples.dedup();
        match examples[..] {
            [] => styled("whose", rich("whose.own", &[])),
            // The last one may be out of sight.
            [last] => styled("whose tag", rich("whose.one_example", &[&full_label(last)])),
            _ => styled("whose tag", rich("whose.example", &[])),
        }
    });
    view! {
        <div class="sheet">
            <Handout />
            <div class="inputs">{inputs}</div>
            <div class="answers" data-query=id data-state=move || query.get().status().name()>
                <div class="verdict">{whose}{verdict}{live(move || obstacle(query.get()))}</div>
                <div class="lead">{lead}</div>
                <div class="results">{children()}<TakeAlong>{downloads.unwrap_or_else(nothing)}</TakeAlong></div>
            </div>
        </div>
    }
}

/// Tells the host what the user is told when there is no verdict.
fn report_problem(query: Query) {
    match (query.status(), query.shown_complaints().first()) {
        (Status::Failed, _) => host::problem("failed", "", &t("failed")),
        (Status::Refused(refusal), _) if state().typing.with(Option::is_none) => {
            host::problem("refused", refusal.field(), &explain(&refusal))
        }
        (Status::Blocked, Some((field, Complaint::Misread(misread)))) => {
            host::problem("invalid", field.key, &crate::ui::field_words::explain_misread(misread));
        }
        _ => {}
    }
}

/// For a sheet that always waits for the same question.
pub fn always(query: Query) -> Memo<Query> {
    Memo::new(move |_| query)
}

/// Printing, the link and saving. A portal's frame has no address of its own, and stores nothing.
#[component]
fn TakeAlong(children: Children) -> impl IntoView {
    let address = || Some(format!("{}#{}", host::address(), state().form.with_untracked(link::write)));
    view! {
        <Card title="take_along">
            <div class="actions">
                <Button says="print" action=|| host::print(None) />
                {children()}
                <When holds=|| !state().is_embedded()><CopyButton says="copy_link" text=Box::new(address) /></When>
            </div>
            <When holds=|| !state().is_embedded()><Disclosure title="saved" lazy=true><SavedLoans /></Disclosure></When>
        </Card>
    }
}
