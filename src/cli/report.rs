//! A result in each format that was asked for. A destination that fails costs the others nothing.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::exit::{Failure, warn};
use super::output::Destination;
use super::plot::Picture;
use crate::io::format::{Format, Header, Writer};
use crate::{Region, Stats, Status};

const PICTURE_EXTENSIONS: [&str; 10] = ["svg", "png", "html", "htm", "pdf", "eps", "jpg", "jpeg", "gif", "webp"];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FormatName {
    Text,
    Json,
    Csv,
    Cov,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// The format of the result [default: as the extension of --output says, or else text]
    #[arg(long, ignore_case = true)]
    pub format: Option<FormatName>,

    /// Write the result to this file
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// List every box in text, and not only the roots and a summary
    #[arg(short = 's', long, aliases = ["sols", "trace"], overrides_with = "all")]
    pub all: bool,

    /// Print no text report and no progress bar
    #[arg(short, long)]
    pub quiet: bool,

    /// Draw the result too, as FILE.svg, FILE.png or FILE.html
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,

    /// The variables to draw, or only one of them [default: the first two]
    #[arg(long, value_name = "X,Y", requires = "plot")]
    pub axes: Option<String>,
}

impl OutputFlags {
    /// The format that was asked for, by name or by the extension of the file.
    pub fn format(&self) -> Format {
        let extension = || FormatName::from_str(self.output.as_ref()?.extension()?.to_str()?, true).ok();
        match self.format.or_else(extension) {
            None | Some(FormatName::Text) => self.text(),
            Some(FormatName::Json) => Format::Json,
            Some(FormatName::Csv) => Format::Csv,
            Some(FormatName::Cov) => Format::Cov,
        }
    }

    fn text(&self) -> Format {
        if self.all { Format::Listing } else { Format::Text }
    }

    /// Begins the result. While another format goes to a file, standard output gets the text.
    pub fn open(&self, header: &Header) -> Result<Report, Failure> {
        let (format, text) = (self.format(), self.text());
        let destination = Destination::open(self.output.as_deref())?;
        if format == Format::Cov && destination.is_standard() && io::stdout().is_terminal() {
            return Err(Failure::input("COV is binary, and not for a terminal: give --output FILE"));
        }
        if let Some(path) = self.output.as_deref().filter(|path| is_named_as_picture(path)) {
            warn(format_args!("{} gets the result as data or text; to draw it, use --plot", path.display()));
        }
        let wants_text = self.all || !self.quiet;
        let adds_text = wants_text && format != text && destination.is_file();
        let draw = |path| Picture::open(path, header.model.as_deref(), &header.variables, self.axes.as_deref());
        let picture = self.plot.as_deref().map(draw).transpose()?.map(Picture::in_bounded_memory);
        let mut report = Report { outputs: Vec::new(), picture, failure: None };
        if wants_text || format != text || self.output.is_some() {
            report.begin(destination, format, header, false)?;
        }
        if adds_text {
            report.begin(Destination::standard(), text, header, true)?;
        }
        Ok(report)
    }

    /// The files that are written, each with its purpose.
    pub fn files(&self) -> [(&str, Option<&Path>); 2] {
        [("the output", self.output.as_deref()), ("the picture", self.plot.as_deref())]
    }

    /// Whether there is a terminal for a progress bar, which the boxes of a set will not stream onto.
    pub fn leaves_room_for_progress(&self, finds_set: bool) -> bool {
        let prints_boxes = self.all || (self.output.is_none() && self.format.is_some_and(|f| f != FormatName::Text));
        let is_crowded = || finds_set && prints_boxes && io::stdout().is_terminal();
        let is_dumb = || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        !self.quiet && io::stderr().is_terminal() && !is_dumb() && !is_crowded()
    }
}

fn is_named_as_picture(path: &Path) -> bool {
    path.extension().is_some_and(|end| PICTURE_EXTENSIONS.iter().any(|known| end.eq_ignore_ascii_case(known)))
}

/// A result on its way to each of its destinations.
pub struct Report {
    /// The outputs that have not failed.
    outputs: Vec<Output>,
    picture: Option<Picture>,
    failure: Option<Failure>,
}

struct Output {
    name: String,
    writer: Writer<Destination>,
    is_file: bool,
    /// It is the text that goes beside a file, and no reason by itself to go on searching.
    is_echo: bool,
}

impl Report {
    fn begin(&mut self, to: Destination, format: Format, header: &Header, is_echo: bool) -> Result<(), Failure> {
        let (name, is_file) = (to.name().to_owned(), to.is_file());
        let writer = Writer::new(to, format, header.clone()).map_err(|error| Failure::writing(&name, &error))?;
        self.outputs.push(Output { name, writer, is_file, is_echo });
        Ok(())
    }

    /// Keeps a failure for [`finish`](Self::finish) to return.
    pub fn fail(&mut self, failure: Failure) {
        self.failure = Some(match self.failure.take() {
            Some(earlier) => earlier.and(failure),
            None => failure,
        });
    }

    pub fn add(&mut self, region: &Region) {
        if let Some(Err(failure)) = self.picture.as_mut().map(|picture| picture.add(region)) {
            self.picture = None;
            self.fail(failure);
        }
        for index in (0..self.outputs.len()).rev() {
            if let Err(error) = self.outputs[index].writer.add(region) {
                let Output { name, .. } = self.outputs.remove(index);
                self.fail(Failure::writing(name, &error));
            }
        }
    }

    /// Breaks once everything that was asked for has failed.
    pub fn flow(&self) -> ControlFlow<()> {
        let is_wanted = || self.picture.is_some() || self.outputs.iter().any(|output| !output.is_echo);
        if self.failure.is_none() || is_wanted() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    /// Completes every destination, even if another fails. The files come first, since a pipe may keep it waiting.
    pub fn finish(mut self, status: Status, stats: &Stats) -> Result<(), Failure> {
        let complete = |Output { name, writer, .. }| {
            writer.finish(status, stats).map_err(|error| Failure::writing(name, &error))?.commit()
        };
        let mut outcomes: Vec<_> = self.outputs.extract_if(.., |output| output.is_file).map(complete).collect();
        outcomes.extend(self.picture.take_if(|picture| picture.is_file()).map(Picture::finish));
        outcomes.extend(self.outputs.into_iter().map(complete));
        outcomes.extend(self.picture.map(Picture::finish));
        let failures = self.failure.into_iter().chain(outcomes.into_iter().filter_map(Result::err));
        failures.reduce(Failure::and).map_or(Ok(()), Err)
    }
}
