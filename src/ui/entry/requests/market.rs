//! The history of rates in a request, and the questions about it.

use super::loan::day_and_country;
use crate::json::Json;
use crate::market::Series;
use crate::question::backtest::BacktestRequest;
use crate::question::calibration::CalibrationRequest;
use crate::question::request::market::HistorySpec;
use crate::question::request::path;
use crate::question::request::setting::SettingSpec;
use crate::spelling::read_number;
use crate::ui::entry::ask::Ask;
use crate::ui::entry::draft::{Draft, at};
use crate::ui::entry::fields::{HISTORY, HISTORY_KIND, HISTORY_MONTHS};
use crate::ui::entry::form::Form;

/// Puts a loaded series of rates on the form.
pub fn use_history(form: &mut Form, series: &Series) {
    // Fifty years are more than any calibration wants, and keep the link short enough to send.
    let series = series.window(series.last(), 600);
    form.set(HISTORY, series.rates_pct.iter().fold(series.first.to_string(), |text, rate| format!("{text}_{rate}")));
}

/// Adds the loaded series, if there is one, and how much of the history counts.
pub(super) fn history<Model>(draft: &mut Draft, setting: &mut SettingSpec<Model>) {
    draft.make(at!(setting.market.history), loaded_history);
    draft.optional(at!(setting.market.history_months), HISTORY_MONTHS);
}

fn loaded_history(draft: &mut Draft) -> Option<HistorySpec> {
    let text = draft.form.text(HISTORY);
    let (first, rates) = text.split_once('_')?;
    let rates = Json::List(rates.split('_').map(|rate| read_number(rate, '.').into()).collect());
    let first = draft.under(path!(HistorySpec: first), |draft| draft.convert(&first.into()));
    let rates_pct = draft.under(path!(HistorySpec: rates_pct), |draft| draft.convert(&rates));
    let mut history = HistorySpec { first: first?, rates_pct: rates_pct?, kind: None };
    draft.optional(at!(history.kind), HISTORY_KIND);
    Some(history)
}

pub fn calibration(form: &Form) -> Ask<CalibrationRequest> {
    let mut draft = Draft::new(form);
    let mut setting = day_and_country(&mut draft);
    history(&mut draft, &mut setting);
    draft.finish(CalibrationRequest { setting })
}

pub fn backtest(form: &Form) -> Ask<BacktestRequest> {
    Draft::new(form).finish(BacktestRequest { as_of: Some(form.today), ..BacktestRequest::default() })
}
