use crate::calendar::Day;
use crate::law::Country;
use crate::market::{Market, Series, Snapshot, effective_pct, nominal};
use crate::math::round;
use crate::model::ExpVasicek;
use crate::question::Refusal;
use crate::question::json::Field;

const MOST_MONTHS: usize = 2400;

impl Market {
    pub fn read(field: &Field, as_of: Day, country: Country, snapshot: &Snapshot) -> Result<Self, Refusal> {
        let fields = field.object_of(
            "mortgage_rate_pct zero_curve_pct refinancing_spread_pct history history_months mortgage_zero_curve_pct term_discount_bp")?;

        let lengths = ExpVasicek::FEWEST_MONTHS as u64..=MOST_MONTHS as u64;
        let months = fields.at("history_months").whole_or(ExpVasicek::CALIBRATION_MONTHS as u64, lengths)? as usize;
        let own = fields.at("history").optional(read_history)?;
        let series =
            own.as_ref().unwrap_or(if country == Country::Nl { &snapshot.nl_5_to_10y } else { &snapshot.de_5_to_10y });
        // Nothing newer than the day asked about, unless that leaves too little to calibrate on.
        let until = as_of.month().max(series.first.plus(ExpVasicek::FEWEST_MONTHS as i32 - 1));
        let history = series.window(until, months);
        let latest = history.rates_pct.last().map_or(0.0, |&rate| round(100.0 * nominal(rate), 2));
        let zero_curve = fields.at("zero_curve_pct").optional(Field::curve)?;
        Ok(Self {
            rate: fields.at("mortgage_rate_pct").number_or(latest, 0.01..=25.0)? / 100.0,
            curve_date: zero_curve.is_none().then_some(snapshot.curve_date),
            zero_curve: zero_curve.unwrap_or_else(|| snapshot.zero_curve()),
            spreads: fields
                .at("refinancing_spread_pct")
                .optional(Field::curve)?
                .unwrap_or_else(|| snapshot.spreads(until, months)),
            given_mortgage_curve: fields.at("mortgage_zero_curve_pct").optional(Field::curve)?,
            series: own.is_none().then_some(if country == Country::Nl { "nl_5_to_10y" } else { "de_5_to_10y" }),
            history,
        })
    }
}

fn read_history(field: &Field) -> Result<Series, Refusal> {
    let fields = field.object_of("first rates_pct kind")?;
    let is_nominal = fields.at("kind").choice_or_first(&[("effective", false), ("nominal", true)])?;
    let rate =
        |field: &Field| field.number(-10.0..=25.0).map(|pct| if is_nominal { effective_pct(pct / 100.0) } else { pct });
    let rates_pct = fields.at("rates_pct").list(1..=MOST_MONTHS)?.iter().map(rate).collect::<Result<_, _>>()?;
    Ok(Series { first: fields.at("first").month()?, rates_pct })
}
