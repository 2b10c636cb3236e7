//! The step that follows a verdict: its day, its sentence and what takes it.

use super::verdict::asks_for_longer_term;
use crate::advice::verdict::{Kind, NextStep, Step, Verdict};
use crate::calendar::Day;
use crate::question::document;
use crate::ui::entry::fields::{AVERAGED_RATE, MARKET_RATE, NOTICE_CONFIRMED, OFFER, RATE_AFTER};
use crate::ui::entry::{Field, Form};
use crate::ui::message::{Key, Message, key, msg};
use crate::ui::words::{day, euros, t};

/// What a step's button does.
#[derive(Clone, Copy)]
pub enum Deed {
    Write(document::Kind),
    /// Writes a notice for this sum only, to be repaid on this day.
    GiveNoticeFor(f64, Day),
    Enter(&'static Field, Key),
    Remind,
    Print,
}

/// A step in the page's words.
pub struct Next {
    pub on: Day,
    /// Whether `on` is the last day for the step, rather than the day on which to take it.
    pub is_deadline: bool,
    pub sentence: Message,
    pub deed: Deed,
}

impl Next {
    /// The step of a loan's verdict, which is about the part with this index.
    pub fn after(verdict: Verdict, part: usize, form: &Form) -> Option<Self> {
        use document::Kind::{AllotmentLetter, CalculationLetter, Letter};
        let NextStep { kind: step, date } = verdict.next_step?;
        let takes_notice = form.country().has_statutory_notice();
        let enter_offer = |field| Deed::Enter(field, key!("next.enter_offer"));
        // Later offers keep this one's margin, so no better offer would settle a close call on the day of signing.
        let may_sign_either_day = verdict.kind == Kind::WaitForFixEnd && verdict.is_close;
        let (sentence, deed) = match (step, verdict.kind) {
            (_, Kind::CheckRate) => (msg!("next.find_rate"), Deed::Enter(MARKET_RATE, key!("data.enter_rate"))),
            (_, Kind::FixOver) => {
                (msg!("next.find_later_rate"), Deed::Enter(RATE_AFTER.of(part), key!("fix_over.enter_rate")))
            }
            (_, Kind::SettleNotice) => {
                (msg!("next.settle"), Deed::Enter(NOTICE_CONFIRMED.of(part), key!("next.enter_answer")))
            }
            _ if asks_for_longer_term(verdict) => (msg!("next.longer_term"), Deed::Print),
            (Step::GetOffers, kind) if kind.stays_with_lender() && verdict.is_offer_dear => {
                (msg!("next.get_offers"), enter_offer(OFFER))
            }
            (Step::GetOffers, Kind::AskForAveraging | Kind::AverageRate) => {
                (msg!("next.ask_for_quote"), enter_offer(AVERAGED_RATE.of(part)))
            }
            (Step::GetOffers, Kind::AskSameLender) => (msg!("next.ask_for_quote"), enter_offer(OFFER)),
            (Step::GetOffers, _) if may_sign_either_day => (msg!("next.sign_now_or_later"), Deed::Remind),
            (Step::GetOffers, _) if verdict.is_close && form.has(OFFER) => {
                (msg!("next.better_offer"), enter_offer(OFFER))
            }
            (Step::GetOffers, Kind::ArrangeFollowOn) if form.has(OFFER) => {
                (msg!("next.beat_offer"), enter_offer(OFFER))
            }
            (Step::GetOffers, _) => (msg!("next.get_offers"), enter_offer(OFFER)),
            (Step::SignOffer, Kind::AverageRate) => (msg!("next.sign_averaging"), Deed::Print),
            (Step::SignOffer, _) => (msg!("next.sign_offer"), Deed::Print),
            (Step::GiveNotice, _) => {
                (msg!("next.give_notice"), Deed::Write(if takes_notice { Letter } else { CalculationLetter }))
            }
            (Step::AskLender, _) => (msg!("next.ask_lender"), Deed::Write(CalculationLetter)),
            (Step::CheckRates, Kind::KeepToFixEnd) => (msg!("next.look_at_forwards"), Deed::Remind),
            (Step::CheckRates, _) => (msg!("next.check_rates"), Deed::Remind),
            (Step::Repay, _) => (msg!("next.repay", amount = euros(verdict.amount)), Deed::Remind),
            (Step::AskAboutAllotment, _) => (msg!("next.ask_about_allotment"), Deed::Write(AllotmentLetter)),
        };
        let is_deadline = step == Step::SignOffer || verdict.kind == Kind::NoticeGiven || may_sign_either_day;
        let next = Self { on: date, is_deadline, sentence, deed };
        Some(if date <= form.today { next } else { Self { deed: Deed::Remind, ..next } })
    }

    /// "Today", or the day with the word that says whether it is a deadline.
    pub fn when_seen_from(&self, today: Day) -> String {
        t(match self.is_deadline {
            _ if self.on <= today => msg!("today"),
            true => msg!("next.by", date = day(self.on)),
            false => msg!("next.on", date = day(self.on)),
        })
    }
}
