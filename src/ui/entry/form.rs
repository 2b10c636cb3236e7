//! The form as the user has filled it in.

use super::examples;
use super::field::{DayInMonth, List, Place, When};
use super::fields::{self, THIS_MONTH};
use super::read::is_foreign;
use super::{Entry, Field, Kind, Language, Misread};
use crate::calendar::{Day, Month};
use crate::law::{self, Country, Rule, formulas};
use crate::math::round;
use crate::spelling::{Order, read_date};
use crate::ui::message::key;

/// An allowance of this much is a sum of money, not a percentage.
const LEAST_SUM: f64 = 500.0;

/// The text in each field, exactly as typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub today: Day,
    language: Language,
    /// The fields that have been filled in. Any other shows its example.
    typed: Vec<(&'static Field, String)>,
    /// Fields that a link has filled in with what was the example when it was made.
    examples: Vec<&'static Field>,
    /// Fields that the page has filled in from another entry.
    suggested: Vec<&'static Field>,
}

impl Form {
    pub fn example(today: Day, language: Language) -> Self {
        Self { today, language, typed: Vec::new(), examples: Vec::new(), suggested: Vec::new() }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// The chosen country. A code that is not known counts as a country without a rule.
    pub fn country(&self) -> &'static Country {
        law::country(&self.text(fields::COUNTRY)).unwrap_or(law::ELSEWHERE)
    }

    /// The rule for the penalty: the contract's formula where one is chosen, or else the country's.
    pub fn penalty_rule(&self) -> Option<&'static Rule> {
        if self.asks(fields::FORMULA) && !self.is(fields::FORMULA, "law") {
            formulas::ALL.into_iter().find(|formula| self.is(fields::FORMULA, formula.name))
        } else {
            self.country().rule
        }
    }

    /// Whether the field applies, given the country, the penalty's rule and the other entries.
    pub fn asks(&self, field: &Field) -> bool {
        let has_term = |key, rule: &Rule| rule.terms.iter().any(|term| term.key == key);
        let fits_rule = match field.place {
            Some(Place::Term(key)) => self.penalty_rule().is_some_and(|rule| has_term(key, rule)),
            Some(Place::LendersFigure(key)) => {
                self.penalty_rule().is_some_and(|rule| rule.source.is_some() && has_term(key, rule))
            }
            _ => true,
        };
        let beside = |other: &'static Field| Some(other.of(field.part)).filter(|other| self.asks(other));
        fits_rule
            && field.when.is_none_or(|when| match when {
                When::Given(other) => beside(other).is_some_and(|other| self.has(other)),
                When::Is(other, option) => beside(other).is_some_and(|other| self.is(other, option)),
                When::IsNot(other, option) => beside(other).is_some_and(|other| !self.is(other, option)),
                When::In(applies) => applies(self.country()),
            })
    }

    pub fn typed(&self, field: &'static Field) -> Option<&str> {
        let field = field.home();
        self.typed.iter().find(|(known, _)| known.key == field.key).map(|(_, text)| text.as_str())
    }

    /// What the user, a link or a portal has given. All else is the page's, and gives way to the first keystroke.
    pub fn own_text(&self, field: &'static Field) -> Option<&str> {
        self.typed(field).filter(|_| !self.examples.contains(&field) && !self.suggested.contains(&field))
    }

    /// The fields that have such a text, even an empty one.
    pub(super) fn given(&self) -> impl Iterator<Item = &'static Field> {
        let is_ours = |field| self.examples.contains(field) || self.suggested.contains(field);
        self.typed.iter().filter(move |(field, _)| !is_ours(field)).map(|&(field, _)| field)
    }

    /// Whether the repayment that the user has described is a refinancing, and so says whose offer it is.
    pub fn is_refinancing(&self) -> bool {
        self.text(fields::REASON).starts_with("refinancing")
    }

    pub fn text(&self, field: &'static Field) -> String {
        if field == fields::OFFER_FROM && self.is_refinancing() {
            return if self.is(fields::REASON, "refinancing") { "new" } else { "same" }.into();
        }
        if field == fields::OUTLOOK && fields::STUDY_PARAMETERS.iter().any(|field| self.has(field)) {
            return "history".into();
        }
        if let Some(text) = self.typed(field) {
            return text.into();
        }
        // The first offer for the end of a fix is usually the lender's own.
        if field == fields::OFFER_FROM && self.is_about_fix_end() && !self.has(fields::OFFER) {
            return "same".into();
        }
        if field.is_among(&fields::PERSONAL) && self.is_own() {
            return String::new();
        }
        let is_ending = self.is_about_fix_end() && self.is_worked_example();
        if let Some(example) = is_ending.then(|| examples::ending_fix(field, self.today)).flatten() {
            return self.respell(field, &example);
        }
        // A portal that gives an initial repayment means it, whatever is usual in the country.
        if field == fields::REPAYMENT && self.typed(fields::INITIAL).is_some() {
            return field.example.into();
        }
        match field.example_in(|| self.country()).as_str() {
            THIS_MONTH => self.spell(field, &Entry::Day(self.today.month().day(1))),
            "" => String::new(),
            example => self.respell(field, example),
        }
    }

    fn is_about_fix_end(&self) -> bool {
        self.typed(fields::VIEW) == Some("fix_end")
    }

    /// Whether the fix of a part is stated by its end, in the field that also takes its years.
    pub fn states_end_of_fix(&self, part: usize) -> bool {
        matches!(self.read(fields::FIX.of(part)), Ok(Some(Entry::Day(_) | Entry::Month(_))))
    }

    /// Whether the page has filled it in from another entry.
    pub fn is_suggested(&self, field: &'static Field) -> bool {
        self.suggested.contains(&field)
    }

    /// Whether it shows a figure of ours rather than the user's.
    pub fn is_example(&self, field: &'static Field) -> bool {
        !matches!(field.kind, Kind::Choice(_))
            && self.has(field)
            && (self.typed(field).is_none() || self.examples.contains(&field))
    }

    pub fn mark_example(&mut self, field: &'static Field) {
        self.examples.push(field);
    }

    pub fn has(&self, field: &'static Field) -> bool {
        !self.text(field).trim().is_empty()
    }

    /// Whether anything is entered in a row of a list. A choice alone is no entry.
    pub fn has_row(&self, list: &'static List, part: usize, row: usize) -> bool {
        list.row(part, row).any(|field| !matches!(field.kind, Kind::Choice(_)) && self.has(field))
    }

    /// The rows of a list that hold an entry.
    pub fn filled_rows(&self, list: &'static List, part: usize) -> impl Iterator<Item = usize> {
        (0..list.most).filter(move |&row| self.has_row(list, part, row))
    }

    /// Whether the user has described an offer of their own, by its rate or its length.
    pub fn holds_offer(&self) -> bool {
        self.has(fields::OFFER) || self.has(fields::OFFER_YEARS)
    }

    /// Whether the repayment that the user has described follows a sale.
    pub fn is_sale(&self) -> bool {
        self.text(fields::REASON).starts_with("sale")
    }

    pub fn read(&self, field: &'static Field) -> Result<Option<Entry>, Misread> {
        let text = self.text(field);
        let entry = self.read_text(field, &text)?;
        if field.kind == Kind::Money && is_foreign(&text, self.country()) {
            return Err(Misread::Invalid(key!("misread.currency")));
        }
        Ok(entry)
    }

    /// Reads a text as this field's. German and Dutch put the day first, so only English is asked which way round a
    /// date is.
    fn read_text(&self, field: &Field, text: &str) -> Result<Option<Entry>, Misread> {
        if field.is_among(&[fields::ALLOWANCE])
            && let Ok(Some(Entry::Number(sum @ LEAST_SUM..))) = Kind::Money.read(text)
        {
            return self.share_of_amount(sum, field.part).map(Some);
        }
        let is_day_first = self.language != Language::En && field.kind.takes_date();
        let kind = if field.day_in_month.is_some() { Kind::Month } else { field.kind };
        match (kind.read(text), field.day_in_month) {
            (Err(Misread::Ambiguous(readings)), _) if is_day_first && read_date(text, Order::Day).is_some() => {
                Ok(readings.into_iter().next())
            }
            (Ok(Some(Entry::Month(month))), Some(day)) => Ok(Some(Entry::Day(self.day_in(month, day)))),
            // No loan runs that many years, but American notes count their payments.
            (Ok(Some(Entry::Number(months @ 120.0..=600.0))), _)
                if field.is_among(&[fields::TERM]) && months % 12.0 == 0.0 =>
            {
                Err(Misread::Ambiguous(vec![Entry::Number(months / 12.0)]))
            }
            (reading, _) => reading,
        }
    }

    /// A yearly allowance that the contract states as a sum, in percent of the part's amount.
    fn share_of_amount(&self, sum: f64, part: usize) -> Result<Entry, Misread> {
        match self.read(fields::AMOUNT.of(part)) {
            Ok(Some(Entry::Number(amount))) if amount >= sum => Ok(Entry::Number(round(100.0 * sum / amount, 6))),
            _ => Err(Misread::Invalid(key!("misread.needs_amount"))),
        }
    }

    fn day_in(&self, month: Month, day: DayInMonth) -> Day {
        match day {
            DayInMonth::First => month.day(1),
            DayInMonth::Latest if month == self.today.month() => self.today,
            DayInMonth::Last | DayInMonth::Latest => month.last_day(),
        }
    }

    pub fn is(&self, field: &'static Field, choice: &str) -> bool {
        self.text(field) == choice
    }

    pub fn spell(&self, field: &Field, entry: &Entry) -> String {
        field.kind.write(entry, Some(self.language))
    }

    /// The text in this form's language; unchanged where it cannot be read.
    pub fn respell(&self, field: &Field, text: &str) -> String {
        self.read_text(field, text).ok().flatten().map_or_else(|| text.into(), |entry| self.spell(field, &entry))
    }

    pub fn set(&mut self, field: &'static Field, text: String) {
        self.reset(field);
        self.typed.push((field.home(), text));
    }

    pub fn suggest(&mut self, field: &'static Field, text: String) {
        self.set(field, text);
        self.suggested.push(field);
    }

    /// Takes an entry, and brings the other fields into line with it.
    pub fn enter(&mut self, field: &'static Field, text: String) {
        if field == fields::OFFER && self.is_about_fix_end() && self.typed(fields::OFFER_FROM).is_none() {
            self.set(fields::OFFER_FROM, self.text(fields::OFFER_FROM));
        }
        // Where a balance's date is not required, today's is shown, so that the link still means the same next year.
        for (balance, day) in [(fields::BALANCE, fields::BALANCE_ON), (fields::BAUSPAR_SAVED, fields::BAUSPAR_SAVED_ON)]
        {
            let day = day.of(field.part);
            if field.name == balance.name && !self.has(day) && !self.is_own() {
                self.suggest(day, self.spell(day, &Entry::Day(self.today)));
            }
        }
        // An example must not contradict what the contract states in another way.
        for (stated, usual) in
            [(fields::FIX_ENDS, fields::FIX), (fields::EFFECTIVE_RATE, fields::RATE), (fields::BALANCE, fields::AMOUNT)]
        {
            if field == stated && self.is_example(usual) {
                self.set(usual, String::new());
            }
        }
        // For the user's own loan another country is a correction, so all that they typed still holds.
        if field == fields::COUNTRY && !self.is(field, &text) && !self.is_own() {
            [fields::MARKET_RATE, fields::SWITCHING_COST, fields::ALLOWANCE].iter().for_each(|field| self.reset(field));
        }
        if field == fields::COUNTRY {
            self.forget_examples();
            // A loan that the user has begun keeps its way of repaying; an example takes the country's.
            match fields::ANNUITY_FIGURES.iter().any(|field| self.is_given(field)) {
                true => self.set(fields::REPAYMENT, self.text(fields::REPAYMENT)),
                false if ["initial", "term", "linear"].contains(&self.text(fields::REPAYMENT).as_str()) => {
                    self.reset(fields::REPAYMENT)
                }
                false => {}
            }
        }
        if field == fields::OFFER_FROM && self.is_refinancing() {
            self.set(fields::REASON, if text == "same" { "refinancing_same_lender" } else { "refinancing" }.into());
        }
        if field == fields::OUTLOOK && text != "history" {
            fields::STUDY_PARAMETERS.iter().for_each(|field| self.reset(field));
        } else if fields::STUDY_PARAMETERS.contains(&field) {
            self.set(fields::OUTLOOK, "history".into());
        }
        self.set(field, text);
        let is_open = self.is_example(fields::TERM) || self.is_own() && !self.is_given(fields::TERM);
        if [fields::FIX, fields::COUNTRY].contains(&field) && is_open {
            self.fit_term();
        }
    }

    fn is_given(&self, field: &'static Field) -> bool {
        self.own_text(field).is_some_and(|text| !text.trim().is_empty())
    }

    /// Drops the examples that a link has brought along, so that today's take their place.
    pub fn forget_examples(&mut self) {
        self.examples.clone().into_iter().for_each(|field| self.reset(field));
    }

    pub fn has_rates_of_the_day(&self) -> bool {
        self.given().any(|field| field.is_among(&fields::RATES_OF_THE_DAY) && self.has(field))
    }

    pub fn forget_rates_of_the_day(&mut self) {
        self.typed.retain(|(field, _)| !field.is_among(&fields::RATES_OF_THE_DAY));
    }

    /// Where a fix usually lasts throughout, the term follows it. Another length would add a follow-on loan.
    fn fit_term(&mut self) {
        self.reset(fields::TERM);
        let fix = self.read(fields::FIX).ok().flatten().filter(|fix| matches!(fix, Entry::Number(1.0..=40.0)));
        if let Some(years) = fix.filter(|_| self.country().usual_loan.is_fixed_throughout()) {
            self.suggest(fields::TERM, self.spell(fields::TERM, &years));
            if !self.is_own() {
                self.mark_example(fields::TERM);
            }
        }
    }

    pub fn reset(&mut self, field: &'static Field) {
        self.typed.retain(|(known, _)| known.key != field.home().key);
        self.examples.retain(|known| *known != field);
        self.suggested.retain(|known| *known != field);
    }

    pub fn restore(&mut self, field: &'static Field, from: &Self) {
        self.reset(field);
        self.typed.extend(from.typed(field).map(|text| (field.home(), text.into())));
        self.examples.extend(from.examples.iter().filter(|known| **known == field));
    }

    pub fn translate(&mut self, language: Language) {
        let respelled = |(field, text): &(&'static Field, String)| {
            let entry = self.read_text(field, text).ok().flatten();
            (*field, entry.map_or_else(|| text.clone(), |entry| field.kind.write(&entry, Some(language))))
        };
        (self.typed, self.language) = (self.typed.iter().map(respelled).collect(), language);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::day;
    use crate::ui::entry::requests;

    #[test]
    fn german_and_dutch_dates_put_the_day_first() {
        for language in Language::ALL {
            let mut form = Form::example(day("2027-05-20"), language);
            form.enter(fields::PAID_OUT, "01-10-2023".into());
            let wanted = (language != Language::En).then_some(Some(Entry::Day(day("2023-10-01"))));
            assert_eq!(form.read(fields::PAID_OUT).ok(), wanted);
            form.translate(Language::En);
            assert_eq!(form.read(fields::PAID_OUT).ok(), wanted);
        }
    }

    #[test]
    fn a_month_stands_for_a_day_unless_a_deadline_hangs_on_it() {
        let mut form = Form::example(day("2026-12-20"), Language::De);
        for (field, text, wanted) in [
            (fields::LEAVE_ON, "03.2027", Some("2027-03-31")),
            (fields::BALANCE_ON, "Dez 2025", Some("2025-12-31")),
            (fields::BALANCE_ON, "12/2026", Some("2026-12-20")),
            (fields::CHANGE_DATE.in_row(1), "Mai 2024", Some("2024-05-01")),
            (fields::NOTICE_RECEIVED, "11.2026", None),
        ] {
            form.enter(field, text.into());
            assert_eq!(form.read(field).ok().flatten(), wanted.map(|wanted| Entry::Day(day(wanted))), "{text}");
        }
    }

    #[test]
    fn an_allowance_may_be_a_sum_and_a_term_in_months_is_asked_about() {
        let mut form = Form::example(day("2026-12-20"), Language::De);
        form.enter(fields::AMOUNT, "320.000".into());
        for text in ["16.000 €", "16.000", "16000", "5", "5,00 %"] {
            form.enter(fields::ALLOWANCE, text.into());
            assert_eq!(form.read(fields::ALLOWANCE), Ok(Some(Entry::Number(5.0))), "{text}");
        }
        form.enter(fields::ALLOWANCE, "400.000".into());
        assert_eq!(form.read(fields::ALLOWANCE), Err(Misread::Invalid(key!("misread.needs_amount"))));
        form.enter(fields::TERM, "360".into());
        assert_eq!(form.read(fields::TERM), Err(Misread::Ambiguous(vec![Entry::Number(30.0)])));
    }

    #[test]
    fn the_example_term_follows_a_fix_that_usually_lasts_throughout() {
        let mut form = Form::example(day("2026-12-20"), Language::En);
        form.enter(fields::FIX, "25".into());
        let terms = ["fr", "us", "nl"].map(|country| {
            form.enter(fields::COUNTRY, country.into());
            assert!(form.is_example(fields::TERM));
            form.text(fields::TERM)
        });
        assert_eq!(terms, ["25", "25", "30"]);
    }

    #[test]
    fn an_amount_in_another_currency_waits_for_its_country() {
        let mut form = Form::example(day("2026-12-20"), Language::En);
        for (text, fitting) in [("$400,000", "us"), ("400k USD", "us"), ("2 500 000 kr", "se"), ("€ 300,000", "fr")] {
            form.enter(fields::AMOUNT, text.into());
            for country in ["us", "se", "fr", "other"] {
                form.enter(fields::COUNTRY, country.into());
                assert_eq!(
                    form.read(fields::AMOUNT).is_ok(),
                    [fitting, "other"].contains(&country),
                    "{text} in {country}"
                );
            }
        }
    }

    #[test]
    fn every_country_has_a_usual_loan_that_can_be_valued() {
        let mut form = Form::example(day("2026-12-20"), Language::Nl);
        for country in crate::law::COUNTRIES.iter().filter(|country| country.rule.is_some()) {
            form.enter(fields::COUNTRY, country.code.into());
            let is_initial = country.usual_loan.repayment == law::UsualRepayment::Initial;
            assert_eq!(form.is(fields::REPAYMENT, "initial"), is_initial);
            form.enter(fields::OFFER, "4".into());
            let request = requests::value(&form, None).written().request.unwrap();
            assert!(
                crate::question::prepare(crate::question::ALL_QUESTIONS, &request, crate::market::Snapshot::bundled())
                    .is_ok(),
                "{request}"
            );
        }
    }
}
