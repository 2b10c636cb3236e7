//! The decision and the verdict on a loan in several parts.

use super::switch::{Action, Cash, Decision, LaterSwitch};
use super::totals::{Answers, total};
use super::variable::StayOrFix;
use super::verdict::Verdict;
use crate::calendar::Day;

impl Verdict {
    /// The lead's verdict, with the amount of all parts that get the same one for the same month.
    pub fn total(parts: &Answers<Self>) -> Self {
        let same = parts.only(|part| (part.kind, part.on.month()) == (parts.lead.kind, parts.lead.on.month()));
        total!(same => Verdict {
            sum: amount;
            lead: kind, on, is_close, is_urgent, next_step, last_notice, if_bargain, is_close_if_bargain,
                is_offer_dear, if_best;
        })
    }
}

impl<'a, A> Answers<'a, A> {
    /// The parts that the whole loan's decision speaks of: those whose notice ends with the lead's, or else those to
    /// be switched, or else those that would save, or else all.
    pub fn moving(&self, standing: impl Fn(&A) -> Standing) -> Self {
        let lead_ends = standing(self.lead).notice_ends;
        let rank = |part: &A| match standing(part) {
            Standing { action: Action::NoticeGiven, notice_ends, .. } if notice_ends == lead_ends => 3,
            Standing { action, .. } if action.is_switch() => 2,
            Standing { saving_now, .. } => u8::from(saving_now > 0.0),
        };
        let highest = self.each().map(rank).max();
        self.only(|part| Some(rank(part)) == highest)
    }

    /// The parts whose figures the whole loan's decision adds up. Fixed and variable parts are never added.
    pub fn in_decision(&self, decision: impl Fn(&A) -> &Decision) -> Self {
        let is_variable = |part: &A| decision(part).variable.is_some();
        self.only(|part| is_variable(part) == is_variable(self.lead)).moving(|part| decision(part).standing())
    }
}

/// What tells whether a part moves with the others.
pub struct Standing {
    pub action: Action,
    pub saving_now: f64,
    pub notice_ends: Option<Day>,
}

impl Decision {
    pub fn standing(&self) -> Standing {
        Standing { action: self.action, saving_now: self.saving_now, notice_ends: self.notice.map(|notice| notice.end) }
    }

    /// The figures of the parts that move, with the value of all parts' rights.
    pub fn total(parts: &Answers<Self>) -> Self {
        let moving = parts.in_decision(|part| part);
        let later = |parts: Answers<LaterSwitch>| total!(parts => LaterSwitch { sum: saving; lead: notice_on; });
        total!(moving => Decision {
            sum: saving_now, value_of_new_right, value_of_waiting, amount, added_to_loan, new_instalment,
                instalment_over_new_term;
            lead: action, offer_rate_pct, offer_margin_pct, margin_pct, flip_rate_pct, is_near_flip, can_give_notice,
                notice, term_months, no_option, let_run_out, agreement_pays, needs_agreement, averaging;
            let bauspar = parts.each().find_map(|part| part.bauspar);
            let value = parts.sum(|part| part.value);
            let variable = parts.of_some(|part| part.variable.as_ref()).map(StayOrFix::total);
            let later = moving.of_some(|part| part.later.as_ref()).map(later);
            let by_right = moving.of_some(|part| part.by_right.as_ref()).map(Cash::total);
            let by_agreement = moving.of_some(|part| part.by_agreement.as_ref()).map(Cash::total);
        })
    }
}

impl Cash {
    fn total(parts: Answers<Self>) -> Self {
        total!(parts => Cash {
            sum: interest_saved, from_other_length, penalty, costs, saving_now, value_of_new_right;
            lead: offer_rate_pct, payback_months;
        })
    }
}
