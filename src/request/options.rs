//! Which options go with which job and with each other, and their ranges.

use formats::store::is_standard_output;

use super::{Given, Job, Request};
use crate::library::{Data, Error};

impl Request<'_> {
    pub(super) fn validate(&self) -> Result<(), Error> {
        let (job, reader) = (self.job.name(), &self.reader);
        let (searches, programs) = ("code solve round", "code export");
        let problem = match &self.job {
            Job::Solve(problem) | Job::Round(problem, _) => Some(problem),
            _ => self.problem.as_ref(),
        };
        let reads_problem = problem.is_some_and(|problem| matches!(problem.0, Given::File(_)));
        #[rustfmt::skip]
        let options = [
            ("--output", self.output.is_some(), "code export solve round convert"),
            ("--skip-done", self.skip_done, searches),
            ("--dry-run", self.dry_run, "code export solve round"),
            ("--sharp", self.sharp, searches),
            ("--tolerance", self.tolerance.is_some(), "solve round"),
            ("--degree", self.degree.is_some(), "solve round convert"),
            ("--no-denominator", self.no_denominator, "solve round convert"),
            ("--no-polish", self.no_polish, "round"),
            ("--time-limit", self.time_limit.is_some(), searches),
            ("--level", self.level.is_some(), programs),
            ("--cut", self.cut.is_some(), "code"),
            ("--cut-by", self.cut_by.is_some(), "code"),
            ("--rule-out", self.rule_out.is_some(), "code"),
            ("--best", self.best, "code"),
            ("--decimals", self.decimals.is_some(), "code"),
            ("--code", self.code.is_some(), searches),
            ("--checkpoint", self.checkpoint.is_some(), searches),
            ("--margin", self.margin.is_some(), "export"),
            ("--to", self.to.is_some(), "convert"),
            ("--problem", self.problem.is_some(), "check"),
            ("--cross-check", self.cross_check, "check"),
            ("--latex", self.latex, "show"),
            ("--lean", self.lean, "show"),
            ("--ldl", self.ldl, "show"),
            ("--digits", self.digits.is_some(), "show"),
        ];
        let given = || options.iter().filter(|option| option.1);
        if let Some((flag, ..)) = given().find(|option| !option.2.contains(job)) {
            let cause = format_args!("{flag} does not apply to the job `{job}`");
            return Err(Error::unreadable(cause));
        }
        let (additions, others): (&[_], &[_]) = match self.best {
            true => (
                &["--best"],
                &[
                    "--sharp",
                    "--skip-done",
                    "--dry-run",
                    "--decimals",
                    "--checkpoint",
                ],
            ),
            false => (
                &["--cut", "--rule-out"],
                &["--cut", "--sharp", "--skip-done"],
            ),
        };
        let flags = || given().map(|option| option.0);
        let addition = flags().rfind(|flag| additions.contains(flag));
        let other = flags().find(|flag| others.contains(flag) && Some(*flag) != addition);
        if let Some((addition, other)) = addition.zip(other) {
            let cause = format_args!("{addition} cannot be used with {other}");
            return Err(Error::unreadable(cause));
        }

        let is_small = |value: Option<f64>| value.is_none_or(|value| value > 0.0 && value <= 1.0);
        let says_how = reader.data != Data::Exact || reader.maximize || reader.offset.is_some();
        #[rustfmt::skip]
        let rules = [
            (is_small(self.tolerance), "give a tolerance above 0 and at most 1, such as 1e-8"),
            (is_small(self.margin), "give a margin above 0 and at most 1, such as 1e-8"),
            (self.time_limit.is_none_or(|limit| !limit.is_zero()), "give a time limit in seconds above 0, such as 60"),
            (self.degree <= Some(256), "give a degree of at most 256"),
            (self.decimals <= Some(15), "give at most 15 decimals"),
            (self.digits.is_none_or(|digits| (1..=10_000).contains(&digits)), "give from 1 to 10000 digits"),
            (self.cut != Some(0), "give a cut of at least 1 variable"),
            (self.rule_out != Some(0), "give a size of at least 1 to rule out"),
            (!self.best || self.cut.is_none() || self.level.is_some(), "with --best, --cut needs --level"),
            (self.cut_by.is_none() || self.cut.is_some(), "--cut-by needs --cut"),
            (!self.lean || !(self.latex || self.ldl || self.digits.is_some()), "--lean goes with none of --latex, --ldl and --digits"),
            (!self.checkpoint.as_deref().is_some_and(is_standard_output), "--checkpoint needs a file"),
            (!self.skip_done || self.output.is_some(), "--skip-done needs --output"),
            (!says_how || reads_problem, "--data, --maximize and --offset say how to read a problem's file, and none is to be read"),
        ];
        match rules.iter().find(|rule| !rule.0) {
            Some((_, message)) => Err(Error::unreadable(message)),
            None => Ok(()),
        }
    }
}
