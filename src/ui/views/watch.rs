//! What a returning visitor sees first: how each saved loan stands today.

use leptos::prelude::*;

use super::saved::{open_button, saved_loans};
use super::sheet::name_examples;
use super::verdict;
use crate::advice::urgency::Stance;
use crate::advice::verdict::Kind;
use crate::law::Country;
use crate::question::Whole;
use crate::question::value::{Answer, ValueRequest};
use crate::ui::components::table::facts;
use crate::ui::components::text::{aside, group, heading, label, paragraph, rich, styled};
use crate::ui::entry::{Field, Form, Language, link, requests};
use crate::ui::field_words::part_name;
use crate::ui::host::{self, Look, SavedLoan};
use crate::ui::message::{Message, key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::state::{follow, state};
use crate::ui::wording::next_step::Next;
use crate::ui::wording::target::{Start, Target, right_matters};
use crate::ui::wording::verdict::kind_name;
use crate::ui::words::{day, duration, in_country, limit_as_shown, percent, rate_limit, t};

/// A saved loan at today's rates.
pub struct Watched {
    query: Query<ValueRequest>,
    country: &'static Country,
    /// The fields that were saved with an example in them.
    examples: Vec<&'static Field>,
    /// The look before today's, once today's is known.
    earlier: RwSignal<Option<Look>>,
}

impl Watched {
    /// Values a saved loan, and stores the result for the next visit to compare with.
    pub fn start(saved: String) -> Self {
        let mut form = Form::example(state().today(), Language::En);
        _ = link::read(&saved, &mut form);
        let (country, ask) = (form.country(), requests::watch(&form));
        let examples = form.examples_among(ask.fields().collect(), true);
        let (query, earlier) = (Query::new(Rank::Aside, move |_| ask.clone()), RwSignal::new(None));
        let note =
            move |whole: &Whole<Answer>| host::note_look(&saved, look(&whole.total, watched_part(whole, country)));
        follow(move || earlier.set(query.get().and_then(|whole| note(&whole))));
        Self { query, country, examples, earlier }
    }
}

/// A part's index if the loan has several, its answer and its target.
type WatchedPart<'a> = (Option<usize>, &'a Answer, Target);

/// The part of the loan whose target is watched: the first to act on, or else another whose right matters.
fn watched_part<'a>(whole: &'a Whole<Answer>, country: &Country) -> Option<WatchedPart<'a>> {
    let mut parts: Vec<_> = whole.each_part().map(|(index, part)| (Some(index), part)).collect();
    parts.sort_by_key(|&(index, _)| index != whole.act_first);
    parts.extend(whole.parts.is_empty().then_some((None, &whole.total)));
    let mut worth_watching = parts.into_iter().filter(|(_, part)| right_matters(part, country));
    worth_watching.find_map(|(index, part)| Some((index, part, Target::of(part)?)))
}

/// What lenders ask today for the loan that a target is for. Before notice opens, that is a loan to the same end.
fn offered_today(answer: &Answer, target: Target) -> Option<f64> {
    match target.start {
        Start::Now | Start::Forward => answer.decision.as_ref()?.offer_rate_pct,
        Start::From(_) => Some(answer.charts.as_ref()?.rates.first()?.quantiles_pct[2]),
    }
}

fn look(total: &Answer, watched: Option<WatchedPart>) -> Look {
    let market = &total.market;
    let rate_pct = watched.map_or(Some(market.mortgage_rate_pct), |(_, part, target)| offered_today(part, target));
    Look {
        on: total.as_of,
        rate_pct: rate_pct.filter(|_| !market.is_stale && !market.stands_in).map(|rate| crate::math::round(rate, 2)),
        target_pct: watched.map(|(.., target)| limit_as_shown(target.rate_pct)),
        advice: total.verdict.kind,
    }
}

#[component]
pub fn Watchlist() -> impl IntoView {
    let loans = Memo::new(|_| saved_loans().unwrap_or_default());
    view! {
        <Show when=move || loans.with(|loans| !loans.is_empty())>
            <section class="watchlist" aria-labelledby="watchlist">
                <h2 id="watchlist">{label(key!("watch"))}</h2>
                <For each=move || loans.get() key=|loan| (loan.name.clone(), loan.link.clone()) let:loan><SavedCard loan /></For>
            </section>
        </Show>
    }
}

#[component]
fn SavedCard(loan: SavedLoan) -> impl IntoView {
    let Watched { query, country, examples, earlier } = Watched::start(loan.link.clone());
    let standing = move || match query.get() {
        Some(whole) => Some(in_country(country, || standing(&whole, country, earlier.get()))),
        None => query.status().is_stale().then(|| aside(msg!("watch.needs_opening"))),
    };
    view! {
        <article class="card" data-state=move || query.status().name()>
            {heading(loan.name.clone())}{move || name_examples(&examples)}{standing}{move || group("actions", open_button(&loan))}
        </article>
    }
}

fn standing(whole: &Whole<Answer>, country: &Country, earlier: Option<Look>) -> AnyView {
    let (answer, watched) = (&whole.total, watched_part(whole, country));
    let now = look(answer, watched);
    let (class, status) = status(now, watched.map(|(.., target)| target), answer);
    let of_part = |text: String| match watched {
        Some((Some(index), ..)) => format!("{text} ({})", part_name(index)),
        _ => text,
    };
    let name = if watched.is_some() { key!("watch.offered") } else { key!("field.market_rate") };
    let figures = [
        watched.map(|(.., target)| (key!("watch.target"), of_part(rate_limit(target.rate_pct)))),
        now.rate_pct.map(|rate| (name, percent(rate, 2))),
    ];
    let part = verdict::parts_meant(whole, |part| part.verdict, part_name).map(|part| format!("{part}: "));
    let advice = verdict::sentence(answer.verdict, &answer.dates, answer.decision.as_ref());
    let next = Next::of(answer.verdict, 0).map(|next| msg!("watch.next", when = next.when(), step = t(next.sentence)));
    let last_notice = answer.verdict.last_notice.filter(|&last| last >= answer.as_of);
    (
        styled(class, t(status)),
        facts(figures.into_iter().flatten()),
        watched.map(|(_, part, target)| aside(target.sentence(&part.dates))),
        matches!(watched, Some((.., Target { start: Start::From(_), .. }))).then(|| aside(msg!("watch.same_end"))),
        styled("", (part, advice.map(rich))),
        next.map(paragraph),
        last_notice.map(|last| paragraph(msg!("dates.leave_at_fix_end", date = day(last)))),
        earlier.and_then(|earlier| change(earlier, now)),
    )
        .into_any()
}

/// Says whether the target is reached, with the style sheet's class for that.
fn status(now: Look, target: Option<Target>, answer: &Answer) -> (&'static str, Message) {
    let stance = answer.verdict.stance(now.on);
    let gap = now.rate_pct.zip(now.target_pct).map(|(rate, target)| rate - target);
    match (gap, target.map(|target| target.start), stance) {
        (None, Some(_), _) | (.., Stance::Open) => {
            ("stance open", msg!("watch.old", age = duration(answer.market.age_months)))
        }
        (Some(..=0.0), Some(Start::From(_)), _) => ("stance wait", msg!("watch.reached_early")),
        (Some(..=0.0), ..) => ("stance act", msg!("watch.reached")),
        (.., Stance::Act) => ("stance act", msg!("stance.act")),
        (Some(_), ..) => ("stance wait", msg!("watch.not_reached")),
        (.., Stance::Close) => ("stance close", msg!("stance.close")),
        _ => ("stance wait", msg!("stance.wait")),
    }
}

/// Says what has changed since the last look.
fn change(earlier: Look, now: Look) -> Option<AnyView> {
    let (date, (then, today)) = (day(earlier.on), earlier.rate_pct.zip(now.rate_pct)?);
    // The rate is for another loan once a target has come or gone.
    let is_comparable = earlier.target_pct.is_some() == now.target_pct.is_some();
    let rate = is_comparable.then(|| match today - then {
        0.005.. => msg!("watch.rose", date, then = percent(then, 2)),
        ..=-0.005 => msg!("watch.fell", date, then = percent(then, 2)),
        _ => msg!("watch.same", date),
    });
    let moved = earlier.target_pct.filter(|&target| now.target_pct.is_some_and(|today| today != target));
    let was = Some(earlier.advice).filter(|&was| was != now.advice && was != Kind::CheckRate);
    let lines = [
        rate,
        moved.map(|target| msg!("watch.target_was", target = percent(target, 2))),
        was.map(|was| msg!("watch.advice_was", advice = kind_name(was, false))),
    ];
    Some(styled("aside", lines.into_iter().flatten().map(t).collect::<Vec<_>>().join(" ")))
}
