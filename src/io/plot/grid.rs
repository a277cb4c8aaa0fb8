//! The grid that the rectangles of a still picture are snapped to.

/// Boxes are snapped to a grid with this many cells to a point, which are the pixels of a PNG.
pub const CELLS_PER_POINT: f64 = 2.0;

/// The left, top, right and bottom edges, in cells.
pub type Rectangle = [u16; 4];

pub fn points(cells: u16) -> f64 {
    f64::from(cells) / CELLS_PER_POINT
}

/// The cells that a rectangle touches. There is always one, so that no box is too small to see.
pub fn snap([left, right]: [f64; 2], [top, bottom]: [f64; 2]) -> Rectangle {
    let [left, top] = [left, top].map(|edge| (edge * CELLS_PER_POINT).floor() as u16);
    let [right, bottom] = [right, bottom].map(|edge| (edge * CELLS_PER_POINT).ceil() as u16);
    [left, top, right.max(left + 1), bottom.max(top + 1)]
}

/// The area that rectangles cover, as runs of cells in each row.
pub fn covered_rows(rectangles: &[Rectangle]) -> Vec<Rectangle> {
    let [width, height] = [2, 3].map(|edge| rectangles.iter().map(|edges| edges[edge]).max().unwrap_or(0));
    // Each rectangle marks only its corners. Summing down and across then counts those over a cell.
    let mut corners = vec![vec![0i32; usize::from(width) + 1]; usize::from(height) + 1];
    for [left, top, right, bottom] in rectangles.iter().map(|edges| edges.map(usize::from)) {
        for (row, column, change) in [(top, left, 1), (top, right, -1), (bottom, left, -1), (bottom, right, 1)] {
            corners[row][column] += change;
        }
    }
    let (mut edges, mut runs) = (vec![0; usize::from(width) + 1], Vec::new());
    for (row, corners) in (0..).zip(corners) {
        let (mut depth, mut start) = (0, None);
        for (column, (edge, corner)) in (0..).zip(edges.iter_mut().zip(corners)) {
            *edge += corner;
            depth += *edge;
            if depth > 0 {
                start.get_or_insert(column);
            } else if let Some(start) = start.take() {
                runs.push([start, row, column, row + 1]);
            }
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_rectangles_become_the_runs_that_they_cover() {
        let runs = covered_rows(&[[0, 0, 2, 2], [1, 1, 4, 2], [5, 1, 6, 3]]);
        assert_eq!(runs, [[0, 0, 2, 1], [0, 1, 4, 2], [5, 1, 6, 2], [5, 2, 6, 3]]);
    }
}
