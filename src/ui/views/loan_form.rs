//! The loan, which all views share.

use leptos::prelude::*;

use crate::question::calibration;
use crate::ui::components::button::Button;
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::input::{Fields, Fieldset, Input, input};
use crate::ui::components::text::styled;
use crate::ui::entry::Field;
use crate::ui::entry::fields::{
    AFTER_EXTRA, AGREED, ALLOWANCE, ALLOWANCE_YEAR, AMOUNT, BALANCE, BALANCE_ON, CHANGE_FIELDS, COSTS, COSTS_PAID,
    COUNTRY, DANISH_LOAN, DISAGIO, DUE_DAY, DUE_MONTH, EFFECTIVE_RATE, EXTRA_FIELDS, EXTRAS_COUNT, FIX, FIX_ENDS,
    FORMULA, FREE_MONTHS, FREQUENCY, LATER_OFFERS, LENDER, MARKET_RATE, NOTICE_CONFIRMED, NOTICE_FOR, NOTICE_RECEIVED,
    PAID_OUT, PENALTY_CAP, RATE, RATE_AFTER, RATE_KIND, REPAYMENT, SELL_IN, SHARED_ALLOWANCE, SIGNED, SUBSIDISED,
    SWITCHING_COST, TAX_RELIEF, YEARLY_EXTRA,
};
use crate::ui::entry::parts::MOST_PARTS;
use crate::ui::entry::requests::{FORMULA_FIELDS, has_allowance, penalty_kind, repayment_field, usual_costs};
use crate::ui::message::{Key, Message, key, msg};
use crate::ui::query::{Query, Rank, market};
use crate::ui::state::state;
use crate::ui::words::{month, t};

/// The disclosures of the further parts.
const MORE: [&str; MOST_PARTS - 1] = ["part2.more", "part3.more", "part4.more", "part5.more", "part6.more"];

/// The main figures, and all else behind disclosures.
#[component]
pub fn LoanForm(
    /// Whether the view's answer rests on the yearly allowance in Germany too, so that it must be seen.
    #[prop(optional)]
    needs_allowance: bool,
) -> impl IntoView {
    let shows_allowance = Memo::new(move |_| {
        state().form.with(|form| has_allowance(form) && (needs_allowance || !form.is(COUNTRY, "de")))
    });
    let count = move || state().form.with(|form| form.part_count());
    let further = move |part| view! { <Show when={move || count() > part}><FurtherPart part /></Show> };
    view! {
        <Card title=key!("loan")>
            <Fields of=&[AMOUNT, RATE, FIX, FIX_ENDS, PAID_OUT, COUNTRY]>
                <Repayment part=0 />
                <Show when=move || shows_allowance.get()><Input field=ALLOWANCE /></Show>
            </Fields>
            <div class="folds">
                <Disclosure title=key!("loan.more")><PenaltyTerms /><Contract part=0 /></Disclosure>
                <Disclosure title=key!("loan.extras")>
                    <Fields>
                        <Show when=move || !shows_allowance.get()><Input field=ALLOWANCE /></Show>
                        <Input field=ALLOWANCE_YEAR />
                        <Show when=move || { count() > 1 && state().is(COUNTRY, "nl") }><Input field=SHARED_ALLOWANCE /></Show>
                    </Fields>
                    <Extras part=0 />
                </Disclosure>
                <Circumstances />
            </div>
            {(1..MOST_PARTS).map(further).collect_view()}
            <Show when={move || count() < MOST_PARTS}><div class="actions"><Button says=key!("part.add") action=add_part /></div></Show>
        </Card>
    }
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
    crate::ui::host::reveal(AMOUNT.of(state().form.with_untracked(|form| form.part_count()) - 1).key);
}

/// The switch between instalment, repayment rate and term, and the figure that it asks for.
#[component]
pub fn Repayment(part: usize) -> impl IntoView {
    let figure = Memo::new(move |_| state().form.with(|form| repayment_field(form, part)).map(|(field, _)| field));
    view! {
        <Input field=REPAYMENT.of(part) />
        <For each=move || figure.get() key=|field| field.key let:field><Input field /></For>
    }
}

/// Today's market rate, with the date of the one that is filled in.
#[component]
pub fn MarketRate() -> impl IntoView {
    let dated = || {
        let data = market().get::<calibration::Answer>().filter(|_| !state().has(MARKET_RATE))?;
        Some(t(msg!("hint.market_rate.dated", month = month(data.market.history_last))))
    };
    view! { <Input field=MARKET_RATE prefill=market().figure("market.mortgage_rate_pct") hint=dated /> }
}

/// The switching costs, filled in with the usual ones, for a view whose own answer does not name them.
#[component]
pub fn SwitchingCost(
    /// Whether they are those of the switch that the user has described, which may be with the same lender.
    #[prop(optional)]
    for_switch: bool,
) -> impl IntoView {
    let usual = Query::sometimes(Rank::Background, move |form| {
        (!form.has(SWITCHING_COST)).then(|| usual_costs(form, for_switch))
    });
    view! { <Input field=SWITCHING_COST prefill=usual.figure("assumptions.switching_cost") /> }
}

/// Outside Germany, what the contract charges for leaving.
#[component]
pub fn PenaltyTerms() -> impl IntoView {
    let only_for = |formula: &'static str, field| {
        view! { <Show when=move || state().form.with(penalty_kind) == formula><Input field /></Show> }
    };
    let is_formula = || state().form.with(|form| has_allowance(form) && !form.is(FORMULA, "law"));
    view! {
        <Show when=|| !state().is_german()>
            <Fields of=&[FORMULA]>
                {only_for("dk", DANISH_LOAN)}
                {FORMULA_FIELDS.iter().map(|&(formula, _, field)| only_for(formula, field)).collect_view()}
                <Show when=is_formula><Input field=PENALTY_CAP /></Show>
            </Fields>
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
            <Input field=BALANCE.of(part) />
            <Show when=move || state().has(BALANCE.of(part))><Input field=BALANCE_ON.of(part) /></Show>
            <Show when=|| state().is_german()>
                <Input field=LENDER.of(part) />
                <Show when=move || state().is(LENDER.of(part), "same")><Input field=AGREED.of(part) /></Show>
                <Input field=NOTICE_RECEIVED.of(part) />
                <Show when=move || state().has(NOTICE_RECEIVED.of(part))>{inputs_of(part, &[NOTICE_FOR, NOTICE_CONFIRMED])}</Show>
                <Input field=SUBSIDISED.of(part) />
            </Show>
            {inputs_of(part, &[SIGNED, EFFECTIVE_RATE, RATE_KIND, FREE_MONTHS, RATE_AFTER, COSTS, DISAGIO, FREQUENCY, DUE_DAY])}
            <Show when=move || !state().is(FREQUENCY.of(part), "12")><Input field=DUE_MONTH.of(part) /></Show>
        </Fields>
        <Rows legend=|number| msg!("change", number) rows=CHANGE_FIELDS part />
    }
}

#[component]
fn Extras(part: usize) -> impl IntoView {
    view! {
        <Fields>{inputs_of(part, &[YEARLY_EXTRA, AFTER_EXTRA, EXTRAS_COUNT])}</Fields>
        <Rows legend=|number| msg!("extra", number) rows=EXTRA_FIELDS part />
    }
}

/// Dates with a sum each. A row that is filled in brings up the next.
#[component]
fn Rows(legend: fn(usize) -> Message, rows: &'static [[&'static Field; 2]], part: usize) -> impl IntoView {
    let is_filled = move |row: &[&'static Field; 2]| row.iter().any(|field| state().has(field.of(part)));
    let row = |index: usize| {
        view! {
            <Show when=move || index == 0 || rows[index - 1..].iter().any(is_filled)>
                <Fieldset legend=legend(index + 1)><Fields>{inputs_of(part, &rows[index])}</Fields></Fieldset>
            </Show>
        }
    };
    (0..rows.len()).map(row).collect_view()
}

#[component]
fn FurtherPart(part: usize) -> impl IntoView {
    let remove = move || {
        state().edit(|form| form.remove_part(part));
        crate::ui::host::reveal(AMOUNT.of(part - 1).key);
    };
    view! {
        <Fieldset legend=msg!("part", number = part + 1)>
            <Fields>{inputs_of(part, &[AMOUNT, RATE, FIX, FIX_ENDS, PAID_OUT])}</Fields>
            <Fields><Repayment part /></Fields>
            <Disclosure id=MORE[part - 1] title=key!("part.more")>
                <Contract part />
                <Fields><Input field=ALLOWANCE.of(part) /></Fields>
                <Extras part />
            </Disclosure>
            <div class="actions"><Button says=key!("part.remove") action=remove /></div>
        </Fieldset>
    }
}
