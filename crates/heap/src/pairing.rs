use std::mem;

use crate::arena::{Arena, NIL};
use crate::{Handle, Heap, StaleHandle};

/// A two-pass pairing heap (Fredman, Sedgewick, Sleator and Tarjan).
#[derive(Clone, Debug)]
pub struct PairingHeap<T> {
    nodes: Arena<Node<T>>,
    root: u32,
}

#[derive(Clone, Debug)]
struct Node<T> {
    item: T,
    first_child: u32,
    /// The next sibling. Like `previous`, it means nothing in a root.
    next: u32,
    /// The previous sibling, or the parent of a first child.
    previous: u32,
}

impl<T> PairingHeap<T> {
    /// An empty heap, which allocates nothing.
    pub const fn new() -> Self {
        Self { nodes: Arena::new(), root: NIL }
    }
}

impl<T> Default for PairingHeap<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Ord> Heap<T> for PairingHeap<T> {
    type Handle = Handle;

    fn insert(&mut self, item: T) -> Handle {
        let handle = self.nodes.insert(Node { item, first_child: NIL, next: NIL, previous: NIL });
        self.root = self.meld(handle.index, self.root);
        handle
    }

    fn get(&self, handle: Handle) -> Option<&T> {
        self.nodes.get(handle).ok().map(|node| &node.item)
    }

    fn decrease_key(&mut self, handle: Handle, item: T) -> Result<bool, StaleHandle> {
        if item >= self.nodes.get(handle)?.item {
            return Ok(false);
        }
        self.nodes[handle.index].item = item;
        if handle.index != self.root {
            self.cut(handle.index);
            self.root = self.meld(handle.index, self.root);
        }
        Ok(true)
    }

    fn peek_min(&self) -> Option<&T> {
        (self.root != NIL).then(|| &self.nodes[self.root].item)
    }

    fn extract_min(&mut self) -> Option<T> {
        let min = (self.root != NIL).then(|| self.nodes.remove(self.root))?;
        let pairs = self.meld_in_pairs(min.first_child);
        self.root = self.meld_all(pairs);
        Some(min.item)
    }

    fn len(&self) -> usize {
        self.nodes.len()
    }
}

impl<T: Ord> PairingHeap<T> {
    /// Joins the tree at `a` with the one at `b`, if there is one, and returns the root.
    fn meld(&mut self, a: u32, b: u32) -> u32 {
        if b == NIL {
            return a;
        }
        let (parent, child) = if self.nodes[a].item < self.nodes[b].item { (a, b) } else { (b, a) };
        let sibling = mem::replace(&mut self.nodes[parent].first_child, child);
        let node = &mut self.nodes[child];
        (node.previous, node.next) = (parent, sibling);
        if sibling != NIL {
            self.nodes[sibling].previous = child;
        }
        parent
    }

    /// Takes a subtree out of its parent's children.
    fn cut(&mut self, node: u32) {
        let Node { previous, next, .. } = self.nodes[node];
        let before = &mut self.nodes[previous];
        if before.first_child == node {
            before.first_child = next;
        } else {
            before.next = next;
        }
        if next != NIL {
            self.nodes[next].previous = previous;
        }
    }

    /// The first pass, left to right. Returns the results as a list from right to left.
    fn meld_in_pairs(&mut self, mut first: u32) -> u32 {
        let mut pairs = NIL;
        while first != NIL {
            let second = self.nodes[first].next;
            let rest = if second == NIL { NIL } else { self.nodes[second].next };
            let pair = self.meld(first, second);
            self.nodes[pair].next = pairs;
            (pairs, first) = (pair, rest);
        }
        pairs
    }

    /// The second pass.
    fn meld_all(&mut self, mut tree: u32) -> u32 {
        let mut root = NIL;
        while tree != NIL {
            let rest = self.nodes[tree].next;
            (root, tree) = (self.meld(tree, root), rest);
        }
        root
    }
}

#[cfg(test)]
impl<T: Ord> crate::model_tests::Invariants for PairingHeap<T> {
    fn assert_invariants(&self) {
        let mut unvisited = Vec::from_iter((self.root != NIL).then_some(self.root));
        let mut count = 0;
        while let Some(parent) = unvisited.pop() {
            count += 1;
            let (mut previous, mut child) = (parent, self.nodes[parent].first_child);
            while child != NIL {
                assert_eq!(self.nodes[child].previous, previous);
                assert!(self.nodes[parent].item <= self.nodes[child].item, "heap order");
                unvisited.push(child);
                (previous, child) = (child, self.nodes[child].next);
            }
        }
        assert_eq!(count, self.len());
    }
}
