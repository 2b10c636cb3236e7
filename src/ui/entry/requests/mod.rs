//! The request of each question, as the form fills it.

mod compare;
mod documents;
mod lender;
mod loan;
mod market;
mod repay;
mod setting;
mod switch;
mod terms;

pub use compare::{compare, leaves_out_extras, offer_count};
pub use documents::{dates, document, letter, schedule};
pub use lender::{duration, premium, premium_sensitivity, surcharge};
pub use loan::repayment_field;
pub use market::{backtest, calibration, use_history};
pub use repay::{allowance, contract_types, is_move, penalty, spare_money};
pub use setting::{use_default_assumptions, use_paper_conventions};
#[cfg(feature = "web")]
pub use switch::watch;
pub use switch::{follow_on, robustness, usual_costs, value};
pub use terms::{has_allowance, is_switch, lenders_figures};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::day;
    use crate::market::Snapshot;
    use crate::question::{ALL_QUESTIONS, prepare};
    use crate::ui::entry::{Ask, Form, Language, link};

    /// The path and code of the refusal that an entry meets, with the key of the field that it is shown at.
    fn refusal(entries: &str, ask: fn(&Form) -> Ask) -> String {
        let mut form = Form::example(day("2027-05-20"), Language::En);
        assert_eq!(link::read(&format!("v=1&paid_out=2020-01-15&{entries}&end"), &mut form), Ok(()));
        let ask = ask(&form);
        let later = || prepare(ALL_QUESTIONS, ask.request.as_ref()?, Snapshot::bundled()).err();
        let refusal = ask.refusal.clone().or_else(later).expect(entries);
        let key = ask.source(refusal.field()).map_or("none", |field| field.key);
        format!("{} {} at {key}", refusal.field(), refusal.details.code)
    }

    #[test]
    fn a_refusal_reaches_its_field() {
        let value = |form: &Form| value(form, None).written();
        let second = "parts=2&part2_amount=9000&part2_fix=10&part2_paid_out=2020-01&part2_initial=2";
        for (entries, wanted) in [
            ("amount=5", "loan.amount range at amount"),
            ("due_day=2.5", "loan.due_day whole at due_day"),
            ("due_day=-1", "loan.due_day range at due_day"),
            ("fix=10.03", "loan.fixed_years whole_months at fix"),
            ("initial=101", "loan.repayment.initial_pct range at initial"),
            ("balance=900000", "loan.current_balance range at balance"),
            ("extra7_date=2001-01-01&extra7_amount=5", "loan.extra_repayments.0.date day_range at extra7_date"),
            (&format!("{second}&part2_rate=30"), "parts.1.rate_pct range at part2_rate"),
            (
                &format!("{second}&part2_rate=3&part2_allowance=200"),
                "parts.1.penalty.allowance_pct range at part2_allowance",
            ),
            ("risk_cost=9", "penalty.risk_cost_pct range at risk_cost"),
            ("beta=99", "model.beta range at beta"),
            ("tax_relief=99", "borrower.tax_relief_pct range at tax_relief"),
            ("history=2020-01_1_99", "market.history.rates_pct.1 range at none"),
        ] {
            assert_eq!(refusal(entries, value), wanted);
        }
        let in_package = refusal("offer2_second_amount=500&offer2_second_rate=40&offer2_second_fix=5", |form| {
            compare(form).written()
        });
        assert_eq!(in_package, "offers.1.parts.1.rate_pct range at offer2_second_rate");
        let in_basis_points = refusal("allowance_surcharge=6", |form| allowance(form).written());
        assert_eq!(in_basis_points, "surcharge_bp range at allowance_surcharge");
    }
}
