//! The flags of `prepay advise`. Each fills the page's field of the same name.

use crate::calendar::Day;
use crate::cli::common::{Failure, parse_country, parse_day};
use crate::law::Country;
use crate::market::Market;
use crate::refusal::Refusal;
use crate::ui::entry::fields::*;
use crate::ui::entry::{Ask, Field, Form, Language, Misread};
use crate::ui::message::key;
use crate::ui::wording::refusals::{explain, explain_misread};
use crate::ui::words::t;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Flags {
    /// The amount that was lent
    #[arg(long, value_name = "SUM")]
    amount: Option<String>,
    /// The nominal interest rate
    #[arg(long, value_name = "PERCENT")]
    rate: Option<String>,
    /// The day or month in which the loan was paid out in full
    #[arg(long, value_name = "DATE")]
    paid_out: Option<String>,
    /// How long the rate is fixed: years from the payout, or the day or month in which the fix ends
    #[arg(long, value_name = "YEARS|DATE")]
    fix: Option<String>,
    /// The variable rate that follows the fix
    #[arg(long, value_name = "PERCENT")]
    rate_after: Option<String>,
    /// The initial yearly repayment of an annuity
    #[arg(long, value_name = "PERCENT", group = "stated_by")]
    initial: Option<String>,
    /// The monthly instalment, interest included
    #[arg(long, value_name = "SUM", group = "stated_by")]
    instalment: Option<String>,
    /// The years from the payout to the last payment
    #[arg(long, value_name = "YEARS", group = "stated_by")]
    term: Option<String>,
    /// For a loan that is no annuity; a linear one needs --term
    #[arg(long, value_name = "KIND", value_parser = ["linear", "interest_only"])]
    repayment: Option<String>,
    /// The balance on a statement
    #[arg(long, value_name = "SUM")]
    balance: Option<String>,
    /// The date of that statement
    #[arg(long, value_name = "DATE", requires = "balance")]
    balance_on: Option<String>,
    /// What may be repaid free of charge each year, as a percentage or a sum
    #[arg(long, value_name = "PERCENT|SUM")]
    allowance: Option<String>,
    /// The country whose law and market apply
    #[arg(long, value_name = "CODE", value_parser = parse_country, default_value = "de")]
    country: &'static Country,
    /// A rate that you have been offered
    #[arg(long, value_name = "PERCENT")]
    offer: Option<String>,
    /// How long that offer is fixed, instead of the rest of your fix
    #[arg(long, value_name = "YEARS")]
    offer_years: Option<String>,
    /// The market's rate for the country's usual fix, instead of our estimate
    #[arg(long, value_name = "PERCENT")]
    market_rate: Option<String>,
    /// The day to advise on, as YYYY-MM-DD, instead of today
    #[arg(long, value_name = "DAY", value_parser = parse_day)]
    as_of: Option<Day>,
}

impl Flags {
    fn entries(&self) -> impl Iterator<Item = (&'static Field, &String)> {
        let all = [
            (AMOUNT, &self.amount),
            (RATE, &self.rate),
            (PAID_OUT, &self.paid_out),
            (FIX, &self.fix),
            (RATE_AFTER, &self.rate_after),
            (INITIAL, &self.initial),
            (INSTALMENT, &self.instalment),
            (TERM, &self.term),
            (BALANCE, &self.balance),
            (BALANCE_ON, &self.balance_on),
            (ALLOWANCE, &self.allowance),
            (OFFER, &self.offer),
            (OFFER_YEARS, &self.offer_years),
            (MARKET_RATE, &self.market_rate),
        ];
        all.into_iter().filter_map(|(field, text)| Some((field, text.as_ref()?)))
    }

    /// The page's form with these entries, and with no example in place of a figure that is missing.
    pub fn form(&self) -> Form {
        let mut form = Form::example(self.as_of.unwrap_or_else(Day::today), Language::En);
        form.set(FIGURES, "own".into());
        form.set(COUNTRY, self.country.code.into());
        self.entries().for_each(|(field, text)| form.set(field, text.clone()));
        // The form names an annuity by the figure that states it.
        let figure = ANNUITY_FIGURES.into_iter().find(|&figure| form.has(figure)).unwrap_or(INITIAL);
        form.set(REPAYMENT, self.repayment.as_deref().unwrap_or(figure.name).into());
        form
    }

    /// Refuses a flag that a complete request has no place for, since it would otherwise be dropped in silence.
    pub fn check<Request>(&self, ask: &Ask<Request>) -> Result<(), Failure> {
        let unused =
            self.entries().filter(|&(field, _)| ask.request.is_some() && ask.fields().all(|used| used != field));
        let lines: Vec<_> =
            unused.map(|(field, _)| format!("{}: This does not apply to this loan.", flag(field))).collect();
        if lines.is_empty() { Ok(()) } else { Err(Failure::BadFlags(lines)) }
    }
}

pub fn flag(field: &Field) -> String {
    format!("--{}", field.name.replace('_', "-"))
}

/// Says at its flag why each entry cannot be read, or else why the request is refused.
pub fn complain(ask: &Ask, refusal: Option<&Refusal>, form: &Form) -> Failure {
    let misread = |(field, misread): &(&'static Field, Misread)| match misread {
        _ if misread.is_gap() && *field == INITIAL => "--initial, --instalment or --term: Please give one.".into(),
        _ if misread.is_gap() => format!("{}: Please give this.", flag(field)),
        _ if *field == FORMULA => {
            "--country: We have no verified rule for its penalty. `prepay run` takes the formula in your contract."
                .into()
        }
        Misread::Ambiguous(readings) => {
            let readings: Vec<_> = readings.iter().map(|entry| format!("\"{}\"", form.spell(field, entry))).collect();
            format!("{}: Do you mean {}?", flag(field), readings.join(" or "))
        }
        Misread::Invalid(_) => format!("{}: {}", flag(field), explain_misread(misread)),
    };
    let refused = |refusal: &Refusal| match ask.source(refusal.field()) {
        _ if refusal.details.code == Market::NO_RATE => {
            format!("--offer or --market-rate: {}", t(key!("no_rate.or_offer")))
        }
        Some(field) => format!("{}: {}", flag(field), explain(refusal)),
        None => explain(refusal),
    };
    Failure::BadFlags(ask.misreads.iter().map(misread).chain(refusal.map(refused)).collect())
}
