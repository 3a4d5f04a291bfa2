//! The strongly connected groups of a `letrec`, in typing order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Splits `count` bindings into groups, given which uses which. Each group comes after those
/// that it uses, and of several that are ready the one written first goes first.
pub fn dependency_order(count: usize, uses: &[(u32, u32)]) -> Vec<Vec<usize>> {
    if count == 1 {
        return vec![vec![0]];
    }
    let mut graph = DiGraph::<(), ()>::with_capacity(count, uses.len());
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(uses.iter().map(|&(user, used)| (used, user)));

    // Unlike `tarjan_scc`, this does not recurse. A group goes by its first member's number.
    let mut groups = vec![Vec::new(); count];
    let mut group_of = vec![0; count];
    for component in kosaraju_scc(&graph) {
        let mut members: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        members.sort_unstable();
        let first = members[0];
        for member in &members {
            group_of[*member] = first;
        }
        groups[first] = members;
    }

    let mut waiting_for = vec![0_usize; count];
    for &(user, used) in uses {
        let (user, used) = (group_of[user as usize], group_of[used as usize]);
        waiting_for[user] += usize::from(user != used);
    }
    let mut ready: BinaryHeap<_> = (0..count)
        .filter(|group| !groups[*group].is_empty() && waiting_for[*group] == 0)
        .map(Reverse)
        .collect();
    let mut order = Vec::new();
    while let Some(Reverse(group)) = ready.pop() {
        let members = std::mem::take(&mut groups[group]);
        let users = members.iter().flat_map(|member| graph.neighbors(NodeIndex::new(*member)));
        for user in users.map(|user| group_of[user.index()]).filter(|user| *user != group) {
            waiting_for[user] -= 1;
            if waiting_for[user] == 0 {
                ready.push(Reverse(user));
            }
        }
        order.push(members);
    }
    order
}

#[cfg(test)]
mod tests {
    use super::dependency_order;

    #[test]
    fn ties_go_in_source_order() {
        assert_eq!(dependency_order(3, &[(0, 2)]), [[1], [2], [0]]);
        assert_eq!(
            dependency_order(4, &[(0, 1), (1, 2), (2, 1), (1, 3)]),
            [vec![3], vec![1, 2], vec![0]]
        );
    }
}
