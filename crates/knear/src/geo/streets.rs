//! What a network has worked out about where its streets are. Clones of the network share it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use knear_engine::{Progress, Workers};
use knear_geo::{Error, Places, Rules, Snapped, StreetIndex};
use knear_graph::LabeledGraph;

use crate::solver::get_or_make;

#[derive(Debug, Default)]
pub(crate) struct Streets {
    index: OnceLock<Arc<StreetIndex>>,
    /// The index of a stored graph, until it is needed.
    stored: Mutex<Vec<Vec<u32>>>,
    /// The last terminals, which the next question is likely to have too.
    last: Mutex<Option<(Places, Rules, Arc<Snapped>)>>,
}

impl Streets {
    pub(crate) fn from_stored(words: Vec<Vec<u32>>) -> Self {
        Self { stored: words.into(), ..Self::default() }
    }

    pub(crate) fn index(
        &self,
        graph: &LabeledGraph,
        workers: &Workers,
        progress: &Progress,
    ) -> Result<&Arc<StreetIndex>, Error> {
        get_or_make(&self.index, || {
            let stage = progress.begin("indexing streets");
            let stored =
                std::mem::take(&mut *self.stored.lock().unwrap_or_else(PoisonError::into_inner));
            match StreetIndex::from_words(graph, stored, workers) {
                Some(index) => Ok(index.into()),
                None => StreetIndex::new(graph, workers, stage).map(Arc::new),
            }
        })
    }

    /// The `terminals` as they were last snapped under these `rules`, or else as `snap` does it.
    pub(crate) fn terminals<E>(
        &self,
        terminals: &Places,
        rules: Rules,
        snap: impl FnOnce() -> Result<Snapped, E>,
    ) -> Result<Arc<Snapped>, E> {
        let last = || self.last.lock().unwrap_or_else(PoisonError::into_inner);
        let known = last().clone();
        if let Some((.., snapped)) =
            known.filter(|(places, theirs, _)| places == terminals && *theirs == rules)
        {
            return Ok(snapped);
        }
        let snapped = Arc::new(snap()?);
        *last() = Some((terminals.clone(), rules, Arc::clone(&snapped)));
        Ok(snapped)
    }
}
