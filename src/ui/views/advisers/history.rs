//! The rate history behind the model: its fit, and loading one's own.

use leptos::prelude::*;

use crate::market::reader::decode;
use crate::model::Test;
use crate::question::calibration::{Answer, Regression};
use crate::question::series::SeriesRequest;
use crate::refusal::{Reason, Refusal};
use crate::ui::components::button::{Button, FileButton, named_button};
use crate::ui::components::card::Card;
use crate::ui::components::chart::{Chart, Shape};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::output::Output;
use crate::ui::components::scale::{Unit, time};
use crate::ui::components::table::{facts, table};
use crate::ui::components::text::{SmallPrint, group, headline, paragraph, styled};
use crate::ui::dom;
use crate::ui::entry::fields::{
    BETA, CALIBRATION, COUNTRY, HISTORY, HISTORY_KIND, HISTORY_MONTHS, LONG_RUN, SIGMA, STUDY_PARAMETERS,
};
use crate::ui::entry::requests::{self, use_history};
use crate::ui::message::{Message, key, msg};
use crate::ui::pool::Ticket;
use crate::ui::query::{Query, Rank, ask, market};
use crate::ui::state::state;
use crate::ui::views::market::MarketRate;
use crate::ui::views::sheet::{Inputs, Lead, Sheet, Verdict};
use crate::ui::wording::refusals::explain;
use crate::ui::words::{month, number, percent, points, short_month, t};

pub fn history() -> impl IntoView {
    let query = market();
    // The fit does not read the parameters that replace it. A valuation does, and its complaints show at their fields.
    Query::sometimes(Rank::Background, |form| {
        STUDY_PARAMETERS.iter().any(|field| form.has(field)).then(|| requests::value(form, None))
    });
    view! {
        <Sheet id="calibration" query=*query>
            <Verdict slot><Output of=query show=sentence /></Verdict>
            <Lead slot><Output of=query show=swings /></Lead>
            <Inputs slot>
                <Card title=key!("history")>
                    <Fields of=&[COUNTRY]><MarketRate /></Fields>
                    <FileLoader />
                    <Show when=|| state().has(HISTORY)>
                        <Fields of=&[HISTORY_KIND] />
                        <div class="actions">
                            <Button says=key!("history.forget") action=|| state().edit(|form| CALIBRATION.iter().for_each(|field| form.reset(field))) />
                        </div>
                    </Show>
                    <SmallPrint says=key!("history.override") />
                    <Fields of=&[HISTORY_MONTHS]>
                        <Input field=LONG_RUN prefill=query.figure(|data| data.fit?.model.long_run_pct) />
                        <Input field=BETA prefill=query.figure(|data| Some(data.fit?.model.beta)) />
                        <Input field=SIGMA prefill=query.figure(|data| Some(data.fit?.model.sigma)) />
                    </Fields>
                </Card>
            </Inputs>
            <Card title=key!("history.fit")><Output of=query show=fit /></Card>
        </Sheet>
    }
}

/// Reads a file of rates. It keeps the text, since the user may be asked to choose a column.
#[derive(Clone, Copy)]
struct Loader {
    text: StoredValue<String>,
    ticket: StoredValue<Option<Ticket>>,
    refusal: RwSignal<Option<Refusal>>,
}

impl Loader {
    fn open(self, bytes: &[u8]) {
        match decode(bytes) {
            Ok(text) => {
                self.text.try_set_value(text);
                self.read(None);
            }
            Err(fault) => self.refuse(Reason::from(fault).at("text")),
        }
    }

    fn read(self, column: Option<&str>) {
        let request =
            SeriesRequest { text: self.text.try_get_value().unwrap_or_default(), column: column.map(String::from) };
        let take = move |outcome| match outcome {
            Ok(series) => {
                self.refusal.try_set(None);
                state().edit(|form| use_history(form, &series));
            }
            Err(refusal) => self.refuse(refusal),
        };
        self.ticket.try_set_value(Some(ask(&request, take)));
    }

    fn refuse(self, refusal: Refusal) {
        dom::announce();
        self.refusal.try_set(Some(refusal));
    }
}

#[component]
fn FileLoader() -> impl IntoView {
    let loader = Loader { text: StoredValue::default(), ticket: StoredValue::new(None), refusal: RwSignal::new(None) };
    let complaint = move |refusal: Refusal| {
        // The first value joins the names, which follow it one by one where the core lists them.
        let names: Vec<&str> = match &refusal.details.values[..] {
            [joined] if refusal.details.code == "file_columns" => joined.split(", ").collect(),
            [_, names @ ..] if refusal.details.code == "file_columns" => names.iter().map(String::as_str).collect(),
            _ => Vec::new(),
        };
        let choices = names
            .into_iter()
            .map(String::from)
            .map(|name| named_button(name.clone(), move || loader.read(Some(&name))));
        group(
            "complaint",
            (t(msg!("history.refused", reason = explain(&refusal))), group("actions", choices.collect_view())),
        )
    };
    view! {
        <SmallPrint says=key!("history.formats") />
        <div class="actions"><FileButton says=key!("history.load") take=move |files| loader.open(&files[0].bytes) /></div>
        {move || loader.refusal.get().map(complaint)}
    }
}

fn sentence(Answer { market, history, .. }: &Answer) -> AnyView {
    let (first, last) = (month(market.history_first), month(market.history_last));
    let months = number(history.rates_pct.len() as f64, 0);
    headline(match market.series.as_deref() {
        None => msg!("history.own", first, last, months),
        Some(_) if market.history_stands_in => msg!("history.borrowed", first, last, months),
        Some(series) if series.ends_with("_average") => msg!("history.average", first, last, months),
        Some(series) => {
            // A series other than the one that stands in for all has a sentence of its own.
            let usual = msg!("history.bundled", first, last, months);
            Message::find(&["history.bundled.", series], usual.values.clone()).unwrap_or(usual)
        }
    })
}

fn swings(answer: &Answer) -> impl IntoView + use<> {
    let since = month(answer.volatility_since);
    (
        answer.volatility_pct.map(points).map(|points| {
            let is_stated = answer.market.stated_volatility_pct.is_some();
            paragraph(if is_stated {
                msg!("history.swings.stated", points)
            } else {
                msg!("history.swings", points, since)
            })
        }),
        answer.unfit.as_ref().map(|refusal| styled("notice", explain(refusal))),
    )
}

fn fit(answer: &Answer) -> impl IntoView + use<> {
    let (fit, history) = (answer.fit, answer.history.clone());
    let line: Vec<_> = history.months().map(|(month, rate)| (time(month.day(15)), rate)).collect();
    let mut marks = vec![Shape::Line(line.clone()).named("main", t(key!("chart.history.rate")))];
    if let Some(level) = fit.and_then(|fit| fit.model.long_run_pct) {
        marks.push(
            Shape::Line(line.iter().map(|&(x, _)| (x, level)).collect()).named("reference", t(key!("field.long_run"))),
        );
    }
    let rows = move || {
        table(
            key!("chart.history"),
            key!("chart.history.columns"),
            history.months().map(|(month, rate)| vec![short_month(month), percent(rate, 2)]),
        )
    };
    view! {
        <Chart title=key!("chart.history") caption=t(key!("chart.history.caption")) across=Unit::Time up=Unit::Percent marks>{rows()}</Chart>
        {fit.map(regression)}
    }
}

fn regression(Regression { model, r_squared, anderson_darling, kolmogorov_smirnov }: Regression) -> impl IntoView {
    let test = |test: Test| {
        if test.p_value < 0.001 {
            format!("p < {}", number(0.001, 3))
        } else {
            format!("p = {}", number(test.p_value, 3))
        }
    };
    let figures = facts([
        (key!("fit.alpha"), number(model.alpha, 4)),
        (key!("field.beta"), number(model.beta, 4)),
        (key!("field.sigma"), number(model.sigma, 4)),
        (key!("fit.r_squared"), number(r_squared, 4)),
        (key!("fit.anderson_darling"), test(anderson_darling)),
        (key!("fit.kolmogorov_smirnov"), test(kolmogorov_smirnov)),
    ]);
    let is_normal = !anderson_darling.rejects() && !kolmogorov_smirnov.rejects();
    (figures, paragraph(if is_normal { msg!("fit.normal") } else { msg!("fit.not_normal") }))
}
