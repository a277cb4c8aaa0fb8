//! Where output goes, and in which format.

use std::fmt;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::exit::Failure;
use super::plot::Picture;
use crate::io::format::{Format, Header, Writer};
use crate::io::replace::{Replacement, follow_links};
use crate::{Region, Stats, Status};

/// Standard output, or a file that takes its new contents only when they are complete.
pub struct Destination {
    name: String,
    file: Option<Replacement>,
}

impl Destination {
    pub fn standard() -> Self {
        Self { name: "to standard output".into(), file: None }
    }

    /// Call this before the work, so that a wrong path costs nothing.
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != Path::new("-") && path != Path::new("/dev/stdout")) else {
            return Ok(Self::standard());
        };
        let name = path.display().to_string();
        let file =
            Replacement::create(path).map_err(|error| Failure::input(format!("cannot write {name}: {error}")))?;
        Ok(Self { name, file: Some(file) })
    }

    /// Writes everything at once.
    pub fn print(mut self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        let mut buffer = BufWriter::new(&mut self);
        let written = contents(&mut buffer).and_then(|()| buffer.flush());
        drop(buffer);
        written.map_err(|error| Failure::writing(&self.name, &error))?;
        self.commit()
    }

    fn is_file(&self) -> bool {
        matches!(self.file, Some(Replacement::Staged { .. }))
    }

    fn commit(self) -> Result<(), Failure> {
        self.file.map_or(Ok(()), Replacement::commit).map_err(|error| Failure::writing(self.name, &error))
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_mut().map_or_else(|| io::stdout().write(bytes), |file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_mut().map_or_else(|| io::stdout().flush(), Write::flush)
    }
}

/// Prints on standard output. Unlike `print!`, it does not panic on a closed pipe or a full disk.
pub fn print(text: impl fmt::Display) -> Result<(), Failure> {
    Destination::standard().print(|out| write!(out, "{text}"))
}

/// Refuses to use one file for two purposes, since one would overwrite the other.
pub fn check_distinct(files: &[(&str, Option<&Path>)]) -> Result<(), Failure> {
    let named: Vec<_> = files.iter().filter_map(|&(purpose, path)| Some((purpose, path?))).collect();
    let place = |path: &Path| follow_links(path).ok().flatten().filter(|place| place.is_file() || !place.exists());
    for (index, (first, path)) in named.iter().enumerate() {
        for (second, other) in &named[index + 1..] {
            if place(path).is_some_and(|place_of_first| Some(place_of_first) == place(other)) {
                return Err(Failure::input(format!("{} is both {first} and {second}", other.display())));
            }
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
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
    format: Option<FormatName>,

    /// Write the result to this file
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// List every box in text, and not only the roots and a summary
    #[arg(short = 's', long, aliases = ["sols", "trace"], overrides_with = "all")]
    all: bool,

    /// Print no text report and no progress bar
    #[arg(short, long)]
    quiet: bool,

    /// Draw the result too, as FILE.svg, FILE.png or FILE.html
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,

    /// The variables to draw, or only one of them [default: the first two]
    #[arg(long, value_name = "X,Y", requires = "plot")]
    axes: Option<String>,
}

impl OutputFlags {
    /// Begins the result. While another format goes to a file, standard output gets the text.
    pub fn open(&self, header: &Header) -> Result<Report, Failure> {
        let extension = || FormatName::from_str(self.output.as_ref()?.extension()?.to_str()?, true).ok();
        let text = if self.all { Format::Listing } else { Format::Text };
        let format = match self.format.or_else(extension) {
            None | Some(FormatName::Text) => text,
            Some(FormatName::Json) => Format::Json,
            Some(FormatName::Csv) => Format::Csv,
            Some(FormatName::Cov) => Format::Cov,
        };
        let destination = Destination::open(self.output.as_deref())?;
        if format == Format::Cov && destination.file.is_none() && io::stdout().is_terminal() {
            return Err(Failure::input("COV is binary, and not for a terminal: give --output FILE"));
        }
        let wants_text = self.all || !self.quiet;
        let adds_text = wants_text && format != text && destination.is_file();
        let draw = |path| Picture::open(path, header.model.as_deref(), &header.variables, self.axes.as_deref());
        let mut report = Report { writers: Vec::new(), picture: self.plot.as_deref().map(draw).transpose()? };
        if wants_text || format != text || self.output.is_some() {
            report.begin(destination, format, header)?;
        }
        if adds_text {
            report.begin(Destination::standard(), text, header)?;
        }
        Ok(report)
    }

    /// Whether there is a terminal for a progress bar, which the boxes of a set will not stream onto.
    pub fn leaves_room_for_progress(&self, finds_set: bool) -> bool {
        let prints_boxes = self.all || (self.output.is_none() && self.format.is_some_and(|f| f != FormatName::Text));
        let is_crowded = || finds_set && prints_boxes && io::stdout().is_terminal();
        let is_dumb = || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        !self.quiet && io::stderr().is_terminal() && !is_dumb() && !is_crowded()
    }
}

/// A result on its way to each of its destinations.
pub struct Report {
    writers: Vec<(String, Writer<Destination>)>,
    picture: Option<Picture>,
}

impl Report {
    fn begin(&mut self, destination: Destination, format: Format, header: &Header) -> Result<(), Failure> {
        let name = destination.name.clone();
        let writer = Writer::new(destination, format, header.clone()).map_err(|e| Failure::writing(&name, &e))?;
        self.writers.push((name, writer));
        Ok(())
    }

    pub fn add(&mut self, region: &Region) -> Result<(), Failure> {
        self.picture.iter_mut().try_for_each(|picture| picture.add(region))?;
        let mut writers = self.writers.iter_mut();
        writers.try_for_each(|(name, writer)| writer.add(region).map_err(|error| Failure::writing(name, &error)))
    }

    /// Completes every destination, even if an earlier one fails.
    pub fn finish(self, status: Status, stats: &Stats) -> Result<(), Failure> {
        let complete = |(name, writer): (String, Writer<Destination>)| {
            writer.finish(status, stats).map_err(|error| Failure::writing(name, &error))?.commit()
        };
        let outcomes: Vec<_> = self.writers.into_iter().map(complete).collect();
        let drawn = self.picture.map_or(Ok(()), Picture::finish);
        outcomes.into_iter().chain([drawn]).collect()
    }
}
