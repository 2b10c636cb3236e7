//! The lines that `prepay advise` prints, in the page's own sentences.

use super::flags::flag;
use crate::advice::follow_on::Figures;
use crate::advice::verdict::{Kind, Verdict};
use crate::question::value::Answer;
use crate::ui::entry::Form;
use crate::ui::entry::fields::{MARKET_RATE, OFFER};
use crate::ui::message::{key, msg};
use crate::ui::wording::next_step::{Deed, Next, shopping_first};
use crate::ui::wording::verdict::{self, Grounds, bargains_name, date};
use crate::ui::wording::{market, target};
use crate::ui::words::{about_euros, day, euros, percent, t};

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
        let amount = about_euros(target::worth(value, grounds.holds_offer));
        let worth = || format!("{}about {amount}. {}", t(key!("value")), t(key!("value.meaning")));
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
        let mut rows = Vec::new();
        if dates.no_option.is_none() && self.form.country().has_statutory_notice() && self.follow_on.is_none() {
            rows = match dates.notice_today {
                Some(notice) => {
                    vec![(key!("dates.end_today"), day(notice.end)), (key!("dates.pay"), day(notice.last_day_to_pay))]
                }
                None => vec![
                    (key!("dates.notice"), date(dates, dates.first_notice)),
                    (key!("dates.end"), date(dates, dates.first_end)),
                    (key!("dates.pay"), date(dates, dates.last_day_to_pay)),
                ],
            };
        }
        let last_notice = self.value.verdict.last_notice.filter(|last| last >= as_of);
        rows.push(match dates.paid_off {
            Some(paid_off) => (key!("loan.paid_off"), date(dates, paid_off)),
            None => (key!("dates.fix_ends"), date(dates, dates.fix_ends)),
        });
        rows.extend(last_notice.map(|last| (key!("dates.last_notice"), day(last))));
        rows.push((key!("loan.balance"), euros(loan.balance)));
        rows.push((key!("loan.instalment"), euros(loan.instalment)));
        let basis = market::basis(market, self.form.has(MARKET_RATE));
        rows.push((key!("field.market_rate"), format!("{} ({})", percent(market.mortgage_rate_pct, 2), t(basis))));
        let width = rows.iter().map(|&(key, _)| t(key).chars().count()).max().unwrap_or_default();
        rows.iter().map(|(key, figure)| format!("{:width$}  {figure}", t(*key))).collect::<Vec<_>>().join("\n")
    }
}
