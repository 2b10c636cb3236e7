//! Adds up the answers for a loan's parts. Paths are dotted, and separated by spaces.

use super::json::Json;
use crate::advice::verdict::Verdict;
use crate::math::round;

pub struct Totals<'a> {
    /// Starts as one part's answer, which stays for all that does not add up.
    pub whole: Json,
    pub parts: &'a [Json],
    pub balances: &'a [f64],
}

impl Totals<'_> {
    pub fn number(&self, path: &str) -> f64 {
        self.whole.at(path).number().unwrap_or(0.0)
    }

    pub fn set(&mut self, path: &str, number: f64) {
        self.whole.put(path, Json::Number(round(number, 4)));
    }

    pub fn sum(&mut self, paths: &str) {
        self.sum_under("", paths, &|_| true);
    }

    /// Over the parts that `counts`. A figure that none of them has stays as it is.
    pub fn sum_under(&mut self, prefix: &str, paths: &str, counts: &dyn Fn(&Json) -> bool) {
        for path in paths.split_whitespace().map(|path| format!("{prefix}{path}")) {
            let numbers = self.parts.iter().filter(|part| counts(part)).filter_map(|part| part.at(&path).number());
            if let Some(sum) = numbers.reduce(|sum, number| sum + number) {
                self.set(&path, sum);
            }
        }
    }

    /// Weighted by today's balances.
    pub fn mean(&mut self, paths: &str) {
        self.mean_by(self.balances, paths);
    }

    /// Weighted by one of the parts' own figures.
    pub fn mean_by_figure(&mut self, weight: &str, paths: &str) {
        self.mean_by(&self.parts.iter().map(|part| part.at(weight).number().unwrap_or(0.0)).collect::<Vec<_>>(), paths);
    }

    fn mean_by(&mut self, weights: &[f64], paths: &str) {
        for path in paths.split_whitespace() {
            let figures =
                self.parts.iter().zip(weights).filter_map(|(part, &weight)| Some((part.at(path).number()?, weight)));
            let (sum, total) =
                figures.fold((0.0, 0.0), |(sum, total), (figure, weight)| (sum + figure * weight, total + weight));
            if total > 0.0 {
                self.set(path, sum / total);
            }
        }
    }

    /// Sums within each entry of a list. Entries belong together by their `key`, or by their place if that is empty.
    pub fn sum_in_list(&mut self, list: &str, key: &str, paths: &str) {
        if self.whole.at(list).items().is_empty() {
            let filled = self.parts.iter().map(|part| part.at(list)).find(|list| !list.items().is_empty());
            self.whole.put(list, filled.unwrap_or(&Json::List(Vec::new())).clone());
        }
        for (index, entry) in self.whole.at(list).items().to_vec().iter().enumerate() {
            let own = |part: &'_ Json| {
                let entries = part.at(list).items();
                if key.is_empty() {
                    entries.get(index)
                } else {
                    entries.iter().find(|other| other.at(key) == entry.at(key))
                }
                .cloned()
            };
            let entries: Vec<Json> = self.parts.iter().filter_map(own).collect();
            let mut totals = Totals { whole: entry.clone(), parts: &entries, balances: self.balances };
            totals.sum(paths);
            self.whole.put(&format!("{list}.{index}"), totals.whole);
        }
    }

    /// Whether the decision at this path speaks of a part: those whose notice ends with the whole's, or else those
    /// to be switched, or else those that would save, or else all.
    pub fn moving(&self, prefix: &str) -> impl Fn(&Json) -> bool + use<> {
        let [action, saving, end] = ["action", "saving_now", "notice.end"].map(|key| format!("{prefix}{key}"));
        let whole_ends = self.whole.at(&end).clone();
        let rank = move |part: &Json| match part.at(&action).text() {
            Some("notice_given") if *part.at(&end) == whole_ends => 3,
            Some("give_notice" | "secure_offer") => 2,
            _ => u8::from(part.at(&saving).number() > Some(0.0)),
        };
        let highest = self.parts.iter().map(&rank).max();
        move |part| Some(rank(part)) == highest
    }

    /// A verdict's amount is that of the parts that get the same one, for the same month.
    pub fn verdict(&mut self, prefix: &str) {
        let says = |answer: &Json| {
            let verdict = answer.at(&format!("{prefix}verdict")).read::<Verdict>().ok();
            verdict.map(|verdict| (verdict.kind, verdict.on.month()))
        };
        let whole = says(&self.whole);
        self.sum_under(prefix, "verdict.amount", &|part| says(part) == whole);
    }

    /// A decision's figures are those of the parts to be switched.
    pub fn decision(&mut self, prefix: &str) {
        let moving = self.moving(prefix);
        self.sum_under(
            prefix,
            "saving_now value_of_new_right value_of_waiting later.saving amount added_to_loan new_instalment",
            &moving,
        );
        for way in ["by_right", "by_agreement"] {
            self.sum_under(
                &format!("{prefix}{way}."),
                "interest_saved from_other_length penalty costs saving_now value_of_new_right",
                &moving,
            );
        }
        self.sum_under(prefix, "value", &|_| true);
    }
}
