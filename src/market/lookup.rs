//! Makes one country's market on one day from the snapshot.

use super::benchmark::{as_quoted, is_stale};
use super::{Benchmark, Curve, Curves, Market, National, RateBasis, Series, Snapshot, estimate, nominal};
use crate::calendar::{Day, Month};

/// The months of history that the study's model is fitted to. A shorter history gives no volatility to rely on.
pub const CALIBRATION_MONTHS: usize = 120;
/// An estimate is no lower than this.
const LOWEST_RATE: f64 = 0.001;
/// German brokers' rates by years of fix, less their ten-year rate. The last two are the middles of 0.21 to 0.27 and of
/// 0.30 to 0.42 points, as seen on three days of 2025 and 2026.
const BROKERS_SPREADS: [[f64; 2]; 4] = [[5.0, 0.0], [10.0, 0.0], [15.0, 0.24], [20.0, 0.36]];

/// How the snapshot is read.
#[derive(Clone, Copy)]
pub struct Reading {
    /// The countries for which German rates serve, whether or not they have their own.
    pub german_rates_for: &'static [&'static str],
    /// Whether the last average is brought forward by the yields since.
    pub brings_forward: bool,
    /// Whether spreads from five years on are brokers', rather than those of the statistics.
    pub has_brokers_spreads: bool,
}

/// Whose market is wanted, and for when.
pub struct Lookup<'a> {
    pub country: &'a str,
    pub as_of: Day,
    /// The effective rates that replace the snapshot's.
    pub own_history: Option<Series>,
    /// How many months of history count, unless each model is to take its usual number.
    pub window: Option<usize>,
    pub reading: Reading,
}

impl Lookup<'_> {
    pub fn market(&self, snapshot: &Snapshot) -> Market {
        let accepts_stand_in = self.reading.german_rates_for.contains(&self.country);
        let national = snapshot.countries.get(self.country).filter(|_| !accepts_stand_in);
        let own_curve = national.and_then(|national| national.curve.as_ref());
        let mut benchmark = self.published(snapshot, national);

        // Within the euro area, German history stands in for one that is too short to fit a model to.
        let is_short = benchmark.averages.rates_pct.len() < self.window.unwrap_or(CALIBRATION_MONTHS);
        let is_national = national.is_some() && self.own_history.is_none();
        let borrows_history = is_national && is_short && own_curve.is_none();
        let series = if borrows_history { self.known(&snapshot.de_5_to_10y) } else { benchmark.averages.clone() };
        let [history, whole_history] = [CALIBRATION_MONTHS, Series::MOST_MONTHS]
            .map(|usual| series.window(series.last(), self.window.unwrap_or(usual)));
        let is_stated = is_national && (is_short || benchmark.basis == RateBasis::StandIn);

        if self.reading.brings_forward && own_curve.is_none() && self.own_history.is_none() {
            self.bring_forward(&mut benchmark, snapshot);
        }
        let own_spreads = national.and_then(|national| national.spreads_pct.clone());
        let spreads = self
            .take_rate_sheet(&mut benchmark, snapshot)
            .or(own_spreads)
            .unwrap_or_else(|| self.german_spreads(snapshot, self.until(&series)));
        let curves = own_curve.map_or_else(
            || Curves::of(snapshot),
            // Nobody updates that curve, so it moves with the country's mortgage rate.
            |own| {
                let average_on = |day| benchmark.averages.nominal_pct_on(day) / 100.0;
                let curve = own.yields().shifted(average_on(self.as_of) - average_on(own.date));
                Curves::Own { curve, date: own.date }
            },
        );
        Market {
            as_of: self.as_of,
            rate: benchmark.rate,
            typed_move: None,
            is_rate_of_offer: false,
            zero_curve: if let Curves::Own { curve, .. } = &curves {
                curve.clone()
            } else {
                snapshot.newest_curve().yields()
            },
            discounts_at_yields: false,
            curves,
            spreads: spreads.relative_to(f64::from(benchmark.fixed_months) / 12.0),
            given_mortgage_curve: None,
            history,
            whole_history,
            history_stands_in: borrows_history || benchmark.basis == RateBasis::StandIn && own_curve.is_none(),
            stated_volatility: national.filter(|_| is_stated).map(|national| national.volatility_pct / 100.0),
            accepts_stand_in,
            benchmark,
        }
    }

    /// The last month that counts. Nothing newer than the day asked about does, unless that leaves too little to
    /// calibrate on.
    fn until(&self, series: &Series) -> Month {
        self.as_of.month().max(series.first.plus(Series::FEWEST_MONTHS as i32 - 1))
    }

    fn known(&self, series: &Series) -> Series {
        series.window(self.until(series), Series::MOST_MONTHS)
    }

    /// The country's last published average, or the one that stands in for it.
    fn published(&self, snapshot: &Snapshot, national: Option<&National>) -> Benchmark {
        let average = national.and_then(|national| national.average.as_ref());
        let fixed_months = average.map_or(120, |average| (12.0 * average.fixed_years).round() as i32);
        let of_ecb = |(name, series): (&str, &Series)| {
            Benchmark::published(self.known(series), 120, Some((name.into(), "ECB".into())))
        };
        if let Some(own) = &self.own_history {
            return Benchmark::published(self.known(own), fixed_months, None);
        }
        if let Some(long) = snapshot.ten_year_rates(self.country) {
            return of_ecb(long);
        }
        let has_own_curve = national.is_some_and(|national| national.curve.is_some());
        let Some(average) = average.filter(|average| has_own_curve || average.series.first <= self.as_of.month())
        else {
            return Benchmark { basis: RateBasis::StandIn, ..of_ecb(snapshot.german_rates()) };
        };
        let first = average.series.first;
        let known = average.series.window(self.as_of.month().max(first), Series::MOST_MONTHS);
        let origin = (Snapshot::name_of_average(self.country), average.source.clone());
        let own = Benchmark::published(average.kind.effective(known), fixed_months, Some(origin));
        if first > self.as_of.month() { Benchmark { basis: RateBasis::StandIn, ..own } } else { own }
    }

    fn bring_forward(&self, benchmark: &mut Benchmark, snapshot: &Snapshot) {
        let month = benchmark.averages.last();
        if benchmark.basis != RateBasis::Published || month >= self.as_of.month() {
            return;
        }
        let known: Vec<_> = snapshot.curves().filter(|curve| curve.date <= self.as_of).collect();
        if let Some((rise, date)) = estimate::move_since(month, &known) {
            let published = benchmark.averages.at(month).map_or(0.0, nominal);
            benchmark.rate = as_quoted((published + rise).max(LOWEST_RATE));
            (benchmark.basis, benchmark.date) = (RateBasis::Estimate, date.max(benchmark.date));
        }
    }

    /// Takes the rate from a bank's sheet, and gives the sheet's rates. A stale sheet gives way to a newer average.
    fn take_rate_sheet(&self, benchmark: &mut Benchmark, snapshot: &Snapshot) -> Option<Curve> {
        let sheet = snapshot.rate_sheets.get(self.country).filter(|_| self.own_history.is_none())?;
        let month = sheet.date.month();
        let has_newer = benchmark.basis != RateBasis::StandIn && benchmark.month() > month;
        // A visitor in a time zone behind the bank's may not have reached the sheet's day.
        if sheet.date > self.as_of.plus_days(1) || is_stale(month, self.as_of) && has_newer {
            return None;
        }
        benchmark.rate = sheet.rates_pct.rate(f64::from(benchmark.fixed_months) / 12.0);
        (benchmark.basis, benchmark.date) = (RateBasis::RateSheet, sheet.date);
        Some(sheet.rates_pct.clone())
    }

    fn german_spreads(&self, snapshot: &Snapshot, until: Month) -> Curve {
        let statistics = snapshot.spreads(until, self.window.unwrap_or(CALIBRATION_MONTHS));
        if !self.reading.has_brokers_spreads {
            return statistics;
        }
        let short = statistics.points().iter().copied().filter(|[years, _]| *years < BROKERS_SPREADS[0][0]);
        Curve::through(short.chain(BROKERS_SPREADS))
    }
}
