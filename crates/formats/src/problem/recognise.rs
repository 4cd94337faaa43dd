//! Tells a problem file's format by its content, and restates what the file says.

use std::sync::Arc;

use kernel::algebraic::polynomial::Problem as Polynomials;
use kernel::exact::limits::Limit;
use kernel::exact::{Budgets, Context, Rational};
use kernel::sdp::model::{Model, Recovered};
use kernel::sdp::problem::{Problem, Side};

use super::error::ProblemError;
use super::mosek::task::Items;
use super::mosek::{jtask, ptf};
use super::object::{Node, repaired};
use super::{cbf, matlab, mof, sdpt3, sedumi};
use crate::conic::absorb::{Moves, absorb};
use crate::conic::layout::{cheaper_side, side_with_fewer_places};
use crate::conic::lift::lift;
use crate::conic::model::Conic;
use crate::conic::refusal::Refusal;
use crate::conic::restate::restate;
use crate::conic::unscale::{Links, unscale};
use crate::input::json::Source;
use crate::input::{self, Input};
use crate::meant::{Data, Known, Reading, restate_as_meant, sdpa_as_meant};
use crate::polynomial;
use crate::sdpa::lines::{Lines, charge_numbers, check_exponents};
use crate::sdpa::read::read as read_sdpa;

/// A problem as its file states it.
enum Written {
    Sdpa(Problem),
    Conic(Origin),
    Polynomial(Polynomials),
}

/// A problem of either kind, as it was read.
#[derive(Clone, Debug)]
pub enum Stated {
    Sdp(Box<Reading>),
    Polynomial(Arc<Polynomials>),
}

impl Stated {
    pub fn as_sdp(&self) -> Option<&Reading> {
        match self {
            Self::Sdp(reading) => Some(reading),
            Self::Polynomial(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Origin {
    pub conic: Conic,
    pub format: Format,
}

/// With what a solver's answer in that format's terms needs to be understood.
#[derive(Clone, Debug)]
pub enum Format {
    Cbf,
    Sedumi(sedumi::Vectors),
    Sdpt3(sdpt3::Blocks),
    MathOpt(Vec<mof::Stated>),
    Mosek(Items),
    /// Through the library.
    Built,
}

/// An equivalent model that can be restated, with the way there.
pub struct Prepared {
    pub conic: Conic,
    pub side: Side,
    pub moves: Moves,
    pub links: Links,
    pub known: Known,
}

/// Reads a problem in any format, with the conic model that its file states, if it has one.
pub fn read_stated(
    input: Input<'_>,
    data: &Data,
    budgets: Budgets,
) -> Result<(Stated, Option<Origin>), ProblemError> {
    let (written, context) = read_input(input, budgets)?;
    let origin = match written {
        Written::Polynomial(_) if *data != Data::Exact => return Err(ProblemError::ExactOnly),
        Written::Polynomial(problem) => return Ok((Stated::Polynomial(problem.into()), None)),
        Written::Sdpa(_) => None,
        Written::Conic(ref origin) => Some(origin.clone()),
    };
    let reading = written.into_reading(data, &context)?;
    Ok((Stated::Sdp(reading.into()), origin))
}

/// Reads an SDP from a file's unpacked content, with the default budgets.
pub fn read_problem(content: &(impl AsRef<[u8]> + ?Sized)) -> Result<Model, ProblemError> {
    let context = Context::for_text(content);
    read_bytes(content.as_ref().to_vec(), &context)?
        .into_reading(&Data::Exact, &context)
        .map(|reading| reading.model)
}

/// As [`read_stated`], for an SDP.
pub fn read_with_origin(
    input: Input<'_>,
    data: &Data,
    budgets: Budgets,
) -> Result<(Reading, Option<Origin>), ProblemError> {
    match read_stated(input, data, budgets)? {
        (Stated::Sdp(reading), origin) => Ok((*reading, origin)),
        (Stated::Polynomial(_), _) => Err(ProblemError::NoSdp),
    }
}

fn read_input(input: Input<'_>, budgets: Budgets) -> Result<(Written, Context), ProblemError> {
    let (bytes, size) = input.into_sized_bytes(budgets)?;
    let context = Context::new(budgets, size.saturating_mul(matlab::density(&bytes)));
    Ok((read_bytes(bytes, &context)?, context))
}

fn read_bytes(bytes: Vec<u8>, context: &Context) -> Result<Written, ProblemError> {
    let (conic, format) = if matlab::is_workspace(&bytes) {
        read_workspace(&bytes, context)?
    } else if bytes.get(257..262) == Some(b"ustar") {
        return Err(ProblemError::OtherFile(
            "a tar archive, such as MOSEK's binary .task",
            "write the task as .ptf or .jtask",
        ));
    } else {
        let text = input::decode(bytes)?;
        let lines = Lines::new(&text);
        if is_json_object(&text) {
            read_json(&text, context)?
        } else if polynomial::is_problem(&text) {
            return Ok(Written::Polynomial(polynomial::read(&text, context)?));
        } else if ptf::is_ptf(&text) {
            check_exponents(&text)?;
            charge_numbers(lines, context)?;
            let (conic, items) = ptf::read(&text, context)?;
            (conic, Format::Mosek(items))
        } else if lines
            .clone()
            .next()
            .is_some_and(|line| line.text.starts_with("VER"))
        {
            check_exponents(&text)?;
            charge_numbers(lines.clone(), context)?;
            (cbf::read(lines, context)?, Format::Cbf)
        } else {
            return read_sdpa(&text, context)
                .map(Written::Sdpa)
                .map_err(|cause| {
                    // A title above a declaration is a fault of a problem about polynomials.
                    let declares = |line: &str| {
                        line.starts_with("variables ") || line.starts_with("operators ")
                    };
                    let other = text
                        .lines()
                        .take(20)
                        .any(declares)
                        .then(|| polynomial::read(&text, context).err());
                    other.flatten().map_or(cause.into(), Into::into)
                });
        }
    };
    if conic.coefficients.is_empty() && !matches!(format, Format::Cbf) {
        return Err(Refusal::Empty.into());
    }
    Ok(Written::Conic(Origin { conic, format }))
}

fn read_workspace(bytes: &[u8], context: &Context) -> Result<(Conic, Format), ProblemError> {
    let workspace = matlab::Workspace::read(bytes, context)?;
    let variables = workspace.variables()?;
    let with = |name| variables.holder(|scope| scope.has(&[name], |_| true));
    let whole = variables.holder(sedumi::is_in)?;
    if whole.is_none() {
        if let Some(scope) = variables.holder(sdpt3::is_in)? {
            let (conic, blocks) = sdpt3::read(&variables, &scope, context)?;
            return Ok((conic, Format::Sdpt3(blocks)));
        } else if with("prob")?.is_some() {
            return Err(ProblemError::OtherFile(
                "the form of MOSEK's toolbox",
                "write it by `mosekopt('min write(task.ptf)', prob)`, or export the model for SeDuMi",
            ));
        }
    }
    // If the problem is not whole, its reader says what is missing.
    let scope = match whole {
        Some(scope) => scope,
        None => with("K")?.ok_or(ProblemError::NotSedumi("K"))?,
    };
    let (conic, vectors) = sedumi::read(&scope, context)?;
    Ok((conic, Format::Sedumi(vectors)))
}

/// SDPA's numbers may stand in braces, but no name in quotes follows one at once.
fn is_json_object(text: &str) -> bool {
    let inside = text.trim_ascii_start().strip_prefix('{');
    inside.is_some_and(|inside| inside.trim_ascii_start().starts_with('"'))
}

fn read_json(text: &str, context: &Context) -> Result<(Conic, Format), ProblemError> {
    let text = repaired(text);
    let source = Source::new(&text, context)?;
    let file = Node::root(&source)?.object()?;
    if file.has("Task/data") {
        let (conic, items) = jtask::read(file, context)?;
        Ok((conic, Format::Mosek(items)))
    } else if file.has("variables") || file.has("constraints") {
        let (conic, stated) = mof::read(file, context)?;
        Ok((conic, Format::MathOpt(stated)))
    } else {
        let what = if file.has("claim") {
            "a certificate"
        } else {
            "JSON"
        };
        Err(ProblemError::OtherFile(
            what,
            "of JSON, those are JuMP's .mof.json and MOSEK's .jtask",
        ))
    }
}

impl Written {
    fn into_reading(self, data: &Data, context: &Context) -> Result<Reading, ProblemError> {
        Ok(match (self, data) {
            (Self::Sdpa(problem), Data::Exact) => Model::from(problem).into(),
            (Self::Sdpa(problem), Data::Meant(radius)) => {
                sdpa_as_meant(problem, radius.as_ref(), context)?
            }
            (Self::Polynomial(_), _) => return Err(ProblemError::NoSdp),
            (Self::Conic(origin), _) => origin.into_reading(data, context)?,
        })
    }
}

impl Prepared {
    /// Its own numbers become those of the result.
    pub fn restate(&mut self, data: &Data, context: &Context) -> Result<Reading, Limit> {
        match data {
            Data::Exact => restate(&self.conic, self.side, context).map(Reading::from),
            Data::Meant(radius) => restate_as_meant(
                &mut self.conic,
                self.side,
                &self.links,
                radius.as_ref(),
                &self.known,
                context,
            ),
        }
    }
}

impl Origin {
    fn into_reading(self, data: &Data, context: &Context) -> Result<Reading, ProblemError> {
        let may_be_dual = matches!(self.format, Format::Sedumi(_) | Format::Sdpt3(_));
        if let (Data::Meant(Some(_)), Some(form)) = (data, &self.conic.measured_form) {
            return Err(ProblemError::MeasuredForm(input::excerpt(&form.text(1))));
        }
        // SDPT3's √2 is rounded, which even the least radius must cover.
        let least = Rational::from(1) >> 52u8;
        let data = &match (&self.format, data) {
            (Format::Sdpt3(blocks), Data::Exact) if blocks.has_roots => Data::Meant(None),
            (Format::Sdpt3(blocks), Data::Meant(Some(radius))) if blocks.has_roots => {
                Data::Meant(Some(radius.clone().max(least)))
            }
            _ => data.clone(),
        };
        let mirrored = match &self.format {
            Format::MathOpt(stated) => mof::rounded_mirrors(stated),
            _ => Vec::new(),
        };
        if let (Some(first), Data::Exact) = (mirrored.first(), data) {
            return Err(ProblemError::NearlySymmetric(first.to_string()));
        }
        let mut reading = self.prepare(context)?.restate(data, context)?;
        reading.model.may_be_dual = may_be_dual;
        if let Some(furthest) = mirrored.iter().map(|pair| &pair.difference).max() {
            reading.assume(&Recovered {
                mirrored: mirrored.len(),
                moved: Some(furthest.clone()),
                ..Recovered::default()
            });
        }
        Ok(reading)
    }

    pub fn prepare(self, context: &Context) -> Result<Prepared, Refusal> {
        let Self { conic, format } = self;
        let mut conic = lift(conic, context)?;
        // The other formats can put variables in cones themselves.
        let moves = match format {
            Format::MathOpt(_) | Format::Mosek(_) => absorb(&mut conic),
            Format::Cbf | Format::Sedumi(_) | Format::Sdpt3(_) | Format::Built => Moves::new(),
        };
        let (conic, links) = unscale(conic, context)?;
        // SeDuMi's and SDPT3's forms are SDPA's dual but for the sign.
        let side = match format {
            Format::Sedumi(_) | Format::Sdpt3(_) => Side::Dual,
            Format::Built => side_with_fewer_places(&conic),
            _ => cheaper_side(&conic),
        };
        Ok(Prepared {
            conic,
            side,
            moves,
            links,
            known: Known::default(),
        })
    }
}
