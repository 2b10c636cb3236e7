use std::fmt::Display;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::{Curve, Published, Series, nominal};
use crate::calendar::{Day, Month};
use crate::json::Json;
use crate::math::{mean, percent};

/// The newest format of a snapshot. Format 1 has no past curves, and takes the bundled ones.
const FORMAT: u32 = 2;

/// The market data that requests fall back on: the contents of `data/market.json`.
///
/// The series are effective rates of new housing loans, by the length of the fix.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    format: u32,
    pub credit: String,
    pub de_1_to_5y: Series,
    /// The German series that stands in for the ten-year rate.
    pub de_5_to_10y: Series,
    pub de_over_10y: Series,
    /// The Dutch series. A snapshot without it takes the bundled one.
    #[serde(default = "bundled_dutch")]
    pub nl_5_to_10y: Series,
    pub curve_date: Day,
    pub curve_pct: Curve,
    /// The points to add for the curve to stand in for Pfandbrief yields.
    pub curve_spread_pct: f64,
    /// The last curves of earlier months, by rising date.
    #[serde(default)]
    pub past_curves: Vec<Published>,
}

/// Refuses an unknown or repeated key. A misspelt series must not pass for one that is left out, nor one of another
/// `kind` for effective rates.
fn only(object: &Json, mut keys: Vec<&str>) -> Result<(), String> {
    let Json::Object(entries) = object else { return Ok(()) };
    for (key, _) in entries {
        let place = keys.iter().position(|known| known == key);
        keys.swap_remove(place.ok_or_else(|| format!("{key} is unknown or repeated"))?);
    }
    Ok(())
}

fn bundled_dutch() -> Series {
    Snapshot::bundled().nl_5_to_10y.clone()
}

impl Snapshot {
    pub fn bundled() -> &'static Self {
        static BUNDLED: OnceLock<Snapshot> = OnceLock::new();
        BUNDLED
            .get_or_init(|| Self::parse(include_str!("../../data/market.json")).expect("the bundled snapshot is sound"))
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        let damaged = |fault: &dyn Display| format!("not a market snapshot: {fault}");
        let json = Json::parse(text).map_err(|refusal| damaged(&format_args!("it {}", refusal.details.message)))?;
        if let Some(format) = json.at("format").read::<u32>().ok().filter(|format| !(1..=FORMAT).contains(format)) {
            return Err(format!("the snapshot has format {format}, and this release reads formats 1 to {FORMAT}"));
        }
        if json.at("curve_pct").read::<Curve>().is_err() {
            return Err(damaged(&format_args!("curve_pct must be {}", Curve::SHAPE)));
        }
        let mut snapshot: Self = json.read().map_err(|mismatch| damaged(&mismatch))?;
        let mut keys = vec!["format", "credit", "curve_date", "curve_pct", "curve_spread_pct"];
        for (name, _) in snapshot.all_series() {
            only(json.at(name), vec!["first", "rates_pct"])
                .map_err(|fault| damaged(&format_args!("{name}.{fault}")))?;
            keys.push(name);
        }
        if snapshot.format == 1 {
            snapshot.format = FORMAT;
            snapshot.past_curves = Self::bundled().curves().filter(|past| past.date < snapshot.curve_date).collect();
        } else {
            keys.push("past_curves");
            for (index, past) in json.at("past_curves").items().iter().enumerate() {
                only(past, vec!["date", "curve_pct", "spread_pct"])
                    .map_err(|fault| damaged(&format_args!("past_curves.{index}.{fault}")))?;
            }
        }
        only(&json, keys).map_err(|fault| damaged(&fault))?;
        snapshot.check()?;
        Ok(snapshot)
    }

    pub(super) fn all_series(&mut self) -> Vec<(&'static str, &mut Series)> {
        vec![
            ("de_1_to_5y", &mut self.de_1_to_5y),
            ("de_5_to_10y", &mut self.de_5_to_10y),
            ("de_over_10y", &mut self.de_over_10y),
            ("nl_5_to_10y", &mut self.nl_5_to_10y),
        ]
    }

    pub fn check(&mut self) -> Result<(), String> {
        for (name, series) in self.all_series() {
            if !(60..=2400).contains(&series.rates_pct.len()) {
                return Err(format!("{name} must hold 60 to 2400 months"));
            }
            if let Some((month, rate)) = series.months().find(|&(_, rate)| rate <= 0.0 || rate > 25.0) {
                return Err(format!("{name} is {rate} in {month}, but rates must lie above 0 and up to 25"));
            }
        }
        if self.curve_spread_pct.abs() > 5.0 {
            return Err("curve_spread_pct must lie between -5 and 5".into());
        }
        if self.past_curves.iter().any(|past| past.spread_pct.abs() > 5.0) {
            return Err("each spread_pct of past_curves must lie between -5 and 5".into());
        }
        if !self.curves().is_sorted_by(|earlier, later| earlier.date < later.date) {
            return Err("the dates of past_curves must rise, and lie before curve_date".into());
        }
        Ok(())
    }

    /// The series of this name, or else the German one.
    pub fn ten_year_rates(&self, name: Option<&str>) -> (&'static str, &Series) {
        if name == Some("nl_5_to_10y") {
            ("nl_5_to_10y", &self.nl_5_to_10y)
        } else {
            ("de_5_to_10y", &self.de_5_to_10y)
        }
    }

    pub fn newest_curve(&self) -> Published {
        Published { date: self.curve_date, curve: self.curve_pct.clone(), spread_pct: self.curve_spread_pct }
    }

    /// The past curves and the newest one, by rising date.
    pub fn curves(&self) -> impl Iterator<Item = Published> {
        self.past_curves.iter().cloned().chain([self.newest_curve()])
    }

    /// Banks' nominal rates by term less their ten-year rate, averaged over `months` up to `until`.
    pub fn spreads(&self, until: Month, months: usize) -> Curve {
        let base = self.de_5_to_10y.window(until, months);
        let gap = |other: &Series| {
            let gaps: Vec<f64> =
                base.months().filter_map(|(month, rate)| Some(nominal(other.at(month)?) - nominal(rate))).collect();
            if gaps.is_empty() { 0.0 } else { percent(mean(&gaps)) }
        };
        let points = vec![[3.0, gap(&self.de_1_to_5y)], [7.5, 0.0], [10.0, 0.0], [15.0, gap(&self.de_over_10y)]];
        Curve::try_from(points).unwrap_or(Curve::flat(0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_format_opens_whole() {
        let [first, second] =
            [include_str!("../../tests/fixtures/market-v1.json"), include_str!("../../tests/fixtures/market-v2.json")]
                .map(|text| Snapshot::parse(text).unwrap());
        assert_eq!(second.past_curves.len(), 21);
        assert!(first.past_curves.ends_with(&second.past_curves));
        assert_eq!(Snapshot { past_curves: second.past_curves.clone(), ..first }, second);
    }

    #[test]
    fn a_damaged_snapshot_is_refused_by_its_field() {
        let sound = include_str!("../../data/market.json");
        assert_eq!(Snapshot::parse(sound), Ok(serde_json::from_str(sound).unwrap()));
        for (old, new, fault) in [
            ("nl_5_to_10y", "nl_5_to_10Y", "nl_5_to_10Y is unknown or repeated"),
            ("\"credit\"", "\"format\": 1, \"credit\"", "format is unknown or repeated"),
            ("\"curve_date\"", "\"date\"", "curve_date is missing or malformed"),
            ("\"first\"", "\"kind\": \"nominal\", \"first\"", "de_1_to_5y.kind is unknown or repeated"),
            ("\"first\"", "\"first\": \"2001-01\", \"first\"", "de_1_to_5y.first is unknown or repeated"),
            ("\"curve_pct\"", "\"curve\"", "curve_pct must be 1 to 600 [years, percent] pairs"),
            ("rates_pct", "rates", "de_1_to_5y is missing or malformed"),
            ("\"spread_pct\"", "\"note\": 1, \"spread_pct\"", "past_curves.0.note is unknown or repeated"),
            ("\"date\":\"2025", "\"date\":\"2125", "the dates of past_curves must rise"),
            ("\"format\":2", "\"format\":1", "past_curves is unknown or repeated"),
            ("\"format\":2", "\"format\":3", "reads formats 1 to 2"),
            ("{", "[", "it is not valid JSON"),
        ] {
            let said = Snapshot::parse(&sound.replacen(old, new, 1)).unwrap_err();
            assert!(said.contains(fault), "{said}");
        }
    }
}
