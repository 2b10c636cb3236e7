//! The tables and closed forms against the plain ledger, and that against two loans run by hand.

use proptest::prelude::*;

use super::*;
use crate::calendar::day;
use crate::contract::{Cents, Loan, Repayment, example};
use crate::engine::Solution;
use crate::json::Json;
use crate::market::Snapshot;
use crate::model::Dynamics;
use crate::question::Context;
use crate::question::request::parts::Taxpayer;
use crate::question::request::setting::SettingSpec;

fn request(loan: Loan, setting: &str) -> Request {
    let market = r#"{"mortgage_rate_pct": 3.9, "zero_curve_pct": [[1, 2], [20, 4]], "refinancing_spread_pct": [[2, 0.2], [8, 0], [15, 0.2]]}"#;
    let text = format!(r#"{{"version": 3, "market": {market}, {setting}}}"#);
    let json = Json::parse(&text).unwrap();
    let context = Context::new(&json, Vec::new(), Snapshot::bundled()).unwrap();
    let setting = json.read::<SettingSpec>().unwrap().resolve(&context).unwrap();
    Request::new(loan, Setting { tax_relief: json.at("borrower").read::<Taxpayer>().unwrap().relief(), ..setting })
}

/// Three annuities (within the fix neither loan is paid off, only the new one, and both), a linear loan and an
/// interest-only one.
fn repayments() -> Vec<Repayment> {
    let annuities = [36_000, 52_000, 70_000].map(|cents| Repayment::Annuity { instalment: Cents(cents) });
    annuities.into_iter().chain([40_000, 0].map(|cents| Repayment::Linear { principal: Cents(cents) })).collect()
}

#[test]
fn the_saving_is_the_value_of_the_payments_spared() {
    for repayment in repayments() {
        let request = request(Loan { repayment, ..example("2020-01-01", 25) }, r#""as_of": "2020-01-01""#);
        let (schedule, curve) = (&request.schedule, &request.setting.market.zero_curve);
        let valuation = Valuation::new(&request, request.window().unwrap(), Offer::default()).unwrap();
        for (step, notice) in valuation.window.months().enumerate() {
            for rate in [0.001, 0.0173, 0.0399, 0.042] {
                let mut debt = schedule.balance(notice + 6).euros();
                let months = schedule.rows.iter().filter(|row| row.month > notice + 6).map(|row| {
                    let is_last = row.month == schedule.end();
                    let old = row.payment().euros() + if is_last { row.balance.euros() } else { 0.0 };
                    debt *= 1.0 + rate / 12.0;
                    let new = if is_last { debt } else { old.min(debt) };
                    debt -= new;
                    (old - new) * curve.discount(row.month - notice)
                });
                let (wanted, found) = (months.sum::<f64>(), valuation.choice(step).saving(Switch::to(rate)));
                assert!((found - wanted).abs() < 0.5, "{repayment:?}, {notice}, {rate}: {found} against {wanted}");
            }
        }
    }
}

#[test]
fn a_new_loans_right_is_near_that_of_its_own_length() {
    let request = request(example("2015-01-01", 35), r#""as_of": "2026-01-01""#);
    let valuation = Valuation::new(&request, request.window().unwrap(), Offer::default()).unwrap();
    for step in [0, 30, 60, 110, 140, 156] {
        let (month, months) = (valuation.timeline.opening(step).starts.month, valuation.rest(step));
        let (amount, instalment) = (request.schedule.balance(month), request.schedule.regular_instalment(month));
        let rate = valuation.quotes.today(Tenor::spot(months));
        let loan = Loan::new(amount, rate, day("2026-01-01"), months, Repayment::Annuity { instalment });
        let own = Request::new(loan, request.setting.clone());
        let problem =
            own.window().map(|window| Valuation::new(&own, window, Offer::default()).unwrap().single_use().unwrap());
        let wanted = problem.map_or(0.0, |problem| Solution::new(&problem).value) * valuation.yardstick(step).weight(0);
        assert!(
            (valuation.new_right(step) - wanted).abs() < 0.05 * wanted + 25.0,
            "{step}: {} against {wanted}",
            valuation.new_right(step)
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn a_rough_grid_gives_the_value_to_a_fifth_of_a_percent_in_every_country(
        repayment in prop::sample::select(repayments()), country in prop::sample::select(&["nl", "fr", "es", "dk", "se", "it", "us", "lu"][..]),
        years in 10..36, rate in 0.01..0.065,
    ) {
        let setting = format!(r#""as_of": "2026-12-20", "country": "{country}", "assumptions": {{"switching_cost": 900}}"#);
        let mut request = request(Loan { repayment, rate, ..example("2022-03-15", years) }, &setting);
        let [full, rough] = [Precision::Full, Precision::Rough].map(|precision| {
            request.setting.precision = precision;
            let valuation = Valuation::new(&request, request.window().unwrap(), Offer::default()).unwrap();
            Solution::new(&valuation.problem().unwrap()).value
        });
        assert!((rough - full).abs() <= (0.002 * full).max(2.0), "{rough} against {full}");
    }

    /// The tolerance is for the worst error, which is where a renewal or the loan's last month moves with the rate.
    #[test]
    fn each_table_equals_the_plain_ledger(
        repayment in prop::sample::select(repayments()), country in prop::sample::select(&["de", "de", "nl", "fr", "es", "dk", "it"][..]),
        (years, today) in (16..31, 1..29), (rate, months) in (0.025..0.05, prop::option::of(12..240)),
        (tax, moving, is_financed) in (prop::sample::select(&[0, 40][..]), prop::sample::select(&[0, 5][..]), any::<bool>()),
        model in prop::sample::select(&["random_walk", "exp_vasicek"][..]),
    ) {
        let setting = format!(
            r#""as_of": "2026-12-{today:02}", "country": "{country}", "model": {{"type": "{model}"}}, "borrower": {{"tax_relief_pct": {tax}}},
            "assumptions": {{"moving_pct": {moving}, "costs_financed": {is_financed}, "switching_cost": 900}}"#
        );
        let request = request(Loan { repayment, ..example("2017-03-15", years) }, &setting);
        let valuation = Valuation::new(&request, request.window().unwrap(), Offer { rate: Some(rate), months }).unwrap();
        let (problem, quotes) = (valuation.single_use().unwrap(), &valuation.quotes);
        let Dynamics::Forecast(forecast) = &quotes.model.dynamics else { unreachable!() };
        let plans = Plans::new(&request, valuation.timeline.first.starts, months).plain();
        for step in (0..problem.steps.len()).step_by(7) {
            let choice = plans.choice(valuation.timeline.opening(step).starts, valuation.yardstick(step));
            let (renewal, tenor) = (choice.renewal(), valuation.tenor(step));
            for market in [0.021, 0.0293, 0.036, 0.0411] {
                let node = problem.axis.position(forecast.state(market)).round();
                let state = problem.axis.state(node);
                let comparison = forecast.rate(state) + quotes.spread(valuation.rest(step).into()) + valuation.lenders_margin(step);
                let renewal_rate = quotes.expected(0, state, tenor.ahead + renewal.after, renewal.length);
                let saving = |lent| choice.saving(Switch { rate: quotes.rate(0, tenor, state), renewal_rate, lent });
                let wanted = valuation.net_saving(step, comparison, saving);
                let found = f64::from(problem.steps[step].saving.at(node as f32));
                assert!((found - wanted).abs() < 5.0 + 0.002 * wanted.abs(), "{step}, {market}: {found} against {wanted}");
            }
        }
    }
}
