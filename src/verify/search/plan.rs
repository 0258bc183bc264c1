//! The strategies, and an attempt at a claim by one of them.

use std::cell::OnceCell;

use super::assess::{Assessor, Finding, Values};
use super::explore::{Budget, Explorer, Survey};
use super::points::{Candidates, Effort, find};
use super::reduction::Reduction;
use super::shape::{Family, Shape, is_steep};
use super::visit::Visit;
use crate::cad::{Invariance, Tree};
use crate::model::{Claim, Condition};
use crate::verify::certify::Counterexample;
use crate::verify::meaning::{Step, undecided};
use crate::verify::prove::{Mode, Proof};

/// The variables in which a claim is decided.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Own,
    /// Only those of its sides. This can prove the claim, but gives no region.
    Focused,
    Abstracted,
    Parametrised,
}

pub struct Strategy {
    pub name: &'static str,
    pub mode: Mode,
    pub form: Form,
    pub budget: Budget,
    applies: fn(&Shape) -> bool,
}

const fn strategy(
    name: &'static str,
    mode: Mode,
    form: Form,
    budget: Budget,
    applies: fn(&Shape) -> bool,
) -> Strategy {
    Strategy {
        name,
        mode,
        form,
        budget,
        applies,
    }
}

/// In the order in which they are tried. The last has no limits.
#[rustfmt::skip]
static STRATEGIES: [Strategy; 15] = {
    use Family::{Flat, Large, Periodic, Products, Small};
    use Form::{Abstracted, Focused, Own, Parametrised};
    use Mode::{Cartesian, Polar};
    let (brief, modest, ample) = (Budget::BRIEF, Budget::MODEST, Budget::AMPLE);
    let fine = Budget { power: 1 << 20, ..brief };
    [
        strategy("polar, sides only",     Polar,     Focused,      brief,  |_| true),
        strategy("cartesian, sides only", Cartesian, Focused,      brief,  |_| true),
        strategy("parameters",            Polar,     Parametrised, modest, |s| s.dimension > 2),
        strategy("polar subterms",        Polar,     Abstracted,   brief,  |s| s.single || s.free || s.steep),
        strategy("subterms first",        Cartesian, Abstracted,   modest, |s| s.single || s.family == Large),
        strategy("polar first",           Polar,     Own,          modest, |s| s.family == Products),
        strategy("brief polar first",     Polar,     Own,          brief,  |s| matches!(s.family, Periodic | Flat)),
        strategy("high powers",           Polar,     Own,          fine,   |s| s.fine),
        strategy("subterms",              Cartesian, Abstracted,   modest, |s| !s.single && matches!(s.family, Products | Periodic)),
        strategy("cartesian",             Cartesian, Own,          modest, |_| true),
        strategy("brief polar",           Polar,     Own,          brief,  |s| s.family == Small || s.family == Large && s.dimension <= 2),
        strategy("subterms last",         Cartesian, Abstracted,   modest, |s| matches!(s.family, Flat | Small)),
        strategy("polar",                 Polar,     Own,          modest, |s| matches!(s.family, Periodic | Flat) || s.family == Large && s.dimension > 2),
        strategy("long polar",            Polar,     Own,          ample,  |s| s.family == Products),
        strategy("long cartesian",        Cartesian, Own,          Budget::UNLIMITED, |_| true),
    ]
};

/// Sees each cell on which both sides are defined and may differ. With `None` only a proof is of
/// use, and the first cell that may fail ends the attempt.
pub type OnFailure<'f> = Option<&'f mut dyn FnMut(&mut Visit, Finding, &Values)>;

pub const OPEN: &str = "no proof was found, and no counterexample either";

/// The survey behind a verdict.
pub struct Verdicts<'f> {
    assessor: Assessor,
    on_failure: OnFailure<'f>,
    /// Some cell that passed the lemmas has both sides defined.
    inhabited: bool,
    /// Only a proof that there is no such cell is of use.
    wants_vacuity: bool,
}

impl<'f> Verdicts<'f> {
    pub fn new(claim: &Claim, on_failure: OnFailure<'f>) -> Self {
        Self {
            assessor: Assessor::new(claim),
            on_failure,
            inhabited: false,
            wants_vacuity: false,
        }
    }
}

impl Survey for Verdicts<'_> {
    type Label = Finding;

    fn at(&mut self, run: &mut Visit) -> Step<Finding> {
        let (finding, values) = self.assessor.assess(run)?;
        // Lemmas cost cells, so they are spent only where they can change the answer.
        if finding.fails(run.claim()) || finding == Finding::HOLDS && !self.inhabited {
            run.check_lemmas()?;
        }
        let is_open = finding.fails(run.claim()) || self.wants_vacuity && values.is_some();
        if self.on_failure.is_none() && is_open && !run.has_grown() {
            return undecided(OPEN);
        }
        if let Some(values) = values.filter(|_| !run.has_grown()) {
            self.inhabited = true;
            if let Some(on_failure) = self
                .on_failure
                .as_mut()
                .filter(|_| finding != Finding::HOLDS)
            {
                on_failure(run, finding, &values);
            }
        }
        Ok(finding)
    }

    fn outside(&mut self) -> Finding {
        Finding::Excluded
    }
}

/// A model whose cells have all been decided.
pub struct Attempt<'a> {
    pub reduction: Reduction<'a>,
    pub explorer: Explorer,
    pub findings: Vec<Finding>,
    /// Of the original claim.
    pub proof: Option<Proof>,
}

pub struct Plan<'a> {
    pub claim: &'a Claim,
    pub shape: Shape,
    abstracted: Option<Reduction<'a>>,
    parametrised: OnceCell<Option<Reduction<'a>>>,
}

impl Explorer {
    /// The decomposition behind a verdict.
    pub fn decide<S: Survey>(&mut self, survey: &mut S) -> Step<(Tree<S::Label>, Option<Proof>)> {
        self.warm_up(survey);
        self.survey(survey, |explorer| {
            explorer.is_planar().then_some(Invariance::TruthTable)
        })
    }
}

impl<'a> Plan<'a> {
    pub fn new(claim: &'a Claim) -> Self {
        let abstracted = Reduction::abstracted(claim, is_steep(claim));
        Self {
            claim,
            shape: Shape::of(claim, abstracted.as_ref()),
            abstracted,
            parametrised: OnceCell::new(),
        }
    }

    /// The strategies that suit the claim, each with the claim in its form.
    pub fn strategies(&self) -> impl Iterator<Item = (&'static Strategy, Reduction<'a>)> {
        let suitable = STRATEGIES
            .iter()
            .filter(|strategy| (strategy.applies)(&self.shape));
        suitable.filter_map(|strategy| Some((strategy, self.reduction(strategy.form)?)))
    }

    pub fn reduction(&self, form: Form) -> Option<Reduction<'a>> {
        match form {
            Form::Own => Some(Reduction::own(self.claim)),
            Form::Focused => Reduction::focused(self.claim),
            Form::Abstracted => self.abstracted.clone(),
            Form::Parametrised => self
                .parametrised
                .get_or_init(|| Reduction::parametrised(self.claim))
                .clone(),
        }
    }

    /// A point at which the claim is certified to fail, from those that the search proposes.
    pub fn refute(&self, effort: Effort) -> Option<Counterexample<'a>> {
        let (claim, pool) = (self.claim, Candidates::new(self.claim));
        let points = pool.points(effort, &Condition::TRUE);
        let found = find(
            claim,
            &Condition::TRUE,
            points,
            effort == Effort::Thorough,
            |status| status.refutes(claim),
        )?;
        Counterexample::certify(claim, &found).ok()
    }

    /// A proof within the limits of the quick strategies, or of any if `persistent`.
    pub fn prove(&self, persistent: bool) -> Option<Proof> {
        let mut strategies = self
            .strategies()
            .filter(|(strategy, _)| persistent || strategy.budget.degree.is_some());
        strategies.find_map(|(strategy, reduction)| strategy.attempt(reduction, None).ok()?.proof)
    }
}

impl Strategy {
    /// The first strategy for each model and form.
    pub fn each_model() -> impl Iterator<Item = &'static Self> {
        let first = |own: &Self| {
            STRATEGIES
                .iter()
                .find(|other| (other.mode, other.form) == (own.mode, own.form))
        };
        STRATEGIES
            .iter()
            .filter(move |own| first(own).is_some_and(|first| first.name == own.name))
    }

    pub fn attempt<'a>(
        &self,
        reduction: Reduction<'a>,
        on_failure: OnFailure,
    ) -> Step<Attempt<'a>> {
        let mut explorer = Explorer::new(&reduction.claim, self.mode, self.budget)?;
        let (tree, proof) = explorer.decide(&mut Verdicts::new(&reduction.claim, on_failure))?;
        let findings: Vec<_> = tree.cells().iter().map(|cell| *cell.label).collect();
        explorer.cells = findings.len();
        let proof = proof.and_then(|proof| reduction.carry_over(&proof, prove_lemma));
        Ok(Attempt {
            reduction,
            explorer,
            findings,
            proof,
        })
    }
}

/// Proves what a reduction takes for granted. Such lemmas have one variable, or are plain to see.
fn prove_lemma(claim: &Claim) -> Option<Proof> {
    prove_in(claim, Mode::Cartesian, Budget::MODEST)
}

/// A proof by one model. Of a [denial](Claim::denial), it is a proof of vacuity.
pub fn prove_in(claim: &Claim, mode: Mode, budget: Budget) -> Option<Proof> {
    let wants_vacuity = claim.is_denial();
    let mut explorer = Explorer::new(claim, mode, budget).ok()?;
    explorer
        .decide(&mut Verdicts {
            wants_vacuity,
            ..Verdicts::new(claim, None)
        })
        .ok()?
        .1
}
