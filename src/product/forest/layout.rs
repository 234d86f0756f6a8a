//! Finds the diagonal blocks of a sequence, so that they are multiplied apart.
//!
//! A matrix of the forest is a flat list: the entries of each block, and last the common denominator as a 1 × 1 block.

use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Integers;
use crate::bigmat::pointwise::Shape;
use crate::product::Sequence;

/// Which entries of a dense matrix a flat list holds, before its denominator.
pub struct Places {
    pub rows: usize,
    pub cols: usize,
    pub places: Vec<(usize, usize)>,
}

impl Places {
    pub fn flatten<T: Clone>(&self, matrix: &Matrix<T>, denominator: T) -> Vec<T> {
        self.places
            .iter()
            .map(|&at| matrix[at].clone())
            .chain([denominator])
            .collect()
    }
}

pub struct Layout {
    /// Of a product of steps.
    pub square: Places,
    /// Of the start times such a product.
    pub carry: Places,
    pub square_shape: Shape,
    pub carry_shape: Shape,
}

impl Layout {
    pub fn new(sequence: &Sequence<Int>) -> Self {
        // The nodes are the outer coordinates and then the inner ones. Linked nodes end with the same label.
        let (start, outer, inner) = (&sequence.start, sequence.enter.rows, sequence.enter.cols);
        let entering = (0..outer)
            .flat_map(|r| (0..inner).map(move |c| (r, c)))
            .filter(|&at| !sequence.enter[at].is_zero());
        let stepping = sequence
            .step
            .support(&Integers)
            .into_iter()
            .map(|(r, c)| (outer + r, c));
        let leaving = sequence.leave.support(&Integers).into_iter().map(|(r, c)| (c, r));
        let mut labels: Vec<usize> = (0..outer + inner).collect();
        for (a, b) in entering.chain(stepping).chain(leaving) {
            let (keep, replace) = (labels[a], labels[outer + b]);
            labels
                .iter_mut()
                .filter(|label| **label == replace)
                .for_each(|label| *label = keep);
        }

        let places = |rows| Places {
            rows,
            cols: outer,
            places: Vec::new(),
        };
        let (mut square, mut carry, mut square_blocks, mut carry_blocks) =
            (places(outer), places(start.rows), vec![], vec![]);
        for first in (0..outer).filter(|&c| !labels[..c].contains(&labels[c])) {
            let cols: Vec<usize> = (0..outer).filter(|&c| labels[c] == labels[first]).collect();
            let rows: Vec<usize> = (0..start.rows)
                .filter(|&r| cols.iter().any(|&c| !start[(r, c)].is_zero()))
                .collect();
            // A block that the start does not touch is never needed.
            if !rows.is_empty() {
                square
                    .places
                    .extend(cols.iter().flat_map(|&r| cols.iter().map(move |&c| (r, c))));
                carry
                    .places
                    .extend(rows.iter().flat_map(|&r| cols.iter().map(move |&c| (r, c))));
                square_blocks.push([cols.len(); 3]);
                carry_blocks.push([rows.len(), cols.len(), cols.len()]);
            }
        }
        let shape = |blocks: Vec<[usize; 3]>| Shape {
            blocks: [blocks, vec![[1; 3]]].concat(),
        };
        Self {
            square,
            carry,
            square_shape: shape(square_blocks),
            carry_shape: shape(carry_blocks),
        }
    }
}
