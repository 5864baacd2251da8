//! Slots that are reused, and handles that can tell.

use std::{mem, ops};

use crate::StaleHandle;

/// The index of no slot.
pub(crate) const NIL: u32 = u32::MAX;

/// Names an item in one of this crate's heaps; see [`Heap::Handle`](crate::Heap::Handle).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle {
    pub(crate) index: u32,
    pub(crate) generation: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Arena<T> {
    slots: Vec<Slot<T>>,
    first_free: u32,
    len: u32,
}

/// A slot's generation counts the values that have left it.
#[derive(Clone, Debug)]
enum Slot<T> {
    Used { generation: u32, value: T },
    Free { generation: u32, next_free: u32 },
}

impl<T> Arena<T> {
    pub(crate) const fn new() -> Self {
        Self { slots: Vec::new(), first_free: NIL, len: 0 }
    }

    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }

    pub(crate) fn insert(&mut self, value: T) -> Handle {
        let handle = match self.slots.get(self.first_free as usize) {
            Some(&Slot::Free { generation, next_free }) => {
                let index = mem::replace(&mut self.first_free, next_free);
                self.slots[index as usize] = Slot::Used { generation, value };
                Handle { index, generation }
            }
            _ => {
                assert!(self.slots.len() < NIL as usize, "a heap holds at most {NIL} items");
                self.slots.push(Slot::Used { generation: 0, value });
                Handle { index: self.slots.len() as u32 - 1, generation: 0 }
            }
        };
        self.len += 1;
        handle
    }

    pub(crate) fn remove(&mut self, index: u32) -> T {
        let slot = &mut self.slots[index as usize];
        let retired = Slot::Free { generation: u32::MAX, next_free: NIL };
        let Slot::Used { generation, value } = mem::replace(slot, retired) else { dangling() };
        // A slot that has run out of generations stays retired, or an old handle would revive.
        if let Some(generation) = generation.checked_add(1) {
            let next_free = mem::replace(&mut self.first_free, index);
            *slot = Slot::Free { generation, next_free };
        }
        self.len -= 1;
        value
    }

    pub(crate) fn get(&self, handle: Handle) -> Result<&T, StaleHandle> {
        match self.slots.get(handle.index as usize) {
            Some(Slot::Used { generation, value }) if *generation == handle.generation => Ok(value),
            _ => Err(StaleHandle),
        }
    }
}

impl<T> ops::Index<u32> for Arena<T> {
    type Output = T;

    fn index(&self, index: u32) -> &T {
        let Slot::Used { value, .. } = &self.slots[index as usize] else { dangling() };
        value
    }
}

impl<T> ops::IndexMut<u32> for Arena<T> {
    fn index_mut(&mut self, index: u32) -> &mut T {
        let Slot::Used { value, .. } = &mut self.slots[index as usize] else { dangling() };
        value
    }
}

#[cold]
fn dangling() -> ! {
    unreachable!("heaps link only to slots in use")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slot_is_reused_under_a_new_handle() {
        let mut arena = Arena::new();
        let old = arena.insert('a');
        arena.remove(old.index);
        let new = arena.insert('b');
        assert_eq!(old.index, new.index);
        assert_eq!((arena.get(old), arena.get(new)), (Err(StaleHandle), Ok(&'b')));
    }

    #[test]
    fn generations_never_wrap_around() {
        let mut arena = Arena::new();
        let first = arena.insert('a');
        arena.slots[0] = Slot::Used { generation: u32::MAX, value: 'z' };
        arena.remove(0);
        assert_eq!(arena.insert('b').index, 1);
        assert_eq!(arena.get(first), Err(StaleHandle));
    }
}
