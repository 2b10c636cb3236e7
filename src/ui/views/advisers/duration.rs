//! The lender's interest-rate risk.

use leptos::prelude::*;

use crate::advice::duration::{Figures, Lender};
use crate::question::Whole;
use crate::ui::components::card::Card;
use crate::ui::components::input::Fields;
use crate::ui::components::output::Output;
use crate::ui::components::table::{facts, table};
use crate::ui::components::text::{SmallPrint, aside, headline};
use crate::ui::entry::fields::LENDER_RISK;
use crate::ui::entry::requests;
use crate::ui::message::{Key, key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::LoanForm;
use crate::ui::views::market::MarketRate;
use crate::ui::views::sheet::{Inputs, Lead, Sheet, Verdict};
use crate::ui::words::{euros, number, percent, t};

pub fn duration_gap() -> impl IntoView {
    let query = Query::new(Rank::Headline, requests::duration);
    view! {
        <Sheet id="duration" query=*query>
            <Verdict slot><Output of=query show=sentence /></Verdict>
            <Lead slot><SmallPrint says=key!("duration.model") /></Lead>
            <Inputs slot>
                <Card title=key!("duration.lender")><Fields of=LENDER_RISK><MarketRate /></Fields></Card>
                <LoanForm needs_allowance=true />
            </Inputs>
            <Card title=key!("duration.gaps")><Output of=query show=gaps /></Card>
        </Sheet>
    }
}

fn sentence(Whole { total: answer, .. }: &Whole<Figures>) -> AnyView {
    headline(msg!(
        "duration.headline",
        with = number(answer.duration_years, 1),
        without = number(answer.duration_without_right_years, 1)
    ))
}

fn gaps(Whole { total: answer, .. }: &Whole<Figures>) -> impl IntoView + use<> {
    let row = |key: Key, lender: Lender| {
        vec![
            t(key),
            number(lender.funding_duration_years, 2),
            number(lender.gap_years, 2),
            percent(lender.equity_change_pct, 0),
        ]
    };
    let figures = [
        (key!("duration.price"), euros(answer.price)),
        (key!("duration.plain_price"), euros(answer.price_without_right)),
        (key!("duration.convexity"), number(answer.convexity, 0)),
    ];
    let rows = [row(key!("duration.matched"), answer.matched), row(key!("duration.short"), answer.short_funded)];
    (table(key!("duration.gaps"), key!("duration.gaps.columns"), rows), facts(figures), aside(msg!("duration.note")))
}
