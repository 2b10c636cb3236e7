//! The columns of the list of loans: their headings, their cells and their order.

use std::cmp::Ordering;

use crate::advice::verdict::{NextStep, Step, Verdict};
use crate::question::book::Entry;
use crate::ui::components::table::{Direction, Sorting, or_dash};
use crate::ui::message::{Key, key};
use crate::ui::wording::verdict;
use crate::ui::words::{alphabetical_order, number, rate_limit, short_day, t};

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    Id,
    Advice,
    NextStep,
    Value,
    TriggerRate,
    FirstNotice,
    FixEnds,
    Instalment,
    FollowOnInstalment,
}

impl Column {
    pub const ALL: [Self; 9] = [
        Self::Id,
        Self::Advice,
        Self::NextStep,
        Self::Value,
        Self::TriggerRate,
        Self::FirstNotice,
        Self::FixEnds,
        Self::Instalment,
        Self::FollowOnInstalment,
    ];

    pub fn heading(self) -> Key {
        match self {
            Self::Id => key!("book.id"),
            Self::Advice => key!("book.action"),
            Self::NextStep => key!("book.next_step"),
            Self::Value => key!("book.value"),
            Self::TriggerRate => key!("book.trigger_rate_pct"),
            Self::FirstNotice => key!("book.first_notice"),
            Self::FixEnds => key!("book.fix_ends"),
            Self::Instalment => key!("book.instalment"),
            Self::FollowOnInstalment => key!("book.follow_on_instalment"),
        }
    }

    /// The order that the first press on the heading gives.
    pub fn usual_sorting(self) -> Sorting<Self> {
        let direction = if self == Self::Value { Direction::Descending } else { Direction::Ascending };
        Sorting { column: self, direction }
    }

    pub fn cell(self, loan: &Entry) -> String {
        // Amounts have no sign, since each loan may be in another currency.
        let amount = |amount| or_dash(amount, |amount| number(amount, 0));
        match self {
            Self::Id => loan.id.clone(),
            Self::Advice => or_dash(loan.verdict, verdict::name),
            Self::NextStep => or_dash(next_step(loan), |step| t(step_name(step.kind))),
            Self::Value => amount(loan.value),
            Self::TriggerRate => or_dash(loan.trigger_rate_pct, rate_limit),
            Self::FirstNotice => or_dash(loan.first_notice, short_day),
            Self::FixEnds => or_dash(loan.fix_ends, short_day),
            Self::Instalment => amount(loan.instalment),
            Self::FollowOnInstalment => amount(loan.follow_on_instalment),
        }
    }
}

pub fn next_step(loan: &Entry) -> Option<NextStep> {
    loan.verdict?.next_step
}

fn step_name(step: Step) -> Key {
    match step {
        Step::GetOffers => key!("book.step.get_offers"),
        Step::SignOffer => key!("book.step.sign_offer"),
        Step::GiveNotice => key!("book.step.give_notice"),
        Step::AskLender => key!("book.step.ask_lender"),
        Step::CheckRates => key!("book.step.check_rates"),
        Step::Repay => key!("book.step.repay"),
        Step::AskAboutAllotment => key!("book.step.ask_about_allotment"),
    }
}

/// The loans in the chosen order. Among equals, the more valuable right comes first.
pub fn sorted<'a>(
    loans: impl Iterator<Item = &'a Entry>,
    Sorting { column, direction }: Sorting<Column>,
) -> Vec<&'a Entry> {
    let urgency = |loan: &Entry| loan.call.zip(loan.verdict.map(Verdict::urgency));
    let next_day = |loan: &Entry| next_step(loan).map(|step| step.date);
    let alphabetical = alphabetical_order();
    let by_column = |one: &Entry, other: &Entry| match column {
        Column::Id => direction.apply(alphabetical(&one.id, &other.id)),
        Column::Advice => compare(urgency(one), urgency(other), direction),
        Column::NextStep => compare(next_day(one), next_day(other), direction),
        Column::Value => compare(one.value, other.value, direction),
        Column::TriggerRate => compare(one.trigger_rate_pct, other.trigger_rate_pct, direction),
        Column::FirstNotice => compare(one.first_notice, other.first_notice, direction),
        Column::FixEnds => compare(one.fix_ends, other.fix_ends, direction),
        Column::Instalment => compare(one.instalment, other.instalment, direction),
        Column::FollowOnInstalment => compare(one.follow_on_instalment, other.follow_on_instalment, direction),
    };
    let mut loans: Vec<_> = loans.collect();
    loans.sort_by(|one, other| by_column(one, other).then(compare(one.value, other.value, Direction::Descending)));
    loans
}

/// Compares two cells. An empty one comes last in either direction.
fn compare<T: PartialOrd>(one: Option<T>, other: Option<T>, direction: Direction) -> Ordering {
    match (one, other) {
        (Some(one), Some(other)) => direction.apply(one.partial_cmp(&other).unwrap_or(Ordering::Equal)),
        (one, other) => one.is_none().cmp(&other.is_none()),
    }
}
