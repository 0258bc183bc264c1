//! Where a claim fails, split by the difference of its sides.

use super::formula::Vocabulary;
use super::plain::{or_restated, plainly};
use super::table::{Detail, Table, Tabulated, periodic_marks};
use super::witness::{Lead, length, sample_point, witness};
use crate::cad::Rows;
use crate::model::{Claim, Condition, Expr, Failure, Region, Witness};
use crate::verify::certify::Status;
use crate::verify::explain::print::Printer;
use crate::verify::explain::thin::{Exceptions, region_codimension};
use crate::verify::meaning::{Arithmetic, Step, Stop, undecided};
use crate::verify::prove::Mode;
use crate::verify::search::assess::{Assessor, Finding};
use crate::verify::search::explore::{Budget, Explorer};
use crate::verify::search::gap::Gap;
use crate::verify::search::points::Candidates;
use crate::verify::search::reduction::Reduction;
use crate::verify::search::visit::Visit;

#[derive(Clone)]
pub struct Label {
    pub(super) finding: Finding,
    /// Which of the candidate expressions equal the difference on the cell.
    differences: Vec<bool>,
}

pub(super) struct Subject<'a> {
    pub(super) claim: &'a Claim,
    pub(super) assessor: Assessor,
    pub(super) differences: &'a [Expr],
    /// Whether cells where a side is undefined matter.
    pub(super) whole_domain: bool,
}

impl Tabulated for Subject<'_> {
    type Label = Label;

    fn label(&self, run: &mut Visit) -> Step<Option<Label>> {
        let claim = self.claim;
        let (finding, sides) = self.assessor.assess(run)?;
        let matters = finding.fails(claim) || finding == Finding::HOLDS;
        if finding == Finding::Excluded || !matters && !self.whole_domain {
            return Ok(None);
        }
        let mut differences = vec![false; self.differences.len()];
        if let Some(sides) = sides.filter(|_| finding != Finding::HOLDS) {
            for (equal, candidate) in differences.iter_mut().zip(self.differences) {
                let readings = [false, true]
                    .into_iter()
                    .filter(|&real| claim.scope.real_values || !real);
                *equal = run.passively(|run| {
                    readings.into_iter().all(|real_values| {
                        let gap = run
                            .value(candidate, real_values)
                            .map(|value| run.tower().sub(&value, &sides.difference));
                        gap.is_ok_and(|gap| gap.is_zero() || run.is_simply_zero(&gap))
                    })
                });
            }
        }
        Ok(Some(Label {
            finding,
            differences,
        }))
    }

    fn text(&self) -> (Vec<&Expr>, &Condition, bool) {
        let claim = self.claim;
        (
            vec![&claim.lhs, &claim.rhs],
            &claim.condition,
            claim.scope.real_values,
        )
    }
}

pub struct Location {
    pub failure: Failure,
    /// Each region has its own simplified difference.
    pub split: bool,
    /// The claim holds on a cell of full dimension.
    pub holds_on_open_set: bool,
    /// It is proved to hold at some point.
    pub holds_somewhere: bool,
    pub(super) table: Table<Label>,
    pub(super) vocabulary: Vocabulary,
    pub(super) whole_domain: bool,
}

/// A model of a claim, or of a reduction of it.
pub struct Setting<'a> {
    pub explorer: &'a mut Explorer,
    pub reduction: &'a Reduction<'a>,
    /// Candidates for the difference of the sides.
    pub differences: &'a [Expr],
    pub lead: Lead<'a>,
}

impl Setting<'_> {
    /// The tables to try in turn, from the one that gives the shortest formulas.
    fn details(&self) -> Vec<Detail> {
        let periodic = !periodic_marks(self.explorer).is_empty();
        match self.explorer.model.mode() {
            _ if self.explorer.is_planar() => vec![Detail::Complete],
            Mode::Polar if periodic || self.reduction.claim.scope.real_values => {
                vec![Detail::Signs, Detail::Coarse]
            }
            Mode::Polar => vec![Detail::Bare, Detail::Signs, Detail::Coarse],
            Mode::Cartesian => vec![Detail::Signs, Detail::Coarse, Detail::Complete],
        }
    }

    /// The first table in which `build` finds its formulas.
    pub(super) fn tabulate<R>(
        &mut self,
        subject: &Subject,
        build: impl Fn(&Table<Label>, &Vocabulary) -> Option<R>,
        is_short: impl Fn(&R) -> bool,
    ) -> Step<(R, Table<Label>, Vocabulary)> {
        let budget = self.explorer.budget;
        let mut reason = undecided("the region could not be written as a formula");
        for detail in self.details() {
            if detail == Detail::Signs {
                self.explorer.budget = Budget {
                    samples: budget.samples.min(600 + 2 * self.explorer.cells),
                    ..budget
                };
            }
            let table = Table::new(self.explorer, subject, detail);
            self.explorer.budget = budget;
            let mut table = match table {
                Err(open @ Stop::Undecided(_)) => {
                    reason = Err(open);
                    continue;
                }
                other => other?,
            };
            for more in [true, false] {
                let vocabulary = Vocabulary::new(&table);
                if let Some(built) = build(&table, &vocabulary)
                    .filter(|built| detail != Detail::Bare || is_short(built))
                {
                    return Ok((built, table, vocabulary));
                }
                if !more || !table.add_columns(self.explorer, true) {
                    break;
                }
            }
        }
        reason
    }

    /// A point of the original claim in `rows`, which `region` describes.
    pub(super) fn witness(
        &mut self,
        table: &Table<Label>,
        rows: &Rows,
        region: &Condition,
        wanted: Status,
    ) -> Option<Witness> {
        let (mut proved, mut guesses) = (Vec::new(), Vec::new());
        // A part can be merged with another difference, but not with another kind of failure.
        let differing = table.rows_where(|row| row.label.finding.may_differ());
        let insistent =
            self.lead.insistent && (wanted != Status::Differs || differing.is_within(rows));
        let mut rows: Vec<_> = rows.iter().map(|k| &table.rows[k]).collect();
        rows.sort_by_key(|row| {
            row.sample
                .coordinates()
                .iter()
                .filter(|c| c.1.as_rational().is_none())
                .count()
        });
        // Samples are of use only if they say something about the claim's own variables.
        let printer = Printer::of(self.explorer);
        let telling = self.explorer.is_plain()
            || self
                .explorer
                .space()
                .order
                .iter()
                .any(|&var| printer.tower.is_plain(var) || printer.tower.is_integer(var));
        for row in rows
            .into_iter()
            .take(60)
            .filter(|_| telling && self.reduction.has_own_variables())
        {
            let exact =
                self.explorer.is_plain() && row.label.finding != Finding::Both(Gap::Generic);
            let point = sample_point(printer, &row.sample);
            if exact { &mut proved } else { &mut guesses }.push(point);
        }
        witness(
            self.reduction.original,
            region,
            wanted,
            proved,
            guesses,
            Lead {
                insistent,
                ..self.lead
            },
        )
    }
}

/// Failing rows with one difference.
struct Part {
    rows: Rows,
    condition: Condition,
    difference: Option<Expr>,
}

/// The failing rows in as few parts as possible, or with no `differences` in just one for each kind
/// of failure.
fn parts(
    claim: &Claim,
    differences: &[Expr],
    table: &Table<Label>,
    vocabulary: &Vocabulary,
) -> Option<Vec<Part>> {
    let relevant = table
        .rows_where(|row| row.label.finding.fails(claim) || row.label.finding == Finding::HOLDS);
    let lost = table.rows_where(|row| claim.rewrite && row.label.finding == Finding::OnlyLeft);
    let mut left = table
        .rows_where(|row| row.label.finding.fails(claim))
        .without(&lost);
    let valid: Vec<_> = (0..differences.len())
        .map(|k| table.rows_where(|row| row.label.differences[k]))
        .collect();
    let mut groups = Vec::new();
    while !left.is_empty() {
        // The shortest form goes first where it covers a cell of the highest dimension left.
        let widest = left.iter().map(|k| table.rows[k].codimension).min();
        let open = left.and(&table.rows_where(|row| Some(row.codimension) == widest));
        let merit = |&k: &usize| {
            (valid[k].shared(&open) as usize * 1000)
                / (differences[k].to_string().len().pow(2) + 50)
        };
        let best = (0..differences.len())
            .filter(|&k| valid[k].shared(&open) > 0)
            .max_by_key(merit);
        let (rows, difference) = match best {
            Some(k) => (left.and(&valid[k]), differences[k].clone()),
            None => (left.clone(), claim.lhs.clone() - claim.rhs.clone()),
        };
        left = left.without(&rows);
        groups.push((rows, Some(difference)));
    }
    groups.extend((!lost.is_empty()).then_some((lost, None)));
    let part = |(rows, difference): (Rows, _)| {
        let condition = vocabulary.separate(&rows, &relevant.without(&rows))?;
        Some(Part {
            rows,
            condition,
            difference,
        })
    };
    groups.into_iter().map(part).collect()
}

/// A condition on a reduction, as one on the original claim.
pub(super) fn restored(reduction: &Reduction, condition: &Condition) -> Condition {
    plainly(
        &condition.map(&mut |expr| reduction.restore(expr)),
        &reduction.original.scope,
    )
}

/// Describes the failing cells of a model, unless no point is found in them. `whole_domain` makes
/// the table serve the hints too.
pub fn locate(
    setting: &mut Setting,
    exceptions: Exceptions,
    whole_domain: bool,
) -> Step<Option<Location>> {
    let differences = setting.differences;
    let (claim, original) = (&setting.reduction.claim, setting.reduction.original);
    let subject = Subject {
        claim,
        assessor: Assessor::new(claim).introduced(),
        differences,
        whole_domain,
    };
    let ((whole, split), table, vocabulary) = setting.tabulate(
        &subject,
        |table, vocabulary| {
            let failing = table.rows_where(|row| row.label.finding.fails(claim));
            let split = parts(claim, differences, table, vocabulary);
            let whole = match split.as_deref() {
                Some([only]) => only.condition.clone(),
                _ => vocabulary.separate(
                    &failing,
                    &table.rows_where(|row| row.label.finding == Finding::HOLDS),
                )?,
            };
            Some((whole, split))
        },
        |(whole, split)| split.is_some() && whole.operands().len() <= 6,
    )?;
    let fails_where = or_restated(restored(setting.reduction, &whole), original, None);
    let exact = table
        .rows
        .iter()
        .all(|row| row.label.finding != Finding::Both(Gap::Generic));
    let open =
        || undecided("the sides were not shown to be equal, nor to differ almost everywhere");
    // Other variables may be constant on an open set, which a thin set of theirs would then contain.
    if !exact && (!setting.reduction.has_own_variables() || !exceptions.are_thin(|_| 0)) {
        return open();
    }
    let mut regions_of = |parts: Option<Vec<Part>>| -> Option<Vec<Region>> {
        let region = |part: Part| {
            let condition = or_restated(
                restored(setting.reduction, &part.condition),
                original,
                part.difference.as_ref(),
            );
            let wanted = if part.difference.is_some() {
                Status::Differs
            } else {
                Status::OnlyLeft
            };
            Some(Region {
                witness: setting.witness(&table, &part.rows, &condition, wanted)?,
                difference: part
                    .difference
                    .filter(|_| claim.is_equation())
                    .map(|difference| setting.reduction.restore(&difference)),
                condition,
            })
        };
        parts?.into_iter().map(region).collect()
    };
    // A part without a counterexample may be empty, and must then be merged with the others.
    let several = split.as_ref().is_none_or(|parts| {
        parts
            .iter()
            .filter(|part| part.difference.is_some())
            .count()
            > 1
    });
    let (regions, split) = match regions_of(split) {
        Some(regions) => (Some(regions), true),
        None if several => (regions_of(parts(claim, &[], &table, &vocabulary)), false),
        None => (None, false),
    };
    let Some(regions) = regions.filter(|regions| !regions.is_empty()) else {
        return Ok(None);
    };
    let codimension = |enough| {
        let failing = table
            .rows
            .iter()
            .filter(|row| setting.explorer.is_plain() && row.label.finding.may_differ());
        let pool = Candidates::new(original);
        let points = regions
            .iter()
            .map(|region| region.witness.clone())
            .chain(pool.random().take(100))
            .chain(pool.solved(&fails_where).take(20));
        (failing.map(|row| row.codimension).min())
            .unwrap_or_else(|| region_codimension(original, &fails_where, points, enough))
    };
    if !exact && !exceptions.are_thin(codimension) {
        return open();
    }
    let simplest = regions
        .iter()
        .map(|region| &region.witness)
        .min_by_key(|witness| length(witness));
    let failure = Failure {
        fails_where: Some(if let [only] = &regions[..] {
            only.condition.clone()
        } else {
            fails_where
        }),
        exact,
        ..Failure::at(simplest.cloned().unwrap_or_default())
    };
    let failure = Failure { regions, ..failure };
    Ok(Some(Location {
        failure,
        split,
        holds_somewhere: setting.explorer.is_plain()
            && table
                .rows
                .iter()
                .any(|row| row.label.finding == Finding::HOLDS),
        holds_on_open_set: setting.explorer.is_plain()
            && table
                .rows
                .iter()
                .any(|row| row.codimension == 0 && row.label.finding == Finding::HOLDS),
        table,
        vocabulary,
        whole_domain,
    }))
}

impl Location {
    /// The length of the region's text.
    pub fn length(&self) -> usize {
        self.failure
            .fails_where
            .as_ref()
            .map_or(0, |region| region.to_string().len())
    }

    /// The weakest condition that mends the claim, and a simpler one that is enough.
    pub fn mending_conditions(&self, reduction: &Reduction) -> [Option<Condition>; 2] {
        let claim = &reduction.claim;
        let failing = self.table.rows_where(|row| row.label.finding.fails(claim));
        let holding = self
            .table
            .rows_where(|row| row.label.finding == Finding::HOLDS);
        let widest = holding.iter().map(|k| self.table.rows[k].codimension).min();
        let wide = holding.and(&self.table.rows_where(|row| Some(row.codimension) == widest));
        let weakest = self
            .vocabulary
            .separate(&holding, &failing)
            .filter(|_| !holding.is_empty());
        [weakest, self.vocabulary.sufficient(&wide, &failing)]
            .map(|condition| Some(restored(reduction, &condition?)))
    }
}
