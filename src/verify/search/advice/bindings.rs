//! Eliminating variables by the linear equations that hold on a cell.

use super::Generators;
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{Generator, Inquiry, Tower, Val};

/// Generators, each with a value that the run knows it to equal, to be put in one after the other.
pub(super) type Bindings = Vec<(Var, Val)>;

/// `value` with the bindings put in. The run learns that the two are equal.
pub(super) fn rewritten(run: &mut Inquiry, value: &Val, bindings: &[(Var, Val)]) -> Step<Val> {
    let (tower, mut current, mut terms) = (run.tower(), value.clone(), Vec::new());
    for (var, image) in bindings {
        if current.uses(*var) && !current.den.uses(*var) {
            let (next, zero) = (
                tower.replace(&current, &[(*var, image.clone())]),
                tower.sub(&Val::of(*var), image),
            );
            terms.push([tower.div(&tower.sub(&current, &next), &zero), zero]);
            current = next;
        }
    }
    run.derive_zero(&tower.sub(value, &current), &terms)?;
    Ok(current)
}

/// A variable of the claim, or a part of one, that `equation` can be solved for.
fn solvable_variable(tower: &Tower, equation: &Poly) -> Option<Var> {
    let is_variable =
        |var| tower.is_plain(var) || matches!(tower.generator(var), Generator::Integer(_));
    let solvable = |&var: &Var| {
        // The solution must not depend on the variable in another way.
        let whole = match tower.generator(var) {
            Generator::Re(of) | Generator::Im(of) => *of,
            _ => var,
        };
        let apart = |other| match tower.generator(other) {
            Generator::Opaque(_) | Generator::Distance(_) => false,
            _ => {
                is_variable(other)
                    || tower.is_integer(other)
                    || !tower.sources(other).contains(&whole)
            }
        };
        is_variable(var)
            && equation.degree(var) == 1
            && equation.leading(var).is_constant()
            && equation.variables().all(apart)
    };
    equation
        .variables()
        .filter(solvable)
        .max_by_key(|&var| !tower.is_integer(var))
}

/// Solves the linear equations of the cell.
pub(super) fn solve_equations(run: &mut Inquiry) -> Step<Bindings> {
    let (tower, mut bindings) = (run.tower(), Bindings::new());
    for equation in run.equations().to_vec().into_iter().map(Val::from) {
        let put =
            |value: Val, binding: &(Var, Val)| tower.replace(&value, std::slice::from_ref(binding));
        let reduced = bindings.iter().fold(equation.clone(), put);
        if let Some(var) = solvable_variable(tower, &reduced.num)
            && equation.variables().all(|var| run.is_defined(var))
            && run.is_zero(&equation)?
        {
            let solution =
                tower.fraction(-&reduced.num.coefficient(var, 0), reduced.num.leading(var));
            let zero = tower.sub(&Val::of(var), &solution);
            let (share, change) = (
                tower.div(&zero, &reduced),
                tower.sub(&equation, &rewritten(run, &equation, &bindings)?),
            );
            run.derive_zero(
                &zero,
                &[[share.clone(), equation], [tower.neg(&share), change]],
            )?;
            bindings.push((var, solution));
        }
    }
    Ok(bindings)
}

/// Uses each linear equation of the cell to eliminate a variable from later evaluations. Returns
/// whether there was one.
pub fn bind_variables(run: &mut Inquiry) -> Step<bool> {
    let (tower, bindings) = (run.tower(), solve_equations(run)?);
    for (index, (_, var)) in tower
        .variables()
        .iter()
        .enumerate()
        .filter(|_| !bindings.is_empty())
    {
        let (mut value, mut terms) = (tower.rational(0), Vec::new());
        for (part, unit) in tower
            .parts(&Poly::variable(*var), &[])
            .into_iter()
            .zip([tower.rational(1), tower.i()])
        {
            let bound = rewritten(run, &Val::from(&part), &bindings)?;
            value = tower.add(&value, &tower.mul(&unit, &tower.unrealified(&bound)));
            terms.push([unit, tower.sub(&part.into(), &bound)]);
        }
        run.derive_zero(&tower.sub(&Val::of(*var), &value), &terms)?;
        run.rebind(index, &value)?;
    }
    Ok(!bindings.is_empty())
}

/// Evaluates variables as themselves again.
pub fn unbind_variables(run: &mut Inquiry) -> Step<()> {
    let mut variables = run.tower().variables().iter().enumerate();
    variables.try_for_each(|(index, (_, var))| run.rebind(index, &Val::of(*var)))
}
