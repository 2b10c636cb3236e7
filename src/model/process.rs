/// The transition law that the engines work with: a known mean plus a centred state that is nil today, and follows the
/// AR(1) process `y' = ar_coefficient * y + innovation_sd * e` from month to month.
#[derive(Clone, Debug)]
pub struct Process {
    /// The months from today to the first step.
    pub lead: f64,
    /// The state's mean at each step, a month apart.
    pub means: Vec<f64>,
    pub ar_coefficient: f64,
    pub innovation_sd: f64,
}

impl Process {
    /// How much of a centred state is left after `months`.
    pub fn decay(&self, months: i32) -> f64 {
        libm::pow(self.ar_coefficient, months.into())
    }

    /// The variance that builds up in `months`, in units of one month's.
    pub fn variance_factor(&self, months: impl Into<f64>) -> f64 {
        geometric_sum(self.ar_coefficient * self.ar_coefficient, months)
    }

    /// The state's standard deviation at a step, seen from today.
    pub fn std_dev(&self, step: usize) -> f64 {
        self.innovation_sd * self.variance_factor(self.lead + step as f64).sqrt()
    }
}

/// `1 + ratio + ... + ratio^(count - 1)` for a ratio from 0 to 1.
pub fn geometric_sum(ratio: f64, count: impl Into<f64>) -> f64 {
    let count = count.into();
    if ratio == 1.0 || count == 0.0 {
        return count;
    }
    libm::expm1(count * libm::log(ratio)) / (ratio - 1.0)
}
