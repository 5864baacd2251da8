/// A mean of distances, each weighed by its people.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mean {
    pub(crate) people: f64,
    total: f64,
}

impl Mean {
    pub(crate) fn add(&mut self, distance: f64, people: f64) {
        self.people += people;
        self.total += distance * people;
    }

    /// None for nobody.
    pub(crate) fn value(self) -> Option<f64> {
        (self.people > 0.0).then(|| self.total / self.people)
    }
}
