//! `identic plot`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::input::Input;
use super::{Exit, limits};
use crate::engine::{Extras, Priority};
use crate::model::LocatedClaim;
use crate::report::output::human;
use crate::report::plot::Size;
use crate::report::{FileReport, State, Status, printable};
use crate::syntax::Source;

/// How many claims an error names.
const LISTED: usize = 12;

/// Draw the cuts of a claim and the regions where it fails
#[derive(clap::Args)]
pub struct Arguments {
    /// An .ident file, or - for standard input
    file: PathBuf,
    /// The claim's name or line number; not needed if the file has only one
    #[arg(long, value_name = "NAME")]
    claim: Option<String>,
    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "OUT.svg")]
    output: Option<PathBuf>,
    /// How to draw it
    #[arg(long, value_enum, default_value = "svg")]
    format: Format,
    #[command(flatten)]
    limits: limits::Arguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// An image, light or dark as its viewer prefers
    Svg,
    /// Characters, for a terminal
    Text,
}

pub fn run(arguments: &Arguments) -> io::Result<Exit> {
    let input = Input::read(&arguments.file);
    let file = FileReport::new(input.name(), input.source.as_ref().map(Source::text));
    let output = arguments
        .output
        .as_deref()
        .filter(|path| *path != Path::new("-"));
    if let Some(path) = output
        && (path.extension().is_some_and(|end| end == "ident")
            || is_same_file(path, &arguments.file))
    {
        let message = format!(
            "{} is for claims; name another file for the picture",
            path.display()
        );
        return Err(io::Error::other(message));
    }
    let located = match choose(&file, arguments.claim.as_deref()) {
        Ok(located) => located,
        Err(message) => {
            // The claim may be missing because of one of these.
            for error in file.errors() {
                write!(anstream::stderr(), "{}", human::render(&file, &error))?;
            }
            return match file.unreadable {
                Some(_) => Ok(Exit::BadInput),
                None => Err(io::Error::other(message)),
            };
        }
    };

    let engine = arguments.limits.engine();
    let progress = engine
        .check(located, Extras::default(), Priority::Background)
        .wait();
    let status = Status::new(located, &progress);
    let picture = status
        .picture()
        .expect("the job is done")
        .map_err(|why| io::Error::other(format!("the claim has no picture, since {why}")))?;
    let drawing = match arguments.format {
        Format::Svg => picture.svg(Size::Large),
        Format::Text => picture.text(),
    };
    match output {
        None => io::stdout().write_all(drawing.as_bytes())?,
        Some(path) => std::fs::write(path, drawing).map_err(|error| {
            io::Error::other(format!("cannot write {}: {error}", path.display()))
        })?,
    }
    writeln!(io::stderr(), "{}", printable(&status.message()))?;
    Ok(match status.state() {
        State::Unknown => Exit::Unknown,
        _ => Exit::Passed,
    })
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

fn choose<'a>(file: &'a FileReport, wanted: Option<&str>) -> Result<&'a LocatedClaim, String> {
    let claims = &file.document.claims;
    let lines = |claim: &LocatedClaim| {
        let span = claim.spans.statement;
        file.line(span.start)..=file.line(span.end)
    };
    let found = match wanted {
        Some(wanted) => claims.iter().find(|claim| match wanted.parse::<usize>() {
            Ok(line) => lines(claim).contains(&line),
            Err(_) => claim.name.as_deref() == Some(wanted),
        }),
        None => claims
            .first()
            .filter(|_| claims.len() == 1 && file.document.errors.is_empty()),
    };
    found.ok_or_else(|| {
        let name = |claim: &LocatedClaim| {
            claim
                .name
                .clone()
                .unwrap_or_else(|| lines(claim).start().to_string())
        };
        let mut names: Vec<String> = claims.iter().map(name).collect();
        if let Some(wanted) = wanted {
            names.sort_by_cached_key(|name| strsim::damerau_levenshtein(name, wanted));
        }
        if names.len() > LISTED {
            names.splice(LISTED.., ["...".into()]);
        }
        let (path, names) = (&file.path, names.join(", "));
        match wanted {
            _ if claims.is_empty() => format!("{path} has no claim to draw"),
            Some(wanted) => format!("{path} has no claim `{wanted}`; it has {names}"),
            None => format!("choose a claim with --claim; {path} has {names}"),
        }
    })
}
