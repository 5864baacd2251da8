//! All that a live table keeps between changes, and the choice of the form of its rows.

use std::borrow::Cow;

use knear_graph::{Vertex, Weight};

use super::changed::Changed;
use super::dense::{self, Dense};
use super::setting::Setting;
use super::sorted::Sorted;
use crate::Error;
use crate::problem::Entrance;
use crate::rows::Rows;

#[derive(Clone)]
pub(super) struct State<W> {
    pub(super) setting: Setting<W>,
    form: Form,
    /// By the caller's vertices.
    changed: Changed,
}

/// The first that suits. Dense rows that no longer do are sorted, and then stay so.
#[derive(Clone)]
enum Form {
    Narrow(Dense<i32>),
    Wide(Dense<f64>),
    Sorted(Sorted),
}

impl Form {
    fn dense<W: Weight>(setting: &Setting<W>, solved: &Rows) -> Option<Self> {
        if !dense::suits(setting, solved) {
            return None;
        }
        let longest = dense::longest_path(&setting.away);
        if let Some(headroom) = Dense::<i32>::headroom(setting, longest) {
            return Dense::new(setting, solved, headroom).map(Self::Narrow);
        }
        Dense::new(setting, solved, Dense::<f64>::headroom(setting, longest)?).map(Self::Wide)
    }
}

/// Evaluates the first arm for dense rows of either kind, and the second for sorted ones.
macro_rules! in_form {
    ($form:expr, $dense:pat => $if_dense:expr, $sorted:pat => $if_sorted:expr) => {
        match $form {
            Form::Narrow($dense) => $if_dense,
            Form::Wide($dense) => $if_dense,
            Form::Sorted($sorted) => $if_sorted,
        }
    };
}

impl<W: Weight> State<W> {
    /// Starts from the `solved` rows, which are by the caller's vertices.
    pub(super) fn new(setting: Setting<W>, solved: &Rows) -> Result<Self, Error> {
        let form = match Form::dense(&setting, solved) {
            Some(form) => form,
            None => Form::Sorted(Sorted::new(&setting, setting.layout.rows(solved)?)?),
        };
        Ok(Self { setting, form, changed: Changed::new(solved.count) })
    }

    pub(super) fn form_name(&self) -> &'static str {
        match self.form {
            Form::Narrow(_) => "narrow",
            Form::Wide(_) => "wide",
            Form::Sorted(_) => "sorted",
        }
    }

    /// The rows by position.
    pub(super) fn rows(&self) -> Result<Cow<'_, Rows>, Error> {
        in_form!(&self.form,
            dense => dense.rows(&self.setting).map(Cow::Owned),
            sorted => Ok(Cow::Borrowed(&sorted.rows)))
    }

    /// Does all that can fail of adding these `entrances`, of which so many terminals are `new`.
    pub(super) fn make_room(&mut self, entrances: &[Entrance<W>], new: usize) -> Result<(), Error> {
        let width = self.setting.width(self.setting.register.len() + new);
        if in_form!(&self.form, dense => !dense.can_take(entrances), _ => false) {
            self.sort()?;
        }
        in_form!(&mut self.form,
            _ => Ok(()),
            sorted => sorted.widen(&self.setting, width))
    }

    /// Opens the `entrances` of one terminal, which the register has entered.
    pub(super) fn add(&mut self, entrances: &[Entrance<W>]) {
        let Self { setting, form, changed } = self;
        let number = setting.register.number(entrances[0].terminal).expect("it is entered");
        setting.register.open(number, entrances);
        in_form!(form,
            dense => dense.add(setting, number, entrances, changed),
            sorted => sorted.add(setting, number, entrances, changed));
        self.sort_if_crowded();
    }

    /// Closes the terminal with this number, and takes it out of all rows.
    pub(super) fn remove(&mut self, number: u32) {
        let Self { setting, form, changed } = self;
        let entrances = setting.register.close(number);
        in_form!(form,
            dense => dense.remove(setting, number, changed),
            sorted => sorted.remove(setting, number, &entrances, changed));
        self.sort_if_crowded();
    }

    /// The rows that have changed since the last call.
    pub(super) fn take_changed(&mut self) -> Vec<Vertex> {
        self.changed.take()
    }

    fn sort_if_crowded(&mut self) {
        if in_form!(&self.form, dense => dense.is_crowded(), _ => false) {
            // Without the memory for that they stay as they are: slow, but right.
            _ = self.sort();
        }
    }

    fn sort(&mut self) -> Result<(), Error> {
        self.form = Form::Sorted(Sorted::new(&self.setting, self.rows()?.into_owned())?);
        Ok(())
    }
}
