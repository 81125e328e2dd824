//! The commands over Q. Each answer is checked as over a finite field, modulo primes of its own.

use std::hash::Hash;
use std::io::Write;

use anyhow::{Result, bail};
use zp_algos::internal::check_is_poly;
use zp_algos::{
    DeterminantOptions, FormOptions, PolyMatrix, Side, SmithOptions, SolveOptions, verify,
};
use zp_certify::{Certifier, Form, Frame, Image, valid};
use zp_formats::internal::Wanted;
use zp_formats::{Answer, Value};
use zp_rational::internal::{sum, values_at};
use zp_rational::{Division, NormalForm, QPoly, QPolyMatrix, RationalMatrix};

use super::linear::Square;
use super::matrices::{
    BEZOUT, COFACTORS, FROBENIUS, TRANSFORMS, on_the_right, rational_point, with_pair,
};
use super::{arithmetic, bases, entrywise, forms, linear, similarity};
use crate::session::Session;

pub fn unavailable() -> Result<Answer> {
    bail!("this command, or one of its options, needs a finite field, and the input is over Q")
}

/// `data` is the input and the answer.
fn verify(
    session: &Session<'_>,
    data: impl Hash,
    check: &dyn Fn(Certifier<'_>, Image) -> Result<()>,
) -> Result<()> {
    session.verify(|certifier| certifier.over_rationals(data, &|image| check(certifier, image)))
}

pub fn arithmetic(command: arithmetic::Command, session: &Session<'_>) -> Result<Answer> {
    use arithmetic::Command::*;
    let context = &session.context;
    Ok(Answer::new(match command {
        Mul { a, b, order, start, algorithm } => {
            let (a, b) = session.read_rational_pair(&a, &b)?;
            let (context, degrees) = (
                context.clone().with_product_algorithm(algorithm),
                arithmetic::window(start, order),
            );
            let c = a.mul_middle_with(&b, degrees.clone(), &context)?;
            verify(session, (&a, &b, &c), &|check, p| {
                check.product_terms(&p.of(&a)?, &p.of(&b)?, degrees.clone(), &p.of(&c)?)
            })?;
            c
        }
        Divide { a, b, columns } => {
            let (a, b) = session.read_rational_pair(&a, &b)?;
            let Division { quotient, remainder, .. } =
                zp_rational::divide_with(&a, &b, columns.side(), context)?;
            verify(session, (&a, &b, &quotient, &remainder), &|check, p| {
                check.division(
                    &p.of(&a)?,
                    &p.of(&b)?,
                    [&p.of(&quotient)?, &p.of(&remainder)?],
                    columns.side(),
                )
            })?;
            return Ok(Answer::new(quotient).with("remainder", remainder));
        }
        SolveSeries { a, b, order, start, left } => {
            let (a, b) = session.read_rational_pair(&a, &b)?;
            let (degrees, side) = (
                arithmetic::window(start, Some(order)),
                if left { Side::Rows } else { Side::Columns },
            );
            let x = zp_rational::solve_series_with(&a, &b, degrees, side, context)?;
            verify(session, (&a, &b, &x), &|check, p| {
                let turned = |a| anyhow::Ok(on_the_right(&p.of(a)?, left));
                check.series(&turned(&a)?, &turned(&b)?, start, order, &turned(&x)?)
            })?;
            x
        }
        InverseSeries { a, order } => {
            let a = session.read_rational(&a)?;
            let inverse = zp_rational::inverse_series_with(&a, order, context)?;
            verify(session, (&a, &inverse), &|check, p| {
                check.series(
                    &p.of(&a)?,
                    &PolyMatrix::identity(p.0, a.rows())?,
                    0,
                    order,
                    &p.of(&inverse)?,
                )
            })?;
            inverse
        }
        Convert { a, value } => {
            session.refuse_to_verify()?;
            session.read_as(&a, value.as_deref(), Wanted::RationalMatrix)?.rational()
        }
        Random { rows, cols, degree, seed, bits } => {
            session.refuse_to_verify()?;
            QPolyMatrix::random(rows, cols, degree.saturating_add(1), bits.unwrap_or(8), seed)?
        }
        _ => return unavailable(),
    }))
}

pub fn entrywise(command: entrywise::Command, session: &Session<'_>) -> Result<Answer> {
    use entrywise::Command::*;
    let subtracts = matches!(command, Sub { .. });
    Ok(Answer::new(match command {
        Add { a, b } | Sub { a, b } => {
            let (a, b) = session.read_rational_pair(&a, &b)?;
            let c = sum(&a, &b, subtracts, &session.context)?;
            let (part, whole) = if subtracts { (&c, &a) } else { (&a, &c) };
            verify(session, (&a, &b, &c), &|check, p| {
                check.sum(&p.of(part)?, &p.of(&b)?, &p.of(whole)?)
            })?;
            c
        }
        MulPoly { a, f } => {
            let (a, f) = session.read_rational_pair(&a, &f)?;
            check_is_poly(a.shape(), f.shape())?;
            let c = a.mul_poly_with(f.get(0, 0)?, &session.context)?;
            verify(session, (&a, &f, &c), &|check, p| {
                check.multiple(&p.of(&a)?, &p.of(&f)?, &p.of(&c)?)
            })?;
            c
        }
        Transpose { a } => {
            let a = session.read_rational(&a)?;
            let c = a.transpose();
            verify(session, (&a, &c), &|check, p| check.transpose(&p.of(&a)?, &p.of(&c)?))?;
            c
        }
        Evaluate { a, point } => {
            let (a, point) = (session.read_rational(&a)?, rational_point(&point)?);
            let c = values_at(&a, &point, &session.context)?;
            verify(session, (&a, &point, &c), &|check, p| {
                check.values(&p.of(&a)?, &[point.modulo(p.0)?], &p.of(&c)?)
            })?;
            c
        }
        Derivative { a } => {
            let a = session.read_rational(&a)?;
            let c = a.map(QPoly::derivative);
            verify(session, (&a, &c), &|check, p| check.derivative(&p.of(&a)?, &p.of(&c)?))?;
            c
        }
        EvaluateMany { .. } | Interpolate { .. } | TaylorShift { .. } => return unavailable(),
    }))
}

pub fn bases(command: bases::Command, session: &Session<'_>) -> Result<Answer> {
    let context = &session.context;
    Ok(Answer::new(match command {
        bases::Command::Approximant { f, problem, algorithm } => {
            let (f, options) = (session.read_rational(&f)?, problem.options().algorithm(algorithm));
            let found =
                zp_rational::approximant_basis_with(&f, problem.order(), &options, context)?;
            verify(session, (&f, &found), &|_, p| {
                valid(verify::approximant_basis_with(
                    &p.of(&found)?,
                    &p.of(&f)?,
                    problem.order(),
                    &options,
                    context,
                )?)
            })?;
            found
        }
        bases::Command::Kernel { f, basis } => {
            let (f, options) = (session.read_rational(&f)?, basis.options());
            let found = zp_rational::kernel_basis_with(&f, &options, context)?;
            verify(session, (&f, &found), &|_, p| {
                valid(verify::kernel_basis_with(&p.of(&found)?, &p.of(&f)?, &options, context)?)
            })?;
            found
        }
        bases::Command::Relations { f, m, basis } => {
            let (f, m) = session.read_rational_pair(&f, &m)?;
            let found = zp_rational::relation_basis_with(&f, &m, &basis.options(), context)?;
            verify(session, (&f, &m, &found), &|check, p| {
                check.relation_basis(
                    &p.of(&f)?,
                    &p.of(&m)?,
                    &p.of(&found)?,
                    basis.form(),
                    &basis.shifted.frame(),
                )
            })?;
            found
        }
        bases::Command::Interpolant { f, points, basis } => {
            let (f, frame) = (session.read_rational(&f)?, basis.shifted.frame());
            let lists = bases::point_lists(&points, f.shape(), frame.side, rational_point)?;
            let found = zp_rational::interpolant_basis_with(&f, &lists, &basis.options(), context)?;
            verify(session, (&f, &lists, &found), &|check, p| {
                let images =
                    lists.iter().map(|list| list.iter().map(|point| point.modulo(p.0)).collect());
                let images = images.collect::<zp_algos::Result<Vec<_>>>()?;
                check.interpolant_basis(&p.of(&f)?, &images, &p.of(&found)?, basis.form(), &frame)
            })?;
            found
        }
        bases::Command::Generator { .. } => return unavailable(),
    }))
}

/// Whoever asks this of a matrix of integers most likely wants the form over Z.
fn warn_of_integers(a: &QPolyMatrix, form: &str) {
    if a.degree() == Some(0) && a.is_integral() {
        let _ = writeln!(
            std::io::stderr(),
            "zpx: note: this is the {form} form over Q[x], and not that over Z"
        );
    }
}

fn form_answer(
    session: &Session<'_>,
    kind: Form,
    a: &QPolyMatrix,
    found: NormalForm,
    frame: &Frame,
) -> Result<Answer> {
    let NormalForm { form, transform, .. } = found;
    verify(session, (a, &form, &transform), &|check, p| {
        let transform = transform.as_ref().map(|u| p.of(u)).transpose()?;
        check.form(kind, &p.of(a)?, &p.of(&form)?, transform.as_ref(), frame)
    })?;
    Ok(transform.into_iter().fold(Answer::new(form), |answer, u| answer.with("transform", u)))
}

pub fn forms(command: forms::Command, session: &Session<'_>) -> Result<Answer> {
    use forms::Command::*;
    let context = &session.context;
    match command {
        Reduce(task) | WeakPopov(task) | Popov(task) => {
            let a = session.read_rational(&task.a)?;
            let found = zp_rational::popov_with(
                &a,
                &task.form.options().transform(task.transform),
                context,
            )?;
            form_answer(session, Form::Popov, &a, found, &task.form.frame())
        }
        RowBasis { a, columns } => {
            let (a, side) = (session.read_rational(&a)?, columns.side());
            let found = zp_rational::popov_with(&a, &FormOptions::new().side(side), context)?;
            form_answer(session, Form::Popov, &a, found, &Frame { side, ..Frame::default() })
        }
        Hermite { a, echelon, transform, algorithm } => {
            let (a, options) = (session.read_rational(&a)?, echelon.options().transform(transform));
            let found = zp_rational::hermite_with(&a, &options.algorithm(algorithm), context)?;
            warn_of_integers(&a, "Hermite");
            form_answer(session, echelon.kind(), &a, found, &echelon.frame())
        }
        Gcd { a, b, form, cofactors, transform } => {
            let (a, b) = session.read_rational_pair(&a, &b)?;
            let gcd = zp_rational::gcd_with(&a, &b, &form.options().transform(transform), context)?;
            verify(session, (&a, &b, &gcd.divisor, &gcd.cofactors, &gcd.bezout), &|check, p| {
                let bezout = gcd.bezout.as_ref().map(|pair| p.pair(pair)).transpose()?;
                check.gcd(
                    [&p.of(&a)?, &p.of(&b)?],
                    &p.of(&gcd.divisor)?,
                    &p.pair(&gcd.cofactors)?,
                    bezout.as_ref(),
                    &form.frame(),
                )
            })?;
            let answer =
                with_pair(Answer::new(gcd.divisor), COFACTORS, cofactors.then_some(gcd.cofactors));
            Ok(with_pair(answer, BEZOUT, gcd.bezout))
        }
        ReduceModulo { a, b, form } => {
            let (a, b) = session.read_rational_pair(&a, &b)?;
            let Division { quotient, remainder, .. } =
                zp_rational::reduce_modulo_with(&a, &b, &form.options(), context)?;
            verify(session, (&a, &b, &quotient, &remainder), &|check, p| {
                check.remainder(
                    &p.of(&a)?,
                    &p.of(&b)?,
                    [&p.of(&quotient)?, &p.of(&remainder)?],
                    &form.frame(),
                )
            })?;
            Ok(Answer::new(remainder).with("quotient", quotient))
        }
        Complete { a, columns } => {
            let a = session.read_rational(&a)?;
            let rows = zp_rational::unimodular_completion_with(&a, columns.side(), context)?;
            verify(session, (&a, &rows), &|check, p| {
                check.completion(&p.of(&a)?, &p.of(&rows)?, columns.side())
            })?;
            Ok(Answer::new(rows))
        }
        Rank { a, profiles: false } => {
            let a = session.read_rational(&a)?;
            let rank = zp_rational::rank_with(&a, context)?;
            verify(session, &a, &|check, p| check.rank(&p.of(&a)?, rank))?;
            Ok(Answer::new(Value::Integer(rank)))
        }
        _ => unavailable(),
    }
}

/// With no B, for the inverse.
fn solution_answer(
    session: &Session<'_>,
    a: &QPolyMatrix,
    b: Option<&QPolyMatrix>,
    x: RationalMatrix,
    left: bool,
) -> Result<Answer> {
    verify(session, (a, b, &x.numerator, &x.denominator), &|check, p| {
        let turned = |a| anyhow::Ok(on_the_right(&p.of(a)?, left));
        let b = b.map_or_else(|| Ok(PolyMatrix::identity(p.0, a.rows())?), turned)?;
        check.solution(&turned(a)?, &b, &turned(&x.numerator)?, &p.poly(&x.denominator)?)
    })?;
    Ok(Answer::new(x.numerator).with("denominator", x.denominator))
}

pub fn linear(command: linear::Command, session: &Session<'_>) -> Result<Answer> {
    use linear::Command::*;
    let context = &session.context;
    match command {
        Det { square: Square { a, division_free: false, krylov: false }, algorithm } => {
            let a = session.read_rational(&a)?;
            let det = zp_rational::determinant_with(
                &a,
                &DeterminantOptions::new().algorithm(algorithm),
                context,
            )?;
            verify(session, (&a, &det), &|check, p| check.determinant(&p.of(&a)?, &p.poly(&det)?))?;
            Ok(Answer::new(det))
        }
        Adjugate(Square { a, division_free: false, krylov: false }) => {
            let a = session.read_rational(&a)?;
            let adjugate = zp_rational::adjugate_with(&a, context)?;
            verify(session, (&a, &adjugate), &|check, p| {
                check.adjugate(&p.of(&a)?, &p.of(&adjugate)?)
            })?;
            Ok(Answer::new(adjugate))
        }
        Inverse { a, diagonal: false, krylov: false } => {
            let a = session.read_rational(&a)?;
            solution_answer(session, &a, None, zp_rational::inverse_with(&a, context)?, false)
        }
        Solve { a, b, left, algorithm } => {
            let (a, b) = session.read_rational_pair(&a, &b)?;
            let x = zp_rational::solve_with(
                &a,
                &b,
                &SolveOptions::new().left(left).algorithm(algorithm),
                context,
            )?;
            solution_answer(session, &a, Some(&b), x, left)
        }
        Smith { a, transform, algorithm } => {
            let a = session.read_rational(&a)?;
            let form = zp_rational::smith_with(
                &a,
                &SmithOptions::new().transform(transform).algorithm(algorithm),
                context,
            )?;
            verify(session, (&a, &form.factors, &form.transforms), &|check, p| {
                let transforms = form.transforms.as_ref().map(|pair| p.pair(pair)).transpose()?;
                check.smith(&p.of(&a)?, &p.polys(&form.factors)?, transforms.as_ref())
            })?;
            warn_of_integers(&a, "Smith");
            Ok(with_pair(Answer::new(Value::QPolys(form.factors)), TRANSFORMS, form.transforms))
        }
        _ => unavailable(),
    }
}

pub fn similarity(command: similarity::Command, session: &Session<'_>) -> Result<Answer> {
    use similarity::Command::*;
    let (Charpoly { a } | Minpoly { a } | Invariants { a, .. }) = &command;
    let (a, context) = (session.read_rational(a)?, &session.context);
    let constants = |a: &QPolyMatrix, p: Image| anyhow::Ok(p.of(a)?.coefficient(0)?);
    Ok(match command {
        Charpoly { .. } => {
            let f = zp_rational::characteristic_polynomial_with(&a, context)?;
            verify(session, (&a, &f), &|check, p| {
                check.characteristic_polynomial(&constants(&a, p)?, &p.poly(&f)?)
            })?;
            Answer::new(f)
        }
        Minpoly { .. } => {
            let f = zp_rational::minimal_polynomial_with(&a, context)?;
            verify(session, (&a, &f), &|check, p| {
                check.minimal_polynomial(&constants(&a, p)?, &p.poly(&f)?)
            })?;
            Answer::new(f)
        }
        Invariants { transform: false, .. } => {
            let factors = zp_rational::invariant_factors_with(&a, context)?;
            verify(session, (&a, &factors), &|check, p| {
                check.invariant_factors(&constants(&a, p)?, &p.polys(&factors)?)
            })?;
            Answer::new(Value::QPolys(factors))
        }
        Invariants { transform: true, .. } => {
            let found = zp_rational::frobenius_form_with(&a, context)?;
            verify(session, (&a, &found.factors, &found.transform), &|check, p| {
                let (form, transform) =
                    (constants(&found.form, p)?, constants(&found.transform, p)?);
                check.frobenius_form(
                    &constants(&a, p)?,
                    &p.polys(&found.factors)?,
                    &form,
                    &transform,
                )
            })?;
            with_pair(
                Answer::new(Value::QPolys(found.factors)),
                FROBENIUS,
                Some([found.form, found.transform]),
            )
        }
    })
}
