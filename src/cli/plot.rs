//! `boxwood plot`, and the picture that `solve --plot` draws.

use std::path::{Path, PathBuf};

use clap::Args;

use super::exit::{Exit, Failure, warn};
use super::flags::split_names;
use super::output::{Destination, check_distinct};
use super::result;
use crate::base::{counted, include};
use crate::format::{is_sweep, read_sweep};
use crate::io::plot::{PAGE_INTERVALS, Plot};
use crate::{Interval, Kind, Region};

/// The most intervals that a picture holds while a search goes on. They take 256 MB.
const HELD_INTERVALS: usize = 16_000_000;

const EXAMPLES: &str = "\
Examples:
  boxwood plot roots.json
  boxwood plot paving.cov --axes 'x(1),x(3)' --output paving.png";

/// Draw a result, as SVG, as PNG or as a page to explore
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A result of solve or sweep in JSON, or one in COV, or `-` for standard input
    result: PathBuf,

    /// The picture: FILE.svg, FILE.png or FILE.html, or `-` for SVG on standard output [default: RESULT.html]
    #[arg(short, long, alias = "plot", value_name = "FILE")]
    output: Option<PathBuf>,

    /// The variables to draw, or only one of them [default: the first two]
    #[arg(long, value_name = "X,Y")]
    axes: Option<String>,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let is_piped = self.result == Path::new("-");
        let beside = || if is_piped { "-".into() } else { self.result.with_extension("html") };
        let path = self.output.clone().unwrap_or_else(beside);
        check_distinct(&[
            ("the result", Some(self.result.as_path()).filter(|_| !is_piped)),
            ("the picture", Some(&path)),
        ])?;
        let (bytes, title) = (result::bytes(&self.result)?, self.result.to_str().filter(|_| !is_piped));
        if is_sweep(&bytes) {
            let sweep = read_sweep(&bytes).map_err(|error| Failure::in_file(&self.result, error))?;
            Picture::of(Plot::of_sweep(&sweep)?, &path, title, self.axes.as_deref())?.finish()?;
        } else {
            let answer = result::parse(&self.result, &bytes, None)?;
            drop(bytes);
            let mut picture = Picture::open(&path, title, &answer.variables, self.axes.as_deref())?;
            answer.boxes.iter().try_for_each(|region| picture.add(region))?;
            picture.finish()?;
        }
        if self.output.is_none() && !is_piped {
            super::output::print(format_args!("Wrote {}.\n", path.display()))?;
        }
        Ok(Exit::Success)
    }
}

enum Medium {
    Svg,
    Png,
    Html,
}

/// A plot on its way to a file.
pub struct Picture {
    plot: Plot,
    medium: Medium,
    destination: Destination,
    variables: usize,
    boxes: usize,
    /// The most boxes to draw, of which the last is kept for `overflow`.
    capacity: usize,
    /// The hull of the boxes that there was no room for.
    overflow: Option<Vec<Interval>>,
}

impl Picture {
    pub fn open(path: &Path, title: Option<&str>, variables: &[String], axes: Option<&str>) -> Result<Self, Failure> {
        Self::of(Plot::new(variables)?, path, title, axes)
    }

    pub fn of(mut plot: Plot, path: &Path, title: Option<&str>, axes: Option<&str>) -> Result<Self, Failure> {
        let medium = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Medium::Svg,
            Some("png") => Medium::Png,
            Some("html" | "htm") => Medium::Html,
            _ if path == Path::new("-") => Medium::Svg,
            _ => return Err(Failure::input(format!("{} does not end in .svg, .png or .html", path.display()))),
        };
        if let Some(name) = title.and_then(|title| Path::new(title).file_name()?.to_str()) {
            plot.set_title(if name.starts_with('<') && name.ends_with('>') { "" } else { name });
        }
        if let Some(axes) = axes {
            let names = split_names(axes);
            let names: Vec<_> = names.iter().map(String::as_str).collect();
            plot.set_axes(&names).map_err(|error| Failure::input(format_args!("--axes: {error}")))?;
        }
        let (destination, variables) = (Destination::open(Some(path))?, plot.dimension());
        let capacity = if matches!(medium, Medium::Html) { PAGE_INTERVALS / variables } else { usize::MAX };
        Ok(Self { plot, medium, destination, variables, boxes: 0, capacity, overflow: None })
    }

    /// The same picture, for boxes that may come without end.
    pub fn in_bounded_memory(self) -> Self {
        Self { capacity: self.capacity.min(HELD_INTERVALS / self.variables), ..self }
    }

    pub fn is_file(&self) -> bool {
        self.destination.is_file()
    }

    pub fn add(&mut self, region: &Region) -> Result<(), Failure> {
        self.boxes += 1;
        match &mut self.overflow {
            None if self.boxes < self.capacity => self.plot.add(region)?,
            None => {
                warn(format_args!(
                    "{} is full at {}, so the rest are drawn as one pending box; a larger --eps gives fewer",
                    self.destination.name(),
                    counted(self.capacity, "box")
                ));
                self.overflow = Some(region.bounds.clone());
            }
            Some(hull) => include(hull, &region.bounds),
        }
        Ok(())
    }

    /// Draws another plot of the same variables in its place.
    pub fn finish_with(self, plot: Plot) -> Result<(), Failure> {
        Self { plot: plot.framed_as(self.plot), ..self }.finish()
    }

    pub fn finish(mut self) -> Result<(), Failure> {
        if let Some(hull) = self.overflow {
            self.plot.add(&Region::new(Kind::Pending, hull))?;
        }
        self.destination.print(|out| match self.medium {
            Medium::Svg => self.plot.write_svg(out),
            Medium::Png => self.plot.write_png(out),
            Medium::Html => self.plot.write_html(out),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_past_the_capacity_are_drawn_as_their_hull() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("line.html");
        let mut picture = Picture { capacity: 3, ..Picture::open(&path, None, &["x".into()], None).unwrap() };
        for lo in (0..9).map(f64::from) {
            picture.add(&Region::new(Kind::Inner, vec![Interval::new(lo, lo + 1.0)])).unwrap();
        }
        picture.finish().unwrap();
        assert!(std::fs::read_to_string(path).unwrap().contains("\"bounds\":[[2.0,9.0],[0.0,1.0,1.0,2.0]]"));
    }
}
