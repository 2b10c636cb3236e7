//! The lines that `prepay advise` prints, in the page's own sentences.

use super::flags::flag;
use crate::advice::follow_on::Figures;
use crate::advice::verdict::{Kind, Verdict};
use crate::market::RateBasis;
use crate::question::value::Answer;
use crate::ui::entry::Form;
use crate::ui::entry::fields::{MARKET_RATE, OFFER, RATE_AFTER};
use crate::ui::message::{Key, key, msg};
use crate::ui::wording::next_step::{Deed, Next};
use crate::ui::wording::verdict::{self, Grounds, bargains_name, date, days_of_notice, says_enough_of_bargain};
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
            None => (self.value.verdict, self.value.margin_pct()),
        }
    }

    fn sentences(&self) -> Vec<String> {
        let Self { form, value, follow_on } = self;
        let ((verdict, margin_pct), grounds) = (self.verdict(), Grounds::of(form, Some(&value.market)));
        let is_valued = !value.names_saving()
            && follow_on.is_none()
            && value.dates.no_option.is_none()
            && verdict.kind != Kind::CheckRate;
        let amount = about_euros(target::worth(value, grounds.holds_offer));
        let meaning = target::right_matters(value, form.country()).then(|| t(key!("value.meaning")));
        let worth = || format!("{}about {amount}. {}", t(key!("value")), meaning.unwrap_or_default());
        let step = Next::after(verdict, 0, form);
        let lines = [
            verdict::sentence(verdict, &value.dates, value.decision.as_ref(), grounds).map(t),
            grounds.warning(verdict, margin_pct).map(t),
            is_valued.then(worth),
            target::rule(value).filter(|_| follow_on.is_none()).map(t),
            market::margin(margin_pct)
                .filter(|_| !value.market.stands_in && verdict.kind != Kind::FindBetterOffer)
                .map(t),
            bargains_name(verdict)
                .filter(|_| !says_enough_of_bargain(verdict))
                .map(|verdict| t(msg!("bargain", verdict))),
            verdict::if_best(verdict).map(t),
            step.map(|step| self.step(step)),
            verdict::last_notice(value).map(t),
            market::staleness(&value.market, form.today).map(t),
        ];
        lines.into_iter().flatten().map(|line| line.trim_end().into()).collect()
    }

    fn step(&self, step: Next) -> String {
        let line = t(msg!("watch.next", when = step.when_seen_from(self.form.today), step = t(step.sentence)));
        match step.deed {
            Deed::Enter(field, _) if [OFFER, MARKET_RATE].contains(&field) && !self.form.has(field) => {
                format!("{line} Then add {}.", flag(field))
            }
            Deed::Enter(field, _) if field == RATE_AFTER => format!("{line} The rate goes in {}.", flag(field)),
            _ => line,
        }
    }

    fn table(&self) -> String {
        let rows = [self.days(), self.figures()].concat();
        let width = rows.iter().map(|&(key, _)| t(key).chars().count()).max().unwrap_or_default();
        rows.iter().map(|(key, figure)| format!("{:width$}  {figure}", t(*key))).collect::<Vec<_>>().join("\n")
    }

    /// The days that the law and the contract set.
    fn days(&self) -> Vec<(Key, String)> {
        let Answer { as_of, dates, .. } = &self.value;
        let may_give_notice =
            dates.no_option.is_none() && self.form.country().has_statutory_notice() && self.follow_on.is_none();
        let mut rows = if may_give_notice { days_of_notice(dates) } else { Vec::new() };
        let (says, end) =
            dates.paid_off.map_or((key!("dates.fix_ends"), dates.fix_ends), |day| (key!("loan.paid_off"), day));
        rows.extend((end >= *as_of).then(|| (says, date(dates, end))));
        rows
    }

    /// The figures that the verdict rests on.
    fn figures(&self) -> Vec<(Key, String)> {
        let Answer { loan, market, .. } = &self.value;
        let mut rows =
            vec![(key!("loan.balance"), euros(loan.balance)), (key!("loan.instalment"), euros(loan.instalment))];
        if let Some(Figures { waiting, forward, .. }) = &self.follow_on {
            rows.extend(waiting.map(|waiting| (key!("follow_on.instalment"), euros(waiting.middle_instalment))));
            let offered = forward.filter(|forward| !forward.is_estimate);
            rows.extend(offered.map(|forward| (key!("follow_on.instalment.forward"), euros(forward.instalment))));
        }
        if market.rate_basis != RateBasis::Offer {
            let basis = t(market::basis(market, self.form.has(MARKET_RATE)));
            rows.push((key!("field.market_rate"), format!("{} ({basis})", percent(market.mortgage_rate_pct, 2))));
        }
        rows
    }
}
