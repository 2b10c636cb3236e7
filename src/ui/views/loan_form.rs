//! The loan, which all views share.

use leptos::prelude::*;

use crate::question::request::parts::MOST_PARTS;
use crate::question::value::ValueRequest;
use crate::question::values::Number;
use crate::ui::components::button::{Button, named_button};
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::input::{Fields, Fieldset, Input, input};
use crate::ui::components::text::{SmallPrint, styled};
use crate::ui::dom;
use crate::ui::entry::fields::{
    AFTER_EXTRA, AGREED, ALLOWANCE, ALLOWANCE_YEAR, AMOUNT, BALANCE, BALANCE_ON, BAUSPAR, CHANGE_LIST, COSTS,
    COSTS_PAID, COUNTRY, DISAGIO, DUE_DAY, DUE_MONTH, EFFECTIVE_RATE, EXTRA_LIST, EXTRAS_COUNT, FIX, FIX_ENDS, FORMULA,
    FREE_MONTHS, FREQUENCY, LATER_OFFERS, LENDER, NOTICE_CONFIRMED, NOTICE_FOR, NOTICE_RECEIVED, PAID_OUT, RATE,
    RATE_AFTER, RATE_CHANGE_LIST, RATE_KIND, REPAYMENT, SELL_IN, SHARED_ALLOWANCE, SIGNED, SUBSIDISED, SWITCHING_COST,
    TAX_RELIEF, TERMS, YEARLY_EXTRA,
};
use crate::ui::entry::requests::{has_allowance, repayment_field, usual_costs};
use crate::ui::entry::{Field, List, Place, check_loan_is_shown};
use crate::ui::field_words::row_name;
use crate::ui::message::{Key, key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::words::t;

// The fields that each part of the loan shows, in the order of the page.
const MAIN_FIGURES: &[&Field] = &[AMOUNT, RATE, FIX, PAID_OUT];
const STATEMENT: &[&Field] = &[BALANCE, BALANCE_ON];
const CONTRACT_TERMS: &[&Field] = &[
    LENDER,
    AGREED,
    NOTICE_RECEIVED,
    NOTICE_FOR,
    NOTICE_CONFIRMED,
    SUBSIDISED,
    SIGNED,
    EFFECTIVE_RATE,
    RATE_KIND,
    FREE_MONTHS,
    RATE_AFTER,
    COSTS,
    DISAGIO,
    FREQUENCY,
    DUE_DAY,
    DUE_MONTH,
];
/// A Bauspar contract needs its first fields. The others stand with the rest of the contract.
const BAUSPAR_ESSENTIALS: usize = 2;
const EXTRA_TERMS: &[&Field] = &[YEARLY_EXTRA, AFTER_EXTRA, EXTRAS_COUNT];

const _: () = check_loan_is_shown(&[MAIN_FIGURES, STATEMENT, &[FIX_ENDS], CONTRACT_TERMS, EXTRA_TERMS]);

/// The ids of the further parts' disclosures.
const MORE: [&str; MOST_PARTS - 1] = ["part2.more", "part3.more", "part4.more", "part5.more", "part6.more"];

/// The main figures, and all else behind disclosures.
#[component]
pub fn LoanForm(
    /// Whether the view's answer rests on the yearly allowance even where notice is free, so that it must be seen.
    #[prop(optional)]
    needs_allowance: bool,
) -> impl IntoView {
    let shows_allowance = Memo::new(move |_| {
        state().form.with(|form| has_allowance(form) && (needs_allowance || !form.country().has_statutory_notice()))
    });
    let count = move || state().form.with(|form| form.part_count());
    let further = move |part| view! { <Show when={move || count() > part}><FurtherPart part /></Show> };
    view! {
        <Card title=key!("loan")>
            <Country />
            <Fields>
                <MainFigures part=0 />
                <Show when=move || shows_allowance.get()><Input field=ALLOWANCE /></Show>
            </Fields>
            <Show when=|| state().is(RATE_KIND, "variable")><SmallPrint says=key!("loan.variable") /></Show>
            <div class="folds">
                <Disclosure title=key!("loan.more")><PenaltyTerms /><Contract part=0 /></Disclosure>
                <Disclosure title=key!("loan.extras")>
                    <Fields>
                        <Show when=move || !shows_allowance.get()><Input field=ALLOWANCE /></Show>
                        <Input field=ALLOWANCE_YEAR />
                        <Show when=move || { count() > 1 }>{input(SHARED_ALLOWANCE)}</Show>
                    </Fields>
                    <Extras part=0 />
                </Disclosure>
                <Circumstances />
            </div>
            {(1..MOST_PARTS).map(further).collect_view()}
            <div class="actions spread">
                <Show when={move || count() < MOST_PARTS}><Button says=key!("part.add") action=add_part /></Show>
                <KindOfRate />
            </div>
        </Card>
    }
}

/// The choice of country, beside the title of its card.
#[component]
pub fn Country() -> impl IntoView {
    view! { <div class="country"><Input field=COUNTRY /></div> }
}

/// What the first page of a contract and the last statement say.
#[component]
fn MainFigures(part: usize) -> impl IntoView {
    view! {
        {inputs_of(part, MAIN_FIGURES)}
        <Show when=move || has_linked_end(part)>{input(FIX_ENDS.of(part))}</Show>
        <Repayment part />
        {inputs_of(part, STATEMENT)}
    }
}

/// Whether a link or a portal has given the end of the fix in its own field, which then stands among the main figures.
fn has_linked_end(part: usize) -> bool {
    state().is_open(FIX_ENDS.of(part).key)
}

/// The way between a fixed and a variable rate.
#[component]
fn KindOfRate() -> impl IntoView {
    let is_variable = || state().is(RATE_KIND, "variable");
    let change_kind = move || state().enter(RATE_KIND, if untrack(is_variable) { "fixed" } else { "variable" }.into());
    let other_kind = move || t(if is_variable() { key!("loan.is_fixed") } else { key!("loan.is_variable") });
    view! { <p class="aside inline-action actions">{named_button(other_kind, change_kind)}</p> }
}

/// The borrower's tax, plans and reading of offers, which count in every view.
#[component]
pub fn Circumstances() -> impl IntoView {
    let deductible = || {
        let own = Key::find(&["deductible.", &state().form.with(|form| form.text(COUNTRY))]);
        styled("aside", t(own.unwrap_or(key!("deductible"))))
    };
    view! { <Disclosure title=key!("circumstances")><Fields of=&[TAX_RELIEF, SELL_IN, LATER_OFFERS, COSTS_PAID] />{deductible}</Disclosure> }
}

fn add_part() {
    state().edit(|form| form.add_part());
    dom::reveal(AMOUNT.of(state().form.with_untracked(|form| form.part_count()) - 1).key);
}

/// The switch between instalment, repayment rate and term, and the figure that it asks for.
#[component]
pub fn Repayment(part: usize) -> impl IntoView {
    let figure = Memo::new(move |_| state().form.with(|form| repayment_field(form, part)));
    view! {
        <Input field=REPAYMENT.of(part) />
        <For each=move || figure.get() key=|field| field.key let:field><Input field /></For>
        {inputs_of(part, &BAUSPAR[..BAUSPAR_ESSENTIALS])}
    }
}

/// The switching costs, filled in with the usual ones, for a view whose own answer does not name them.
#[component]
pub fn SwitchingCost(
    /// Whether they are those of the switch that the user has described, which may be with the same lender.
    #[prop(optional)]
    for_switch: bool,
) -> impl IntoView {
    let usual = Query::sometimes(Rank::Background, move |form| {
        // The costs do not depend on the market rate, but some countries have no value without one.
        let at_any_rate = |mut request: ValueRequest| {
            request.switch.loans.setting.market.mortgage_rate_pct = Some(Number(4.0));
            request
        };
        (!form.has(SWITCHING_COST)).then(|| usual_costs(form, for_switch).map(at_any_rate))
    });
    view! { <Input field=SWITCHING_COST prefill=usual.figure(|whole| Some(whole.total.assumptions.switching_cost)) /> }
}

/// What the contract charges for leaving, where the law leaves that to it.
#[component]
pub fn PenaltyTerms() -> impl IntoView {
    let terms = || TERMS.iter().filter(|field| matches!(field.place, Some(Place::Term(_))));
    view! {
        <Show when=|| state().form.with(|form| form.asks(FORMULA))>
            <Fields of=&[FORMULA]>{terms().map(|field| input(field)).collect_view()}</Fields>
        </Show>
    }
}

fn inputs_of(part: usize, fields: &[&'static Field]) -> impl IntoView + use<> {
    fields.iter().map(|field| input(field.of(part))).collect_view()
}

/// What a contract may say beyond the main figures.
#[component]
fn Contract(part: usize) -> impl IntoView {
    view! {
        <Fields>
            {inputs_of(part, &BAUSPAR[BAUSPAR_ESSENTIALS..])}
            {inputs_of(part, CONTRACT_TERMS)}
            <Show when=move || !has_linked_end(part)>{input(FIX_ENDS.of(part))}</Show>
        </Fields>
        <Rows list=CHANGE_LIST part />
        <Show when=move || state().form.with(|form| form.asks(FIX.of(part)) || form.has_row(RATE_CHANGE_LIST, part, 0))>
            <Rows list=RATE_CHANGE_LIST part />
        </Show>
    }
}

#[component]
fn Extras(part: usize) -> impl IntoView {
    view! {
        <Fields>{inputs_of(part, EXTRA_TERMS)}</Fields>
        <Rows list=EXTRA_LIST part />
    }
}

/// The rows of a list. A row that is filled in brings up the next.
#[component]
pub fn Rows(list: &'static List, part: usize) -> impl IntoView {
    let is_filled = move |&row: &usize| state().form.with(|form| form.has_row(list, part, row));
    let shown = Memo::new(move |_| (0..list.most).rfind(is_filled).map_or(1, |last| list.most.min(last + 2)));
    view! {
        <For each=move || 0..shown.get() key=|&row| row let:row>
            <Fieldset legend=row_name(list, row)><Fields>{list.row(part, row).map(input).collect_view()}</Fields></Fieldset>
        </For>
    }
}

#[component]
fn FurtherPart(part: usize) -> impl IntoView {
    let remove = move || {
        state().edit(|form| form.remove_part(part));
        dom::reveal(AMOUNT.of(part - 1).key);
    };
    view! {
        <Fieldset legend=msg!("part", number = part + 1)>
            <Fields><MainFigures part /></Fields>
            <Disclosure id=MORE[part - 1] title=key!("part.more")>
                <Contract part />
                <Fields><Input field=ALLOWANCE.of(part) /></Fields>
                <Extras part />
            </Disclosure>
            <div class="actions"><Button says=key!("part.remove") action=remove /></div>
        </Fieldset>
    }
}
