//! Counts the judgements of a run.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};
use std::time::Duration;

use super::judge::{Evidence, Judgement};

#[derive(Default)]
pub struct Tally {
    judgements: BTreeMap<Judgement, usize>,
    pub wrong: usize,
    pub evidence: Evidence,
    pub running: Duration,
    judging: Duration,
}

impl Tally {
    pub fn count(&mut self, judgement: Judgement, evidence: &Evidence, time: Duration) {
        *match judgement {
            Judgement::Wrong(_) => &mut self.wrong,
            other => self.judgements.entry(other).or_default(),
        } += 1;
        self.evidence.points += evidence.points;
        self.evidence.refused_points += evidence.refused_points;
        self.evidence.refused_witnesses += evidence.refused_witnesses;
        self.evidence.audited += evidence.audited;
        self.evidence.unaudited += evidence.unaudited;
        self.evidence.traces += evidence.traces;
        self.evidence.facts += evidence.facts;
        self.judging += time;
    }

    pub fn of(&self, judgements: &[Judgement]) -> usize {
        judgements
            .iter()
            .filter_map(|x| self.judgements.get(x))
            .sum()
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut line = |count: usize, what: &str| writeln!(f, "# {count:8} {what}");
        for (judgement, &count) in &self.judgements {
            match judgement {
                Judgement::Holds => line(count, "hold"),
                Judgement::Vacuous => line(count, "are vacuous"),
                Judgement::Located => line(count, "fail, located"),
                Judgement::WitnessOnly => line(count, "fail, witness only"),
                Judgement::ExactCuts => line(count, "exact cuts"),
                Judgement::CoveredCuts => line(count, "cuts with parts that may be removable"),
                Judgement::Unknown(reason) => line(count, &format!("unknown: {reason}")),
                Judgement::Wrong(_) => Ok(()),
            }?;
        }
        line(self.wrong, "wrong")?;
        line(self.evidence.points, "points confirmed")?;
        line(self.evidence.refused_points, "points refused")?;
        line(self.evidence.refused_witnesses, "witnesses refused")?;
        let Evidence {
            audited,
            unaudited,
            traces,
            facts,
            ..
        } = self.evidence;
        if audited + unaudited > 0 {
            line(
                audited,
                &format!("regions audited, of {}", audited + unaudited),
            )?;
        }
        if traces > 0 {
            line(facts, &format!("facts confirmed, in {traces} traces"))?;
        }
        let (running, judging) = (self.running, self.judging);
        write!(
            f,
            "# {running:.1?} running and {judging:.1?} judging, over all threads"
        )
    }
}
