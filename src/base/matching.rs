//! Matchings and strongly connected components, from which the block-triangular form of a system follows.

/// Gives each column of a square pattern a row of its own that has it, by shortest augmenting paths.
pub(crate) fn match_rows(rows: &[Vec<usize>]) -> Option<Vec<usize>> {
    let count = rows.len();
    let (mut row_of, mut column_of) = (vec![None; count], vec![None; count]);
    // For each column, the search that last reached it and the row that it came from.
    let mut reached = vec![(usize::MAX, 0); count];
    let mut queue = std::collections::VecDeque::new();
    // The worst case is quadratic, and the decomposition is not worth that.
    let mut budget = 1_000_000 + 100 * rows.iter().map(Vec::len).sum::<usize>();
    for start in 0..count {
        queue.clear();
        queue.push_back(start);
        let free = 'search: loop {
            let row = queue.pop_front()?;
            budget = budget.checked_sub(rows[row].len())?;
            for &column in &rows[row] {
                if reached[column].0 != start {
                    reached[column] = (start, row);
                    match row_of[column] {
                        Some(owner) => queue.push_back(owner),
                        None => break 'search column,
                    }
                }
            }
        };
        let mut next = Some(free);
        while let Some(column) = next {
            let row = reached[column].1;
            row_of[column] = Some(row);
            next = column_of[row].replace(column);
        }
    }
    row_of.into_iter().collect()
}

/// The strongly connected components of a graph, each after those that it points to (Tarjan, without recursion).
pub(crate) fn components<'a>(count: usize, successors: impl Fn(usize) -> &'a Vec<usize>) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // A vertex's rank is its place on the `open` stack, from 1, until its component is done.
    let (mut rank, mut lowest) = (vec![0; count], vec![0; count]);
    let (mut open, mut path, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for start in 0..count {
        if rank[start] == 0 {
            path.push((start, 0));
        }
        while let Some((vertex, next)) = path.pop() {
            if next == 0 {
                open.push(vertex);
                (rank[vertex], lowest[vertex]) = (open.len(), open.len());
            }
            if let Some(&successor) = successors(vertex).get(next) {
                path.push((vertex, next + 1));
                match rank[successor] {
                    0 => path.push((successor, 0)),
                    seen => lowest[vertex] = lowest[vertex].min(seen),
                }
            } else if lowest[vertex] == rank[vertex] {
                let component = open.split_off(rank[vertex] - 1);
                component.iter().for_each(|&member| rank[member] = DONE);
                found.push(component);
            } else if let Some(&(parent, _)) = path.last() {
                lowest[parent] = lowest[parent].min(lowest[vertex]);
            }
        }
    }
    found
}
