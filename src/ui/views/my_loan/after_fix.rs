//! Everything about the end of the fix: first the instalment and the price of signing now, then the details.

use leptos::prelude::*;

use super::follow_on::{by_part, cases, dates, forward, forward_details, lenders, same_instalment, strategies};
use super::letter::Letter;
use crate::ui::components::input::Fields;
use crate::ui::entry::fields::{COMPARE_FOR, FORWARD_SURCHARGE};
use crate::ui::host;
use crate::ui::navigation::{Place, go, places};
use crate::ui::positional::button::Button;
use crate::ui::positional::card::Disclosure;
use crate::ui::positional::flow::When;
use crate::ui::positional::output::Output;
use crate::ui::query::Query;
use crate::ui::state::state;

fn compare_lengths() {
    state().enter(COMPARE_FOR, "fix_end".into());
    go(Place::Compare);
    host::reveal("views");
}

/// Leads to the offers for what is owed when the fix or a notice ends.
#[component]
pub fn CompareOffers(says: &'static str) -> impl IntoView {
    view! { <When holds=|| places().contains(&Place::Compare)><div class="actions"><Button says action=compare_lengths /></div></When> }
}

#[component]
pub fn AfterFix(follow_on: Query) -> impl IntoView {
    view! {
        <Output of=follow_on show=cases />
        <Output of=follow_on show=forward />
        <Output of=follow_on show=by_part />
        <div class="folds">
            <Disclosure title="forward">
                <Output of=follow_on show=strategies />
                <Output of=follow_on show=forward_details />
                <When holds=|| state().is_german()><Fields of=&[FORWARD_SURCHARGE] /></When>
            </Disclosure>
            <Disclosure title="same_instalment"><Output of=follow_on show=same_instalment /></Disclosure>
            <Disclosure title="lenders">
                <Output of=follow_on show=lenders />
            </Disclosure>
            <Disclosure title="deadlines"><Output of=follow_on show=dates /></Disclosure>
            <When holds=|| state().is_german()>
                <Disclosure title="fix_end_letter" lazy=true><Letter kind="fix_end_letter" /></Disclosure>
            </When>
        </div>
        <CompareOffers says="follow_on.compare" />
    }
}
