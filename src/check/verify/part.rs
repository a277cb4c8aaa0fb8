//! A model in parts that can be checked one by one, so that the cost follows the coupling and not the size.

use boxwood_frontend::{Domain, Quantity};

use super::Verdict;
use super::cell;
use super::condition::Condition;
use super::exact::Exact;
use crate::base::components;
use crate::reference::{Enclosure, Set};
use crate::{Interval, Model};

/// Some constraints, with their own numbering of the inputs that they read: variables first, and then parameters.
#[derive(Debug)]
pub(super) struct Part {
    /// The model's number for each input, in rising order.
    pub inputs: Vec<usize>,
    pub variables: usize,
    pub conditions: Vec<Condition>,
    quantities: Vec<Quantity>,
}

impl Part {
    /// Groups conditions so that no two groups read the same input for which `links` holds. Each such input is in a
    /// part, even if no condition reads it.
    pub fn split(model: &Model, conditions: &[Condition], links: impl Fn(usize) -> bool) -> Vec<Self> {
        let quantities: Vec<_> = model.variables.iter().chain(&model.parameters).collect();
        // The vertices are the conditions, and then the inputs.
        let mut neighbours = vec![Vec::new(); conditions.len() + quantities.len()];
        for (row, condition) in conditions.iter().enumerate() {
            for &input in condition.function.reads().iter().filter(|&&input| links(input)) {
                neighbours[row].push(conditions.len() + input);
                neighbours[conditions.len() + input].push(row);
            }
        }
        let part = |mut vertices: Vec<usize>| {
            vertices.sort_unstable();
            let (rows, linking) = vertices.split_at(vertices.partition_point(|&vertex| vertex < conditions.len()));
            let rows: Vec<_> = rows.iter().map(|&row| conditions[row].clone()).collect();
            let linking = linking.iter().map(|vertex| vertex - conditions.len()).filter(|&input| links(input));
            let (inputs, conditions) = Condition::renumber(&rows, linking);
            let variables = inputs.partition_point(|&input| input < model.variables.len());
            let quantities = inputs.iter().map(|&input| quantities[input].clone()).collect();
            (!(inputs.is_empty() && rows.is_empty())).then_some(Self { inputs, variables, conditions, quantities })
        };
        components(neighbours.len(), |vertex| &neighbours[vertex]).into_iter().filter_map(part).collect()
    }

    pub fn domain(&self, input: usize) -> Domain {
        self.quantities[input].domain
    }

    /// The part's share of a box of the model, followed by bounds on every value of its parameters.
    pub fn cell(&self, bounds: &[Interval]) -> Vec<Enclosure> {
        let range = |(k, &input): (usize, &usize)| bounds.get(input).map_or(cell::outer(self.domain(k)), |&x| x.into());
        self.inputs.iter().enumerate().map(range).collect()
    }

    /// The conditions that read a variable, and then the *restrictions*, which only say what values the parameters
    /// take.
    pub fn conditions_and_restrictions(&self) -> (Vec<Condition>, Vec<Condition>) {
        self.conditions.iter().cloned().partition(|condition| condition.reads_below(self.variables))
    }

    /// The first variable whose interval fails a test against its domain.
    pub fn variable_where(&self, cell: &[Enclosure], fails: impl Fn(Enclosure, Domain) -> bool) -> Option<&str> {
        let mut pairs = cell.iter().zip(&self.quantities[..self.variables]);
        pairs.find(|(x, variable)| fails(**x, variable.domain)).map(|(_, variable)| &*variable.name)
    }

    /// Checks that the variables of a point, which lies in a cell and has some exact coordinates, are in their domains.
    pub fn check_domains(&self, cell: &[Enclosure], pins: &[(usize, Exact)]) -> Result<(), Verdict> {
        if let Some(name) = self.variable_where(cell, |x, domain| !x.meets(cell::outer(domain))) {
            return Err(Verdict::Refuted(format!("{name} is outside its domain")));
        }
        // An exact end of a domain lies in it, though the doubles around it do not.
        let mut doubtful = cell.to_vec();
        for (k, _) in pins.iter().filter(|(k, value)| value.is_in(self.domain(*k))) {
            doubtful[*k] = Enclosure::EMPTY;
        }
        match self.variable_where(&doubtful, |x, domain| x.meet(cell::inner(domain)) != x) {
            Some(name) => Err(Verdict::Undecided(format!("{name} may be outside its domain"))),
            None => Ok(()),
        }
    }
}
