//! Where only one side of a claim is defined.

use super::failure::{Label, Location, Setting, Subject, restored};
use super::formula::Vocabulary;
use super::table::Table;
use crate::model::Condition;
use crate::verify::certify::Status;
use crate::verify::search::assess::{Assessor, Finding};

/// Where only the left side is defined, and where only the right is.
pub fn hints(setting: &mut Setting, location: Option<&Location>) -> [Option<Condition>; 2] {
    let claim = &setting.reduction.claim;
    let sides = [
        (Finding::OnlyLeft, Status::OnlyLeft),
        (Finding::OnlyRight, Status::OnlyRight),
    ];
    let build = |table: &Table<Label>, vocabulary: &Vocabulary| {
        let [left, right] = sides.map(|(finding, _)| {
            let rows = table.rows_where(|row| row.label.finding == finding);
            let others = table.rows_where(|row| row.label.finding != finding);
            Some((vocabulary.separate(&rows, &others)?, rows))
        });
        Some([left?, right?])
    };
    let reusable = location.filter(|location| location.whole_domain);
    let own;
    let (found, table) =
        match reusable.and_then(|l| Some((build(&l.table, &l.vocabulary)?, &l.table))) {
            Some(found) => found,
            None => {
                let subject = Subject {
                    claim,
                    assessor: Assessor::new(claim).introduced(),
                    differences: &[],
                    whole_domain: true,
                };
                let Ok((found, table, _)) = setting.tabulate(&subject, build, |_| false) else {
                    return [None, None];
                };
                own = table;
                (found, &own)
            }
        };
    std::array::from_fn(|k| {
        let ((condition, rows), wanted) = (&found[k], sides[k].1);
        if rows.is_empty() || claim.rewrite && wanted == Status::OnlyLeft {
            return None;
        }
        let condition = restored(setting.reduction, condition);
        setting
            .witness(table, rows, &condition, wanted)
            .map(|_| condition)
    })
}
