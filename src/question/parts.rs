//! A request's loan, which may come in parts. Each part is answered as a loan of its own, and the
//! answers are added up.

use super::json::{Field, Fields, Json};
use super::request::{SWITCH_KEYS, Topic, loan, only_tax_of_borrower, read_offer, read_rights};
use super::totals::Totals;
use super::{Job, Prepared, Reason, Refusal, to_json};
use crate::advice::parts::{act_first, allowance_of, share_allowance, share_bill, share_costs, share_costs_by_rate};
use crate::advice::portions::repay_order;
use crate::contract::{Loan, OwnNotice, Right};
use crate::engine::Tally;
use crate::law::de;
use crate::market::Snapshot;
use crate::valuation::{Offer, Request, Setting};

const MOST_PARTS: usize = 6;

pub struct Parts {
    /// One for a plain `loan`.
    pub requests: Vec<Request>,
    pub offers: Vec<Offer>,
    /// Whether the request has `parts`, even if just one.
    pub is_list: bool,
    pub act_first: usize,
    pub repay_first: usize,
}

impl Parts {
    /// `own` lists the keys that the question reads itself.
    pub fn read(topic: Topic, request: &Fields, own: &str, snapshot: &Snapshot) -> Result<Self, Refusal> {
        let (list, single) = (request.at("parts"), request.at("loan"));
        let is_list = list.is_given();
        // A part may have its own right, and its own of those terms that the question takes.
        let inherited = own.split_whitespace().filter(|key| ["penalty", "offer", "repay"].contains(key));
        let keys = [loan::KEYS]
            .into_iter()
            .chain(inherited.chain(["right"]).filter(|_| is_list))
            .collect::<Vec<_>>()
            .join(" ");
        let sections = || -> Result<Vec<Fields>, Refusal> {
            if is_list && single.is_given() {
                return Err(
                    list.refuse(Reason::new("loan_twice", "cannot be given beside loan; list that loan as a part"))
                );
            }
            let fields = if is_list { list.list(1..=MOST_PARTS)? } else { vec![single.clone()] };
            fields.into_iter().map(|field| field.required()?.object_of(&keys)).collect()
        };
        let read_loans =
            |as_of, keeps_term| sections()?.iter().map(|fields| loan::read(fields, as_of, keeps_term)).collect();
        let (loans, setting) =
            Setting::about(topic, request, &format!("loan parts shared_allowance {own}"), snapshot, &read_loans)?;

        if own.contains(SWITCH_KEYS) {
            only_tax_of_borrower(request)?;
        }

        let whole: f64 = loans.iter().map(|loan| loan.amount.euros()).sum();
        let (mut requests, mut offers) = (Vec::new(), Vec::new());
        for (mut loan, fields) in loans.into_iter().zip(sections()?) {
            let (mut setting, has_own_terms) =
                (setting.clone(), fields.at("right").is_given() || fields.at("penalty").is_given());
            if has_own_terms {
                setting.rights = read_rights(&fields, setting.country, topic)?;
            }
            settle_notice(request, &mut loan, &setting);
            let mut part = Request::new(loan, setting);
            if !has_own_terms {
                // Fees, and what has been repaid this year, are told of the whole loan.
                let share = part.loan.amount.euros() / whole;
                let rights = &mut part.setting.rights;
                (rights.penalty.part_of_loan, rights.buy_out.part_of_loan) = (share, share);
                let allowance = allowance_of(&mut part);
                allowance.used = allowance.used.map(|used| share * used);
            }
            offers.push(read_offer(
                &Some(fields.at("offer")).filter(Field::is_given).unwrap_or_else(|| request.at("offer")),
            )?);
            requests.push(part);
        }
        if !is_list && single.object()?.at("notice_received").is_given() {
            request.ignore("penalty.notice_received");
        }
        let is_shared = request.at("shared_allowance").flag_or(false)?;
        let mut moving = Vec::new();
        if requests.len() == 1 {
            request.ignore("shared_allowance");
        } else {
            if is_shared {
                share_allowance(&mut requests);
            }
            if let Some(billed) = setting.leaving.bill {
                share_bill(&mut requests, billed);
            }
            if own.contains(SWITCH_KEYS) && setting.leaving.cause.is_refinancing() {
                for (index, part) in requests.iter().enumerate() {
                    part.check_near().map_err(|refusal| in_part(refusal, index))?;
                }
                moving = share_costs(&mut requests, &offers)?;
            } else {
                let all = (0..requests.len()).collect();
                share_costs_by_rate(&mut requests, all);
            }
        }
        Ok(Self {
            act_first: act_first(&requests, &moving),
            repay_first: repay_order(&requests)[0],
            requests,
            offers,
            is_list,
        })
    }

    pub fn any(&self, holds: impl Fn(&Request) -> bool) -> bool {
        self.requests.iter().any(holds)
    }

    pub fn setting(&self) -> &Setting {
        &self.requests[0].setting
    }

    /// A refusal about the loan, made to name this part.
    pub fn blame(&self, index: usize) -> impl Fn(Refusal) -> Refusal + use<> {
        let is_list = self.is_list;
        move |refusal| if is_list { in_part(refusal, index) } else { refusal }
    }

    /// Answers each part. The whole's answer is that of the part `lead`, with what `add_up` makes of it.
    pub fn answer(
        &self,
        lead: usize,
        one: &dyn Fn(usize, &Request) -> Prepared,
        add_up: impl Fn(&mut Totals) + Sync + 'static,
    ) -> Prepared {
        if !self.is_list {
            return one(0, &self.requests[0]);
        }
        let jobs = self.requests.iter().enumerate().map(|(index, part)| match one(index, part) {
            // A part that is over has no figures, and spoils no other's.
            Err(refusal) if refusal.details.code == Refusal::loan_is_over().details.code => Ok(None),
            prepared => prepared.map(Some).map_err(self.blame(index)),
        });
        let jobs: Vec<_> = jobs.collect::<Result<_, _>>()?;
        let lead = [lead].into_iter().chain(0..jobs.len()).find(|&index| jobs[index].is_some());
        Ok(Box::new(Whole {
            lead: lead.ok_or_else(|| in_part(Refusal::loan_is_over(), 0))?,
            jobs,
            balances: self.requests.iter().map(Request::balance_today).collect(),
            act_first: self.act_first,
            repay_first: self.repay_first,
            add_up: Box::new(add_up),
        }))
    }
}

/// A notice and a subsidy count under German law alone. The notice may also be given with the German penalty's terms.
fn settle_notice(request: &Fields, loan: &mut Loan, Setting { country, rights, .. }: &Setting) {
    let penalties = [&rights.penalty, &rights.buy_out];
    let has_german_terms = rights.call.is_some_and(Right::is_section_489) || rights.penalty.rule.name == de::RULE.name;
    if !country.is(&de::COUNTRY) && !has_german_terms {
        request.ignore(loan::NOTICE_PATHS);
        request.ignore("loan.subsidised");
        loan.notice = None;
    } else if loan.notice.is_none() {
        let received = penalties.iter().find_map(|penalty| penalty.terms.day(&de::NOTICE_RECEIVED));
        loan.notice = received.map(|day| OwnNotice::new(loan, day, None, false));
    }
}

fn in_part(mut refusal: Refusal, index: usize) -> Refusal {
    if let Some(rest) = refusal.details.field.strip_prefix("loan") {
        refusal.details.field = format!("parts.{index}{rest}");
    }
    refusal
}

/// The parts' tasks run one part after another, and their tallies are interleaved.
struct Whole {
    jobs: Vec<Option<Box<dyn Job>>>,
    balances: Vec<f64>,
    lead: usize,
    act_first: usize,
    repay_first: usize,
    add_up: Box<dyn Fn(&mut Totals) + Sync>,
}

impl Job for Whole {
    fn tasks(&self) -> usize {
        self.jobs.iter().flatten().map(|job| job.tasks()).sum()
    }

    fn run(&self, mut task: usize) -> Tally {
        for (index, job) in self.jobs.iter().enumerate() {
            match job {
                Some(job) if task < job.tasks() => {
                    let own = job.run(task).0;
                    let mut sums = vec![0.0; own.len() * self.jobs.len()];
                    sums.iter_mut().skip(index).step_by(self.jobs.len()).zip(own).for_each(|(place, sum)| *place = sum);
                    return Tally(sums);
                }
                Some(job) => task -= job.tasks(),
                None => {}
            }
        }
        Tally::default()
    }

    fn answer(&self, Tally(sums): &Tally) -> String {
        let own = |index| Tally(sums.iter().skip(index).step_by(self.jobs.len()).copied().collect());
        self.join(&|index, job| Some(job.answer(&own(index)))).unwrap_or_else(|| "null".into())
    }

    #[cfg(any(feature = "worker", test))]
    fn verdict(&self) -> Option<String> {
        self.join(&|_, job| job.verdict())
    }
}

impl Whole {
    /// `None` until every part has an answer.
    fn join(&self, answer: &dyn Fn(usize, &dyn Job) -> Option<String>) -> Option<String> {
        let mut parts = Vec::new();
        for (index, job) in self.jobs.iter().enumerate() {
            parts.push(match job {
                Some(job) => Json::parse(&answer(index, &**job)?).ok().filter(|answer| *answer != Json::Null)?,
                None => Json::Null,
            });
        }
        let mut totals = Totals { whole: parts[self.lead].clone(), parts: &parts, balances: &self.balances };
        (self.add_up)(&mut totals);
        let mut whole = totals.whole;
        whole.put("act_first", Json::Whole(self.act_first as i64));
        whole.put("repay_first", Json::Whole(self.repay_first as i64));
        whole.put("parts", Json::List(parts));
        Some(to_json(&whole))
    }
}
