//! The block-triangular form of a square system.
//!
//! Each block has as many equations as variables, and reads only its own variables and those of earlier blocks. Solving
//! them in order makes the search exponential in the largest block rather than in the whole system.

use boxwood_isa::{Program, Relation};

use crate::base::{components, match_rows};

/// A part of the system that has to be solved as one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Block {
    pub variables: Vec<usize>,
    /// Its equations, then the inequalities whose last variables are here.
    pub constraints: Vec<usize>,
    equation_count: usize,
}

impl Block {
    pub(crate) fn equations(&self) -> &[usize] {
        &self.constraints[..self.equation_count]
    }

    /// The whole system as one block.
    pub(crate) fn whole(program: &Program, variables: usize) -> Self {
        let (equations, inequalities): (Vec<_>, Vec<_>) =
            (0..program.constraints().len()).partition(|&k| program.constraints()[k].relation == Relation::Zero);
        let mut block = Self::of_equations(program, (0..variables).collect(), equations);
        block.constraints.extend(inequalities);
        block
    }

    fn of_equations(program: &Program, mut variables: Vec<usize>, mut equations: Vec<usize>) -> Self {
        variables.sort_unstable();
        // Long rows go last, where they fill nothing in an LU factorisation.
        equations.sort_unstable_by_key(|&k| (program.reads(k).len() > 32.max(variables.len() / 4), k));
        Self { variables, equation_count: equations.len(), constraints: equations }
    }

    /// The blocks of the whole system, in the order in which they can be solved.
    pub(crate) fn decompose(&self, program: &Program) -> Vec<Self> {
        let count = self.variables.len();
        let reads =
            |&k: &usize| program.reads(k).iter().map(|input| input.index()).filter(|&input| input < count).collect();
        let rows: Vec<Vec<usize>> = self.equations().iter().map(reads).collect();
        let Some(row_of) = (rows.len() == count && count > 0).then(|| match_rows(&rows)).flatten() else {
            return vec![self.clone()];
        };
        let (mut blocks, mut block_of) = (Vec::new(), vec![0; count]);
        for variables in components(count, |variable| &rows[row_of[variable]]) {
            variables.iter().for_each(|&variable| block_of[variable] = blocks.len());
            let equations = variables.iter().map(|&variable| self.constraints[row_of[variable]]).collect();
            blocks.push(Self::of_equations(program, variables, equations));
        }
        for inequality in &self.constraints[self.equation_count..] {
            let last = reads(inequality).into_iter().map(|variable: usize| block_of[variable]).max();
            blocks[last.unwrap_or(0)].constraints.push(*inequality);
        }
        blocks
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Layout, Model};

    fn blocks_of(constraints: &str) -> Vec<(Vec<usize>, Vec<usize>)> {
        let model = Model::parse(&format!("variables a; b; c; d; constraints {constraints} end")).unwrap();
        let program = model.compile(Layout::Shared);
        let blocks = Block::whole(&program, 4).decompose(&program);
        blocks.into_iter().map(|block| (block.variables, block.constraints)).collect()
    }

    #[test]
    fn a_block_follows_those_that_it_reads() {
        let blocks = blocks_of("a*b = d; c + d = 1; a + b = c; c^2 = 2; d <= c;");
        assert_eq!(blocks, [(vec![2], vec![3]), (vec![3], vec![1, 4]), (vec![0, 1], vec![0, 2])]);
    }

    #[test]
    fn a_system_with_no_matching_stays_whole() {
        assert_eq!(blocks_of("a = 1; a^2 = 1; b + c = d; b = c;"), [(vec![0, 1, 2, 3], vec![0, 1, 2, 3])]);
    }
}
