//! The lines that `prepay advise` prints, in the page's own sentences.

use super::flags::flag;
use crate::advice::follow_on::Figures;
use crate::advice::verdict::{Kind, Verdict};
use crate::question::value::Answer;
use crate::ui::entry::Form;
use crate::ui::entry::fields::{MARKET_RATE, OFFER};
use crate::ui::message::{Key, key, msg};
use crate::ui::wording::next_step::{Deed, Next, shopping_first};
use crate::ui::wording::verdict::{self, Grounds, bargains_name, date};
use crate::ui::wording::{market, target};
use crate::ui::words::{about_euros, euros, percent, t};

pub struct Advice<'a> {
    pub form: &'a Form,
    pub value: Answer,
    /// The answer about the loan after the fix, where that is the next decision.
    pub follow_on: Option<Figures>,
}

impl Advice<'_> {
    pub fn text(&self) -> String {
        let paragraphs = [self.sentences().join("\n"), self.table(), t(key!("disclaimer"))];
        // Stars mark what the page prints in bold.
        paragraphs.join("\n\n").replace('*', "")
    }

    /// The verdict and the margin of its offer.
    fn verdict(&self) -> (Verdict, f64) {
        match &self.follow_on {
            Some(figures) => (figures.verdict, figures.margin_pct),
            None => (self.value.verdict, self.value.decision.as_ref().map_or(0.0, |decision| decision.margin_pct)),
        }
    }

    fn sentences(&self) -> Vec<String> {
        let Self { form, value, follow_on } = self;
        let ((verdict, margin_pct), grounds) = (self.verdict(), Grounds::of(form, Some(&value.market)));
        let is_valued = follow_on.is_none() && value.dates.no_option.is_none() && verdict.kind != Kind::CheckRate;
        let worth = || format!("{}about {}.", t(key!("value")), about_euros(target::worth(value, grounds.holds_offer)));
        let step = Next::after(if grounds.is_dear(margin_pct) { shopping_first(verdict) } else { verdict }, 0, form);
        let lines = [
            verdict::sentence(verdict, &value.dates, value.decision.as_ref(), grounds).map(t),
            grounds.warning(margin_pct).map(t),
            is_valued.then(worth),
            target::rule(value).filter(|_| follow_on.is_none()).map(t),
            bargains_name(verdict).map(|verdict| t(msg!("bargain", verdict))),
            step.map(|step| self.step(step)),
            market::staleness(&value.market, form.today).map(t),
        ];
        lines.into_iter().flatten().map(|line| line.trim_end().into()).collect()
    }

    fn step(&self, step: Next) -> String {
        let line = t(msg!("watch.next", when = step.when_seen_from(self.form.today), step = t(step.sentence)));
        match step.deed {
            Deed::Enter(field, _) if [OFFER, MARKET_RATE].contains(&field) => {
                format!("{line} Then add {}.", flag(field))
            }
            _ => line,
        }
    }

    /// The days that the law sets and the figures that the verdict rests on, in two columns.
    fn table(&self) -> String {
        let Answer { as_of, dates, loan, market, .. } = &self.value;
        let mut days = Vec::new();
        if dates.no_option.is_none() && self.form.country().has_statutory_notice() && self.follow_on.is_none() {
            days = match dates.notice_today {
                Some(notice) => {
                    vec![(key!("dates.end_today"), notice.end), (key!("dates.pay"), notice.last_day_to_pay)]
                }
                None => vec![
                    (key!("dates.notice"), dates.first_notice),
                    (key!("dates.end"), dates.first_end),
                    (key!("dates.pay"), dates.last_day_to_pay),
                ],
            };
        }
        days.extend(
            self.value.verdict.last_notice.filter(|last| last >= as_of).map(|last| (key!("dates.last_notice"), last)),
        );
        days.push(dates.paid_off.map_or((key!("dates.fix_ends"), dates.fix_ends), |day| (key!("loan.paid_off"), day)));
        let mut rows: Vec<(Key, String)> = days.into_iter().map(|(key, day)| (key, date(dates, day))).collect();
        rows.push((key!("loan.balance"), euros(loan.balance)));
        rows.push((key!("loan.instalment"), euros(loan.instalment)));
        let basis = market::basis(market, self.form.has(MARKET_RATE));
        rows.push((key!("field.market_rate"), format!("{} ({})", percent(market.mortgage_rate_pct, 2), t(basis))));
        let width = rows.iter().map(|&(key, _)| t(key).chars().count()).max().unwrap_or_default();
        rows.iter().map(|(key, figure)| format!("{:width$}  {figure}", t(*key))).collect::<Vec<_>>().join("\n")
    }
}
