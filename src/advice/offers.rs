//! Which of several offers is cheapest, and which is safest?
//!
//! No right has to be used. So each offer runs in several ways: with and without its allowance; switching by the
//! optimal rule, at the first saving, never, or when a dearer offer with the same fix would. Its average and its bad
//! case are each those of its best way, which is why a better offer does not come out dearer.

use serde::{Deserialize, Serialize};

use super::entrants::{Entrants, Entry, Need, Terms};
use crate::contract::{Span, effective_rate_pct};
use crate::engine::{Race, Runner, Standing, Tally, Team};
use crate::math::{bisect, euros, percent, round};
use crate::refusal::Refusal;
use crate::valuation::Setting;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Offer {
    pub rate_pct: f64,
    pub fixed_months: i32,
    pub effective_rate_pct: f64,
    pub aprc_pct: f64,
    pub expected_cost: f64,
    pub std_error: f64,
    pub bad_case_cost: f64,
    pub chance_cheapest_pct: f64,
    pub option_value: f64,
    pub rate_net_of_option_pct: f64,
    pub break_even_rate_pct: Option<f64>,
    pub balance_at_end: f64,
    /// Of a package.
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Part {
    pub amount: f64,
    pub rate_pct: f64,
    pub fixed_months: i32,
    pub instalment: f64,
    pub option_value: f64,
    pub balance_at_end: f64,
}

/// Offers set up to run on the same paths.
pub struct Contest {
    pub race: Race,
    /// With all that is known without simulating.
    offers: Vec<Offer>,
    /// For each team, its offer.
    owners: Vec<usize>,
}

/// The offer with the lowest expected cost.
pub fn cheapest(offers: &[Offer]) -> usize {
    lowest(offers, |offer| [offer.expected_cost, offer.bad_case_cost])
}

/// The offer with the lowest bad case.
pub fn safest(offers: &[Offer]) -> usize {
    lowest(offers, |offer| [offer.bad_case_cost, offer.expected_cost])
}

fn lowest(offers: &[Offer], key: fn(&Offer) -> [f64; 2]) -> usize {
    (0..offers.len()).fold(0, |best, index| if key(&offers[index]) < key(&offers[best]) { index } else { best })
}

/// An offer with one use of its allowance.
struct Plan {
    offer: usize,
    contends: bool,
    entries: Vec<Entry>,
}

impl Plan {
    /// Each with a runner for every part. The optimal rule comes first.
    fn own_ways(&self) -> Vec<Vec<Runner>> {
        let ways = self.entries.iter().map(|entry| entry.ways.len()).max().unwrap_or(0);
        let runners =
            |way: usize| self.entries.iter().map(move |entry| entry.ways[way.min(entry.ways.len() - 1)].clone());
        (0..ways).map(|way| runners(way).collect()).collect()
    }

    /// The rules weigh money by its date and the race does not, so no one rule is sure to do best in it.
    fn ways(&self, rivals: &[Self]) -> Vec<Vec<Runner>> {
        let mut ways = self.own_ways();
        let mut vary = |change: &dyn Fn(usize, &Runner) -> Option<Runner>| {
            let (mut runners, mut differs) = (ways[0].clone(), false);
            for (part, runner) in runners.iter_mut().enumerate() {
                if let Some(changed) = change(part, runner) {
                    (*runner, differs) = (changed, true);
                }
            }
            ways.extend(differs.then_some(runners));
        };
        vary(&|_, runner| runner.keeping());
        for rival in rivals.iter().flat_map(Self::own_ways) {
            vary(&|part, runner| runner.copying(rival.get(part)?));
        }
        ways
    }
}

impl Contest {
    /// Each offer is a list of its parts.
    pub fn new(packages: &[Vec<Terms>], need: Need, setting: &Setting) -> Result<Self, Refusal> {
        let mut entrants = Entrants::new(need, setting)?;
        let (mut offers, mut teams, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        let mut plans = Vec::new();
        for (index, package) in packages.iter().enumerate() {
            for (rank, extras) in need.uses_of_allowance(package).iter().enumerate() {
                let entries = entrants.enter(package, extras)?;
                if rank == 0 {
                    offers.push(Offer::new(&entries));
                }
                plans.push(Plan { offer: index, contends: rank == 0, entries });
            }
        }
        for plan in &plans {
            for (way, runners) in plan.ways(&plans).into_iter().enumerate() {
                teams.push(Team { runners, contends: plan.contends && way == 0 });
                owners.push(plan.offer);
            }
        }
        let contenders: Vec<&[Runner]> =
            teams.iter().filter(|team| team.contends).map(|team| &team.runners[..]).collect();
        for (offer, runners) in offers.iter_mut().zip(&contenders) {
            offer.break_even_rate_pct = break_even(runners, &contenders).map(percent);
        }
        let Entrants { market, setting, delay, .. } = entrants;
        let start = Race::first_month(&teams, need.months);
        let process = market.states(delay + start..=delay + need.months - 1)?;
        let rate = Box::new(move |month, term, state| market.rate(delay + month, term, state));
        Ok(Self { race: Race::new(teams, process, start, rate, setting.sampling), offers, owners })
    }

    pub fn results(&self, tally: &Tally) -> Vec<Offer> {
        let result = |(index, offer): (usize, &Offer)| {
            let runners = (0..self.owners.len()).filter(|&runner| self.owners[runner] == index);
            let ways: Vec<Standing> = runners.map(|runner| self.race.standing(tally, runner)).collect();
            let cost =
                ways.iter().fold(ways[0].cost, |best, way| if way.cost.mean < best.mean { way.cost } else { best });
            Offer {
                expected_cost: euros(cost.mean),
                std_error: round(cost.std_error, 3),
                bad_case_cost: euros(ways.iter().map(|way| way.bad_case).fold(f64::INFINITY, f64::min)),
                chance_cheapest_pct: percent(ways[0].chance_cheapest),
                ..offer.clone()
            }
        };
        self.offers.iter().enumerate().map(result).collect()
    }
}

impl Offer {
    /// With all that is known without simulating.
    fn new(entries: &[Entry]) -> Self {
        let part = |Entry { request, option_value, ways, .. }: &Entry| Part {
            amount: ways[0].course.amount,
            rate_pct: percent(request.loan.rate),
            fixed_months: request.loan.fixed_months,
            instalment: euros(ways[0].course.instalment),
            option_value: euros(*option_value),
            balance_at_end: request.schedule.final_balance().euros(),
        };
        let (parts, loans) =
            (entries.iter().map(part).collect::<Vec<_>>(), || entries.iter().map(|entry| &entry.request.loan));
        let sum = |of: fn(&Part) -> f64| euros(parts.iter().map(of).sum());
        let mean = |of: fn(&Entry) -> f64| {
            percent(
                entries.iter().zip(&parts).map(|(entry, part)| of(entry) * part.amount).sum::<f64>()
                    / sum(|part| part.amount),
            )
        };
        Self {
            rate_pct: mean(|entry| entry.request.loan.rate),
            fixed_months: loans().map(|loan| loan.fixed_months).max().unwrap_or(0),
            effective_rate_pct: effective_rate_pct(loans(), Span::Fix),
            aprc_pct: effective_rate_pct(loans(), Span::WholeTerm),
            option_value: sum(|part| part.option_value),
            rate_net_of_option_pct: mean(|entry| entry.request.loan.rate - entry.option_as_rate),
            balance_at_end: sum(|part| part.balance_at_end),
            parts: if entries.len() > 1 { parts.clone() } else { Vec::new() },
            ..Self::default()
        }
    }
}

/// The follow-on rate at which an offer costs what the longest fix does, with no right used.
fn break_even(runners: &[Runner], all: &[&[Runner]]) -> Option<f64> {
    let cost = |runners: &[Runner], rate: f64| runners.iter().map(|runner| runner.plain_cost(rate)).sum::<f64>();
    let renewals = |runners: &[Runner]| runners.iter().map(|runner| runner.legs.len()).min();
    let longest = || all.iter().filter(|runners| renewals(runners) == Some(1));
    let is_dearer =
        |rate: f64| cost(runners, rate) > longest().map(|runners| cost(runners, rate)).fold(f64::INFINITY, f64::min);
    (renewals(runners) > Some(1) && !is_dearer(-0.05) && is_dearer(0.5)).then(|| bisect(-0.05, 0.5, is_dearer))
}
