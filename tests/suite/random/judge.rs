//! Holds the report on one claim against the evaluator.

use serde_json::Value as Json;

use super::claim::{Claim, Finding, Kind};
use super::evaluate::{Point, if_defined};
use super::formula::{self, Term, Test};
use super::number::{Arithmetic, Stop};
use super::points::Sampler;
use super::space::Space;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Judgement {
    Holds,
    Vacuous,
    /// It fails, with a region.
    Located,
    WitnessOnly,
    ExactCuts,
    /// The true cut lies within the one reported.
    CoveredCuts,
    Unknown(String),
    Wrong(String),
}

impl Judgement {
    /// A fault of the program is no honest reason to be undecided.
    pub fn unknown(reason: &str) -> Self {
        let faults = ["internal error", "worker crashed", "worker was stopped"];
        if faults.iter().any(|fault| reason.contains(fault)) {
            return Self::Wrong(reason.into());
        }
        Self::Unknown(reason.into())
    }
}

/// How much evidence stands behind judgements.
#[derive(Default)]
pub struct Evidence {
    /// Points at which a claim says something, and its report was confirmed.
    pub points: usize,
    pub refused_points: usize,
    pub refused_witnesses: usize,
    /// Regions outside which the claim was proved again, from their printed text.
    pub audited: usize,
    pub unaudited: usize,
    pub traces: usize,
    /// Facts of traces that were confirmed, once for each point.
    pub facts: usize,
}

pub fn judge(claim: &Claim, report: &Json, evidence: &mut Evidence) -> Judgement {
    evidence.audited += usize::from(report["audited"] == true);
    evidence.unaudited += usize::from(report["audited"] == false);
    let judged = match report["verdict"].as_str() {
        Some("unknown") => text(&report["reason"]).map(Judgement::unknown),
        Some("holds" | "fails") => Answer::read(claim, report).and_then(|x| x.judge(evidence)),
        _ => Err(format!("there is no verdict in {report}")),
    };
    judged.unwrap_or_else(Judgement::Wrong)
}

pub fn text(json: &Json) -> Result<&str, String> {
    json.as_str().ok_or_else(|| format!("{json} is no text"))
}

pub fn require(is_right: bool, otherwise: &str) -> Result<(), Stop> {
    is_right
        .then_some(())
        .ok_or_else(|| Stop::Invalid(otherwise.into()))
}

/// The result of a check at a point, or `None` if the point cannot be judged.
pub fn at<T>(point: &Point, checked: Result<T, Stop>) -> Result<Option<T>, String> {
    let Err(Stop::Invalid(fault)) = checked else {
        return Ok(checked.ok());
    };
    let values = point
        .iter()
        .map(|(name, z)| format!("{name} = {} + {}*i", z.real().to_f64(), z.imag().to_f64()));
    Err(format!(
        "{fault}, at {}",
        values.collect::<Vec<_>>().join(", ")
    ))
}

/// `None` if a value is too large or small to be judged.
fn read_witness(claim: &Claim, witness: &Json) -> Result<Option<Point>, String> {
    let mut point = Point::new();
    for &(name, kind) in &claim.variables {
        let value = witness[name].as_str();
        let value = value.ok_or_else(|| format!("the witness {witness} lacks {name}"))?;
        let nowhere = Point::new();
        let place = claim.place(&nowhere, Arithmetic::Judging);
        let z = match place.value(&formula::term(value)?) {
            Ok(z) => z,
            Err(Stop::Unsure) => return Ok(None),
            Err(_) => return Err(format!("the witness {witness} has no value")),
        };
        if kind != Kind::Complex && !z.imag().is_zero()
            || kind == Kind::Integer && !z.real().is_integer()
        {
            return Err(format!("the witness {witness} is of the wrong kind"));
        }
        point.push((name, z));
    }
    Ok(Some(point))
}

struct Region {
    condition: Test,
    difference: Option<Term>,
}

struct Answer<'a> {
    claim: &'a Claim,
    holds: bool,
    fails_where: Option<Test>,
    about: Option<Test>,
    exact: bool,
    regions: Vec<Region>,
    /// The claim's own, and then each region's.
    witnesses: Vec<Option<Point>>,
}

impl<'a> Answer<'a> {
    fn read(claim: &'a Claim, report: &Json) -> Result<Self, String> {
        let mut answer = Self {
            claim,
            holds: report["verdict"] == "holds",
            fails_where: report["fails_where"]
                .as_str()
                .map(formula::test)
                .transpose()?,
            about: report["about"].as_str().map(formula::test).transpose()?,
            exact: report["exact"] == true,
            regions: Vec::new(),
            witnesses: Vec::new(),
        };
        if !answer.holds {
            answer
                .witnesses
                .push(read_witness(claim, &report["witness"])?);
        }
        for region in report["regions"].as_array().into_iter().flatten() {
            answer
                .witnesses
                .push(read_witness(claim, &region["witness"])?);
            answer.regions.push(Region {
                condition: formula::test(text(&region["where"])?)?,
                difference: region["difference"]
                    .as_str()
                    .map(formula::term)
                    .transpose()?,
            });
        }
        Ok(answer)
    }

    fn judge(&self, evidence: &mut Evidence) -> Result<Judgement, String> {
        let regions = self.regions.iter().map(|region| Some(&region.condition));
        let homes: Vec<_> = [self.fails_where.as_ref().or(self.about.as_ref())]
            .into_iter()
            .chain(regions)
            .collect();
        for (witness, home) in self.witnesses.iter().zip(&homes) {
            let checked = match witness {
                Some(point) => at(point, self.check_witness(point, *home))?,
                None => None,
            };
            evidence.refused_witnesses += usize::from(checked.is_none());
        }
        if !self.holds && homes[0].is_none() {
            return Ok(Judgement::WitnessOnly);
        }
        self.check_points(&homes.into_iter().flatten().collect::<Vec<_>>(), evidence)?;
        Ok(match &self.fails_where {
            None if self.holds => Judgement::Holds,
            None => Judgement::Located,
            Some(region) if self.is_explicit(region) => Judgement::Located,
            Some(_) => Judgement::WitnessOnly,
        })
    }

    fn check_witness(&self, point: &Point, home: Option<&Test>) -> Result<(), Stop> {
        let place = self.claim.place(point, Arithmetic::Judging);
        let fails = self.claim.finding(place)?.is_failure();
        require(fails, "a witness is no counterexample")?;
        let is_inside = home.map_or(Ok(true), |home| place.truth(home))?;
        require(is_inside, "a witness is outside its region")
    }

    fn check_points(&self, reported: &[&Test], evidence: &mut Evidence) -> Result<(), String> {
        let mut sampler = Sampler::new(self.claim);
        let witnesses: Vec<_> = self.witnesses.iter().flatten().cloned().collect();
        // With an integer variable, no point is known to lie off every part of lower dimension.
        let is_continuous = self.claim.variables.iter().all(|x| x.1 != Kind::Integer);
        let generic = sampler.generic().into_iter().map(|x| (x, is_continuous));
        let special = sampler.special(reported, &witnesses);
        let (mut failing, mut excused) = (0, 0);
        for (point, is_generic) in generic.chain(special.into_iter().map(|x| (x, false))) {
            match at(&point, self.check_point(&point, is_generic))? {
                None => evidence.refused_points += 1,
                Some(None) => {}
                Some(Some((fails, is_listed))) => {
                    evidence.points += 1;
                    failing += usize::from(fails);
                    if is_listed && !fails && is_continuous {
                        excused += 1;
                        at(&point, self.check_exception(&point))?;
                    }
                }
            }
        }
        if excused > 20 + 2 * failing {
            return Err("it holds at most points tried in fails_where".into());
        }
        Ok(())
    }

    /// The claim may hold at a listed point, but not all round it within the condition.
    fn check_exception(&self, point: &Point) -> Result<(), Stop> {
        let is_excused = |near: &Point| {
            let checked = self.check_point(near, false)?;
            Ok(checked.map(|(fails, is_listed)| is_listed && !fails))
        };
        let is_open =
            Space::new(self.claim).is_true_around(point, &self.claim.condition, is_excused);
        require(
            !is_open,
            "it holds on a relatively open part of fails_where",
        )
    }

    /// Whether the claim fails and whether it is said to, if it says anything here.
    fn check_point(&self, point: &Point, is_generic: bool) -> Result<Option<(bool, bool)>, Stop> {
        let place = self.claim.place(point, Arithmetic::Judging);
        let finding = self.claim.finding(place)?;
        if matches!(finding, Finding::Silent) {
            return Ok(None);
        }
        let fails = finding.is_failure();
        require(!(self.holds && fails), "it is said to hold, but fails")?;
        if let Some(about) = &self.about {
            require(place.truth(about)? || !fails, "it fails outside `about`")?;
            return Ok(Some((fails, false)));
        }
        let is_listed = self
            .fails_where
            .as_ref()
            .map_or(Ok(false), |x| place.truth(x))?;
        require(is_listed || !fails, "it fails outside fails_where")?;
        if is_listed && !fails {
            require(!self.exact, "it holds inside an exact fails_where")?;
            require(!is_generic, "it holds on an open part of fails_where")?;
        }
        let mut homes = 0;
        for region in &self.regions {
            if !place.truth(&region.condition)? {
                continue;
            }
            homes += 1;
            require(is_listed, "a region reaches outside fails_where")?;
            require(homes == 1, "regions overlap")?;
            let is_right = match (&region.difference, &finding) {
                (Some(_), _) if self.claim.sides.len() > 2 && !fails => true,
                (Some(stated), Finding::Gap(gap)) => match if_defined(place.value(stated))? {
                    Some(stated) => place.arithmetic.settle(stated - gap)?.is_zero(),
                    None => false,
                },
                (Some(_), _) => false,
                (None, _) => {
                    matches!(finding, Finding::Lost) || !fails || self.claim.is_comparison()
                }
            };
            require(is_right, "the stated difference is off")?;
        }
        require(
            homes == 1 || !is_listed,
            "no region has this part of fails_where",
        )?;
        Ok(Some((fails, is_listed)))
    }

    /// A region is semi-algebraic as written, unless the claim is periodic.
    fn is_explicit(&self, region: &Test) -> bool {
        const ALGEBRAIC: &str = "re im conj abs arg sqrt rootof max min";
        const PERIODIC: &str = "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch floor ceil unwind mod fmod trunc";
        let among = |names: &str, name: &str| names.split(' ').any(|x| x == name);
        let is_periodic = self
            .claim
            .sides
            .iter()
            .flat_map(Term::parts)
            .any(|x| match x {
                Term::Call(name, _) => among(PERIODIC, name),
                Term::Binary('^', _, power) => {
                    power.parts().iter().any(|x| matches!(x, Term::Name(_)))
                }
                _ => false,
            });
        let mut parts = region.operands().flat_map(Term::parts);
        let is_transcendental = |x: &Term| {
            matches!(x, Term::Call(name, _) if !among(ALGEBRAIC, name)) && self.claim.varies(x)
        };
        is_periodic || !parts.any(is_transcendental)
    }
}
