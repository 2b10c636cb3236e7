//! The answer about a whole loan. Each part is answered as a loan of its own, and the answers are added up.

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::job::{Job, Prepared, Progress, map};
use super::request::parts::Parts;
use crate::advice::totals::Answers;
use crate::json::flattened;
use crate::refusal::Refusal;
use crate::valuation::Request;

/// An answer for the loan, with those for its parts if the request lists any.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(bound(deserialize = "A: DeserializeOwned"))]
#[schemars(description = "")]
pub struct Whole<A> {
    #[serde(flatten, deserialize_with = "flattened")]
    pub total: A,
    /// The index of the part that needs attention first.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(with = "usize")]
    pub act_first: Option<usize>,
    /// The index of the part that is best repaid first.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(with = "usize")]
    pub repay_first: Option<usize>,
    /// The answer for each part, or `null` for one that is over.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Option<A>>,
}

impl<A> From<A> for Whole<A> {
    fn from(total: A) -> Self {
        Self { total, act_first: None, repay_first: None, parts: Vec::new() }
    }
}

impl<A> Whole<A> {
    /// The answer for each part of the loan that has one, with the part's index. Empty for a loan in one piece.
    #[cfg(feature = "web")]
    pub fn each_part(&self) -> impl Iterator<Item = (usize, &A)> {
        self.parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.as_ref()?)))
    }
}

impl Parts {
    /// Answers each part, and has `add_up` make the total. What does not add up is taken from the part `lead`.
    pub fn answer<A: 'static>(
        &self,
        lead: usize,
        one: impl Fn(usize, &Request) -> Prepared<A>,
        add_up: impl Fn(&Answers<A>) -> A + Sync + 'static,
    ) -> Prepared<Whole<A>> {
        if !self.is_list {
            return Ok(map(one(0, &self.requests[0])?, Whole::from));
        }
        let jobs = self.requests.iter().enumerate().map(|(index, part)| match one(index, part) {
            // A part that is over has no figures, and spoils no other's.
            Err(refusal) if refusal.details.code == Refusal::loan_is_over().details.code => Ok(None),
            prepared => prepared.map(Some).map_err(|refusal| self.locate(index, refusal)),
        });
        let jobs: Vec<_> = jobs.collect::<Result<_, _>>()?;
        let lead = [lead].into_iter().chain(0..jobs.len()).find(|&index| jobs[index].is_some());
        Ok(Box::new(WholeJob {
            lead: lead.ok_or_else(|| self.locate(0, Refusal::loan_is_over()))?,
            jobs,
            balances: self.requests.iter().map(Request::balance_today).collect(),
            act_first: self.act_first,
            repay_first: self.repay_first,
            add_up,
        }))
    }
}

/// The job for a loan in parts. The parts' tasks run one part after another.
struct WholeJob<A, AddUp> {
    jobs: Vec<Option<Box<dyn Job<A>>>>,
    balances: Vec<f64>,
    lead: usize,
    act_first: usize,
    repay_first: usize,
    add_up: AddUp,
}

impl<A, AddUp: Fn(&Answers<A>) -> A + Sync> Job<Whole<A>> for WholeJob<A, AddUp> {
    fn tasks(&self) -> usize {
        self.jobs.iter().flatten().map(|job| job.tasks()).sum()
    }

    fn run(&self, mut task: usize) -> Progress {
        let mut progress = Progress::default();
        for job in &self.jobs {
            match job {
                Some(job) if task < job.tasks() => {
                    progress.parts.push(job.run(task));
                    break;
                }
                _ => progress.parts.push(Progress::default()),
            }
            task -= job.as_ref().map_or(0, |job| job.tasks());
        }
        progress
    }

    fn answer(&self, progress: &Progress) -> Option<Whole<A>> {
        self.join(|index, job| job.answer(progress.parts.get(index).unwrap_or(&Progress::default())))
    }

    fn verdict(&self) -> Option<Whole<A>> {
        self.join(|_, job| job.verdict())
    }
}

impl<A, AddUp: Fn(&Answers<A>) -> A> WholeJob<A, AddUp> {
    /// Joins the parts' answers. There is no total until every part has one.
    fn join(&self, answer: impl Fn(usize, &dyn Job<A>) -> Option<A>) -> Option<Whole<A>> {
        let mut parts = Vec::new();
        for (index, job) in self.jobs.iter().enumerate() {
            parts.push(if let Some(job) = job { Some(answer(index, &**job)?) } else { None });
        }
        let answered = parts.iter().zip(&self.balances).filter_map(|(part, &balance)| Some((part.as_ref()?, balance)));
        let total = (self.add_up)(&Answers::new(parts[self.lead].as_ref()?, answered.collect()));
        Some(Whole { total, act_first: Some(self.act_first), repay_first: Some(self.repay_first), parts })
    }
}
