//! Which of many borrowers an adviser should turn to first.

use super::verdict::{Kind, Step, Verdict};
use crate::calendar::Day;

/// How soon a verdict needs attention. The most pressing sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// Notice has been given, so a deadline runs although nothing is left to decide.
    UnderNotice,
    /// A step is due today. The number orders the verdicts of which that is true.
    Due(u8),
    /// Nothing is due yet. The number orders the verdicts of which that is true.
    Later(u8),
}

/// What a verdict asks of the borrower, at a glance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stance {
    Act,
    Wait,
    Close,
    /// The verdict needs another figure first.
    Open,
}

impl Verdict {
    #[cfg_attr(not(feature = "web"), allow(dead_code))]
    pub fn stance(self, today: Day) -> Stance {
        let has_step_today = self.next_step.is_some_and(|step| step.date <= today && step.kind != Step::CheckRates);
        match self.urgency() {
            _ if self.kind == Kind::CheckRate => Stance::Open,
            _ if self.is_close => Stance::Close,
            Urgency::Later(_) if !has_step_today => Stance::Wait,
            _ => Stance::Act,
        }
    }

    pub fn urgency(self) -> Urgency {
        use Urgency::{Due, Later, UnderNotice};
        match self.kind {
            Kind::NoticeGiven | Kind::SaveForNotice => UnderNotice,
            Kind::SettleNotice => Due(0),
            Kind::ArrangeFollowOn | Kind::CheckAllotment => Due(1),
            Kind::FixOver | Kind::FixRate | Kind::FixForLimit => Due(2),
            Kind::GetOffers | Kind::GiveNotice | Kind::TakeOffer => Due(3),
            Kind::GetForwardOffers | Kind::SecureOffer => Due(4),
            Kind::SignForward | Kind::SignForLimit => Due(5),
            Kind::AskLender | Kind::LeaveByAgreement | Kind::Repay => Due(6),
            Kind::AverageRate | Kind::AskForAveraging | Kind::AskSameLender | Kind::AskOtherLenders => Due(7),
            Kind::CheckRate => Later(0),
            Kind::SwitchLater | Kind::FindBetterOffer => Later(1),
            Kind::WaitForFixEnd | Kind::PayOff => Later(2),
            Kind::Wait | Kind::FixLater | Kind::StayVariable => Later(3),
            Kind::NoSaving | Kind::SkipAveraging => Later(4),
            Kind::NotYet => Later(5),
            Kind::KeepToFixEnd | Kind::AwaitAllotment => Later(6),
            Kind::LetRunOut => Later(7),
            Kind::Keep | Kind::Save | Kind::SaveUntilFixEnds => Later(8),
            Kind::NoOption => Later(9),
        }
    }

    /// Whether the borrower should take a step today. A close call asks for none.
    pub fn is_due(self) -> bool {
        matches!(self.urgency(), Urgency::Due(_)) && !self.is_close
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_to_wait_asks_for_action_once_its_step_is_due() {
        let today = Day::parse("2026-12-01").unwrap();
        let stance = |kind, step, days| Verdict::new(kind, 0.0, today).then(step, today.plus_days(days)).stance(today);
        assert_eq!(stance(Kind::WaitForFixEnd, Step::GetOffers, 1), Stance::Wait);
        assert_eq!(stance(Kind::WaitForFixEnd, Step::GetOffers, 0), Stance::Act);
        assert_eq!(stance(Kind::KeepToFixEnd, Step::CheckRates, 0), Stance::Wait);
        assert_eq!(stance(Kind::NoticeGiven, Step::Repay, 90), Stance::Act);
        assert_eq!(stance(Kind::CheckRate, Step::GetOffers, 0), Stance::Open);
    }

    #[test]
    fn a_running_notice_comes_first_but_only_a_clear_step_is_due() {
        let today = Day::parse("2026-12-01").unwrap();
        let verdicts = [Kind::NoticeGiven, Kind::GetOffers, Kind::Wait].map(|kind| Verdict::new(kind, 0.0, today));
        assert!(verdicts.is_sorted_by_key(|verdict| verdict.urgency()));
        assert_eq!(verdicts.map(Verdict::is_due), [false, true, false]);
        assert!(!verdicts[1].close_if(true, today).is_due());
    }
}
