//! The borrower's questions, one module each, and the tabs that lead to them.

mod advisers;
mod bauspar;
mod compare;
mod decision;
mod handout;
mod leave;
mod letter;
mod loan_form;
pub mod market;
mod my_loan;
mod next_step;
mod notice;
mod reminders;
mod saved;
mod sheet;
mod spare;
pub mod tabs;
mod variable;
mod verdict;
mod watch;

use leptos::prelude::*;

use crate::ui::navigation::{Place, here};
use crate::ui::state::state;
use saved::SavedShortcuts;
use tabs::Tabs;
use watch::Watchlist;

/// The tabs, then the children, then the chosen view. A returning visitor's saved loans come before the example.
#[component]
pub fn Views(children: Children) -> impl IntoView {
    let chosen = Memo::new(|_| here());
    view! {
        <Tabs chosen />
        {children()}
        <Show when=move || state().is_example.get() && !state().is_embedded() && !chosen.get().is_for_advisers()>
            <Show when=move || chosen.get() == Place::MyLoan fallback=SavedShortcuts><Watchlist /></Show>
        </Show>
        // A list of one, so that each view is built afresh instead of reworking the last one's elements.
        <For each=move || [chosen.get()] key=|place| *place let:place><ViewOf place /></For>
    }
}

#[component]
fn ViewOf(place: Place) -> impl IntoView {
    match place {
        Place::MyLoan => my_loan::my_loan(false).into_any(),
        Place::FixEnd => my_loan::my_loan(true).into_any(),
        Place::Compare => compare::compare().into_any(),
        Place::Leave => leave::leave().into_any(),
        Place::Spare => spare::spare().into_any(),
        Place::Premium => advisers::premium().into_any(),
        Place::Surcharge => advisers::surcharge().into_any(),
        Place::ContractTypes => advisers::types().into_any(),
        Place::Allowance => advisers::allowance().into_any(),
        Place::Duration => advisers::duration_gap().into_any(),
        Place::History => advisers::history().into_any(),
        Place::Book => advisers::book().into_any(),
    }
}
