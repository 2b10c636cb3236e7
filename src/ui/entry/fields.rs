//! Every input of the page, in one table that serves the form, the link, the requests and the embed.
//! A name stands for its field in links for good: never rename or reuse one.

use serde::de::DeserializeOwned;

use super::examples;
use super::field::DayInMonth::{First, Last, Latest};
use super::field::Kind::{Day, Money, Month, Number, Percent, Rate, Rows, Series, Text, Years, YearsOrEnd};
use super::field::Place::{Bauspar, LendersFigure, Loan, Repayment, Row, SecondPart, Term};
use super::field::When::{self, Given, In, Is, IsNot};
use super::field::{Field, List, choice, field, no_or_yes};
use crate::law::{self, Country};
use crate::question::compare::{CompareRequest, MOST_OFFERS};
use crate::question::follow_on::{FollowOnRequest, RivalSpec};
use crate::question::request::bauspar::{BausparSpec, RunningBausparSpec};
use crate::question::request::later::{TAG, Tagged};
use crate::question::request::loan::{Changes, ExtraSpec, Extras, LoanSpec};
use crate::question::request::offers::{PackagePartSpec, TermsSpec};
use crate::question::request::path;
use crate::question::request::rate_changes::{RateChangeSpec, RateChanges};
use crate::question::request::repayment::{ChangeSpec, RepaymentSpec};

/// Stands for the first day of the current month in an example.
pub const THIS_MONTH: &str = "this month";

pub const CHANGE_LIST: &List = &List { name: "change", place: path!(LoanSpec: instalment_changes), most: 4 };
pub const EXTRA_LIST: &List = &List { name: "extra", place: path!(LoanSpec: extra_repayments), most: 10 };
pub const RATE_CHANGE_LIST: &List = &List { name: "rate_change", place: path!(LoanSpec: rate_changes), most: 4 };
/// The offers for a follow-on loan beside the page's one offer.
pub const RIVAL_LIST: &List = &List { name: "rival", place: path!(FollowOnRequest: offers), most: MOST_OFFERS - 1 };
pub const OFFER_LIST: &List = &List { name: "offer", place: path!(CompareRequest: offers), most: MOST_OFFERS };

const HAS_FIX: When = IsNot(RATE_KIND, "variable");
const IS_BAUSPAR: When = Is(REPAYMENT, "bauspar");

/// Gives the value of each field of a request's loan, or `None` for one that is at fault.
pub(super) trait LoanReader {
    fn read<T: DeserializeOwned>(&mut self, field: &'static Field) -> Option<T>;
}

/// Declares the fields in groups. A link holds a group whole or not at all.
/// A line that ends in `=> key` fills that field of [`LoanSpec`], and each field there needs such a line.
macro_rules! table {
    ($($group:ident { $($name:ident = $field:expr $(=> $key:ident)?;)* })*) => {
        $(
            $(
                pub const $name: &Field = &$field$(.at(Loan(stringify!($key))))?;
            )*
            pub const $group: &[&Field] = &[$($name),*];
        )*
        pub const GROUPS: &[&[&Field]] = &[$($group),*];

        /// A request's loan. It reads all its fields even if one is at fault.
        pub(super) fn read_loan(
            reader: &mut impl LoanReader,
            repayment: Tagged<RepaymentSpec>,
            extra_repayments: Option<Extras>,
            instalment_changes: Option<Changes>,
            rate_changes: Option<RateChanges>,
        ) -> Option<LoanSpec> {
            $($($(let $key = reader.read($name);)?)*)*
            Some(LoanSpec { $($($($key: $key?,)?)*)* repayment, extra_repayments, instalment_changes, rate_changes })
        }
    };
}

table! {
    LOAN {
        AMOUNT = field("amount", Money).usual(examples::amount).required_unless(BALANCE) => amount;
        RATE = field("rate", Rate).usual(examples::rate).required_unless(EFFECTIVE_RATE) => rate_pct;
        FIX = field("fix", YearsOrEnd).usual(examples::fix).required_unless(FIX_ENDS).when(HAS_FIX) => fixed_years;
        PAID_OUT = field("paid_out", Month).example(THIS_MONTH).required() => paid_out;
        REPAYMENT = choice("repayment", &["initial", "instalment", "term", "linear", "interest_only", "savings", "bauspar"]).usual(examples::repayment).short().at(Repayment(TAG)).no_hint();
        INITIAL = field("initial", Rate).example("2").required().at(Repayment(RepaymentSpec::INITIAL));
        INSTALMENT = field("instalment", Money).required().at(Repayment(RepaymentSpec::INSTALMENT));
        TERM = field("term", Years).usual(examples::term).required().at(Repayment(RepaymentSpec::TERM));
        BALANCE = field("balance", Money) => current_balance;
        BALANCE_ON = field("balance_on", Day).or_month(Latest).required_of_user().when(Given(BALANCE)) => balance_on;
        LENDER = choice("lender", &["first", "same", "other"]).when(In(Country::has_statutory_notice));
        AGREED = field("agreed", Month).required().when(Is(LENDER, "same")) => agreed_with_same_lender;
        MARKET_RATE = field("market_rate", Rate).shared();
        COUNTRY = choice("country", &law::CODES).shared().short().no_hint();
        ALLOWANCE = field("allowance", Percent).usual(examples::allowance);
        COMPARE_FOR = choice("compare_for", &["new", "balance", "fix_end"]).shared().no_hint();
    }
    PARTS {
        PART_COUNT = choice("parts", &["1", "2", "3", "4", "5", "6"]).hidden();
        SHARED_ALLOWANCE = no_or_yes("shared_allowance").when(In(|country| country.shares_allowance)).no_hint();
    }
    CONTRACT {
        CHANGE_DATE = field("change_date", Day).or_month(First).column_of(CHANGE_LIST, Row(path!(ChangeSpec: date))).required();
        CHANGE_INSTALMENT = field("change_instalment", Money).column_of(CHANGE_LIST, Row(path!(ChangeSpec: instalment))).required().no_hint();
        FIX_ENDS = field("fix_ends", Month).when(HAS_FIX) => fix_ends;
        RATE_KIND = choice("rate_kind", &["fixed", "variable"]).true_if("variable").tacit().short().no_hint() => variable;
        EFFECTIVE_RATE = field("effective_rate", Rate) => effective_rate_pct;
        SIGNED = field("signed", Day) => signed;
        FREQUENCY = choice("frequency", &["12", "4", "2", "1"]).tacit().short().no_hint() => instalments_a_year;
        DUE_DAY = field("due_day", Number) => due_day;
        DUE_MONTH = field("due_month", Number).when(IsNot(FREQUENCY, "12")) => due_month;
        FREE_MONTHS = field("free_months", Number) => interest_only_months;
        COSTS = field("costs", Money) => costs;
        DISAGIO = field("disagio", Percent) => disagio_pct;
        RATE_AFTER = field("rate_after", Rate).when(HAS_FIX) => rate_after_fix_pct;
        SUBSIDISED = no_or_yes("subsidised").short().when(In(|country| country.has_subsidised_loans)) => subsidised;
        NOTICE_RECEIVED = field("notice_received", Day).when(In(Country::has_statutory_notice)) => notice_received;
        NOTICE_FOR = field("notice_for", Day).when(Given(NOTICE_RECEIVED)) => notice_for;
        NOTICE_CONFIRMED = no_or_yes("notice_confirmed").when(Given(NOTICE_RECEIVED)) => notice_confirmed;
    }
    RATE_CHANGES {
        RATE_CHANGE_RATE = field("rate_change_rate", Rate).column_of(RATE_CHANGE_LIST, Row(path!(RateChangeSpec: rate_pct))).required().no_hint();
        RATE_CHANGE_DATE = field("rate_change_date", Day).or_month(First).column_of(RATE_CHANGE_LIST, Row(path!(RateChangeSpec: date))).no_hint();
        RATE_CHANGE_BALANCE = field("rate_change_balance", Money).column_of(RATE_CHANGE_LIST, Row(path!(RateChangeSpec: balance_below)));
    }
    BAUSPAR {
        BAUSPAR_SAVING = field("bauspar_saving", Money).required().when(IS_BAUSPAR).at(Bauspar(path!(BausparSpec: saving)));
        BAUSPAR_LOAN_RATE = field("bauspar_loan_rate", Rate).required().when(IS_BAUSPAR).at(Bauspar(path!(BausparSpec: loan_rate_pct)));
        BAUSPAR_INSTALMENT = field("bauspar_instalment", Money).when(IS_BAUSPAR).at(Bauspar(path!(BausparSpec: instalment)));
        BAUSPAR_MINIMUM = field("bauspar_minimum", Percent).when(IS_BAUSPAR).at(Bauspar(path!(BausparSpec: minimum_pct)));
        BAUSPAR_FEE = field("bauspar_fee", Money).when(IS_BAUSPAR).at(Bauspar(path!(BausparSpec: fee)));
        BAUSPAR_SAVINGS_RATE = field("bauspar_savings_rate", Percent).when(IS_BAUSPAR).at(Bauspar(path!(BausparSpec: savings_rate_pct)));
        BAUSPAR_SAVED = field("bauspar_saved", Money).when(IS_BAUSPAR).at(Bauspar(path!(RunningBausparSpec: saved)));
        BAUSPAR_SAVED_ON = field("bauspar_saved_on", Day).or_month(Latest).required_of_user().when(Given(BAUSPAR_SAVED)).at(Bauspar(path!(RunningBausparSpec: saved_on))).no_hint();
    }
    AVERAGING_QUOTE {
        AVERAGED_RATE = field("averaged_rate", Rate).when(Is(AVERAGING, "yes"));
        AVERAGED_YEARS = field("averaged_years", Years).when(Is(AVERAGING, "yes"));
    }
    TERMS {
        ALLOWANCE_YEAR = choice("allowance_year", &["calendar", "contract"]).no_hint();
        FORMULA = choice("formula", &["law", "months_of_interest", "stepped", "fixed", "funding_gap", "yield_maintenance", "none"]).when(In(|country| !country.has_statutory_notice())).no_hint();
        PENALTY_MONTHS = field("penalty_months", Number).at(Term("months")).no_hint();
        PENALTY_STEPS = field("penalty_steps", Rows(1)).at(Term("pct_by_year"));
        PENALTY_PCT = field("penalty_pct", Percent).at(Term("pct"));
        FUNDING_THEN = field("funding_then", Percent).signed().at(Term("rate_then_pct")).no_hint();
        FUNDING_NOW = field("funding_now", Percent).signed().at(Term("rate_now_pct"));
        DANISH_LOAN = choice("danish_loan", &["callable", "non_callable"]).true_if("callable").at(Term("callable")).no_hint();
        PENALTY_CAP = field("penalty_cap", Percent).at(Term("cap_pct"));
    }
    EXTRAS {
        YEARLY_EXTRA = field("yearly_extra", Money) => yearly_extra;
        AFTER_EXTRA = choice("after_extra", &["usual", "keep_instalment", "keep_term"]).tacit() => after_extra;
        EXTRAS_COUNT = choice("extras_count", &["due_date", "day"]).tacit().no_hint() => extras_count_from;
        EXTRA_DATE = field("extra_date", Day).or_month(Last).column_of(EXTRA_LIST, Row(path!(ExtraSpec: date))).required();
        EXTRA_AMOUNT = field("extra_amount", Money).column_of(EXTRA_LIST, Row(path!(ExtraSpec: amount))).required().no_hint();
    }
    ASSUMPTIONS {
        OUTLOOK = choice("outlook", &["no_trend", "history", "forward"]).no_hint();
        RATE_SWINGS = field("rate_swings", Percent);
        LONG_RUN = field("long_run", Rate);
        SWITCHING_COST = field("switching_cost", Money);
        REFINANCING = choice("refinancing", &["spreads", "curve"]).no_hint();
        DISCOUNT_TO = choice("discount_to", &["today", "exercise"]).no_hint();
        DEFAULT = field("default", Percent);
        FLOOR = field("floor", Percent).signed();
        FLOOR_TRIGGER = field("floor_trigger", Money);
        THRESHOLD = field("threshold", Percent);
        PATHS = choice("paths", &["auto", "32768", "1048576", "16777216"]).no_hint();
    }
    DECISION {
        OFFER = field("offer", Rate).no_hint();
        OFFER_YEARS = field("offer_years", Years);
        POINTS = field("points", Percent).when(In(|country| country.has_points));
        OFFER_FROM = choice("offer_from", &["new", "same"]).short().no_hint();
        AVERAGING = no_or_yes("averaging").when(In(|country| country.has_rate_averaging)).short().no_hint();
    }
    PLANS {
        LATER_OFFERS = choice("later_offers", &["alike", "average", "best"]);
        COSTS_PAID = choice("costs_paid", &["own_money", "new_loan"]).true_if("new_loan").tacit().no_hint();
        SELL_IN = field("sell_in", Years);
    }
    FOLLOW_ON {
        MOST_PER_MONTH = field("most_per_month", Money);
        PAID_OFF_IN = field("paid_off_in", Years);
        FORWARD_RATE = field("forward_rate", Rate).no_hint();
        FORWARD_YEARS = field("forward_years", Years);
        FORWARD_SURCHARGE = field("forward_surcharge", Percent).when(In(|country| country.fix_end.is_some()));
    }
    PAYING_DOWN {
        SAVINGS = field("own_savings", Money);
        NEW_INITIAL = field("new_initial", Rate);
    }
    RIVALS {
        RIVAL_RATE = field("rival_rate", Rate).column_of(RIVAL_LIST, Row(path!(RivalSpec: rate_pct))).required().no_hint();
        RIVAL_YEARS = field("rival_years", Years).column_of(RIVAL_LIST, Row(path!(RivalSpec: fixed_years)));
        RIVAL_LENDER = choice("rival_lender", &["new", "same"]).short().true_if("same").tacit().column_of(RIVAL_LIST, Row(path!(RivalSpec: same_lender))).no_hint();
    }
    PARTIES {
        BORROWER = field("borrower", Text).autocomplete("name").no_hint();
        SECOND_BORROWER = field("second_borrower", Text).no_hint();
        ADDRESS = field("address", Text).autocomplete("street-address");
        LOAN_NUMBER = field("loan_number", Text).no_hint();
        LENDER_NAME = field("lender_name", Text).no_hint();
        LENDER_ADDRESS = field("lender_address", Text).no_hint();
        NEW_LENDER = field("new_lender", Text).when(Is(SECURITY, "assign")).no_hint();
        LOAN_NAME = field("loan_name", Text);
    }
    LETTER {
        LETTER_PART = choice("letter_part", &["usual", "1", "2", "3", "4", "5", "6"]).no_hint();
        NOTICE_AMOUNT = field("notice_amount", Money);
        NOTICE_END = field("notice_end", Day);
        SECURITY = choice("security", &["open", "assign", "release"]).no_hint();
    }
    OFFERS {
        OFFER_COUNT = choice("offer_count", &["2", "3", "4"]).short().no_hint();
        SHARED_INSTALMENT = field("shared_instalment", Money);
        SHARED_BUDGET = field("shared_budget", Money);
        OFFER_FIX = field("offer_fix", Years).column_of(OFFER_LIST, Row(path!(TermsSpec: fixed_years))).required().usual(examples::offer_fix).no_hint();
        OFFER_RATE = field("offer_rate", Rate).column_of(OFFER_LIST, Row(path!(TermsSpec: rate_pct))).required().usual(examples::offer_rate).no_hint();
        OFFER_FEES = field("offer_fees", Money).column_of(OFFER_LIST, Row(path!(TermsSpec: fees))).no_hint();
        OFFER_ALLOWANCE = field("offer_allowance", Percent).column_of(OFFER_LIST, Row(path!(TermsSpec: allowance_pct))).no_hint();
    }
    OFFER_DETAILS {
        OFFER_COSTS = field("offer_costs", Money).column_of(OFFER_LIST, Row(path!(TermsSpec: costs))).no_hint();
        OFFER_DISAGIO = field("offer_disagio", Percent).column_of(OFFER_LIST, Row(path!(TermsSpec: disagio_pct))).no_hint();
        OFFER_LENDER = choice("offer_lender", &["new", "same"]).true_if("same").tacit().column_of(OFFER_LIST, Row(path!(TermsSpec: same_lender))).when(Is(COMPARE_FOR, "fix_end")).no_hint();
        OFFER_SECOND_AMOUNT = field("offer_second_amount", Money).column_of(OFFER_LIST, SecondPart(path!(PackagePartSpec: amount))).required();
        OFFER_SECOND_RATE = field("offer_second_rate", Rate).column_of(OFFER_LIST, SecondPart(path!(TermsSpec: rate_pct))).required().no_hint();
        OFFER_SECOND_FIX = field("offer_second_fix", Years).column_of(OFFER_LIST, SecondPart(path!(TermsSpec: fixed_years))).required().no_hint();
    }
    OFFER_BAUSPAR {
        OFFER_SAVING = field("offer_saving", Money).column_of(OFFER_LIST, Bauspar(path!(BausparSpec: saving))).required();
        OFFER_LOAN_RATE = field("offer_loan_rate", Rate).column_of(OFFER_LIST, Bauspar(path!(BausparSpec: loan_rate_pct))).required();
        OFFER_LOAN_INSTALMENT = field("offer_loan_instalment", Money).column_of(OFFER_LIST, Bauspar(path!(BausparSpec: instalment)));
        OFFER_MINIMUM = field("offer_minimum", Percent).column_of(OFFER_LIST, Bauspar(path!(BausparSpec: minimum_pct)));
        OFFER_BAUSPAR_FEE = field("offer_bauspar_fee", Money).column_of(OFFER_LIST, Bauspar(path!(BausparSpec: fee)));
        OFFER_SAVINGS_RATE = field("offer_savings_rate", Percent).column_of(OFFER_LIST, Bauspar(path!(BausparSpec: savings_rate_pct)));
    }
    MOVING_HOUSE {
        BUYS_AGAIN = no_or_yes("buys_again").when(In(|country| country.lets_movers_keep_rate)).no_hint();
    }
    LEAVING {
        REASON = choice("reason", &["sale", "sale_after_job_move", "refinancing", "refinancing_same_lender", "own_money", "death", "job_loss", "insurance"]).no_hint();
        LEAVE_ON = field("leave_on", Day).or_month(Last);
        REPAY = field("repay", Money);
        BILL = field("bill", Money);
        BILLED_ON = field("billed_on", Day).or_month(Latest).when(Given(BILL));
        NEW_RATE = field("new_rate", Rate).mirroring(OFFER);
        // The option `no` stands for not knowing.
        WAIVED = choice("waived", &["no", "yes", "charged"]).true_if("yes").tacit().no_hint();
        METHOD = choice("method", &["asset_liability", "asset_asset"]).at(LendersFigure("method")).no_hint();
        RISK_COST = field("risk_cost", Percent).at(LendersFigure("risk_cost_pct"));
        ADMIN_COST = field("admin_cost", Money).at(LendersFigure("admin_cost_yearly"));
        MARGIN = field("margin", Percent).at(LendersFigure("margin_pct"));
        FEE = field("fee", Money).at(LendersFigure("fee")).no_hint();
        LENDER_RATES = field("lender_rates", Rows(2)).at(LendersFigure("lender_rates_pct"));
        BOND_PRICE = field("bond_price", Percent).at(LendersFigure("bond_price_pct"));
        SWAP_THEN = field("swap_then", Percent).signed().at(LendersFigure("swap_then_pct"));
        SWAP_NOW = field("swap_now", Percent).signed().at(LendersFigure("swap_now_pct"));
        BOND_YIELD = field("bond_yield", Percent).signed().at(LendersFigure("bond_yield_pct"));
        MAIN_HOME = choice("main_home", &["usual", "yes", "no"]).true_if("yes").tacit().at(LendersFigure("main_home")).no_hint();
        NOTICE_KEPT = choice("notice_kept", &["unknown", "yes", "no"]).true_if("yes").tacit().at(LendersFigure("notice_kept")).no_hint();
        REPAID_LATELY = field("repaid_lately", Money).at(LendersFigure("repaid_in_twelve_months")).no_hint();
        HIGHEST_INSTALMENT = field("highest_instalment", Money).at(LendersFigure("highest_instalment"));
        YIELDS = field("yields", Rows(2)).when(In(|country| country.rule.is_some_and(|rule| rule.reads_yields)));
    }
    SPARE_MONEY {
        SPARE = field("spare", Money).example("5000").no_hint();
        SPARE_OFTEN = choice("spare_often", &["once", "yearly"]).true_if("yearly").short().no_hint();
        SAVINGS_TAX = field("savings_tax", Percent);
        BUDGET = field("budget", Money).example("5000");
        SAVINGS_RETURN = field("savings_return", Percent).example("2").signed();
        TAX_RELIEF = field("tax_relief", Percent);
        ALLOWANCE_USED = field("allowance_used", Money);
        ALLOWANCE_SURCHARGE = field("allowance_surcharge", Percent);
        COMMISSION = field("commission", Percent).no_hint();
        VOLATILITY = field("volatility", Percent);
        DECAY = field("decay", Number).signed();
        SWAPTIONS = field("swaptions", Rows(3));
    }
    CONTRACT_TYPES {
        TYPES_PENALTY = field("types_penalty", Percent).example("2");
        TYPES_MARGIN = field("types_margin", Percent).example("0.5");
        EXCLUSION = field("exclusion", Years).example("10");
        MOVING = field("moving", Percent).example("0");
    }
    PENALTY_FREE {
        FREE_SURCHARGE = field("free_surcharge", Percent);
        RATE_FLOOR = field("rate_floor", Percent).signed();
        SCENARIO = choice("scenario", &["expected", "historic", "negative", "worst", "estimated"]).no_hint();
        PREMIUM = field("premium", Number).signed();
        THETA = field("theta", Percent).signed().no_hint();
        KAPPA = field("kappa", Number);
        CIR_SIGMA = field("cir_sigma", Number);
        DIFFERENTIAL = field("differential", Number).signed();
        RELUCTANCE = field("reluctance", Number).signed();
        RELUCTANCE_SD = field("reluctance_sd", Number).no_hint();
        TERM_DISCOUNTS = choice("term_discounts", &["banks", "thesis"]).no_hint();
    }
    LENDER_RISK {
        LENDERS_RIGHT = choice("lenders_right", &["own", "allowance", "free"]).no_hint();
        EQUITY = field("equity", Percent).example("8");
        SHORT_FUNDING = field("short_funding", Number).example("0.25");
    }
    CALIBRATION {
        HISTORY = field("history", Series).hidden();
        HISTORY_KIND = choice("history_kind", &["effective", "nominal"]).no_hint();
        HISTORY_MONTHS = field("history_months", Number);
        BETA = field("beta", Number);
        SIGMA = field("sigma", Number);
    }
    WHOSE {
        FIGURES = choice("figures", &["example", "own"]).hidden();
    }
    NAVIGATION {
        VIEW = choice("view", &["my_loan", "compare", "repay", "advisers", "fix_end"]).hidden();
        REPAY_TOPIC = choice("repay_topic", &["leave", "spare", "allowance", "free", "types"]).hidden();
        ADVISER_TOPIC = choice("adviser_topic", &["premium", "duration", "history", "book"]).hidden();
    }
}

/// The groups that each further part of the loan repeats, but for their shared fields.
pub const GROUPS_OF_A_PART: [&[&Field]; 6] = [LOAN, CONTRACT, EXTRAS, RATE_CHANGES, BAUSPAR, AVERAGING_QUOTE];

/// The figures of which one states an annuity.
pub const ANNUITY_FIGURES: [&Field; 3] = [INITIAL, INSTALMENT, TERM];

/// Setting one of these chooses the study's model.
pub const STUDY_PARAMETERS: [&Field; 3] = [LONG_RUN, BETA, SIGMA];

/// The fields whose examples stand for the borrower's own figures, rather than for a model's settings.
pub const PERSONAL: [&Field; 11] =
    [AMOUNT, RATE, FIX, PAID_OUT, INITIAL, TERM, ALLOWANCE, OFFER_FIX, OFFER_RATE, SPARE, SAVINGS_RETURN];

/// The rates that hold only around the day on which they were typed.
pub const RATES_OF_THE_DAY: [&Field; 7] =
    [MARKET_RATE, OFFER, POINTS, FORWARD_RATE, RIVAL_RATE, RIVAL_YEARS, AVERAGED_RATE];

/// Typing in one of these groups means that the user has begun on a case of their own.
pub const GROUPS_OF_A_CASE: [&[&Field]; 16] = [
    LOAN,
    CONTRACT,
    RATE_CHANGES,
    BAUSPAR,
    AVERAGING_QUOTE,
    TERMS,
    EXTRAS,
    DECISION,
    FOLLOW_ON,
    PAYING_DOWN,
    RIVALS,
    OFFERS,
    OFFER_DETAILS,
    OFFER_BAUSPAR,
    LEAVING,
    &[SPARE, SAVINGS_RETURN, SAVINGS_TAX],
];
