//! The rate history behind the model: its fit, and loading one's own.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;

use crate::json::{Json, to_json};
use crate::market::Series;
use crate::market::reader::decode;
use crate::model::Test;
use crate::question::calibration::{Answer, Regression};
use crate::question::{Reason, Refusal};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::scale::{Unit, time};
use crate::ui::entry::fields::{BETA, CALIBRATION, COUNTRY, HISTORY, HISTORY_KIND, HISTORY_MONTHS, LONG_RUN, SIGMA};
use crate::ui::entry::requests::{file_request, use_history};
use crate::ui::field_words::explain;
use crate::ui::host;
use crate::ui::pool::{self, News, Ticket};
use crate::ui::positional::button::{Button, FileButton, named_button};
use crate::ui::positional::card::Card;
use crate::ui::positional::chart::{Chart, Shape, Units, chart};
use crate::ui::positional::flow::{When, live, nothing};
use crate::ui::positional::output::Output;
use crate::ui::positional::sheet::{Sheet, always};
use crate::ui::positional::table::{facts, table};
use crate::ui::positional::text::{SmallPrint, group, headline, paragraph, rich, styled};
use crate::ui::positional::words::{month, number, percent, short_month, t, tf};
use crate::ui::query::market;
use crate::ui::state::state;
use crate::ui::views::loan_form::MarketRate;

pub fn history() -> AnyView {
    let query = market();
    let verdict = view! { <Output of=query show=sentence /> };
    let lead = view! { <Output of=query show=swings /> };
    let inputs = view! {
        <Card title="history">
            <Fields of=&[COUNTRY]><MarketRate /></Fields>
            {loader()}
            <When holds=|| state().has(HISTORY)>
                <Fields of=&[HISTORY_KIND] />
                <div class="actions">
                    <Button says="history.forget" action=|| state().edit(|form| CALIBRATION.iter().for_each(|field| form.reset(field))) />
                </div>
            </When>
            <SmallPrint says="history.override" />
            <Fields of=&[HISTORY_MONTHS]>
                <Input field=LONG_RUN prefill=query.figure("fit.model.long_run_pct") />
                <Input field=BETA prefill=query.figure("fit.model.beta") />
                <Input field=SIGMA prefill=query.figure("fit.model.sigma") />
            </Fields>
        </Card>
    };
    view! {
        <Sheet id="calibration" query=always(query) verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any()>
            <Card title="history.fit"><Output of=query show=fit /></Card>
        </Sheet>
    }
    .into_any()
}

/// The file being read, and why it was not.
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
        let mut request = file_request("series", self.text.try_get_value().unwrap_or_default());
        *request.place("column") = column.map_or(Json::Null, Json::from);
        let take = move |news: News| match news.outcome::<Series>() {
            Ok(series) => {
                self.refusal.try_set(None);
                state().edit(|form| use_history(form, &series));
            }
            Err(refusal) => self.refuse(refusal),
        };
        self.ticket.try_set_value(Some(pool::submit(&to_json(&request), 0, Rc::new(take))));
    }

    fn refuse(self, refusal: Refusal) {
        host::announce();
        self.refusal.try_set(Some(refusal));
    }
}

fn loader() -> AnyView {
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
            .map(|name| named_button(name.clone().into_any(), Box::new(move || loader.read(Some(&name)))));
        group(
            "complaint",
            vec![tf("history.refused", &[&explain(&refusal)]).into_any(), group("actions", choices.collect())],
        )
    };
    view! {
        <SmallPrint says="history.formats" />
        <div class="actions"><FileButton says="history.load" take=Rc::new(move |files: Vec<Vec<u8>>| loader.open(&files.concat())) /></div>
        {live(move || loader.refusal.get().map_or_else(nothing, complaint))}
    }
    .into_any()
}

fn sentence(Answer { market, history, .. }: Answer) -> AnyView {
    let key = match market.series.as_deref() {
        None => "history.own",
        Some("nl_5_to_10y") => "history.dutch",
        Some(_) => "history.bundled",
    };
    headline(rich(
        key,
        &[&month(market.history_first), &month(market.history_last), &number(history.rates_pct.len() as f64, 0)],
    ))
}

fn swings(Answer { volatility_pct, volatility_since, unfit, .. }: Answer) -> AnyView {
    vec![
        volatility_pct.map_or_else(nothing, |swings| {
            paragraph("history.swings", &[&number(swings, 2), &month(volatility_since)])
        }),
        unfit.map_or_else(nothing, |refusal| styled("notice", explain(&refusal).into_any())),
    ]
    .into_any()
}

fn fit(Answer { fit, history, .. }: Answer) -> AnyView {
    let line: Vec<_> = history.months().map(|(month, rate)| (time(month.day(15)), rate)).collect();
    let mut marks = vec![Shape::Line(line.clone()).named("main", t("chart.history.rate"))];
    if let Some(level) = fit.and_then(|fit| fit.model.long_run_pct) {
        marks
            .push(Shape::Line(line.iter().map(|&(x, _)| (x, level)).collect()).named("reference", t("field.long_run")));
    }
    let rows = move || {
        table(
            "chart.history",
            history.months().map(|(month, rate)| vec![short_month(month), percent(rate, 2)]).collect(),
        )
    };
    vec![
        chart(Chart {
            key: "chart.history",
            caption: t("chart.history.caption"),
            units: Units { across: Unit::Time, up: Unit::Percent },
            marks,
            table: Arc::new(rows),
        }),
        fit.map_or_else(nothing, regression),
    ]
    .into_any()
}

fn regression(Regression { model, r_squared, anderson_darling, kolmogorov_smirnov }: Regression) -> AnyView {
    let test = |test: Test| {
        if test.p_value < 0.001 {
            format!("p < {}", number(0.001, 3))
        } else {
            format!("p = {}", number(test.p_value, 3))
        }
    };
    let figures = facts(vec![
        ("fit.alpha", number(model.alpha, 4)),
        ("field.beta", number(model.beta, 4)),
        ("field.sigma", number(model.sigma, 4)),
        ("fit.r_squared", number(r_squared, 4)),
        ("fit.anderson_darling", test(anderson_darling)),
        ("fit.kolmogorov_smirnov", test(kolmogorov_smirnov)),
    ]);
    let is_normal = anderson_darling.p_value.min(kolmogorov_smirnov.p_value) >= 0.05;
    vec![figures, paragraph(if is_normal { "fit.normal" } else { "fit.not_normal" }, &[])].into_any()
}
