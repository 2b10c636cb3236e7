//! The rate history behind the model: its fit, and loading one's own.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;

use crate::market::Series;
use crate::market::reader::decode;
use crate::model::Test;
use crate::question::calibration::{Answer, Regression};
use crate::question::{Reason, Refusal};
use crate::ui::chart::{Chart, Shape, Unit, chart, time};
use crate::ui::entry::fields::*;
use crate::ui::entry::requests::use_history;
use crate::ui::host;
use crate::ui::input::{input, prefilled};
use crate::ui::pool::{self, News, Ticket};
use crate::ui::query::{Query, explain};
use crate::ui::state::state;
use crate::ui::widgets::*;
use crate::ui::words::*;

pub fn history(market: Query) -> AnyView {
    let is_own = || !state().is(HISTORY, "");
    let own = || {
        let forget =
            button("history.forget", || state().edit(|form| CALIBRATION.iter().for_each(|field| form.reset(field))));
        group("view", vec![group("fields", vec![input(HISTORY_KIND)]), group("actions", vec![forget])])
    };
    let overrides = vec![
        input(HISTORY_MONTHS),
        prefilled(LONG_RUN, market, "fit.model.long_run_pct"),
        prefilled(BETA, market, "fit.model.beta"),
        prefilled(SIGMA, market, "fit.model.sigma"),
    ];
    card(
        "history",
        vec![
            market.show("calibration", fit),
            loader(),
            when(is_own, own),
            live(|| aside("history.override", &[])),
            group("fields", overrides),
        ],
    )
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
        let request = serde_json::json!({"version": 2, "question": "series", "text": self.text.try_get_value(), "column": column});
        let take = move |news| match news {
            News::Answer(series, _) => {
                self.refusal.try_set(None);
                if let Ok(series) = serde_wasm_bindgen::from_value::<Series>(series) {
                    state().edit(|form| use_history(form, &series));
                }
            }
            News::Refused(refusal) => {
                serde_wasm_bindgen::from_value(refusal).map_or((), |refusal| self.refuse(refusal))
            }
            News::Failed => self.refuse(Reason::new("other", "").at("text")),
        };
        self.ticket.try_set_value(Some(pool::submit(&request.to_string(), 0, Rc::new(take))));
    }

    fn refuse(self, refusal: Refusal) {
        host::announce();
        self.refusal.try_set(Some(refusal));
    }
}

fn loader() -> AnyView {
    let loader = Loader { text: StoredValue::default(), ticket: StoredValue::new(None), refusal: RwSignal::new(None) };
    let complaint = move |refusal: Refusal| {
        let names = refusal
            .values
            .first()
            .filter(|_| refusal.code == "file_columns")
            .into_iter()
            .flat_map(|names| names.split(", "));
        let choices = names
            .map(String::from)
            .map(|name| named_button(name.clone().into_any(), Box::new(move || loader.read(Some(&name)))));
        group(
            "complaint",
            vec![tf("history.refused", &[&explain(&refusal)]).into_any(), group("actions", choices.collect())],
        )
    };
    group(
        "view",
        vec![
            live(|| aside("history.formats", &[])),
            group("actions", vec![file_button("history.load", false, move |files| loader.open(&files.concat()))]),
            live(move || loader.refusal.get().map_or_else(nothing, complaint)),
        ],
    )
}

fn fit(Answer { market, fit, unfit, history, volatility_pct, volatility_since }: Answer) -> AnyView {
    let span = [&month(market.history_first), &month(market.history_last), &number(history.rates_pct.len() as f64, 0)];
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
        paragraph(
            match market.series.as_deref() {
                None => "history.own",
                Some("nl_5_to_10y") => "history.dutch",
                Some(_) => "history.bundled",
            },
            &span.map(String::as_str),
        ),
        volatility_pct.map_or_else(nothing, |swings| {
            paragraph("history.swings", &[&number(swings, 2), &month(volatility_since)])
        }),
        unfit.map_or_else(nothing, |refusal| styled("notice", explain(&refusal).into_any())),
        chart(Chart {
            key: "chart.history",
            caption: t("chart.history.caption"),
            units: (Unit::Time, Unit::Percent),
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
