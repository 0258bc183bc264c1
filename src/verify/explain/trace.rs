//! All that the prover concludes on each cell, as conditions that a test can evaluate.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::print::Printer;
use crate::algebra::Var;
use crate::cad::{Bound, Extent, Invariance, Tree};
use crate::model::{
    Claim, Condition, Expr, Function, Relation, Trace, TraceCell, TraceCoordinate, TraceNode,
};
use crate::verify::meaning::Step;
use crate::verify::prove::{Event, Generator, Mode};
use crate::verify::search::assess::Finding;
use crate::verify::search::explore::{Budget, Explorer, Survey};
use crate::verify::search::plan::Verdicts;
use crate::verify::search::subjects::compare;
use crate::verify::search::visit::Visit;

fn fact(printer: Printer, event: Event) -> Option<Condition> {
    let equal = |left, is| Condition::Compare(left, Relation::Equal, printer.value(is));
    let call = |function, of, is| equal(Expr::call(function, printer.value(of)), is);
    Some(match event {
        Event::Zero(poly, zero) => compare(
            printer.value(&poly.into()),
            if zero {
                Relation::Equal
            } else {
                Relation::NotEqual
            },
            0,
        ),
        Event::Sign(value, sign) => {
            let relation = match sign {
                Ordering::Less => Relation::Less,
                Ordering::Equal => Relation::Equal,
                Ordering::Greater => Relation::Greater,
            };
            compare(printer.value(value), relation, 0)
        }
        Event::Conjugate { of, is } => call(Function::Conj, of, is),
        Event::Root { of, order, is } => equal(printer.value(of).pow(Expr::number((1, order))), is),
        Event::Log { of, is } => call(Function::Log, of, is),
        Event::Exp { of, is } => call(Function::Exp, of, is),
        Event::Floor { of, is } => call(Function::Floor, of, is),
        Event::Question(..) | Event::Sampled(_) | Event::Unwound { .. } | Event::Evaluated(..) => {
            return None;
        }
    })
}

struct Recorder<'f> {
    verdicts: Verdicts<'f>,
    facts: Rc<RefCell<Vec<Condition>>>,
}

impl Survey for Recorder<'_> {
    type Label = Vec<Condition>;

    fn at(&mut self, run: &mut Visit) -> Step<Self::Label> {
        self.facts.take();
        let finding = self.verdicts.at(run)?;
        // Lemmas are checked on every cell, since a false one shows as a cell that is not empty.
        run.check_lemmas()?;
        let (claim, mut facts) = (run.claim(), self.facts.take());
        if finding == Finding::HOLDS && !claim.scope.real_values {
            facts.push(Condition::Compare(
                claim.lhs.clone(),
                claim.relation,
                claim.rhs.clone(),
            ));
        }
        Ok(facts)
    }

    fn outside(&mut self) -> Self::Label {
        vec![Condition::FALSE]
    }
}

pub fn trace(claim: &Claim, mode: Mode, budget: Budget) -> Option<Trace> {
    let (mut explorer, facts) = (
        Explorer::new(claim, mode, budget).ok()?,
        Rc::<RefCell<Vec<_>>>::default(),
    );
    let sink = facts.clone();
    explorer.tactics.listener = Some(Box::new(move |tower, tactics, event| {
        sink.borrow_mut()
            .extend(fact(Printer { tower, tactics }, event))
    }));
    let on_failure = &mut |_: &mut Visit, _, _: &_| {};
    let mut recorder = Recorder {
        verdicts: Verdicts::new(claim, Some(on_failure)),
        facts,
    };
    explorer.warm_up(&mut recorder);
    // Its bounds are indexed roots throughout, which those of a merged decomposition are not.
    let (tree, _) = explorer
        .survey(&mut recorder, |explorer| {
            explorer.is_planar().then_some(Invariance::Sign)
        })
        .ok()?;
    let (printer, order) = (Printer::of(&explorer), &explorer.space().order);
    let names: Vec<_> = (0..)
        .zip(order)
        .map(|(k, &var)| (var, Expr::variable(&format!("c{k}"))))
        .collect();
    let coordinate = |(var, name): &(Var, Expr)| {
        let one = match *printer.tower.generator(*var) {
            Generator::Re(of) => printer.tower.is_turn(of),
            ref other => matches!(other, Generator::Growth(_)),
        };
        TraceCoordinate {
            name: name.to_string(),
            value: printer.generator(*var).to_string(),
            default: u8::from(one).to_string(),
        }
    };
    let mut writer = TreeWriter {
        printer,
        names: &names,
        facts: Vec::new(),
        indices: FxHashMap::default(),
    };
    Some(Trace {
        root: writer.node(&tree, 0),
        coordinates: names.iter().map(coordinate).collect(),
        facts: writer.facts,
    })
}

struct TreeWriter<'a> {
    printer: Printer<'a>,
    names: &'a [(Var, Expr)],
    facts: Vec<String>,
    indices: FxHashMap<&'a Condition, usize>,
}

impl<'a> TreeWriter<'a> {
    fn node(&mut self, tree: &'a Tree<Vec<Condition>>, level: usize) -> TraceNode {
        match tree {
            Tree::Leaf(facts, _) => {
                TraceNode::Facts(facts.iter().map(|fact| self.index(fact)).collect())
            }
            Tree::Stack(stack) => {
                let cell = |(extent, tree): &'a (_, _)| TraceCell {
                    condition: self.extent(extent, level).to_string(),
                    node: self.node(tree, level + 1),
                };
                TraceNode::Cells(stack.iter().map(cell).collect())
            }
        }
    }

    fn index(&mut self, fact: &'a Condition) -> usize {
        *self.indices.entry(fact).or_insert_with(|| {
            self.facts.push(fact.to_string());
            self.facts.len() - 1
        })
    }

    fn extent(&self, extent: &Extent, level: usize) -> Condition {
        let (var, name) = &self.names[level];
        let against = |relation, bound: &Bound| {
            Condition::Compare(
                name.clone(),
                relation,
                self.printer
                    .indexed_root(&bound.poly, *var, bound.index, self.names),
            )
        };
        match extent {
            Extent::Section(bound) => against(Relation::Equal, bound),
            Extent::Sector(low, high) => {
                let above = low.iter().map(|low| against(Relation::Greater, low));
                Condition::all(above.chain(high.iter().map(|high| against(Relation::Less, high))))
            }
        }
    }
}
