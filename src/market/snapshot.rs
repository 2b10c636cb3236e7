use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::OnceLock;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Curve, National, Published, RateSheet, Series, nominal};
use crate::calendar::{Day, Month};
use crate::json::Json;
use crate::math::{mean, percent};

/// The newest format of a snapshot. Format 1 has no past curves and format 2 no countries. They take the bundled ones.
const FORMAT: u32 = 3;

/// The market data that requests fall back on: the contents of `data/market.json`.
///
/// The German and Dutch series are effective rates of new housing loans, by the length of the fix.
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
    /// The other countries' markets, by their codes.
    #[serde(default)]
    pub countries: BTreeMap<String, National>,
    /// A bank's own rates, by the code of the country that they are for.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub rate_sheets: BTreeMap<String, RateSheet>,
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

/// Refuses a repeated country under `key`, and any unknown key or malformed value within one.
fn check_by_country<T: DeserializeOwned>(json: &Json, key: &str) -> Result<(), String> {
    let mut codes: Vec<&str> = Vec::new();
    for (code, entry) in json.at(key).entries() {
        if codes.contains(&code.as_str()) || code.contains(|letter: char| !letter.is_ascii_lowercase()) {
            return Err(format!("{key}.{code} is repeated, or is no country's code in lower case"));
        }
        codes.push(code);
        entry.read_strictly::<T>(&[]).map_err(|refusal| refusal.under(code).under(key).to_string())?;
    }
    Ok(())
}

fn check_series(name: &str, series: &Series, fewest_months: usize) -> Result<(), String> {
    if !(fewest_months..=Series::MOST_MONTHS).contains(&series.rates_pct.len()) {
        return Err(format!("{name} must hold {fewest_months} to {} months", Series::MOST_MONTHS));
    }
    match series.months().find(|&(_, rate)| rate <= 0.0 || rate > 25.0) {
        Some((month, rate)) => Err(format!("{name} is {rate} in {month}, but rates must lie above 0 and up to 25")),
        None => Ok(()),
    }
}

fn bundled_dutch() -> Series {
    Snapshot::bundled().nl_5_to_10y.clone()
}

impl Snapshot {
    pub fn bundled() -> &'static Self {
        static BUNDLED: OnceLock<Snapshot> = OnceLock::new();
        BUNDLED
            .get_or_init(|| Self::read(include_str!("../../data/market.json")).expect("the bundled snapshot is sound"))
    }

    /// Reads a snapshot of any format. A country that it lacks is the bundled one.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut snapshot = Self::read(text)?;
        for (code, national) in &Self::bundled().countries {
            snapshot.countries.entry(code.clone()).or_insert_with(|| national.clone());
        }
        Ok(snapshot)
    }

    fn read(text: &str) -> Result<Self, String> {
        let damaged = |fault: &dyn Display| format!("not a market snapshot: {fault}");
        let json = Json::parse(text).map_err(|refusal| damaged(&format_args!("it {}", refusal.details.message)))?;
        if let Some(format) = json.at("format").read::<u32>().ok().filter(|format| !(1..=FORMAT).contains(format)) {
            return Err(format!("the snapshot has format {format}, and this release reads formats 1 to {FORMAT}"));
        }
        if json.at("curve_pct").read::<Curve>().is_err() {
            return Err(damaged(&format_args!("curve_pct must be {}", Curve::SHAPE)));
        }
        check_by_country::<National>(&json, "countries").map_err(|fault| damaged(&fault))?;
        check_by_country::<RateSheet>(&json, "rate_sheets").map_err(|fault| damaged(&fault))?;
        let mut snapshot: Self = json.read().map_err(|mismatch| damaged(&mismatch))?;
        // A portal's rate sheet is added to a snapshot of any format.
        let mut keys = vec!["format", "credit", "curve_date", "curve_pct", "curve_spread_pct", "rate_sheets"];
        keys.extend((snapshot.format >= 3).then_some("countries"));
        for (name, _) in snapshot.long_series() {
            only(json.at(name), vec!["first", "rates_pct"])
                .map_err(|fault| damaged(&format_args!("{name}.{fault}")))?;
            keys.push(name);
        }
        if snapshot.format == 1 {
            snapshot.past_curves = Self::bundled().curves().filter(|past| past.date < snapshot.curve_date).collect();
        } else {
            keys.push("past_curves");
            for (index, past) in json.at("past_curves").items().iter().enumerate() {
                only(past, vec!["date", "curve_pct", "spread_pct"])
                    .map_err(|fault| damaged(&format_args!("past_curves.{index}.{fault}")))?;
            }
        }
        only(&json, keys).map_err(|fault| damaged(&fault))?;
        snapshot.format = FORMAT;
        snapshot.check()?;
        Ok(snapshot)
    }

    fn long_series(&mut self) -> [(&'static str, &mut Series); 4] {
        [
            ("de_1_to_5y", &mut self.de_1_to_5y),
            ("de_5_to_10y", &mut self.de_5_to_10y),
            ("de_over_10y", &mut self.de_over_10y),
            ("nl_5_to_10y", &mut self.nl_5_to_10y),
        ]
    }

    /// The series of this name, for changing it.
    #[cfg(feature = "cli")]
    pub fn series_mut(&mut self, name: &str) -> Option<&mut Series> {
        let code = self.countries.keys().find(|code| Self::name_of_average(code) == name).cloned();
        match code {
            Some(code) => Some(&mut self.countries.get_mut(&code)?.average.as_mut()?.series),
            None => self.long_series().into_iter().find_map(|(known, series)| (known == name).then_some(series)),
        }
    }

    /// The name of the series of one of the `countries`.
    pub fn name_of_average(code: &str) -> String {
        format!("{code}_average")
    }

    pub fn check(&mut self) -> Result<(), String> {
        for (name, series) in self.long_series() {
            check_series(name, series, 60)?;
        }
        for (code, national) in &self.countries {
            national.check().map_err(|fault| format!("countries.{code}.{fault}"))?;
            if let Some(average) = &national.average {
                check_series(&Self::name_of_average(code), &average.series, 1)?;
            }
        }
        for (code, sheet) in &self.rate_sheets {
            sheet.check().map_err(|fault| format!("rate_sheets.{code}.{fault}"))?;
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

    /// A country's series of ten-year rates with its name, if it has one.
    pub fn ten_year_rates(&self, country: &str) -> Option<(&'static str, &Series)> {
        match country {
            "de" => Some(self.german_rates()),
            "nl" => Some(("nl_5_to_10y", &self.nl_5_to_10y)),
            _ => None,
        }
    }

    pub fn german_rates(&self) -> (&'static str, &Series) {
        ("de_5_to_10y", &self.de_5_to_10y)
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

        let text = include_str!("../../tests/fixtures/market-v3.json");
        let third = Snapshot::parse(text).unwrap();
        assert_eq!(crate::json::to_json(&third), text.trim_end());
        assert!(third.countries.keys().all(|code| second.countries.contains_key(code)));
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
            ("\"format\":3", "\"format\":1", "past_curves is unknown or repeated"),
            ("\"format\":3", "\"format\":2", "countries is unknown or repeated"),
            ("\"format\":3", "\"format\":4", "reads formats 1 to 3"),
            ("\"be\":", "\"at\":", "countries.at is repeated"),
            ("\"average\"", "\"mean\"", "countries.at.mean"),
            ("\"volatility_pct\":0.", "\"volatility_pct\":6", "countries.at.volatility_pct must lie between 0 and 3"),
            ("{", "[", "it is not valid JSON"),
        ] {
            let said = Snapshot::parse(&sound.replacen(old, new, 1)).unwrap_err();
            assert!(said.contains(fault), "{said}");
        }
    }
}
