//! The yearly allowance: its worth, and when to use it.

use leptos::prelude::*;

use crate::advice::allowance::{Advice, Figures};
use crate::question::Whole;
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::chart::{Chart, Shape};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::output::Output;
use crate::ui::components::scale::{Unit, time};
use crate::ui::components::table::{facts, or_dash, table};
use crate::ui::components::text::{advice, aside, headline, paragraph};
use crate::ui::entry::fields::{
    ALLOWANCE_SURCHARGE, ALLOWANCE_USED, BUDGET, COMMISSION, DECAY, SAVINGS_RETURN, SWAPTIONS, VOLATILITY,
};
use crate::ui::entry::requests;
use crate::ui::message::{key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::{LoanForm, SwitchingCost};
use crate::ui::views::market::MarketRate;
use crate::ui::views::sheet::{Inputs, Lead, Sheet, Verdict};
use crate::ui::words::{
    about_euros, basis_points, euros, exact_percent, limit_as_shown, month, number, percent, rate_limit, short_day, t,
};

pub fn allowance() -> impl IntoView {
    let query = Query::new(Rank::Headline, requests::allowance);
    view! {
        <Sheet id="allowance" query=*query>
            <Verdict slot><Output of=query show=sentence /></Verdict>
            <Lead slot><Output of=query show=worth /></Lead>
            <Inputs slot>
                <Card title=key!("allowance.own")>
                    <Fields of=&[BUDGET, SAVINGS_RETURN, ALLOWANCE_USED, ALLOWANCE_SURCHARGE]><SwitchingCost /><MarketRate /></Fields>
                </Card>
                <LoanForm needs_allowance=true />
            </Inputs>
            <Card title=key!("allowance.when")>
                <Output of=query show=boundary />
                <Disclosure title=key!("allowance.market")>
                    <Output of=query show=prices />
                    <Fields of=&[COMMISSION, SWAPTIONS]>
                        <Input field=VOLATILITY prefill=query.figure(|whole| whole.total.model.volatility_pct) />
                        <Input field=DECAY prefill=query.figure(|whole| whole.total.model.decay) />
                    </Fields>
                </Disclosure>
            </Card>
        </Sheet>
    }
}

fn sentence(Whole { total: answer, .. }: &Whole<Figures>) -> AnyView {
    headline(msg!("allowance.worth", value = about_euros(answer.value)))
}

fn worth(Whole { total: answer, .. }: &Whole<Figures>) -> impl IntoView + use<> {
    let (points, savings_return) = (number(answer.value_bp / 100.0, 2), percent(answer.savings_return_pct, 2));
    let terms = msg!(
        "allowance.terms",
        share = exact_percent(answer.allowance_pct),
        amount = euros(answer.yearly_amount),
        points,
        basis_points = number(answer.value_bp, 0),
    );
    let last = answer.boundary.iter().find(|limit| limit.date == answer.year_ends).and_then(|limit| limit.rate_pct);
    let (year_end, limit) = (month(answer.year_ends.month()), or_dash(last, rate_limit));
    let when = match answer.advice {
        Advice::Now => msg!("allowance.now", savings_return),
        Advice::AtYearEnd => msg!("allowance.year_end", year_end, limit),
        Advice::NotThisYear => msg!("allowance.not_this_year", year_end, savings_return, limit),
        Advice::NothingLeft => msg!("allowance.nothing_left"),
    };
    let surcharge = answer.surcharge_is_fair.map(|is_fair| {
        paragraph(if is_fair { msg!("allowance.fair", points) } else { msg!("allowance.dear", points) })
    });
    let together = answer.with_de_489.map(|values| {
        let [both, allowance, notice] = [values.both, values.allowance_alone, values.notice_alone].map(about_euros);
        paragraph(msg!("allowance.together", both, allowance, notice))
    });
    let assumes = msg!("allowance.assumes", amount = euros(answer.usable_amount), savings_return);
    (aside(terms), advice(when), surcharge, together, aside(assumes))
}

fn boundary(Whole { total: answer, .. }: &Whole<Figures>) -> impl IntoView + use<> {
    let boundary = answer.boundary.clone();
    let line: Vec<_> =
        boundary.iter().filter_map(|limit| Some((time(limit.date), limit_as_shown(limit.rate_pct?)))).collect();
    let today = [boundary.first(), boundary.last()]
        .into_iter()
        .flatten()
        .map(|limit| (time(limit.date), answer.savings_return_pct))
        .collect();
    let marks = vec![
        Shape::Line(line).named("main", t(key!("chart.allowance.limit"))),
        Shape::Line(today).named("reference", t(key!("chart.allowance.today"))),
    ];
    let rows = move || {
        table(
            key!("chart.allowance"),
            key!("chart.allowance.columns"),
            boundary.iter().map(|limit| vec![short_day(limit.date), or_dash(limit.rate_pct, rate_limit)]),
        )
    };
    view! { <Chart title=key!("chart.allowance") caption=t(key!("chart.allowance.caption")) across=Unit::Time up=Unit::Percent marks>{rows()}</Chart> }
}

fn prices(Whole { total: answer, .. }: &Whole<Figures>) -> impl IntoView + use<> {
    let figures = [
        (key!("allowance.market_value"), about_euros(answer.market_value)),
        (key!("allowance.spread"), basis_points(answer.allowance_spread_bp)),
        (key!("allowance.fair_rate"), percent(answer.fair_rate_pct, 2)),
        (key!("allowance.non_callable"), percent(answer.non_callable_rate_pct, 2)),
        (key!("allowance.fully_callable"), percent(answer.fully_callable_rate_pct, 2)),
        (key!("allowance.share"), percent(answer.share_of_full_option_pct, 0)),
    ];
    let prices = answer.price_by_steps.iter().map(|price| {
        vec![price.steps.to_string(), percent(100.0 / f64::from(price.steps), 0), percent(price.price_pct, 2)]
    });
    let fit = answer.model.swaption_error_pct.map(|error| aside(msg!("allowance.fit", points = number(error, 2))));
    (
        aside(msg!("allowance.method")),
        facts(figures),
        table(key!("allowance.prices"), key!("allowance.prices.columns"), prices),
        fit,
    )
}
