//! Adds up the answers for a loan's parts.

use crate::math::round;

/// The answers for a loan's parts, or the same piece of each.
pub struct Answers<'a, A> {
    /// The answer that stands for the whole loan in all that does not add up, such as dates and rules.
    pub lead: &'a A,
    /// Each answer with its weight, which is its part's balance unless another is chosen.
    weighted: Vec<(&'a A, f64)>,
}

/// A number in an answer, which may be one that some parts lack.
pub trait Figure: Copy {
    fn number(self) -> Option<f64>;
    fn from_number(number: f64) -> Self;
}

impl Figure for f64 {
    fn number(self) -> Option<f64> {
        Some(self)
    }

    fn from_number(number: f64) -> Self {
        number
    }
}

impl Figure for Option<f64> {
    fn number(self) -> Self {
        self
    }

    fn from_number(number: f64) -> Self {
        Some(number)
    }
}

impl<'a, A> Answers<'a, A> {
    pub fn new(lead: &'a A, weighted: Vec<(&'a A, f64)>) -> Self {
        Self { lead, weighted }
    }

    pub fn each(&self) -> impl Iterator<Item = &'a A> {
        self.weighted.iter().map(|&(answer, _)| answer)
    }

    /// The sum of a figure over the parts that have it.
    pub fn sum<F: Figure>(&self, figure: impl Fn(&A) -> F) -> F {
        let sum = self.each().filter_map(|answer| figure(answer).number()).reduce(|sum, number| sum + number);
        sum.map_or_else(|| figure(self.lead), |sum| F::from_number(round(sum, 4)))
    }

    /// The weighted mean of a figure.
    pub fn mean(&self, figure: impl Fn(&A) -> f64) -> f64 {
        let sum: f64 = self.weighted.iter().map(|&(answer, weight)| figure(answer) * weight).sum();
        let weights: f64 = self.weighted.iter().map(|(_, weight)| weight).sum();
        if weights > 0.0 { round(sum / weights, 4) } else { figure(self.lead) }
    }

    pub fn weighted_by(&self, weight: impl Fn(&A) -> f64) -> Self {
        Self::new(self.lead, self.each().map(|answer| (answer, weight(answer))).collect())
    }

    /// The answers of some parts, with the same lead.
    pub fn only(&self, counts: impl Fn(&A) -> bool) -> Self {
        Self::new(self.lead, self.weighted.iter().copied().filter(|(answer, _)| counts(answer)).collect())
    }

    /// The same answers, led by the first that has what the present lead lacks.
    pub fn led_by(&self, has: impl Fn(&A) -> bool) -> Self {
        let lead = [self.lead].into_iter().chain(self.each()).find(|answer| has(answer));
        Self::new(lead.unwrap_or(self.lead), self.weighted.clone())
    }

    /// The same piece of each answer.
    pub fn of<B>(&self, piece: impl Fn(&'a A) -> &'a B) -> Answers<'a, B> {
        Answers::new(piece(self.lead), self.weighted.iter().map(|&(answer, weight)| (piece(answer), weight)).collect())
    }

    /// The same piece of each answer that has it, if the lead has it.
    pub fn of_some<B>(&self, piece: impl Fn(&'a A) -> Option<&'a B>) -> Option<Answers<'a, B>> {
        let pieces = self.weighted.iter().filter_map(|&(answer, weight)| Some((piece(answer)?, weight)));
        Some(Answers::new(piece(self.lead)?, pieces.collect()))
    }

    /// For each entry of the lead's list, the entries in that place of all parts' lists.
    pub fn by_place<B: 'a>(&self, list: impl Fn(&'a A) -> &'a [B]) -> impl Iterator<Item = Answers<'a, B>> {
        (0..).map_while(move |place| self.of_some(|answer| list(answer).get(place)))
    }

    /// For each entry of the lead's list, the entries with the same key in all parts' lists.
    pub fn by_key<B: 'a, Key: PartialEq>(
        &self,
        list: impl Fn(&'a A) -> &'a [B],
        key: impl Fn(&'a B) -> Key,
    ) -> impl Iterator<Item = Answers<'a, B>> {
        list(self.lead)
            .iter()
            .filter_map(move |entry| self.of_some(|answer| list(answer).iter().find(|other| key(other) == key(entry))))
    }
}

/// The total of a struct over some [`Answers`]. Each field is named once: it is summed, averaged, taken from the lead,
/// or worked out by a `let`. So a new field does not compile until it says how it adds up.
///
/// ```text
/// total!(parts => Costs {
///     sum: interest, fees;
///     mean: rate_pct;
///     lead: fix_ends;
///     let is_rough = parts.each().any(|part| part.is_rough);
/// })
/// ```
macro_rules! total {
    ($parts:expr => $type:ident {
        $(sum: $($sum:ident),+;)?
        $(mean: $($mean:ident),+;)?
        $(lead: $($lead:ident),+;)?
        $(let $own:ident = $value:expr;)*
    }) => {{
        let parts: &$crate::advice::totals::Answers<$type> = &$parts;
        $type {
            $($($sum: parts.sum(|part| part.$sum),)+)?
            $($($mean: parts.mean(|part| part.$mean),)+)?
            $($($lead: Clone::clone(&parts.lead.$lead),)+)?
            $($own: $value,)*
        }
    }};
}
pub(crate) use total;
