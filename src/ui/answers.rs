//! The answers that the core writes in several pieces, as the page reads them.

use serde::Deserialize;

use crate::advice::follow_on::Figures;
use crate::law::Bill;
use crate::question::dates::Dates;
use crate::question::penalty::Context;

#[derive(Deserialize)]
pub struct Whole<A> {
    #[serde(flatten)]
    pub total: A,
    #[serde(default = "Vec::new")]
    pub parts: Vec<Option<A>>,
    pub act_first: Option<usize>,
    pub repay_first: Option<usize>,
}

impl<A> Whole<A> {
    /// The answer for each part of the loan that has one, with the part's index. Empty for a loan in one piece.
    pub fn each_part(&self) -> impl Iterator<Item = (usize, &A)> {
        self.parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.as_ref()?)))
    }
}

#[derive(Deserialize)]
pub struct Penalty {
    #[serde(flatten)]
    pub bill: Bill,
    #[serde(flatten)]
    pub context: Context,
}

#[derive(Deserialize)]
pub struct FollowOn {
    #[serde(flatten)]
    pub figures: Figures,
    pub dates: Dates,
}
