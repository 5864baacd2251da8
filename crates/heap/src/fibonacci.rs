use std::mem;

use crate::arena::{Arena, NIL};
use crate::{Handle, Heap, StaleHandle};

/// A tree of degree d has at least F(d + 2) nodes, and F(48) is more than a heap can hold.
const DEGREES: usize = 46;

/// A Fibonacci heap (Fredman and Tarjan): lazy melding and cascading cuts.
#[derive(Clone, Debug)]
pub struct FibonacciHeap<T> {
    nodes: Arena<Node<T>>,
    /// The least root, and the way into the ring of roots.
    min: u32,
}

/// Siblings, and roots, form a ring through `left` and `right`.
#[derive(Clone, Debug)]
struct Node<T> {
    item: T,
    parent: u32,
    child: u32,
    left: u32,
    right: u32,
    degree: u8,
    /// Whether it has lost a child since it became one.
    marked: bool,
}

impl<T> FibonacciHeap<T> {
    /// An empty heap, which allocates nothing.
    pub const fn new() -> Self {
        Self { nodes: Arena::new(), min: NIL }
    }
}

impl<T> Default for FibonacciHeap<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Ord> Heap<T> for FibonacciHeap<T> {
    type Handle = Handle;

    fn insert(&mut self, item: T) -> Handle {
        let [parent, child, left, right] = [NIL; 4];
        let node = Node { item, parent, child, left, right, degree: 0, marked: false };
        let handle = self.nodes.insert(node);
        self.add_root(handle.index);
        handle
    }

    fn get(&self, handle: Handle) -> Option<&T> {
        self.nodes.get(handle).ok().map(|node| &node.item)
    }

    fn decrease_key(&mut self, handle: Handle, item: T) -> Result<bool, StaleHandle> {
        if item >= self.nodes.get(handle)?.item {
            return Ok(false);
        }
        let (node, parent) = (handle.index, self.nodes[handle.index].parent);
        self.nodes[node].item = item;
        if parent != NIL && self.is_less(node, parent) {
            self.cascading_cut(node);
        } else if self.is_less(node, self.min) {
            self.min = node;
        }
        Ok(true)
    }

    fn peek_min(&self) -> Option<&T> {
        (self.min != NIL).then(|| &self.nodes[self.min].item)
    }

    fn extract_min(&mut self) -> Option<T> {
        let min = Some(mem::replace(&mut self.min, NIL)).filter(|&min| min != NIL)?;
        let other_roots = self.leave_ring(min);
        let min = self.nodes.remove(min);
        self.consolidate([other_roots, min.child]);
        Some(min.item)
    }

    fn len(&self) -> usize {
        self.nodes.len()
    }
}

impl<T: Ord> FibonacciHeap<T> {
    fn is_less(&self, a: u32, b: u32) -> bool {
        self.nodes[a].item < self.nodes[b].item
    }

    fn add_root(&mut self, node: u32) {
        (self.nodes[node].parent, self.nodes[node].marked) = (NIL, false);
        self.join_ring(node, self.min);
        if self.min == NIL || self.is_less(node, self.min) {
            self.min = node;
        }
    }

    /// Makes `node` a root, and with it each ancestor that thereby loses a second child.
    fn cascading_cut(&mut self, mut node: u32) {
        loop {
            let parent = self.nodes[node].parent;
            self.nodes[parent].child = self.leave_ring(node);
            self.add_root(node);
            let bereft = &mut self.nodes[parent];
            bereft.degree -= 1;
            if bereft.parent == NIL || !mem::replace(&mut bereft.marked, true) {
                return;
            }
            node = parent;
        }
    }

    /// Links the trees of `rings` until their degrees differ, and makes them the roots.
    fn consolidate(&mut self, rings: [u32; 2]) {
        let mut by_degree = [NIL; DEGREES];
        let mut degrees_used = 0;
        for mut ring in rings {
            while ring != NIL {
                let mut tree = ring;
                ring = self.leave_ring(tree);
                let mut degree = usize::from(self.nodes[tree].degree);
                while by_degree[degree] != NIL {
                    tree = self.link(tree, mem::replace(&mut by_degree[degree], NIL));
                    degree += 1;
                }
                by_degree[degree] = tree;
                degrees_used = degrees_used.max(degree + 1);
            }
        }
        for &tree in by_degree[..degrees_used].iter().filter(|&&tree| tree != NIL) {
            self.add_root(tree);
        }
    }

    /// Hangs the greater of two trees under the lesser, which it returns.
    fn link(&mut self, a: u32, b: u32) -> u32 {
        let (parent, child) = if self.is_less(a, b) { (a, b) } else { (b, a) };
        (self.nodes[child].parent, self.nodes[child].marked) = (parent, false);
        self.join_ring(child, self.nodes[parent].child);
        self.nodes[parent].child = child;
        self.nodes[parent].degree += 1;
        parent
    }

    /// Puts `node` beside `member`, or in a ring of its own if that is `NIL`.
    fn join_ring(&mut self, node: u32, member: u32) {
        let (left, right) =
            if member == NIL { (node, node) } else { (member, self.nodes[member].right) };
        self.connect(left, node);
        self.connect(node, right);
    }

    /// Takes `node` out of its ring, and returns a member that is left, or `NIL`.
    fn leave_ring(&mut self, node: u32) -> u32 {
        let Node { left, right, .. } = self.nodes[node];
        self.connect(left, right);
        if right == node { NIL } else { right }
    }

    fn connect(&mut self, left: u32, right: u32) {
        self.nodes[left].right = right;
        self.nodes[right].left = left;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model_tests::Invariants;

    impl<T: Ord> FibonacciHeap<T> {
        fn ring(&self, first: u32) -> Vec<u32> {
            let next = |&node: &u32| Some(self.nodes[node].right).filter(|&next| next != first);
            std::iter::successors((first != NIL).then_some(first), next).collect()
        }

        /// Checks the tree under `index`, and returns its size.
        fn checked_size(&self, index: u32, parent: u32) -> usize {
            let node = &self.nodes[index];
            assert_eq!((node.parent, self.nodes[node.right].left), (parent, index));
            assert!(!self.is_less(index, if parent == NIL { self.min } else { parent }));
            assert!(parent != NIL || !node.marked, "roots are unmarked");
            let children = self.ring(node.child);
            assert_eq!(children.len(), node.degree.into());

            // The lemma behind the bounds, which fails without cascading cuts: the i-th child had
            // degree i when it was linked, and has lost at most the one child that its mark shows.
            let as_linked = |&child: &u32| {
                usize::from(self.nodes[child].degree) + usize::from(self.nodes[child].marked)
            };
            let mut degrees: Vec<_> = children.iter().map(as_linked).collect();
            degrees.sort_unstable();
            assert!(degrees.iter().enumerate().all(|(i, &degree)| degree >= i), "{degrees:?}");
            1 + children.iter().map(|&child| self.checked_size(child, index)).sum::<usize>()
        }
    }

    impl<T: Ord> Invariants for FibonacciHeap<T> {
        fn assert_invariants(&self) {
            let sizes = self.ring(self.min).into_iter().map(|root| self.checked_size(root, NIL));
            assert_eq!(sizes.sum::<usize>(), self.len());
        }
    }

    #[test]
    fn losing_a_second_child_cuts_the_parent() {
        let mut heap = FibonacciHeap::new();
        let handles: Vec<_> = (0..9).map(|item| heap.insert(item)).collect();
        heap.extract_min();
        let parent = (1..9).find(|&node| heap.nodes[node].degree == 2).expect("one tree of 8");
        let children = heap.ring(heap.nodes[parent].child);

        heap.decrease_key(handles[children[0] as usize], -1).unwrap();
        assert!(heap.nodes[parent].marked);
        heap.decrease_key(handles[children[1] as usize], -2).unwrap();
        assert_eq!(heap.nodes[parent].parent, NIL);
        assert_eq!(heap.ring(heap.min).len(), 4);
    }
}
